"""Lemma 4.5 for every k, on the source of FindBlock."""

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    Row,
    StringOracle,
    every,
    induct,
    is_string,
    join,
    log2,
    loop,
    within,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import all_of, implies
from dlaudit.spec.find_block import FIND_BLOCK, find_block_queries
from dlaudit.spec.ranks import is_block, is_monotone, is_sketch, top, within_budget
from dltest.monotone.blocks import find_block

CONSISTENT = "the sketch is consistent with f"
MEMBERS = "the members of the sketch are strings on n variables"
WITH_X = "x and the members of the sketch are strings on n variables"


@proof("4.5/sketch-order", scope="every function, $n$ and $k$", part="proof")
def members_alternate_and_descend(f: StringOracle, s: Row) -> None:
    """The members of a sketch alternate in value, and on a monotone list they fall in priority."""
    assume(is_sketch(f, s), CONSISTENT)
    is_sketch.unfold(f, s)
    require(s.size >= 2, "the sketch is too short")

    def alternates(i: Int) -> Bool:
        return implies(i < s.size, f(s[i]) == (f(s[0]) + i) % 2)

    induct(0, alternates, lambda i: s[i])
    require(s.each_at(alternates), "the values do not alternate")

    def descends(j: Int) -> Bool:
        above = s.each_at(lambda i: implies(i < j, top(s[i]) < top(s[j])))
        return implies(is_monotone(f) & (j < s.size), above)

    is_monotone.unfold(f)
    induct(0, descends, lambda j: s[j])
    in_order = s.each_pair(lambda i, j: top(s[i]) < top(s[j]))
    require(implies(is_monotone(f), in_order), "a member outranks an earlier one")


@proof(
    "4.5/only-block",
    scope="every monotone list, $n$ and $k$",
    part="proof",
    uses=[members_alternate_and_descend],
)
def one_block_fits(f: StringOracle, s: Row, x: Int) -> None:
    """On a monotone list, no two blocks fit one string."""
    assume(is_sketch(f, s), CONSISTENT)
    members_alternate_and_descend(f, s)
    is_monotone.unfold(f)
    is_block.unfold(f, s, x, ...)

    def both(a: Int, b: Int) -> tuple[Bool, Bool]:
        return is_block(f, s, x, a), is_block(f, s, x, b)

    unique = every(lambda a, b: implies(all_of(both(a, b)), a == b), both)
    require(implies(is_monotone(f), unique), "two blocks fit")


@proof(
    "4.5/every-k",
    find_block,
    scope="every function, $n$, $k$, sketch and $x$",
    uses=[strings_make_strings, members_alternate_and_descend, one_block_fits],
    contract=FIND_BLOCK,
    reaches=["monotone list"],
)
def find_block_finds_a_block(run: Call, f: StringOracle, sketch: Row, x: Int) -> None:
    r"""FindBlock returns a block that fits $x$, in $3 + \lceil \log k \rceil$ queries. On a
    monotone list it is the only one."""
    assume(sketch.each(is_string) & is_string(x), WITH_X)
    strings_make_strings()
    members_alternate_and_descend(f, sketch)
    limit = on_terms(find_block_queries, sketch.size)
    is_block.unfold(f, sketch, x, ...)

    @loop("while", measure=lambda lost, won: won - lost)
    def searching(rivals: Row, lost: Int, won: Int, queries: Int) -> Facts:
        yield within(0, lost, won) & (won < rivals.size)
        yield f(join(sketch[rivals[lost] - 1], x)) != f(x)
        yield f(join(sketch[rivals[won] - 1], x)) == f(x)
        yield within_budget(queries + log2(won - lost) <= limit)

    run(searching)
    one_block_fits(f, sketch, x)
    reach("monotone list", is_monotone(f))
