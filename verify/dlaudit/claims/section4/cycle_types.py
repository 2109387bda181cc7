"""Definition 4.14: the six types of cycle, as formulas."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from dlaudit.claims.declare import SMT, claim
from dlaudit.claims.section4.unknown_function import UnknownBlocks
from dlaudit.engines.assertions import assume
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, integer, ite, not_
from dltest.monotone.atlas import Located


class Place(NamedTuple):
    """A vertex's block, whether that is in L, and whether it is outside L and N(L)."""

    block: Any
    big: Any
    clear: Any


def place_of(view: UnknownBlocks, block: Any) -> Place:
    """The place of a block under a set L."""
    return Place(block, view.is_big(block), view.is_clear(block))


def local_types(u: Place, v: Place, w: Place, first_wins: Any, second_wins: Any) -> list[Any]:
    """Whether the path u, v, w gives its cycle type 0, ..., 4, from its start."""
    down, adjacent = v.block == u.block - 1, (v.block == u.block - 1) | (v.block == u.block + 1)
    return [
        not_(u.big | u.clear),
        v.block <= u.block - 2,
        down & u.big & v.big,
        adjacent & u.clear & v.clear & not_(first_wins),
        all_of([down, w.block == v.block - 1, u.clear, v.clear, w.clear, first_wins, second_wins]),
    ]


def types_of(cycle: Sequence[Place], wins: Sequence[Any]) -> list[Any]:
    """Whether a cycle has type 0, ..., 5.

    `wins[i]` says that joining the i-th variable with the next gives the value of the i-th.
    """
    places, won = [*cycle, *cycle], [*wins, *wins]
    paths = [local_types(*places[i : i + 3], *won[i : i + 2]) for i in range(len(cycle))]
    two_blocks = any_of(
        all_of((u.block == low.block) | (u.block == low.block + 1) for u in cycle)
        for low in cycle[:2]
    )
    last = all_of([len(cycle) >= 4, *(u.clear for u in cycle), *wins, two_blocks])
    return [*map(any_of, zip(*paths, strict=True)), last]


class Cycle(UnknownBlocks):
    """Any cycle of H. Values alternate along it, so no edge stays in one block."""

    def __init__(self, length: int) -> None:
        # As sums of steps, most facts about an edge are bounds on one unknown.
        blocks = accumulate(integer(f"step {i}") for i in range(length))
        self.vertices = [Located(i, i % 2, block, i) for i, block in enumerate(blocks)]
        edges = list(pairwise([*self.vertices, self.vertices[0]]))
        assume(all_of(x.block != y.block for x, y in edges))
        self.wins = [self.duel(x, y) == x.value for x, y in edges]
        self.places = [place_of(self, x.block) for x in self.vertices]
        self.types = types_of(self.places, self.wins)

    def has(self, x: Located, variable: Any) -> Any:
        return variable == (x.variable + 1) % len(self.vertices)

    def duel(self, x: Located, y: Located) -> Any:
        return ite(boolean(f"duel {sorted([x.variable, y.variable])}"), 1, 0)


def _even_lengths(length: int) -> Iterator[Json]:
    return ({"length": even} for even in range(2, length + 1, 2))


on_cycles = partial(
    claim,
    engine=SMT,
    scope="cycles of length up to {length}; any n, k, f and L",
    cases=_even_lengths,
)
