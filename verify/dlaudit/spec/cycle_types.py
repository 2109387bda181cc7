"""Definition 4.14: the six types of cycle in the graph H, on values or on a solver's terms."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dlaudit.engines.terms import all_of, any_of, not_


class Place(NamedTuple):
    """A vertex's block, whether that is in L, and whether it is outside L and N(L)."""

    block: Any
    big: Any
    is_clear: Any


def local_types(u: Place, v: Place, w: Place, first_wins: Any, second_wins: Any) -> list[Any]:
    """Whether the path u, v, w gives its cycle type 0, ..., 4, from its start."""
    down, adjacent = v.block == u.block - 1, (v.block == u.block - 1) | (v.block == u.block + 1)
    return [
        not_(u.big | u.is_clear),
        v.block <= u.block - 2,
        down & u.big & v.big,
        adjacent & u.is_clear & v.is_clear & not_(first_wins),
        all_of(
            [
                down,
                w.block == v.block - 1,
                u.is_clear,
                v.is_clear,
                w.is_clear,
                first_wins,
                second_wins,
            ]
        ),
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
    last = all_of([len(cycle) >= 4, *(u.is_clear for u in cycle), *wins, two_blocks])
    return [*map(any_of, zip(*paths, strict=True)), last]
