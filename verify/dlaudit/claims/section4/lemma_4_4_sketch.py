r"""Lemma 4.4: Sketch, which is Algorithm 8. Its contract is in `spec/build_sketch.py`.

Let $f$ be any Boolean function, and let $T$ be a set of nonzero strings on which $f$ takes both
values. A string $x$ prevails over a string $y$, and $y$ loses to $x$, if
$f(x \vee y) = f(x) \ne f(y)$. A sketch is a tuple of at least two nonzero strings, and is
consistent with $f$ if each prevails over the next.

Then Sketch is deterministic, makes $O(|T| \log |T|)$ queries, and returns nil or a sketch that is
consistent with $f$. If $f$ is a monotone list, it does not return nil.
"""

from itertools import combinations

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, count, reach, require
from dlaudit.engines.deciders import Functions
from dlaudit.engines.opaque import accepting_opaque, opaque, reveal
from dlaudit.harness.large import sketch_cases
from dlaudit.spec.build_sketch import LEMMA_4_4, has_both_values
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.lists import prevails
from dltest.bits import Oracle
from dltest.monotone.sketch import build_sketch, sort_into_intervals


@claim(
    "4.4/succeeds",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; $|T| \le {strings}$",
    bounds={"strings": (5, 7)},
    cases=up_to(strings=2),
    reaches=["three members", "merged strings"],
    covers=[build_sketch],
    clauses=["monotone lists"],
)
def sketch_succeeds(f: Oracle, strings: int) -> None:
    r"""Sketch returns a consistent sketch, in $|T|(6 + \log |T|)$ queries."""
    _run_sketch(f, strings, MONOTONE)


@claim(
    "4.4/any-function",
    ALL_FUNCTIONS,
    scope=r"every function, any $n$; $|T| \le {strings}$",
    bounds={"strings": (5, 6)},
    cases=up_to(strings=2),
    reaches=["nil", "three members", "merged strings"],
    covers=[build_sketch],
    clauses=["any function", "query bound"],
)
def sketch_is_nil_or_consistent(f: Oracle, strings: int) -> None:
    """Whatever $f$ is, Sketch returns nil or a consistent sketch, within the same query bound."""
    _run_sketch(f, strings, ALL)


def _run_sketch(f: Oracle, strings: int, known: Functions) -> None:
    f, t = accepting_opaque(f), opaque(range(strings))
    assume(has_both_values(f, t))
    sketch = LEMMA_4_4.run(build_sketch, f, t, known=known)
    reach("nil", sketch is None)
    reach("three members", sketch is not None and len(sketch) > 2)
    reach("merged strings", sketch is not None and len(sketch) < strings)


@claim(
    "4.4/sorted",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; $|T| \le {strings}$, with one string repeated",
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


@fidelity("4.4/large", **at_scale("$|T|$ up to {size}", [build_sketch], each_size=True))
def sketch_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold for many strings, in few members or in many."""
    for case in sketch_cases(seeded(size, n), size, n):
        count()
        LEMMA_4_4.run(build_sketch, case.f, *case.arguments, known=case.known)
