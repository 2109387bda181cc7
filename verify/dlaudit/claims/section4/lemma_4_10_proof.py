"""Lemma 4.10 for every n, k, support and cap, on the source of MaxIndex."""

from typing import Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4 import lemma_4_3_variable_pool as mask
from dlaudit.claims.section4.lemma_4_3_proof import (
    the_search_takes_a_representative,
    the_top_rule_decides,
)
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_3_union_pool import MaskPool, is_unit, is_unit_of, is_without
from dlaudit.claims.section4.lemma_4_3_variable_pool import is_pool, strings_of
from dlaudit.claims.section4.lemma_4_5_proof import WITH_X, find_block_finds_a_block
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    IntOrNone,
    Members,
    Row,
    StringOracle,
    consider,
    every,
    generalise,
    has,
    is_string,
    join,
    length,
    log2,
    loop,
    some,
    times,
    union,
    unit,
    weight,
    witness,
)
from dlaudit.engines.source.formulas import MEANINGS, counted, on_terms
from dlaudit.engines.source.logic import row_of
from dlaudit.engines.terms import implies, not_
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.find_rep import find_rep_queries
from dlaudit.spec.max_index import MAX_INDEX
from dlaudit.spec.ranks import has_room, is_block, is_monotone, on_lists, rank, top, within_budget
from dltest.monotone.blocks import find_block, max_index

block_of = MEANINGS[find_block] = find_block_finds_a_block.result


@proof("4.10/top-variable", scope="every monotone list and $n$", part="proof", reading="repaired")
def a_string_has_a_top_variable(f: StringOracle, x: Int) -> None:
    """Some variable of a nonzero string has its top rule."""
    assume(x > 0, "x is a nonzero string")
    is_monotone.unfold(f)
    consider(has(x, length(x) - 1), top(x))
    attained = some(lambda v: has(x, v) & (rank(v) == top(x)), lambda v: has(x, v))
    require(implies(is_monotone(f), attained), "no variable has the top rule")


@proof(
    "4.10/every-size",
    max_index,
    scope="every function, $n$, $k$, sketch, $L$, cap and $x$",
    uses=[
        strings_make_strings,
        the_top_rule_decides,
        a_string_has_a_top_variable,
        find_block_finds_a_block,
        mask.a_new_mask_holds_the_units,
        mask.the_mask_and_the_root_are_the_whole,
        the_search_takes_a_representative,
    ],
    reading="repaired",
    erratum="maxindex-empty-set",
    contract=MAX_INDEX,
    reaches=["big block", "small block"],
)
def max_index_finds_the_deciding_variable(
    run: Call, f: StringOracle, sketch: Row, big: Members, x: Int, cap: Int
) -> None:
    """MaxIndex returns nil, or a variable of $x$ with its value and block. On a monotone list it
    does not return nil, and outside a good $L$ its variable prevails over all of $x$. It keeps to
    an explicit query bound."""
    assume(sketch.each(is_string) & is_string(x), WITH_X)
    strings_make_strings()
    block, is_list = block_of(f, sketch, x), is_monotone(f)
    the_top_rule_decides(f)
    a_string_has_a_top_variable(f, x)
    is_block.unfold(f, sketch, ..., block)
    is_without.unfold(..., ..., ...)

    def unfold(z: Int) -> None:
        is_unit_of.unfold(x, z)
        is_unit.unfold(z)

    generalise(
        lambda z: implies(
            is_unit_of(x, z),
            is_string(z)
            & (z == unit(length(z) - 1))
            & has(x, length(z) - 1)
            & implies(is_list, top(x) <= top(z)),
        ),
        lambda z: is_unit_of(x, z),
        hint=unfold,
    )
    placing = on_terms(find_block_queries, sketch.size)
    searching = on_terms(find_rep_queries, weight(x))
    consider(log2(weight(x)))

    def are_units(row: Row) -> Bool:
        return row.each(lambda z: is_unit_of(x, z)) & row.each_pair(lambda i, j: row[i] != row[j])

    @loop("while", measure=lambda e: e.size, changes="e u")
    def gathering(e: MaskPool, u: Row, queries: Int) -> Facts:
        left = strings_of(e)
        yield is_pool(e) & (e.size + u.size == weight(x)) & (u.size <= cap)
        yield are_units(left)
        yield are_units(u)
        yield left.each(lambda z: not_(u.contains(z)))
        yield every(
            lambda v: implies(has(x, v), left.contains(unit(v)) | u.contains(unit(v))),
            lambda v: has(x, v),
        )
        yield on_lists(f, u.each(lambda z: (f(z) == f(x)) & is_block(f, sketch, z, block)))
        yield within_budget(queries <= 1 + placing + times(u.size, 1 + searching))

    @loop("for")
    def scanning(e: MaskPool, u: Row, done: Int, queries: Int, entry: Any) -> Facts:
        rest = union(strings_of(e))
        yield on_lists(f, u.each_at(lambda i: (i >= done) | (f(join(u[i], rest)) != f(x))))
        yield within_budget(queries <= entry.queries + times(done, placing + 2))
        consider(u[0])

    def the_block_would_be_overfull(e: MaskPool, u: Row | None = None, z: Int = 0) -> None:
        unfold(z)
        consider(is_block(f, sketch, z, block))
        if u is not None:
            left = strings_of(e)
            first = witness(
                lambda i: left.has(i) & (top(left[i]) == top(union(left))), left.__getitem__
            )
            crowd = u.appending(left[first])
            has_room.unfold(f, sketch, x, block, cap)
            consider(counted(row_of(crowd.size, lambda i: length(crowd[i]) - 1)))

    i = run(gathering, scanning, returns=IntOrNone, then=the_block_would_be_overfull)
    if i is not None:
        require(is_block(f, sketch, unit(i), block), "the variable does not fit the block")
        is_small = not_(big.contains(block)) & has_room(f, sketch, x, block, cap)
        reach("big block", is_list & big.contains(block))
        reach("small block", is_list & is_small)
