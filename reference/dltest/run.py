"""One call that tests a user's function or comparator and returns the answer with its evidence."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from numbers import Integral, Real
from traceback import clear_frames
from typing import Any

import numpy as np

from dltest import cost, evidence, learners
from dltest.bits import Bits, to_text
from dltest.constants import PAPER, PRACTICAL, PROVED, Constants, Size
from dltest.errors import InputError, OutOfMemory, OverBudget
from dltest.general.tester import decision_list, rounds
from dltest.monotone.tester import monotone_dl
from dltest.oracles import FunctionOracle, Meter, OrderOracle, Sampler, show, tie_sample
from dltest.ordering.tester import total_ordering
from dltest.stages import Decision, Draw, Setting

KINDS = ("dl", "monotone", "order")
METHODS = ("sublinear", "learner")
CONSTANTS = {"practical": PRACTICAL, "paper": PAPER, "proved": PROVED}


@dataclass(frozen=True)
class Outcome:
    """The answer of a tester. Its fields are those of `dlaudit test --json`.

    `queries` and `samples` are the calls made to the user's two functions. A certificate is a list
    of `{"x": "0110", "y": 1}` that no list of the class fits, or vertices u, v, w with
    u < v < w < u. No proper part of it is one.
    """

    accept: bool
    stage: str
    queries: int
    samples: int
    certificate: list[Any] | None

    @property
    def statistical(self) -> bool:
        """Whether this is a rejection without proof, which a member gets with small probability."""
        return not self.accept and self.certificate is None


def run_tester(
    oracle: Callable[..., Any],
    sample: Callable[[np.random.Generator], Any],
    n: int,
    *,
    kind: str,
    eps: float,
    seed: int = 0,
    method: str = "sublinear",
    constants: str | Constants[Size] = "practical",
    budget: int | None = None,
    cross_check: bool = True,
) -> Outcome:
    """Decide whether `oracle` is in the class `kind` or eps-far from it under `sample`.

    `oracle` is `f(x)` for "dl" and "monotone", and `less(u, v)` for "order". With `cross_check`,
    answers that fit no member of the class are rejected even where the paper's stages would go on
    or accept. Raises `InputError` for a bad argument or callback, and `OverBudget` once queries and
    samples together would exceed `budget`. It does so at once if no acceptance could fit in it or,
    with no `budget` given, if the estimate is over the default. Running out of memory is an
    `OverBudget` too.

    >>> outcome = run_tester(
    ...     lambda x: x == 0b11, lambda rng: rng.integers(4), 2, kind="monotone", eps=0.25
    ... )
    >>> outcome.accept, sorted((row["x"], row["y"]) for row in outcome.certificate)
    (False, [('01', 0), ('10', 0), ('11', 1)])
    """
    n, eps = input_size(n), proximity(eps)
    one_of("kind", kind, KINDS)
    one_of("method", method, METHODS)
    if not isinstance(constants, Constants):
        constants = CONSTANTS[one_of("constants", constants, CONSTANTS)]
    if not (callable(oracle) and callable(sample)):
        raise InputError("the oracle and the sampler must both be functions")
    setting = Setting(n, eps, constants, np.random.default_rng(whole_number("seed", seed, least=0)))
    limit = default_budget(kind, n) if budget is None else whole_number("budget", budget, 1)
    _refuse_if_too_costly(kind, method, setting, limit, by_estimate=budget is None)
    meter = Meter(limit)
    sampler = Sampler(sample, n, setting.rng, meter, keep=tie_sample(eps))
    try:
        if kind == "order":
            found = _run_order(OrderOracle(oracle, n, meter), sampler, setting, method, cross_check)
        else:
            f = FunctionOracle(oracle, n, meter)
            found = _run_list(f, sampler, setting, kind, method, cross_check)
    except MemoryError as error:
        clear_frames(error.__traceback__)  # They hold what filled the memory.
        spent, cause = meter.queries + meter.samples, str(error) or "the system gives no more"
        message = f"undecided: out of memory after {spent:,} queries and samples; {cause}"
        raise OutOfMemory(message, spent, limit) from None
    decision, certificate = found
    if decision.accept and certificate:
        decision = Decision(False, "cross-check")
    return Outcome(*decision, meter.queries, meter.samples, certificate or None)


def default_budget(kind: str, n: int) -> int:
    """A few minutes' work. Longer strings make each call dearer."""
    return 15_000_000 if kind == "order" else max(1, 50_000_000 * 4096 // max(n, 4096))


def whole_number(name: str, value: object, least: int) -> int:
    """`value` as an int, or an `InputError`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {show(value)}")
    return int(value)


def input_size(n: object) -> int:
    """`n` as an int, or an `InputError`."""
    size = whole_number("n", n, least=1)
    if size > 2**cost.MAX_LOG_N:
        raise InputError(f"n must be at most 2^{cost.MAX_LOG_N}")
    return size


def proximity(eps: object) -> float:
    """`eps` as a float, or an `InputError`."""
    if isinstance(eps, bool) or not isinstance(eps, Real) or not 1e-300 < float(eps) <= 1:
        raise InputError(f"eps must be a number above 0 and at most 1, not {show(eps)}")
    return float(eps)


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    """`value` if it is among `choices`, or an `InputError`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {show(value)}")
    return value


def estimate(kind: str, method: str, n: int, eps: float, constants: Constants[Size]) -> int:
    """Queries plus samples: a bound for a learner, and else a typical count for a member."""
    if method == "learner":
        return cost.calls(kind, n, cost.learner_costs(kind, n, eps))
    return cost.calls(kind, n, cost.sublinear_costs(kind, n, eps, constants))


def _fewest_calls(kind: str, method: str, setting: Setting) -> int:
    """No run that accepts makes fewer queries and samples."""
    if kind == "order" and setting.n == 1:
        return 0
    if method == "learner":
        sorting = 0 if kind == "dl" else setting.n - 1
        return sorting + cost.total(cost.learner_costs(kind, setting.n, setting.eps)).samples
    sizes = setting.sizes
    return sizes.order_sketch + sizes.long_edges if kind == "order" else sizes.sketch


def _refuse_if_too_costly(
    kind: str, method: str, setting: Setting, budget: int, *, by_estimate: bool
) -> None:
    expected = estimate(kind, method, setting.n, setting.eps, setting.constants)
    fewest = _fewest_calls(kind, method, setting)
    if (expected if by_estimate else fewest) > budget:
        least = Context(prec=12, rounding=ROUND_CEILING).create_decimal(fewest)
        message = (
            f"refused: by our estimate this run needs about {Decimal(expected):.2g} queries and "
            f"samples, and the budget is {budget:,}; some inputs need far fewer, so it is tried "
            f"if you give a budget of {least:,g} or more"
        )
        raise OverBudget(message, expected, budget)


def _run_order(
    less: OrderOracle, sampler: Sampler, setting: Setting, method: str, cross_check: bool
) -> tuple[Decision, list[Any]]:
    if setting.n == 1:
        return Decision(True, "one-vertex"), []
    tester = learners.learn_order if method == "learner" else total_ordering
    decision = tester(less, sampler.pair, setting)
    cycle = [] if decision else evidence.find_cycle(less.edges())
    if not cycle:
        refuse_ties(less, sampler)
        cycle = evidence.find_cycle(less.edges()) if cross_check else []
    if not cycle:
        return decision, []
    sampler.meter.budget = None  # The answer is settled; the few calls left only check its proof.
    u, v, w = triangle = evidence.shorten(less, cycle)
    for pair in (u, v), (v, w), (w, u):
        less.confirm(*pair)
    return decision, triangle


def refuse_ties(less: OrderOracle, sampler: Sampler) -> None:
    """Ask sampled pairs both ways round. The testers ask one way, and take the other on trust."""
    while len(sampler.kept) < sampler.keep:
        sampler.pair()
    for pair in dict.fromkeys((min(pair), max(pair)) for pair in sampler.kept):
        less.confirm(*pair)


def _run_list(
    f: FunctionOracle, sampler: Sampler, setting: Setting, kind: str, method: str, cross_check: bool
) -> tuple[Decision, list[Any]]:
    monotone = kind == "monotone"
    if method == "learner":
        learner = learners.learn_monotone if monotone else learners.learn_list
        decision = learner(f, sampler.string, setting)
    elif monotone:
        decision = monotone_dl(f, sampler.string, setting)
    elif cross_check:
        decision = _rounds_until_refuted(f, sampler.string, setting, sampler.meter)
    else:
        decision = decision_list(f, sampler.string, setting)
    if decision and not cross_check:
        return decision, []
    rows = evidence.minimal_conflict(f.rows(), setting.n, monotone=monotone)
    sampler.meter.budget = None
    for x, _ in rows:
        f.confirm(x)
    return decision, [{"x": to_text(x, setting.n), "y": y} for x, y in rows]


def _rounds_until_refuted(
    f: FunctionOracle, draw: Draw[Bits], setting: Setting, meter: Meter
) -> Decision:
    """Algorithm 18, cut short after a round that fails once the answers seen fit no list."""
    examined = 0
    for decision in rounds(f, draw, setting):
        if decision:
            return decision
        if meter.queries >= 2 * examined:
            examined = meter.queries
            if evidence.conflict(f.rows(), setting.n, monotone=False):
                return decision
    return Decision(False, "all-rounds")
