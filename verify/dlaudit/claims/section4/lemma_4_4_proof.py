"""Lemma 4.4 for every number of strings, on the source of Sketch."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4 import lemma_4_3_union_pool as plain
from dlaudit.claims.section4.lemma_4_3_proof import (
    the_search_takes_a_representative,
    the_top_rule_decides,
)
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_3_union_pool import Pool, is_without
from dlaudit.claims.section4.lemma_4_3_variable_pool import is_pool, strings_of
from dlaudit.claims.section4.lemma_4_5_proof import MEMBERS
from dlaudit.engines.assertions import assume, reach, require, require_of
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    IntOrNone,
    Row,
    Rows,
    StringOracle,
    consider,
    every,
    has,
    is_string,
    length,
    log2,
    loop,
    some,
    times,
    union,
    within,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import implies, ite
from dlaudit.spec.build_sketch import BUILD_SKETCH, has_both_values
from dlaudit.spec.contract import ANY_FUNCTION, ON_MONOTONE_LISTS, QUERY_BOUND
from dlaudit.spec.find_rep import find_rep_queries
from dlaudit.spec.ranks import is_monotone, is_sketch, on_lists, prevails, top, within_budget
from dltest.monotone.sketch import build_sketch, is_consistent, sort_into_intervals


def has_value(f: StringOracle, row: Row, b: Int, stop: Int) -> Bool:
    """Some string before `stop` has the value b."""
    return some(lambda i: within(0, i, stop) & (f(row[i]) == b), row.__getitem__)


def is_nonzero(x: Int) -> Bool:
    """x is a string on n variables, and has one of them."""
    return is_string(x) & (x > 0)


def _head(intervals: Row, i: Int) -> Int:
    return intervals[i][0]


def _are_intervals(f: StringOracle, intervals: Row) -> Facts:
    """Each has nonzero strings of one value, and its first prevails over those of the next."""

    def string(i: Int, p: Int) -> Int:
        return intervals[i][p]

    def is_pure(i: Int, p: Int) -> Bool:
        is_like = is_nonzero(string(i, p)) & (f(string(i, p)) == f(_head(intervals, i)))
        return implies(intervals.has(i) & intervals[i].has(p), is_like)

    def with_the_next(holds: Callable[[Int, Int], Bool]) -> Bool:
        def follows(i: Int, j: Int, p: Int) -> Bool:
            is_next = (i >= 0) & (j == i + 1) & intervals.has(j) & intervals[j].has(p)
            return implies(is_next, holds(_head(intervals, i), string(j, p)))

        return every(follows, lambda i, j, p: (intervals[i], string(j, p)))

    yield intervals.each(lambda row: row.size >= 1)
    yield every(is_pure, string)
    yield with_the_next(lambda x, y: f(x) != f(y))
    yield on_lists(f, with_the_next(lambda x, y: top(x) < top(y)))


@proof(
    "4.4/sorting",
    sort_into_intervals,
    scope="every function, $n$ and $T$",
    part="proof",
    promises=[ON_MONOTONE_LISTS, QUERY_BOUND],
    uses=[
        strings_make_strings,
        the_top_rule_decides,
        plain.a_new_pool_holds_its_strings,
        plain.the_root_is_the_whole_union,
        plain.popping_moves_the_last_string,
        the_search_takes_a_representative,
    ],
)
def the_intervals_descend(run: Call, f: StringOracle, strings: Row) -> None:
    """The intervals alternate in value. On a monotone list the first string of each outranks all
    those of the next."""
    assume(strings.each(is_nonzero), "T holds only nonzero strings on n variables")
    strings_make_strings()
    the_top_rule_decides(f)
    is_without.unfold(..., ..., ...)
    each_round = 1 + on_terms(find_rep_queries, strings.size)

    def are_pure(row: Row, b: int) -> Bool:
        return row.each(lambda x: is_nonzero(x) & (f(x) == b))

    @loop("for", changes="by_value")
    def dividing(by_value: tuple[Row, Row], over: Row, done: Int, queries: Int) -> Facts:
        yield by_value[0].size + by_value[1].size == done
        yield within_budget(queries <= done)
        for b, row in enumerate(by_value):
            yield are_pure(row, b) & implies(has_value(f, over, b, done), row.size >= 1)

    @loop("while", measure=lambda t: t[0].size + t[1].size, changes="t intervals")
    def merging(t: tuple[Pool, Pool], intervals: Rows, previous: IntOrNone, queries: Int) -> Facts:
        left, k = t[0].size + t[1].size, intervals.size
        head = _head(intervals, k - 1)
        yield k + left <= strings.size
        yield within_budget(queries <= strings.size + times(strings.size - left, each_round))
        yield k == 0 if previous is None else (k >= 1) & (previous == f(head))
        yield from _are_intervals(f, intervals)
        for b, pool in enumerate(t):
            row = strings_of(pool)
            yield is_pool(pool) & are_pure(row, b)
            is_seen = (pool.size >= 1) | (k >= 2) | ((k == 1) & (f(head) == b))
            yield implies(has_value(f, strings, b, strings.size), is_seen)
            # What joins the last interval loses to the one before, and the rest loses to it.
            rival = ite(f(head) == b, k - 2, k - 1)
            is_below = partial(lambda x, z: top(x) < top(z), _head(intervals, rival))
            yield on_lists(f, implies(rival >= 0, row.each(is_below)))

    consider(times(0, each_round), log2(strings.size))
    intervals = run(dividing, merging, returns=Rows)
    for fact in _are_intervals(f, intervals):
        require(fact, "the intervals are wrong")
    has_both = on_terms(has_both_values, f, strings)
    require(implies(has_both, intervals.size >= 2), "a value is lost")
    require(intervals.size <= strings.size, "there are more intervals than strings")
    limit = strings.size + times(strings.size, each_round)
    require_of(QUERY_BOUND, run.queries <= limit, "it makes too many queries")


@proof(
    "4.4/last-check",
    is_consistent,
    scope="every function, $n$ and $k$",
    part="proof",
    promises=[QUERY_BOUND],
    uses=[strings_make_strings],
)
def the_last_check_is_the_definition(run: Call, f: StringOracle, s: Row) -> None:
    """A sketch is consistent with $f$ just if the last check accepts it and no member is zero."""
    assume(s.each(is_string), MEMBERS)
    strings_make_strings()
    is_sketch.unfold(f, s)

    @loop("pairwise")
    def checking(done: Int, queries: Int) -> Facts:
        yield s.each_pair(lambda i, j: implies((j == i + 1) & (i < done), prevails(f, s[i], s[j])))
        yield within_budget(queries <= 3 * done)

    passes = run(checking, returns=Bool) & s.each(lambda member: member != 0)
    require(passes == is_sketch(f, s), "it is not Definition 4.2")
    require_of(QUERY_BOUND, run.queries <= 3 * s.size, "it makes too many queries")


@proof(
    "4.4/every-size",
    build_sketch,
    scope="every function, $n$ and $T$",
    uses=[
        strings_make_strings,
        the_top_rule_decides,
        plain.union_is_the_or,
        the_intervals_descend,
        the_last_check_is_the_definition,
    ],
    contract=BUILD_SKETCH,
    clauses=[ANY_FUNCTION, ON_MONOTONE_LISTS, QUERY_BOUND],
    reaches=["monotone list"],
)
def sketch_is_consistent_or_nil(run: Call, f: StringOracle, strings: Row) -> None:
    r"""Sketch returns nil or a consistent sketch, in $|T| (6 + \lceil \log |T| \rceil)$ queries. On
    a monotone list, if $T$ has both values, it does not return nil."""
    assume(strings.each(is_string), "the strings are on n variables")
    strings_make_strings()
    the_top_rule_decides(f)
    is_sketch.unfold(f, ...)

    @loop("union")
    def merging(made: Row, over: Row, done: Int, queries: Int, entry: Any) -> Facts:
        yield made.size == done
        yield within_budget(queries == entry.queries)
        yield made.each_at(lambda i: is_nonzero(made[i]) & (made[i] == union(over[i])))
        consider(has(first := over[done][0], length(first) - 1))

    sketch = run(merging, returns=Annotated[Any, tuple, None])
    require(sketch is None or sketch.each(is_string), "a member is no string on n variables")
    reach("monotone list", sketch is not None and is_monotone(f))
