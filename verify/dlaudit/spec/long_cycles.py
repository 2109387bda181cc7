"""Algorithm 3, TestLongCycles, given its samples, and what Lemma 3.9 needs of it.

It accepts with None, or rejects with an edge. If `place` allows a vertex several blocks, an answer
stands if it does for some choice.
"""

from collections.abc import Sequence

from dlaudit.engines.assertions import require
from dlaudit.spec.contract import Contract
from dlaudit.spec.find_order_block import find_order_block_queries
from dlaudit.spec.orders import Place, Sketch, edges_of, is_long, is_sketch, ours
from dltest.ordering.sketch import Edge, Less


def hypotheses(less: Less, sketch: Sketch, pairs: Sequence[Edge]) -> bool:
    """Each sample is two different vertices, and the sketch is consistent with the tournament."""
    return all(u != v for u, v in pairs) and is_sketch(less, sketch)


def queries(less: Less, sketch: Sketch, pairs: Sequence[Edge]) -> int:
    return len(pairs) * (1 + 2 * find_order_block_queries(len(sketch)))


LONG_CYCLES = Contract(hypotheses, queries)


@LONG_CYCLES.clause("one-sided")
def it_rejects_only_on_a_long_edge(
    less: Less, sketch: Sketch, pairs: Sequence[Edge], found: Edge | None, place: Place = ours
) -> None:
    if found is not None:
        is_sampled = tuple(found) in edges_of(less, pairs)
        require(is_sampled, "the answer is not a sampled pair with its lesser end first")
        u_blocks, v_blocks = (place(less, sketch, end) for end in found)
        require(is_long(u_blocks[-1], v_blocks[0]), "the edge returned is not long")


@LONG_CYCLES.clause("rejects far inputs")
def it_accepts_no_long_edge(
    less: Less, sketch: Sketch, pairs: Sequence[Edge], found: Edge | None, place: Place = ours
) -> None:
    if found is None:
        edges = edges_of(less, pairs)
        block = {u: place(less, sketch, u) for edge in edges for u in edge}
        long = [[u, v] for u, v in edges if is_long(block[u][0], block[v][-1])]
        require(not long, "it accepted, though a sampled edge is long", long=long[:1])
