"""Seeded inputs for Algorithms 1 to 4, far beyond the exhaustive scopes. See `large.py`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from numpy.random import Generator

from dlaudit.engines.assertions import require
from dlaudit.harness.large import around_powers
from dltest.ordering.cycles import Crowded, Triangle
from dltest.ordering.sketch import Edge


class Ranking:
    """The total order in which `names` is sorted, but for the pairs in `turned`.

    The names are multiples of 2**shift, so a narrowed integer confuses them all. Past a word they
    share a high bit too, so that a float does.
    """

    def __init__(self, rng: Generator, size: int, shift: int = 64) -> None:
        high = (shift >= 64) << 3 * shift
        self.names: list[int] = [high | i << shift for i in rng.permutation(size).tolist()]
        self.turned: set[Edge] = set()
        self.calls = 0
        self._place = dict(zip(self.names, range(size), strict=True))

    def __call__(self, u: int, v: int) -> bool:
        self.calls += 1
        p, q = self._place.get(u), self._place.get(v)
        if p is None or q is None or p == q:
            require(False, "a comparison is not of two vertices", pair=[u, v])
            return False
        return (p < q) != ((u, v) in self.turned)

    def turn(self, u: int, v: int) -> None:
        """Make this the only pair that is turned round."""
        self.turned = {(u, v), (v, u)}


def landmarks(rng: Generator, size: int) -> list[int]:
    """Places from 0 to `size` - 1: at both ends, round each power of two, and at random."""
    ends = (place for j in range(min(size, 4)) for place in (j, size - 1 - j))
    return sorted({*ends, *around_powers(size - 1), *rng.integers(size, size=16).tolist()})


class Long(NamedTuple):
    """The arguments of Algorithm 3's core, and its only long edge if it has one."""

    less: Ranking
    sketch: list[int]
    pairs: list[Edge]
    answer: Edge | None


def long_edge_cases(rng: Generator, size: int, shift: int = 64) -> Iterator[Long]:
    """A sketch of `size` members, from 2. The cases share one `less`, so run each as it comes.

    First the long edge is the last of `size` samples, and then it is the only one. It goes back
    by one block, or by a power of two.
    """
    less = Ranking(rng, 2 * size + 1, shift)
    sketch, between = less.names[1::2], less.names[::2]
    pairs = [(u, v) if j % 2 else (v, u) for j, (u, v) in enumerate(pairwise(sketch))]
    pairs.append((between[-2], between[-1]))
    yield Long(less, sketch, pairs, None)
    less.turn(*pairs[-1])
    yield Long(less, sketch, pairs, (between[-1], between[-2]))
    for gap in (gap for gap in (2**8, 2**15, 2**16) if gap <= size):
        edge = between[gap], between[0]
        yield Long(less, sketch, [edge], None)
        less.turn(*edge)
        yield Long(less, sketch, [edge], edge)


class Local(NamedTuple):
    """The arguments of Algorithm 4's core, and its only reason to reject if it has one."""

    less: Ranking
    sketch: list[int]
    pairs: list[Edge]
    vertices: list[int]
    crowd: int
    answer: Triangle | Crowded | None


def local_cycle_cases(rng: Generator, size: int, shift: int = 64) -> Iterator[Local]:
    """`size` blocks, samples in S, and members of T in the last block, from 2.

    The last sample of S and the last of T make the only triangle, or the last of T fills its block
    to one past the cutoff. The cases share one `less`, so run each as it comes.
    """
    less = Ranking(rng, 2 * size + 2, shift)
    sketch, (*others, u, v, w) = less.names[:size], less.names[size:]
    less.turn(u, w)
    pairs, vertices = [*pairwise(sketch), (v, u)], [*sketch[:-1], *others, w]
    yield Local(less, sketch, pairs, vertices, size, Triangle(u, v, w))
    yield Local(less, sketch, pairs[-1:], vertices[-size:], size - 1, Crowded(size))
    # A triangle across two blocks is not local, even if their numbers agree in their low bits.
    for gap in (gap for gap in (2**8, 2**16) if gap < size):
        edge = sketch[-1 - gap], v
        less.turn(edge[0], w)
        yield Local(less, sketch, [edge], [w], size, None)
