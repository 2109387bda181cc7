"""Seeded trials, judged by exact Clopper-Pearson bounds."""

from collections.abc import Callable, Sequence
from hashlib import sha256
from itertools import chain, repeat
from numbers import Number

import numpy as np

from dlaudit.engines.assertions import Fault, Undecided, count, current, is_true, record, require
from dlaudit.engines.base import RATE, free_name
from dlaudit.engines.conditions import is_condition
from dltest.oracles import show

ALPHA = 1e-5
"""The chance that one bound is wrong. A run reports the confidence in all of its bounds together
(Bonferroni), which is 0.99 or more for up to 500 comparisons."""
EARLY_ALPHA = 0.8 * ALPHA
"""The part of it that an early stop may use."""


def generator(label: str) -> np.random.Generator:
    """Randomness that depends only on the run's seed and on `label`."""
    digest = sha256(f"{current().seed} {label}".encode()).digest()
    return np.random.default_rng(int.from_bytes(digest, "big"))


def uniform_draw(rng: np.random.Generator, values: Sequence[int]) -> Callable[[], int]:
    """A sampler of `values`. It draws many at a time, which is far quicker."""
    return chain.from_iterable(rng.choice(values, 2048).tolist() for _ in repeat(0)).__next__


class Batched(np.random.Generator):
    """Draws from `rng`. Its `random()` takes no size and draws many at a time, which is quicker."""

    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__(rng.bit_generator)
        batches = (rng.random(512).tolist() for _ in repeat(0))
        vars(self)["random"] = chain.from_iterable(batches).__next__


def require_rate(
    label: str,
    event: Callable[[np.random.Generator], object],
    *,
    at_least: float,
    trials: int,
    early: bool = False,
) -> None:
    """Conclude that `event` is true with probability `at_least` or more.

    It passes only if the lower confidence bound reaches that, and fails only if the upper bound
    falls short of it. Between the two the check is undecided. One `label` has one series of draws.
    With no miss, 2/3 needs 29 trials, 0.9 needs 110 and 0.99 needs 1,146.

    With `early` it stops once an unbroken run of hits from the start settles it: 29 for 2/3.
    The lower bound then has two chances to be wrong, which share `ALPHA` between them.
    """
    if not 0 < at_least <= 1 or not isinstance(trials, int) or trials < 1:
        raise Fault("at_least must be above 0 and at most 1, and trials a whole number from 1")
    rng, hits, alpha = generator(label), 0, ALPHA - EARLY_ALPHA if early else ALPHA
    answered = False
    for done in range(1, trials + 1):
        count()
        if done == 1 or current().thorough:
            before = _position(rng)
        outcome = event(rng)
        if (done == 1 or current().thorough) and _position(rng) == before:
            raise Fault(
                f"{label}: a trial draws nothing from its rng, which must be its only source "
                "(rng.integers leaves out its upper end, so integers(0, 1) is always 0)"
            )
        if isinstance(outcome, Number | str) and not is_condition(outcome):
            raise Fault(f"{label}: an event says if it happened, but this gives {show(outcome)}")
        hits += is_true(outcome)
        answered |= outcome is not None
        if early and hits == done and at_least**done < EARLY_ALPHA:
            trials, alpha = done, EARLY_ALPHA
            break
    if not answered:
        raise Fault(f"{label}: the event returns nothing, and must return a condition")
    low, high = _lower_bound(hits, trials, alpha), clopper_pearson(hits, trials, ALPHA)[1]
    seen = {"hits": hits, "trials": trials, "low": round(low, 6), "high": round(high, 6)}
    record(free_name(RATE + label, current().figures), seen | {"needed": float(at_least)})
    require(high >= at_least, f"{label}: the probability is below {float(at_least):.4g}", **seen)
    if low < at_least:
        raise Undecided(f"{label}: {hits} of {trials} trials do not settle {float(at_least):.4g}")


def _position(rng: np.random.Generator) -> object:
    """Something that changes with each draw, and with each generator that is spawned."""
    return rng.bit_generator.state, getattr(rng.bit_generator.seed_seq, "n_children_spawned", 0)


def clopper_pearson(hits: int, trials: int, alpha: float) -> tuple[float, float]:
    """Lower and upper bounds on a probability, each wrong with probability at most `alpha`.

    >>> [round(bound, 4) for bound in clopper_pearson(5, 10, 0.025)]
    [0.1871, 0.8129]
    """
    return _lower_bound(hits, trials, alpha), 1 - _lower_bound(trials - hits, trials, alpha)


def _lower_bound(hits: int, trials: int, alpha: float) -> float:
    """The p at which `hits` or more has probability `alpha`, by bisection from below."""
    if hits == 0:
        return 0.0
    log_factorial = np.concatenate([[0.0], np.cumsum(np.log(np.arange(1, trials + 1)))])
    k = np.arange(hits, trials + 1)
    log_ways = log_factorial[trials] - log_factorial[k] - log_factorial[trials - k]
    low, high = 0.0, 1.0
    for _ in range(45):
        p = (low + high) / 2
        tail = np.exp(log_ways + k * np.log(p) + (trials - k) * np.log1p(-p)).sum()
        low, high = (p, high) if tail <= alpha else (low, p)
    return low
