"""The definitions of Section 3: sketches, blocks, long edges and triangles in a tournament.

`less(u, v)` says that u is less than v, so that the order graph has an edge from u to v. The
paper's s^(j) is `sketch[j - 1]`.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

from dlaudit.engines.source.formulas import are_distinct
from dlaudit.spec.contract import MONOTONE
from dltest.ordering.sketch import Edge, Less, find_order_block

TOTAL_ORDERS = MONOTONE
"""For a contract they are what the monotone lists are in Section 4: every clause binds."""
Sketch: TypeAlias = Sequence[int]
Place: TypeAlias = Callable[[Less, Sketch, int], Sequence[int]]
"""The blocks in which FindBlock may have put a vertex, lowest first: `ours`, or `blocks_of`."""


def is_sketch(less: Less, sketch: Sketch) -> bool:
    """Definition 3.2: one distinct vertex or more, each less than the next."""
    is_tuple = len(sketch) >= 1 and are_distinct(sketch)
    return is_tuple and all(less(u, v) for u, v in pairwise(sketch))


def is_between(less: Less, sketch: Sketch, u: int, i: int) -> bool:
    """u is greater than s^(i) and less than s^(i+1), where those exist."""
    return (i == 0 or less(sketch[i - 1], u)) and (i == len(sketch) or less(u, sketch[i]))


def is_block(less: Less, sketch: Sketch, u: int, i: int) -> bool:
    """The three cases before Lemma 3.4. A member of the sketch lies in the block that it starts."""
    return 0 <= i <= len(sketch) and (
        (i > 0 and u == sketch[i - 1]) or (u not in sketch and is_between(less, sketch, u, i))
    )


def blocks_of(less: Less, sketch: Sketch, u: int) -> list[int]:
    """The blocks that fit u. There is always one, and in a total order only one."""
    if u in sketch:
        return [sketch.index(u) + 1]
    return [i for i in range(len(sketch) + 1) if is_between(less, sketch, u, i)]


def ours(less: Less, sketch: Sketch, u: int) -> list[int]:
    """Only the block that our FindBlock gives to u."""
    return [find_order_block(less, sketch, u)]


def is_long(u_block: int, v_block: int) -> bool:
    """Definition 3.7: the edge from u to v is long if u lies in a later block than v."""
    return u_block > v_block


def is_triangle(less: Less, u: int, v: int, w: int) -> bool:
    """The three vertices make a directed triangle, in this order."""
    return u != w != v and less(u, v) and less(v, w) and less(w, u)


def edges_of(less: Less, pairs: Sequence[Edge]) -> list[Edge]:
    """Each pair as an edge, which starts at its lesser end."""
    return [(u, v) if less(u, v) else (v, u) for u, v in pairs]


def around(cycle: Sequence[int]) -> list[Edge]:
    """The edges of a cycle."""
    return list(pairwise([*cycle, cycle[0]]))
