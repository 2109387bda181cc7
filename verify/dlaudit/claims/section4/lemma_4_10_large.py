"""Lemma 4.10 at scale. MaxIndex computes with the positions of variables, so n matters to it."""

from collections.abc import Container, Sequence

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import fidelity
from dlaudit.engines.assertions import count, require
from dlaudit.harness.large import max_index_cases
from dlaudit.spec.contracts import find_block_queries, max_index_contract, max_index_queries
from dltest.bits import Bits, Oracle
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import find_block, max_index


@fidelity(
    "4.10/large",
    reading="repaired",
    reaches=["nil", "big block", "small block", "last two blocks"],
    **at_scale("the weight of x, |U| or k up to {size}", [max_index, Atlas], each_size=True),
)
def max_index_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Its promises and the query bound hold when one variable among many beats the rest, as the
    stages see it through their atlas."""
    for f, (sketch, big, x, cap), monotone in max_index_cases(seeded(size, n), size, n):
        k, is_big = len(sketch), find_block(f, sketch, x) in big
        # The atlas may look up the value and the block once more.
        limit = max_index_queries(k, x.bit_count(), cap, big=is_big) + 1 + find_block_queries(k)
        count()
        max_index_contract(
            _locate, f, sketch, big, x, cap, monotone=monotone, limit=limit, find_block=find_block
        )


def _locate(
    f: Oracle, sketch: Sequence[Bits], big: Container[int], x: Bits, cap: int
) -> int | None:
    try:
        return Atlas(f, sketch, big, cap).locate(x).variable
    except NilIndex as nil:
        require(nil.string == x, "the atlas blames another string")
        return None
