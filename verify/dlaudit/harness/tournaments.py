"""Tournaments for the path explorer, whose edges are chosen only when code asks about them."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, TypeVar

from dlaudit.engines.assertions import Violated, choose, require
from dlaudit.engines.deciders import Functions
from dlaudit.spec.contract import ALL, Contract
from dltest.ordering.sketch import Edge

T = TypeVar("T")


class Tournament:
    """Every tournament that has the given edges."""

    def __init__(self, edges: Iterable[Edge] = ()) -> None:
        self._settled = dict.fromkeys(edges)

    def __call__(self, u: int, v: int) -> bool:
        if (u, v) in self._settled:
            return True
        if u == v:
            require(False, "a vertex was compared with itself", vertex=u)
        if (v, u) in self._settled:
            return False
        is_less = choose((True, False))
        self._settled[(u, v) if is_less else (v, u)] = None
        return is_less

    @property
    def edges(self) -> list[list[int]]:
        """The edges settled so far, for a witness."""
        return [[u, v] for u, v in self._settled]

    def run(
        self,
        contract: Contract,
        algorithm: Callable[..., Any],
        known: Functions = ALL,
        **arguments: Any,
    ) -> Any:
        """Hold an algorithm to its contract. A failure shows these arguments and the edges."""
        try:
            return contract.run(algorithm, self, *arguments.values(), known=known)
        except Violated as failure:
            failure.detail = arguments | failure.detail | {"edges": self.edges}
            raise


def with_sketch(n: int, k: int | None = None) -> tuple[Tournament, list[int]]:
    """Every tournament on n vertices with every consistent sketch, up to the names of vertices."""
    sketch = downward(n, k or choose(range(1, n + 1)))
    return Tournament(pairwise(sketch)), sketch


def downward(n: int, k: int) -> list[int]:
    """A sketch that runs down from vertex n - 1, so that no member is named after its place."""
    return list(range(n - 1, n - 1 - k, -1))


def any_subset(items: Iterable[T]) -> list[T]:
    """Each subset in turn."""
    return [item for item in items if choose([False, True])]
