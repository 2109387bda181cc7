"""Lemma 4.4: Sketch."""

from itertools import combinations

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, count, reach, require
from dlaudit.engines.opaque import accepting_opaque, opaque, reveal
from dlaudit.harness.large import sketch_cases
from dlaudit.spec.contracts import prevails, sketch_contract, sketch_queries
from dltest.bits import Oracle
from dltest.monotone.sketch import build_sketch, sort_into_intervals


@claim(
    "4.4/succeeds",
    MONOTONE_LISTS,
    scope="every monotone list, any n; |T| <= {strings}",
    bounds={"strings": (5, 8)},
    cases=up_to(strings=2),
    reaches=["three members", "merged strings"],
    covers=[build_sketch],
    clauses=["monotone lists"],
)
def sketch_succeeds(f: Oracle, strings: int) -> None:
    """Sketch returns a consistent sketch that keeps every string, in |T|(6 + log |T|) queries."""
    _run_sketch(f, strings, monotone=True)


@claim(
    "4.4/any-function",
    ALL_FUNCTIONS,
    scope="every function, any n; |T| <= {strings}",
    bounds={"strings": (5, 6)},
    cases=up_to(strings=2),
    reaches=["nil", "three members", "merged strings"],
    covers=[build_sketch],
    clauses=["any function", "query bound"],
)
def sketch_is_nil_or_consistent(f: Oracle, strings: int) -> None:
    """Whatever f is, Sketch returns nil or a consistent sketch, within the same query bound."""
    _run_sketch(f, strings, monotone=False)


def _run_sketch(f: Oracle, strings: int, *, monotone: bool) -> None:
    f, t = accepting_opaque(f), opaque(range(strings))
    assume({f(x) for x in t} == {0, 1})
    sketch_contract(build_sketch, f, t, monotone=monotone, limit=sketch_queries(strings))


@claim(
    "4.4/sorted",
    MONOTONE_LISTS,
    scope="every monotone list, any n; |T| <= {strings}, with one string repeated",
    bounds={"strings": (4, 7)},
    cases=up_to(strings=1),
    part="proof",
    reaches=["one value only", "three intervals"],
    covers=[sort_into_intervals],
)
def sketch_sorts_by_priority(f: Oracle, strings: int) -> None:
    """The order has each string once, and each prevails over all later ones of the other value."""
    f, t = accepting_opaque(f), opaque(range(strings))
    intervals = sort_into_intervals(f, [*t, t[0]])
    order = [x for interval in intervals for x in interval]
    require(sorted(map(reveal, order)) == list(map(reveal, t)), "the order is not one of T")
    values = [{f(x) for x in interval} for interval in intervals]
    alternate = [{(f(order[0]) + i) % 2} for i in range(len(intervals))]
    require(values == alternate, "the intervals are not the runs of one value")
    for x, y in combinations(order, 2):
        require(f(x) == f(y) or prevails(f, x, y), "a string comes before one that it loses to")
    reach("one value only", len(intervals) == 1)
    reach("three intervals", len(intervals) == 3)


@fidelity("4.4/large", **at_scale("|T| up to {size}", [build_sketch], each_size=True))
def sketch_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold for many strings, in few members or in many."""
    limit = sketch_queries(size)
    for f, (strings,), monotone in sketch_cases(seeded(size, n), size, n):
        count()
        sketch_contract(build_sketch, f, strings, monotone=monotone, limit=limit)
