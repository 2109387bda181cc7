"""Lemma 4.10 for every n, k, support and cap, on the source of MaxIndex."""

from typing import Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4 import lemma_4_3_variable_pool as mask
from dlaudit.claims.section4.lemma_4_3_proof import (
    find_rep_queries,
    the_search_takes_a_representative,
    the_top_rule_decides,
)
from dlaudit.claims.section4.lemma_4_3_union_pool import MaskPool, is_without
from dlaudit.claims.section4.lemma_4_3_variable_pool import is_pool, strings_of
from dlaudit.claims.section4.lemma_4_5_proof import find_block_finds_a_block, find_block_queries
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    IntOrNone,
    Members,
    Oracle,
    Row,
    consider,
    every,
    generalise,
    has,
    join,
    least,
    length,
    loop,
    some,
    times,
    union,
    unit,
    weight,
    witness,
)
from dlaudit.engines.terms import implies, ite, not_
from dlaudit.spec.ranks import (
    is_block,
    is_crowd,
    is_good,
    is_monotone,
    is_narrow,
    is_sketch,
    is_unit,
    is_unit_of,
    rank,
    top,
)
from dltest.monotone.blocks import max_index

block_of = find_block_finds_a_block.result


def beats_all(f: Oracle, i: Int, x: Int) -> Bool:
    """The variable i prevails over every variable of x that has the other value."""
    return every(
        lambda j: implies(has(x, j), f(join(unit(i), unit(j))) == f(unit(i))), lambda j: has(x, j)
    )


@proof("4.10/top-variable", scope="every monotone list and n", part="proof", reading="repaired")
def a_string_has_a_top_variable(f: Oracle, x: Int) -> None:
    """Some variable of a nonzero string has its top rule."""
    assume(x > 0)
    is_monotone.unfold(f)
    consider(has(x, length(x) - 1), top(x))
    attained = some(lambda v: has(x, v) & (rank(v) == top(x)), lambda v: has(x, v))
    require(implies(is_monotone(f), attained), "no variable has the top rule")


@proof(
    "4.10/every-size",
    max_index,
    scope="every function, n and k; every consistent sketch, L and cap, and every nonzero x",
    uses=[
        the_top_rule_decides,
        a_string_has_a_top_variable,
        find_block_finds_a_block,
        mask.a_new_mask_holds_the_units,
        mask.the_mask_and_the_root_are_the_whole,
        the_search_takes_a_representative,
    ],
    reading="repaired",
    erratum="maxindex-empty-set",
    clauses=["any function", "monotone lists", "query bound"],
    reaches=["big block", "small block"],
)
def max_index_finds_the_deciding_variable(
    run: Call, f: Oracle, sketch: Row, big: Members, x: Int, cap: Int
) -> None:
    """MaxIndex returns nil, or a variable of x with its value and block. On a monotone list it does
    not return nil, and outside a good L its variable prevails over all of x. It keeps to an
    explicit query bound."""
    assume(is_sketch(f, sketch) & (x > 0) & (cap >= 1))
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
            is_unit(z) & (length(z) <= length(x)) & implies(is_list, top(x) <= top(z)),
        ),
        lambda z: is_unit_of(x, z),
        hint=unfold,
    )
    placing, searching = find_block_queries(sketch.size), find_rep_queries(weight(x))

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
        yield implies(is_list, u.each(lambda z: (f(z) == f(x)) & is_block(f, sketch, z, block)))
        yield queries <= 1 + placing + times(u.size, 1 + searching)

    @loop("for")
    def scanning(e: MaskPool, u: Row, done: Int, queries: Int, entry: Any) -> Facts:
        rest = union(strings_of(e))
        yield implies(is_list, u.each_at(lambda i: (i >= done) | (f(join(u[i], rest)) != f(x))))
        yield queries <= entry.queries + times(done, placing + 2)
        consider(u[0])

    def the_block_would_be_overfull(e: MaskPool, u: Row | None = None, z: Int = 0) -> None:
        unfold(z)
        consider(is_block(f, sketch, z, block))
        if u is not None:
            left = strings_of(e)
            first = witness(
                lambda i: left.has(i) & (top(left[i]) == top(union(left))), left.__getitem__
            )
            is_crowd.unfold(f, sketch, block, crowd := u.appending(left[first]))
            is_good.unfold(f, sketch, big, cap)
            consider(is_crowd(f, sketch, block, crowd))

    i = run(gathering, scanning, returns=IntOrNone, then=the_block_would_be_overfull)
    if i is None:
        require(not_(is_list), "MaxIndex returned nil on a monotone list")
    else:
        require(has(x, i) & (f(unit(i)) == f(x)), "the variable is not of x, or has another value")
        require(block_of(f, sketch, unit(i)) == block, "the variable is in another block")
        require(is_block(f, sketch, unit(i), block), "the variable does not fit the block")
        is_small = not_(big.contains(block)) & is_good(f, sketch, big, cap) & is_narrow(x)
        require(implies(is_list & is_small, beats_all(f, i, x)), "it loses to a variable of x")
        reach("big block", is_list & big.contains(block))
        reach("small block", is_list & is_small)
    most = least(cap, weight(x))
    small = times(most, 1 + searching) + times(most, placing + 2)
    limit = 1 + placing + ite(big.contains(block), searching + placing + 1, small)
    require(run.queries <= limit, "it makes too many queries")
