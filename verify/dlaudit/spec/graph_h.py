"""The graph H of Section 4, on the vertices that some strings give their mass to."""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from dlaudit.spec.cycle_types import Place, types_of
from dlaudit.spec.lists import neighbours
from dltest import find_block, max_index
from dltest.bits import Bits, Oracle, support, unit


class Vertex(NamedTuple):
    """The paper's (u, W)."""

    variable: int
    others: frozenset[int]


class GraphH:
    """H for f, a sketch and a set L of big blocks. `cap` is MaxIndex's bound on a small block.

    `vertex` is the paper's map from strings to vertices. It leaves out the zero string, and the
    strings in `nil`, on which MaxIndex fails.
    """

    def __init__(
        self, f: Oracle, sketch: Sequence[Bits], big: Set[int], strings: Iterable[Bits], cap: int
    ) -> None:
        self._f, self._sketch, self._big = f, sketch, frozenset(big)
        found = {x: max_index(f, sketch, big, x, cap) for x in strings if x}
        self.nil = [x for x, u in found.items() if u is None]
        self.vertex = {
            x: Vertex(u, frozenset(i for i in support(x) if f(unit(i)) != f(x)))
            for x, u in found.items()
            if u is not None
        }

    def is_edge(self, a: Vertex, b: Vertex) -> bool:
        """The variable of b is in the set of a, and has the other value."""
        if not isinstance(a, Vertex) or not isinstance(b, Vertex):
            raise TypeError("is_edge takes vertices: that of a string x is H.vertex[x]")
        return b.variable in a.others and self._f(unit(a.variable)) != self._f(unit(b.variable))

    def cycles(self) -> list[list[Vertex]]:
        """Each cycle that repeats no vertex, once."""
        vertices = list(dict.fromkeys(self.vertex.values()))

        def closed(path: list[Vertex], rest: list[Vertex]) -> Iterator[list[Vertex]]:
            if self.is_edge(path[-1], path[0]):
                yield path
            for v in rest:
                if v not in path and self.is_edge(path[-1], v):
                    yield from closed([*path, v], rest)

        return [c for i, first in enumerate(vertices) for c in closed([first], vertices[i + 1 :])]

    def types(self, cycle: Sequence[Vertex]) -> set[int]:
        """Which of the types 0 to 5 of Definition 4.14 a cycle has."""
        f, big, units = self._f, self._big, [unit(v.variable) for v in cycle]
        near = big | neighbours(big, len(self._sketch))
        blocks = [find_block(f, self._sketch, e) for e in units]
        places = [Place(block, block in big, block not in near) for block in blocks]
        wins = [f(e | after) == f(e) for e, after in pairwise([*units, units[0]])]
        return {c for c, has_type in enumerate(types_of(places, wins)) if has_type}
