r"""The second Claim of Section 5: CheckDL, which is Algorithm 21, is complete.

Let $f$ be a decision list, $D$ a distribution on its inputs, and $\varepsilon > 0$. A string fires
the first rule that it satisfies, or else the default, which comes last. Let $r$ be a string such
that those that fire after it, the late ones, have mass at most $0.1 \varepsilon$.

Then CheckDL, given $r$, accepts with probability at least 0.1.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import permutations, product

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, PROOF, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, implies, real
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_subroutines import exactly, subsets
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import check_dl_cases
from dlaudit.harness.lists_seen_from_r import SCOPE, View, any_view_of_g, is_list
from dlaudit.replacing import is_shipped
from dlaudit.spec.check_dl import some_z_is_late
from dlaudit.spec.decision_lists import is_late
from dltest.bits import Bits, Oracle, support, union, unit
from dltest.general.check import check_dl, choose_shifts
from dltest.general.search import index_search
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.sketch import sort_into_intervals
from dltest.oracles import Recorder
from dltest.stages import Decision

BRANCHES = ["last-string", "nil-search", "flipped-index"]

_Part = tuple[Bits, ...]
_SETS = SCOPE + "; one $r$ for each $g$; every $S$ of up to {strings} strings, in every order"


@claim(
    "claim-2/two-lists",
    EXACT,
    scope=SCOPE + "; every $r$",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    part="proof",
    reaches=["neither is g"],
)
def g_star_and_g_dagger_are_monotone(n: int) -> None:
    """Giving every late string of $g$ one value, either of the two, leaves a monotone list."""
    view = any_view_of_g(n)
    for value in (0, 1):
        table = tuple(value if x in view.late else view.g(x) for x in range(unit(n)))
        with view.shown():
            require(is_list(table, monotone=True), "it is not a monotone list", value=value)
    reach("neither is g", _has_both(view))


@claim(
    "claim-2/two-chances", PROOF, scope="every distribution of $S$", part="proof", reaches=["rare"]
)
def either_line_1_accepts_or_s_is_rich() -> None:
    """If $S$ has late strings of both values with chance below 0.2, it lacks one with chance at
    least 0.4."""
    both, only_b, only_other, neither = cells = [real(f"p{i}") for i in range(4)]
    assume(all_of([sum(cells) == 1, *(p >= 0 for p in cells)]))
    rare, often = both < Fraction(1, 5), Fraction(2, 5)
    lacks_one = (only_b + neither >= often) | (only_other + neither >= often)
    require(implies(rare, lacks_one), "neither value is missing often enough")
    reach("rare", rare)


def _has_both(view: View) -> bool:
    return len(set(map(view.g, view.late))) == 2


def _rich_parts(view: View, size: int, first: int) -> Iterator[tuple[_Part, _Part]]:
    """Each S with late strings of both values, as its strings of the value `first` and the others.

    Sketch sees only the order within each value.
    """
    assume(_has_both(view))

    def parts(value: int, k: int) -> list[_Part]:
        strings = [x for x in range(1, unit(view.rules_of_g.n)) if view.g(x) == value]
        return [s for s in permutations(strings, k) if not view.late.isdisjoint(s)]

    for k in range(1, size):
        yield from product(parts(first, k), parts(1 - first, size - k))


def _require_a_late_z(view: View, sets: Iterable[list[Bits]]) -> None:
    """The clause of the contract about lists, with lateness looked up and z tried as needed."""
    f, r, late = view.as_list(), view.r, {x ^ view.r for x in view.late}
    with view.shown(S=lambda: s):
        for s in sets:
            count()
            zs = []
            for branch, z in choose_shifts(view.f, r, s):
                zs.append(z)
                if z in late:
                    reach(branch)
                    break
            some_z_is_late.judge(f, r, s, zs, lambda f, r, x: x in late)


@claim(
    "claim-2/late-z",
    EXACT,
    scope=_SETS,
    bounds={"n": (4, 4), "strings": (3, 4)},
    cases=up_to(n=2, strings=2),
    part="proof",
    reaches=BRANCHES,
    covers=[choose_shifts],
)
def some_z_fires_after_r(n: int, strings: int) -> None:
    """If $S$ has late strings of both values, some $z$ that CheckDL tries fires after $r$."""
    view = any_view_of_g(n)
    _require_a_late_z(view, ([*xs, *ys] for xs, ys in _rich_parts(view, strings, first=0)))


@claim(
    "claim-2/intervals",
    EXACT,
    scope=_SETS,
    bounds={"n": (3, 3), "strings": (4, 7)},
    cases=up_to(n=2, strings=2),
    part="proof",
    reaches=["x* is early"],
    covers=[sort_into_intervals],
)
def early_strings_come_first(n: int, strings: int) -> None:
    """Only early strings precede the interval of an early one. So if $x^*$ is early, then $A$ and
    $B$ hold late strings, and $B$ has no early variable."""
    view = any_view_of_g(n)
    with view.shown(S=lambda: s):
        for s in ([*xs, *ys] for xs, ys in _rich_parts(view, strings, first=0)):
            count()
            runs = sort_into_intervals(view.g, s)
            last = max((t for t, run in enumerate(runs) if view.early & set(run)), default=0)
            ordered = all(view.early >= set(run) for run in runs[:last])
            require(ordered, "an interval before an early string is not all early")
            a, b = runs[-2:] if view.g(runs[-1][0]) == view.g(0) else runs[:-3:-1]
            if a[-1] in view.early:
                require(
                    bool(view.late & set(a) and view.late & set(b)), "A or B has no late string"
                )
                clean = view.early.isdisjoint(map(unit, support(union(b))))
                require(clean, "B has an early variable")
                reach("x* is early")


@claim(
    "claim-2/complete-core",
    EXACT,
    scope=SCOPE
    + (
        "; one $r$ for each $g$, with $D$ on all strings that are not late; up to {strings} late "
        "queries; MonotoneDL* exact"
    ),
    bounds={"n": (4, 4), "strings": (2, 3)},
    cases=up_to(n=1, strings=0),
    reading="repaired",
    reaches=["monotone-shift", *BRANCHES],
    covers=[check_dl],
)
def exact_check_dl_accepts_lists(n: int, strings: int) -> None:
    """If $D$ has no string that fires after $r$, CheckDL accepts, whichever such strings line 1
    asks about."""
    view = any_view_of_g(n)
    queries = choose(subsets(view.late, strings))
    samples = [x ^ view.r for x in range(unit(n)) if x not in view.late]
    with view.shown(S=lambda: [*queries]), exactly(n, samples, queries) as (draw, setting):
        decision = check_dl(view.f, draw, setting, view.r)
        require(decision.accept, "CheckDL rejects")
    reach(decision.stage)


@claim(
    "claim-2/both-values",
    ALL_FUNCTIONS,
    scope=r"every function with $n \le {n}$, every sample",
    bounds={"n": (3, 3)},
    cases=up_to(n=1),
    part="proof",
    covers=[sketch_samples],
)
def a_rejection_has_seen_both_values(g: Oracle, n: int) -> None:
    """Unless Preprocess accepts at once, $S$ has nonzero strings of both values, so $x^*$
    exists."""
    asked = Recorder(g)
    found = sketch_samples(asked, support(choose(range(unit(unit(n))))))
    assume(not (isinstance(found, Decision) and found.accept))
    require({g(x) for x in asked.strings if x} == {0, 1}, "S lacks a value")


class _Kept(int):
    """The zero string, in a form that the shipped code does not drop."""

    def __bool__(self) -> bool:
        return True


@claim(
    "claim-2/zero-string",
    EXACT,
    scope=SCOPE + "; one $r$ for each $g$; the zero string among {strings} others, in every order",
    bounds={"n": (3, 4), "strings": (3, 3)},
    cases=up_to(n=2),
    legal={"n": (3, 4), "strings": (3, 7)},
    reading="stronger",
    part="proof",
    reaches=["last-string", "nil-search"],  # The third branch needs n = 4.
    covers=[choose_shifts],
    erratum="checkdl-query-set",
)
def the_zero_string_does_no_harm(n: int, strings: int) -> None:
    """With the zero string left in $S$, some $z$ that CheckDL tries still fires after $r$."""
    view = any_view_of_g(n)
    # The zero string has the value of r, so it goes among the strings of that value.
    parts = _rich_parts(view, strings, first=view.g(0))
    sets = ([*xs[:j], _Kept(0), *xs[j:], *ys] for xs, ys in parts for j in range(len(xs) + 1))
    _require_a_late_z(view, sets)


def _one_dimension_at_a_time(length: int, variables: int) -> Iterator[Json]:
    yield {"n": variables}
    yield from ({"n": 100, name: length} for name in ("a", "b", "intervals"))


@fidelity(
    "claim-2/large",
    EXACT,
    scope="seeded lists; {variables} variables, or {length} strings in $A$, in $B$ or before "
    "them; only one string of $A$ and one of $B$ fire after $r$",
    bounds={"length": (1100, 10_100), "variables": (WIDE, 2**19)},
    cases=_one_dimension_at_a_time,
    legal={"length": (3, 2**15), "variables": (1, 2**20)},
    reaches=["nil-search", "flipped-index"],
    covers=[choose_shifts],
)
def one_late_string_among_many_is_used(n: int, **lengths: int) -> None:
    """At large sizes too, CheckDL takes the printed branch, and its $z$ fires after $r$."""
    for f, r, s, branch in check_dl_cases(generator(f"n = {n}"), n, **lengths):
        count()
        shifts = list(choose_shifts(f, r, iter(s)))
        taken = [shift.branch for shift in shifts]
        if is_shipped(choose_shifts, index_search):
            require(taken == ["last-string", branch], "it takes other branches", taken=taken)
            del shifts[0]
        require(any(is_late(f, r, z) for _, z in shifts), "z does not fire after r", branch=branch)
        reach(branch)
