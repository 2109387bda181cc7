"""Lemma 3.4 for every sketch, on the source of FindBlock."""

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume
from dlaudit.engines.source import Call, Comparison, Facts, Int, Row, every, log2, loop, within
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import implies
from dlaudit.spec.find_order_block import FIND_ORDER_BLOCK, find_order_block_queries
from dlaudit.spec.ranks import within_budget
from dltest.ordering.sketch import find_order_block


@proof(
    "3.4/every-k",
    find_order_block,
    scope="every tournament, n and k; every consistent sketch and every vertex",
    contract=FIND_ORDER_BLOCK,
    reading="repaired",
    erratum="order-findblock-mid",
)
def find_block_finds_the_gap(run: Call, less: Comparison, sketch: Row, u: Int) -> None:
    """FindBlock returns an i such that u is s^(i), or lies between s^(i) and s^(i+1), where those
    exist. It makes at most 2 + ceil(log(k - 1)) queries."""
    assume(every(lambda v, w: implies(v != w, less(v, w) != less(w, v)), less))  # A tournament.
    limit = on_terms(find_order_block_queries, sketch.size)

    @loop("while", measure=lambda lower, upper: upper - lower)
    def searching(lower: Int, upper: Int, queries: Int) -> Facts:
        yield within(1, lower, upper) & (upper <= sketch.size)
        yield less(sketch[lower - 1], u) & less(u, sketch[upper - 1])
        yield within_budget(queries + log2(upper - lower) <= limit)

    run(searching)
