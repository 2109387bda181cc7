"""Lemma 3.4 for every sketch, on the source of FindBlock."""

from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require, require_of
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Instance,
    Int,
    Invariant,
    Row,
    Table,
    Tuple,
    VertexOracle,
    every,
    is_index,
    log2,
    loop,
    within,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import implies
from dlaudit.spec.contract import QUERY_BOUND
from dlaudit.spec.find_order_block import FIND_ORDER_BLOCK, find_order_block_queries
from dlaudit.spec.orders import is_block, is_sketch
from dlaudit.spec.ranks import within_budget
from dltest.ordering.sketch import Blocks, find_order_block

EVERY_SKETCH = "every $n$, $k$, comparison, sketch and vertex"
CONSISTENT = "the sketch is consistent with the comparison"
AnyTable: TypeAlias = Annotated[
    Any, Instance(Blocks, {"_less": VertexOracle, "_sketch": Tuple, "known": Table})
]


def _assume_a_tournament(less: VertexOracle, sketch: Row, u: Int) -> None:
    one_way = every(lambda v, w: implies(less.takes(v, w), less(v, w) != less(w, v)), less)
    assume(one_way, "the comparison is a tournament on the vertices 0 to n - 1")
    assume(sketch.each(is_index) & is_index(u), "u and the members of the sketch are vertices")


def _searching(less: VertexOracle, sketch: Row, u: Int) -> Invariant:
    limit = on_terms(find_order_block_queries, sketch.size)

    @loop("while", measure=lambda lower, upper: upper - lower)
    def searching(lower: Int, upper: Int, queries: Int) -> Facts:
        yield within(1, lower, upper) & (upper <= sketch.size)
        yield less(sketch[lower - 1], u) & less(u, sketch[upper - 1])
        yield within_budget(queries + log2(upper - lower) <= limit)

    return searching


def _is_filled(table: AnyTable) -> Bool:
    """The table has each member of the sketch, and the block of each vertex that it has."""
    less, sketch, known = table._less, table._sketch, table.known
    is_right = every(
        lambda u: implies(known.has(u), on_terms(is_block, less, sketch, u, known[u])),
        known.__getitem__,
    )
    return sketch.each(known.has) & is_right


@proof("3.4/new-table", Blocks, scope=EVERY_SKETCH, part="proof", reading="repaired")
def a_new_table_has_the_sketch(run: Call, less: VertexOracle, sketch: Row) -> None:
    """The order tester's table starts with each member of the sketch in its own block."""
    assume(on_terms(is_sketch, less, sketch), CONSISTENT)

    @loop("for", changes="self")
    def filing(self: AnyTable, done: Int) -> Facts:
        known = self.known
        yield sketch.each_at(lambda i: implies(i < done, known.has(sketch[i])))
        yield every(
            lambda u: implies(known.has(u), sketch.has(known[u] - 1) & (sketch[known[u] - 1] == u)),
            known.__getitem__,
        )

    table = run(filing, returns=AnyTable)
    is_theirs = (table._less.handle == less.handle) & (table._sketch.handle == sketch.handle)
    require(is_theirs & _is_filled(table), "the table is wrong")


@proof(
    "3.4/table",
    Blocks.__getitem__,
    scope=EVERY_SKETCH,
    part="proof",
    reading="repaired",
    promises=[QUERY_BOUND],
    given=["3.4/new-table"],
)
def a_look_up_finds_the_gap(run: Call, table: AnyTable, u: Int) -> None:
    """A look-up in that table keeps the promises of FindBlock, and leaves the table right."""
    less, sketch = table._less, table._sketch
    _assume_a_tournament(less, sketch, u)
    assume(on_terms(is_sketch, less, sketch), CONSISTENT)
    assume(_is_filled(table), "the table is right, as it is when new and after each look-up")
    block = run(_searching(less, sketch, u), changes="table.known")
    require(on_terms(is_block, less, sketch, u, block), "u is not in the block returned")
    require(_is_filled(table), "the table is wrong")
    limit = on_terms(find_order_block_queries, sketch.size)
    require_of(QUERY_BOUND, run.queries <= limit, "it makes too many queries")


@proof(
    "3.4/every-k",
    find_order_block,
    scope=EVERY_SKETCH,
    contract=FIND_ORDER_BLOCK,
    given=["3.4/new-table", "3.4/table"],
    reading="repaired",
    erratum="order-findblock-mid",
)
def find_block_finds_the_gap(run: Call, less: VertexOracle, sketch: Row, u: Int) -> None:
    r"""FindBlock returns an $i$ such that $u$ is $s^{(i)}$, or lies between $s^{(i)}$ and
    $s^{(i+1)}$, where those exist. It makes at most $2 + \lceil \log(k - 1) \rceil$ queries."""
    _assume_a_tournament(less, sketch, u)
    run(_searching(less, sketch, u))
