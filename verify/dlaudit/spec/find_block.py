"""Algorithm 9, FindBlock, and what Lemma 4.5 promises of it."""

from collections.abc import Sequence

from dlaudit.engines.assertions import require
from dlaudit.spec.contract import ANY_FUNCTION, MONOTONE, ON_MONOTONE_LISTS, Contract, log2
from dlaudit.spec.lists import is_block, is_sketch
from dltest.bits import Bits, Oracle


def hypotheses(f: Oracle, sketch: Sequence[Bits], x: Bits) -> bool:
    """The sketch is consistent with f."""
    return is_sketch(f, sketch)


def find_block_queries(k: int) -> int:
    """The most queries on a sketch of k members."""
    return 4 + log2((k - 1) // 2)


def queries(f: Oracle, sketch: Sequence[Bits], x: Bits) -> int:
    return find_block_queries(len(sketch))


FIND_BLOCK = Contract(hypotheses, queries)


@FIND_BLOCK.clause(ANY_FUNCTION)
def the_block_fits(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int) -> None:
    require(is_block(f, sketch, x, block), "x is not in the block returned", block=block)


@FIND_BLOCK.clause(ON_MONOTONE_LISTS, MONOTONE)
def no_other_fits(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int) -> None:
    only = all(b == block for b in range(len(sketch) + 2) if is_block(f, sketch, x, b))
    require(only, "a second block fits x", block=block)
