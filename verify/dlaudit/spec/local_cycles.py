"""Algorithm 4, TestLocalCycles, given its samples S and T, and what Lemma 3.11 needs of it.

It accepts with None, or rejects with a block alone or with a triangle. `crowd` is the cutoff of its
line 3, and T counts as a set. If `place` allows a vertex several blocks, a rejection stands if it
does for some choice, and only vertices with one block count against an acceptance.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from dlaudit.engines.assertions import require
from dlaudit.spec import long_cycles
from dlaudit.spec.contract import QUERY_BOUND, Contract
from dlaudit.spec.find_order_block import find_order_block_queries
from dlaudit.spec.orders import Place, Sketch, edges_of, is_triangle, ours
from dltest.ordering.sketch import Edge, Less

Pairs: TypeAlias = Sequence[Edge]
Vertices: TypeAlias = Sequence[int]
Found: TypeAlias = Sequence[int] | None


def hypotheses(less: Less, sketch: Sketch, s: Pairs, t: Vertices, crowd: int) -> bool:
    """The cutoff is positive, each pair is two different vertices, and the sketch is consistent."""
    return crowd > 0 and long_cycles.hypotheses(less, sketch, s)


def local_cycles_queries(k: int, pairs: int, vertices: int, crowd: int) -> int:
    """The most queries on a sketch of k members, with so many pairs and distinct vertices."""
    placing = (2 * pairs + vertices) * find_order_block_queries(k)
    return placing + pairs * (1 + 2 * min(crowd, vertices))


def queries(less: Less, sketch: Sketch, s: Pairs, t: Vertices, crowd: int) -> int:
    return local_cycles_queries(len(sketch), len(s), len(set(t)), crowd)


def members(less: Less, sketch: Sketch, t: Vertices, place: Place = ours) -> dict[int, list[int]]:
    """For each block, the vertices of T that lie in it and can lie in no other."""
    inside = defaultdict(list)
    for w in dict.fromkeys(t):
        if len(blocks := place(less, sketch, w)) == 1:
            inside[blocks[0]].append(w)
    return inside


LOCAL_CYCLES = Contract(hypotheses, queries)


@LOCAL_CYCLES.clause("accepts orders")
def it_rejects_only_on_a_crowd_or_a_triangle(
    less: Less, sketch: Sketch, s: Pairs, t: Vertices, crowd: int, found: Found, place: Place = ours
) -> None:
    if found is not None and len(found) == 1:
        size = sum(found[0] in place(less, sketch, w) for w in dict.fromkeys(t))
        require(size > crowd, "the block returned is not crowded")
    elif found is not None:
        is_sampled = len(found) == 3 and {*found[:2]} in map(set, s) and found[2] in t
        closes = is_sampled and is_triangle(less, *found)
        require(closes, "the answer is not a sampled edge and a vertex of T that closes it")
        shared = set.intersection(*({*place(less, sketch, u)} for u in found))
        require(len(shared) > 0, "the triangle is not local")


@LOCAL_CYCLES.clause(QUERY_BOUND)
def it_accepts_no_crowd(
    less: Less, sketch: Sketch, s: Pairs, t: Vertices, crowd: int, found: Found, place: Place = ours
) -> None:
    """The cutoff is what keeps the queries few. Nothing else in the lemma needs it."""
    if found is None:
        largest = max(map(len, members(less, sketch, t, place).values()), default=0)
        require(largest <= crowd, "it accepted a crowded block")


@LOCAL_CYCLES.clause("rejects far inputs")
def it_accepts_no_local_triangle(
    less: Less, sketch: Sketch, s: Pairs, t: Vertices, crowd: int, found: Found, place: Place = ours
) -> None:
    if found is None:
        inside, local = members(less, sketch, t, place), list[list[int]]()
        for pair in s:
            blocks, others = place(less, sketch, pair[0]), place(less, sketch, pair[1])
            if len(blocks) == 1 and blocks == others and inside[blocks[0]]:
                [(u, v)] = edges_of(less, [pair])
                local += [[u, v, w] for w in inside[blocks[0]] if is_triangle(less, u, v, w)]
        require(not local, "it accepted samples with a local triangle", triangle=local[:1])
