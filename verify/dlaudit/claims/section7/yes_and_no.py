"""What the claims of Section 7 share: sizes, and the outcomes and chances of a few calls."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import product
from math import comb

from dlaudit.engines.base import Json
from dltest.instances.lower_bound import Side, guards


def each_n(n: int) -> Iterator[Json]:
    """The multiples of 16, which the paper assumes, up to n."""
    return ({"n": size} for size in range(16, n + 1, 16))


def answers(value: Callable[[tuple[int, ...]], int], positions: Iterable[int]) -> tuple[int, ...]:
    """The value of each string on the variables at `positions`. Bit i selects the i-th of them."""
    strings: list[tuple[int, ...]] = [()]
    for position in positions:
        strings += [(*string, position) for string in strings]
    return tuple(map(value, strings))


def sample_runs(side: Side, n: int, m: int) -> Iterator[tuple[tuple[int, int], ...]]:
    """The equally likely outcomes of m samples, each as its two positions in either order."""
    return product([pair for i, j in side.support(n) for pair in ((i, j), (j, i))], repeat=m)


def least_n(allows_a_call: Callable[[int], bool]) -> int:
    """The least multiple of 16 at which a budget that grows with n reaches one call."""
    return 16 * bisect_left(range(2**40), True, lo=1, key=lambda i: allows_a_call(16 * i))


def share(outcomes: Iterable[object]) -> Fraction:
    """The probability of an event, from its truth on each of some equally likely outcomes."""
    happened = list(map(bool, outcomes))
    return Fraction(sum(happened), len(happened))


def misses_the_guards(n: int, seen: int, fresh: int) -> Fraction:
    """The chance that no fresh variable is a guard, at its worst: all those seen were guards."""
    others = n - guards(n)
    return min(Fraction(1), Fraction(comb(others, fresh), comb(n - seen, fresh)))
