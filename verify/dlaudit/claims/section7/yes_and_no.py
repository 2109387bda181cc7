"""What the claims of Section 7 share: the two sides as formulas, and runs at large n."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import comb, isqrt
from typing import Any

from numpy.random import Generator

from dlaudit.engines.base import Json
from dlaudit.engines.terms import any_of, ite
from dltest.bits import support
from dltest.instances.lower_bound import NO, YES, Side, groups

SIDES = {"yes": YES, "no": NO}


def each_n(n: int) -> Iterator[Json]:
    """The multiples of 16, which the paper assumes, up to n."""
    return ({"n": size} for size in range(16, n + 1, 16))


def formula(side: Side, held: Sequence[Any]) -> Any:
    """f on the string that has the positions `held`, from the shipped rule for one group."""
    starts, value = groups(len(held)), True
    for start in reversed(starts):
        value = side.decide(held[start : start + 4], value, ite)
    return any_of([*held[: starts.start], value])


def in_pi(positions: Iterable[int], n: int) -> bool:
    """Definition 7.4, for seen variables at `positions`: no group has three of them."""
    guards = groups(n).start
    seen = Counter(position // 4 for position in set(positions) if position >= guards)
    return max(seen.values(), default=0) <= 2


def answers(side: Side, positions: Sequence[int], n: int) -> tuple[int, ...]:
    """The value of each string on the variables at `positions`. Bit i selects the i-th of them."""
    subsets = range(2 ** len(positions))
    return tuple(side.value([positions[i] for i in support(x)], n) for x in subsets)


def sample_runs(side: Side, n: int, m: int) -> Iterator[tuple[tuple[int, int], ...]]:
    """The equally likely outcomes of m samples, each as its two positions in either order."""
    return product([pair for i, j in side.support(n) for pair in ((i, j), (j, i))], repeat=m)


def fresh_positions(rng: Generator, n: int, seen: set[int], size: int) -> list[int]:
    """The positions of `size` variables not yet seen, which are uniform whatever came before."""
    drawn = rng.choice(n, size + len(seen), replace=False).tolist()
    return [position for position in drawn if position not in seen][:size]


def budget(log_n: int) -> int:
    """The most samples and queries that Lemma 7.5 allows: sqrt(n) / (100 log n)."""
    return isqrt(2**log_n) // (100 * log_n)


def least_n(allows_a_call: Callable[[int], bool]) -> int:
    """The least multiple of 16 at which a budget that grows with n reaches one call."""
    low, high = 0, 1
    while not allows_a_call(16 * high):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if allows_a_call(16 * middle) else (middle, high)
    return 16 * high


def share(outcomes: Iterable[object]) -> Fraction:
    """The probability of an event, from its truth on each of some equally likely outcomes."""
    tally = Counter(map(bool, outcomes))
    return Fraction(tally[True], tally.total())


def least_large(log_n: int) -> int:
    """Definition 7.2: a query with this many fresh variables is large."""
    return 10 * log_n


def misses_the_guards(n: int, seen: int, fresh: int) -> Fraction:
    """The chance that no fresh variable is a guard, at its worst: all those seen were guards."""
    others = n - groups(n).start
    return (
        Fraction(comb(others, fresh), comb(n - seen, fresh)) if seen + others < n else Fraction(1)
    )
