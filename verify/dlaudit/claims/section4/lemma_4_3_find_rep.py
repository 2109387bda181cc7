"""Lemma 4.3: FindRep."""

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach
from dlaudit.engines.opaque import accepting_opaque, opaque, opaque_zero
from dlaudit.harness.large import find_rep_cases
from dlaudit.spec.contracts import find_rep_contract, find_rep_queries
from dltest.bits import Oracle
from dltest.monotone.sketch import find_rep


@claim(
    "4.3/representative",
    MONOTONE_LISTS,
    scope="every monotone list, any n; |X| <= {strings}, Y of 0 to 2 strings, zero string too",
    bounds={"strings": (8, 24)},
    cases=up_to(strings=1),
    reaches=["first string", "last string", "zero string"],
    covers=[find_rep],
    clauses=["monotone lists"],
)
def find_rep_keeps_the_value(f: Oracle, strings: int) -> None:
    """The representative decides the union as all of X does, in 1 + ceil(log |X|) queries."""
    xs, ys = opaque(range(strings)), opaque(range(strings, strings + choose([0, 1, 2])))
    if (position := choose([None, *range(strings)])) is not None:
        xs[position] = opaque_zero()
        reach("zero string")
    limit = find_rep_queries(strings)
    find_rep_contract(find_rep, accepting_opaque(f), xs, ys, monotone=True, limit=limit)


@claim(
    "4.3/any-function",
    ALL_FUNCTIONS,
    scope="every function, any n; |X| <= {strings}, Y of 0 to 2 strings",
    bounds={"strings": (32, 256)},
    cases=up_to(strings=1),
    reaches=["first string", "last string"],
    covers=[find_rep],
    clauses=["any function", "query bound"],
)
def find_rep_returns_a_member(f: Oracle, strings: int) -> None:
    """Whatever f is, FindRep returns a string of X, in 1 + ceil(log |X|) queries."""
    xs, ys = opaque(range(strings)), opaque(range(strings, strings + choose([0, 1, 2])))
    limit = find_rep_queries(strings)
    find_rep_contract(find_rep, accepting_opaque(f), xs, ys, monotone=False, limit=limit)


@fidelity("4.3/large", **at_scale("|X| and |Y| up to {size}", [find_rep], each_size=True))
def find_rep_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold when one string among many decides."""
    for f, (xs, ys), monotone in find_rep_cases(seeded(size, n), size, n):
        count()
        find_rep_contract(find_rep, f, xs, ys, monotone=monotone, limit=find_rep_queries(size))
