"""Tournaments for the path explorer, whose edges are chosen only when code asks about them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from dlaudit.engines.assertions import choose, require
from dlaudit.spec.contract import log2
from dltest.ordering.sketch import Edge

T = TypeVar("T")


class Tournament:
    """Every tournament that has the given edges. `edges` holds those settled so far."""

    def __init__(self, edges: Iterable[Edge] = ()) -> None:
        self.edges, self.calls = [[u, v] for u, v in edges], 0

    def __call__(self, u: int, v: int) -> bool:
        if u == v:
            require(False, "a vertex was compared with itself", vertex=u)
        self.calls += 1
        if [u, v] not in self.edges and [v, u] not in self.edges:
            self.edges.append(choose([[u, v], [v, u]]))
        return [u, v] in self.edges


def with_sketch(n: int, k: int | None = None) -> tuple[Tournament, tuple[int, ...]]:
    """Every tournament on n vertices with every consistent sketch, up to the names of vertices.

    The sketch runs down from vertex n - 1, so that no member is named after its place.
    """
    sketch = tuple(range(n - 1, n - 1 - (k or choose(range(1, n + 1))), -1))
    return Tournament(pairwise(sketch)), sketch


def any_subset(items: Iterable[T]) -> list[T]:
    """Each subset in turn."""
    return [item for item in items if choose([False, True])]


def around(cycle: Sequence[int]) -> list[Edge]:
    """The edges of a cycle."""
    return list(pairwise([*cycle, cycle[0]]))


def search_queries(k: int) -> int:
    """The most comparisons that FindBlock makes on a sketch of k vertices."""
    return 2 + log2(k - 1)
