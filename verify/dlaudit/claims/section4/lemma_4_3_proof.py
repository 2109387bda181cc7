"""Lemma 4.3 for every number of strings, on the source of FindRep."""

from functools import partial

from dlaudit.claims.proving import proof
from dlaudit.claims.section4 import lemma_4_3_union_pool as plain
from dlaudit.claims.section4 import lemma_4_3_variable_pool as mask
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_3_union_pool import Pool, is_without
from dlaudit.claims.section4.lemma_4_3_variable_pool import is_pool, strings_of
from dlaudit.engines.assertions import assume, reach, require, require_of
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    Promised,
    Row,
    StringOracle,
    consider,
    every,
    generalise,
    has,
    is_string,
    join,
    least,
    log2,
    loop,
    some,
    union,
    unit,
    within,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import implies
from dlaudit.spec.contract import ON_MONOTONE_LISTS, QUERY_BOUND
from dlaudit.spec.find_rep import FIND_REP, find_rep_queries
from dlaudit.spec.ranks import is_monotone, last, on_lists, output, rank, top, within_budget
from dltest.monotone.sketch import find_rep, take_rep


@proof("4.3/top-rule", scope="every monotone list and $n$", part="proof", reaches=["monotone list"])
def the_top_rule_decides(f: StringOracle) -> None:
    """A monotone list answers by the top rule of a string. That of a union is the first of those of
    its parts."""
    is_monotone.unfold(f)

    def conclude(fact: Bool, message: str) -> None:
        require(implies(is_monotone(f), fact), message)

    def stretch(h: Int, a: Int, b: Int) -> Int:
        return top(union(Row(h), a, b))

    def is_attained(h: Int, a: Int, b: Int) -> Bool:
        row = Row(h)
        return some(lambda i: within(a, i, b) & (top(row[i]) == stretch(h, a, b)), row.__getitem__)

    conclude(every(lambda x: f(x) == output(top(x)), f), "the top rule does not decide")
    conclude(every(lambda x: top(x) <= last(), top) & (top(0) == last()), "the default is not last")
    conclude(
        every(lambda x, y: top(join(x, y)) == least(top(x), top(y)), join),
        "a union of two has another top rule",
    )
    conclude(
        every(
            lambda h, a, b, i: implies(within(a, i, b), stretch(h, a, b) <= top(Row(h)[i])),
            lambda h, a, b, i: (union(Row(h), a, b), Row(h)[i]),
        ),
        "a part outranks its union",
    )
    attained = generalise(
        lambda h, a, b: implies(is_monotone(f) & (a < b), is_attained(h, a, b)),
        stretch,
        hint=lambda h, a, b: consider(top(Row(h)[a]), stretch(h, a, b)),
    )
    require(attained, "a union outranks all of its parts")
    conclude(
        every(lambda h, a: stretch(h, a, a) == last(), lambda h, a: stretch(h, a, a)),
        "an empty union has a rule",
    )
    conclude(
        every(lambda v: implies(v >= 0, top(unit(v)) == rank(v)), unit),
        "a variable has another rule",
    )
    conclude(
        every(lambda x, v: implies(has(x, v), top(x) <= rank(v)), lambda x, v: (top(x), has(x, v))),
        "a variable outranks its string",
    )
    reach("monotone list", is_monotone(f))


@proof(
    "4.3/on-a-pool",
    take_rep,
    scope="every function and $n$; both pools, with any number of strings",
    part="proof",
    promises=[ON_MONOTONE_LISTS, QUERY_BOUND],
    uses=[
        strings_make_strings,
        the_top_rule_decides,
        plain.the_root_is_the_whole_union,
        plain.a_stretch_has_its_union,
        plain.popping_moves_the_last_string,
        mask.the_mask_and_the_root_are_the_whole,
        mask.a_span_of_the_mask_is_a_stretch,
        mask.popping_a_mask_moves_the_last_string,
    ],
)
def the_search_takes_a_representative(run: Call, f: StringOracle, xs: Pool, rest: Int) -> None:
    """The search takes one string out of the pool. On a monotone list that string, joined with the
    rest, has the value of the whole union."""
    assume(is_pool(xs), plain.WELL_FORMED)
    assume(xs.size >= 1, "it is not empty")
    before = strings_of(xs)
    assume(before.each(is_string) & is_string(rest), "all the strings are on n variables")
    strings_make_strings()
    the_top_rule_decides(f)
    limit = on_terms(find_rep_queries, before.size)

    def keeps_the_value(x: Int) -> Promised:
        return on_lists(f, f(join(x, rest)) == f(join(union(before), rest)))

    @loop("while", measure=lambda start, stop: stop - start)
    def halving(start: Int, stop: Int, queries: Int) -> Facts:
        yield within(0, start, stop) & (stop <= before.size)
        yield keeps_the_value(union(before, start, stop))
        yield within_budget(queries + log2(stop - start) <= limit)

    z = run(halving, changes="xs")
    after = strings_of(xs)
    is_gone = partial(is_without, after, before)
    taken = some(lambda p: is_gone(p) & (before[p] == z), is_gone)
    require(is_pool(xs) & taken, "the string returned is not the one that left the pool")
    require(keeps_the_value(z), "the representative changes the value of the union")
    require_of(QUERY_BOUND, run.queries <= limit, "it makes too many queries")


@proof(
    "4.3/every-size",
    find_rep,
    scope="every function, $n$, $X$ and $Y$",
    uses=[
        strings_make_strings,
        plain.union_is_the_or,
        plain.a_new_pool_holds_its_strings,
        the_search_takes_a_representative,
    ],
    contract=FIND_REP,
    reaches=["monotone list"],
)
def find_rep_finds_a_representative(run: Call, f: StringOracle, xs: Row, ys: Row) -> None:
    r"""FindRep returns a string of $X$ in $1 + \lceil \log |X| \rceil$ queries. On a monotone list
    that string, joined with $Y$, has the value of the union of $X$ and $Y$."""
    assume(xs.each(is_string) & ys.each(is_string), "X and Y hold strings on n variables")
    strings_make_strings()
    consider(xs[0])  # Since there is a string, 0 is one, and that is the union of an empty Y.
    is_without.unfold(..., ..., ...)
    run()
    reach("monotone list", is_monotone(f))
