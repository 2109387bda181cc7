"""Seeded inputs for Algorithms 1 to 4, far beyond the exhaustive scopes. See `large.py`."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from numpy.random import Generator

from dlaudit.engines.assertions import require
from dlaudit.harness.large import around_powers
from dlaudit.spec.orders import Place, Sketch
from dltest.ordering.sketch import Edge, Less


class Ranking:
    """The total order in which `names` is sorted, but for the pair that `turn` names.

    The names are multiples of 2**64, so a narrowed integer confuses them all. They share a high
    bit too, so that a float does. Python hashes modulo 2**61 - 1, and these shifts keep it quick.
    """

    def __init__(self, rng: Generator, size: int) -> None:
        self.names: list[int] = [1 << 244 | i << 122 for i in rng.permutation(size).tolist()]
        self._turned: set[Edge] = set()
        self.rank = dict(zip(self.names, range(size), strict=True))

    def __call__(self, u: int, v: int) -> bool:
        p, q = self.rank.get(u), self.rank.get(v)
        if p is None or q is None or p == q:
            require(False, "a comparison is not of two vertices", pair=[u, v])
            return False
        return (p < q) != ((p, q) in self._turned)

    def turn(self, u: int, v: int) -> None:
        """Make this the only pair that is turned round."""
        p, q = self.rank[u], self.rank[v]
        self._turned = {(p, q), (q, p)}


def landmarks(rng: Generator, size: int) -> list[int]:
    """Places from 0 to `size` - 1: at both ends, round each power of two, and at random."""
    ends = (place for j in range(min(size, 4)) for place in (j, size - 1 - j))
    return sorted({*ends, *around_powers(size - 1), *rng.integers(size, size=16).tolist()})


def streaming(core: Callable[..., Any]) -> Callable[..., Any]:
    """The core as the tester calls it: each list of samples can be read only once."""
    return lambda *arguments: core(*(iter(a) if type(a) is list else a for a in arguments))


class Case(NamedTuple):
    """The arguments of a core. `place` gives a vertex's block from its rank, with no query."""

    less: Ranking
    arguments: tuple[Any, ...]
    place: Place


def long_edge_cases(rng: Generator, size: int) -> Iterator[Case]:
    """A sketch of `size` members, from 2. The cases share one `less`, so run each as it comes.

    First the long edge is the last of `size` samples, and then it is the only one. It goes back
    by one block, or by a power of two. Each case comes first without its long edge.
    """
    less = Ranking(rng, 2 * size + 1)
    sketch, between = tuple(less.names[1::2]), less.names[::2]

    def place(_: Less, __: Sketch, u: int) -> list[int]:
        return [(less.rank[u] + 1) // 2]

    many = [(u, v) if j % 2 else (v, u) for j, (u, v) in enumerate(pairwise(sketch))]
    far = ([(between[gap], between[0])] for gap in (2**8, 2**15, 2**16) if gap <= size)
    for pairs in [*many, (between[-2], between[-1])], *far:
        yield Case(less, (sketch, pairs), place)
        less.turn(*pairs[-1])
        yield Case(less, (sketch, pairs), place)


def local_cycle_cases(rng: Generator, size: int) -> Iterator[Case]:
    """`size` blocks, samples in S, and members of T in the last block, from 2.

    The last sample of S and the last of T make the only triangle, or the last of T fills its block
    to one past the cutoff. The cases share one `less`, so run each as it comes.
    """
    less = Ranking(rng, 2 * size + 2)
    sketch, (*others, u, v, w) = tuple(less.names[:size]), less.names[size:]

    def place(_: Less, __: Sketch, u: int) -> list[int]:
        return [min(less.rank[u] + 1, size)]

    less.turn(u, w)
    pairs, vertices = [*pairwise(sketch), (v, u)], [*sketch[:-1], *others, w]
    yield Case(less, (sketch, pairs, vertices, size), place)
    yield Case(less, (sketch, pairs[-1:], vertices[-size:], size - 1), place)
    # A triangle across two blocks is not local, even if their numbers agree in their low bits.
    for gap in (gap for gap in (2**8, 2**16) if gap < size):
        less.turn(sketch[-1 - gap], w)
        yield Case(less, (sketch, [(sketch[-1 - gap], v)], [w], size), place)
