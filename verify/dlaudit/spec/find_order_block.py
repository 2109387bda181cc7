"""Algorithm 2, FindBlock for orders, and what Lemma 3.4 promises of it."""

from dlaudit.engines.assertions import require
from dlaudit.spec.contract import Contract, log2
from dlaudit.spec.orders import Sketch, is_block, is_sketch
from dltest.ordering.sketch import Less


def hypotheses(less: Less, sketch: Sketch, u: int) -> bool:
    """The sketch is consistent with the tournament."""
    return is_sketch(less, sketch)


def find_order_block_queries(k: int) -> int:
    """The most queries on a sketch of k members."""
    return 2 + log2(k - 1)


def queries(less: Less, sketch: Sketch, u: int) -> int:
    return find_order_block_queries(len(sketch))


FIND_ORDER_BLOCK = Contract(hypotheses, queries)


@FIND_ORDER_BLOCK.clause("finds the block")
def the_block_fits(less: Less, sketch: Sketch, u: int, block: int) -> None:
    require(is_block(less, sketch, u, block), "u is not in the block returned", block=block)
