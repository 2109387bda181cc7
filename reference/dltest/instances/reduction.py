"""Algorithm 22: a sample-based tester tells a small support from a large one."""

from collections.abc import Callable, Iterable
from functools import cache

from numpy.random import Generator

from dltest.bits import Bits, key
from dltest.instances.base import below
from dltest.instances.shattering import slice_string


def has_small_support(
    tester: Callable[[list[tuple[Bits, int]]], bool],
    draw: Callable[[], int],
    n: int,
    m: int,
    rng: Generator,
) -> bool:
    """Algorithm 22. `draw` samples from [10n], and `tester` judges m labelled n-bit strings.

    Theorem 8.5: for a tester of monotone conjunctions against halfspaces, the answer is probably
    true on a support of at most n / (10 log n) points, and probably false on one of 5n or more.
    """
    return tester(labelled([draw() for _ in range(m)], n, rng))


def labelled(points: Iterable[int], n: int, rng: Generator) -> list[tuple[Bits, int]]:
    """Lines 2 to 4. The random functions phi and f are drawn only where they are needed."""
    phi = cache(lambda _: slice_string(rng, n))
    f = cache(lambda _: below(rng, 2))
    return [(y, f(key(y))) for y in map(phi, points)]
