"""The second Claim of Section 5: from a late r, CheckDL accepts a decision list."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, PROOF, claim, up_to
from dlaudit.claims.section5.exact_subroutines import exactly
from dlaudit.claims.section5.lists_seen_from_r import SCOPE, View, any_view_of_g, is_list
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, implies, real
from dltest.bits import Bits, Oracle, support, to_text, union, unit
from dltest.general.check import check_dl, choose_shifts
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.sketch import sort_into_intervals
from dltest.oracles import Recorder
from dltest.stages import Decision

BRANCHES = ["last-string", "nil-search", "flipped-index"]

_SETS = SCOPE + "; one r for each g; every S of up to {strings} strings, in every order"


@claim(
    "claim-2/two-lists",
    EXACT,
    scope=SCOPE + "; every r",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    part="proof",
    reaches=["neither is g"],
)
def g_star_and_g_dagger_are_monotone(n: int) -> None:
    """Giving every late string of g one value, either of the two, leaves a monotone list."""
    view = any_view_of_g(n)
    for value in (0, 1):
        table = tuple(value if x in view.late else view.g(x) for x in range(unit(n)))
        require(
            is_list(table, monotone=True), "it is not a monotone list", **view.detail, value=value
        )
    reach("neither is g", _has_both(view, sorted(view.late)))


@claim(
    "claim-2/two-chances", PROOF, scope="every distribution of S", part="proof", reaches=["rare"]
)
def either_line_1_accepts_or_s_is_rich() -> None:
    """If S has late strings of both values with chance below 0.2, it lacks one with chance 0.4."""
    both, only_b, only_other, neither = cells = [real(f"p{i}") for i in range(4)]
    assume(all_of([sum(cells) == 1, *(p >= 0 for p in cells)]))
    rare, often = both < Fraction(1, 5), Fraction(2, 5)
    lacks_one = (only_b + neither >= often) | (only_other + neither >= often)
    require(implies(rare, lacks_one), "neither value is missing often enough")
    reach("rare", rare)


def _has_both(view: View, s: Sequence[Bits]) -> bool:
    return len({view.g(x) for x in s if x in view.late}) == 2


def _rich_sets(view: View, size: int) -> Iterator[list[Bits]]:
    """Each S with late strings of both values. Sketch sees only the order within each value."""
    assume(_has_both(view, sorted(view.late)))
    zeros, ones = ([x for x in range(1, unit(view.rules.n)) if view.g(x) == v] for v in (0, 1))
    for k in range(1, size):
        firsts = [s for s in permutations(zeros, k) if not view.late.isdisjoint(s)]
        for second in (s for s in permutations(ones, size - k) if not view.late.isdisjoint(s)):
            count(len(firsts))
            yield from ([*first, *second] for first in firsts)


def _seen(view: View, s: Sequence[Bits]) -> Json:
    return view.detail | {"S": [to_text(x, view.rules.n) for x in s]}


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
    """If S has late strings of both values, some z that CheckDL tries fires after r."""
    view = any_view_of_g(n)
    for s in _rich_sets(view, strings):
        late = (name for name, z in choose_shifts(view.f, view.r, s) if z ^ view.r in view.late)
        branch = next(late, None)
        require(branch, "no z fires after r", **({} if branch else _seen(view, s)))
        reach(branch or "")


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
    """Only early strings precede the interval of an early one. So if x* is early, then A and B
    hold late strings, and B has no early variable."""
    view = any_view_of_g(n)
    for s in _rich_sets(view, strings):
        runs, seen = sort_into_intervals(view.g, s), _seen(view, s)
        last = max((t for t, run in enumerate(runs) if view.early & set(run)), default=0)
        ordered = all(view.early >= set(run) for run in runs[:last])
        require(ordered, "an interval before an early string is not all early", **seen)
        a, b = runs[-2:] if view.g(runs[-1][0]) == view.g(0) else runs[:-3:-1]
        if a[-1] in view.early:
            require(view.late & set(a) and view.late & set(b), "A or B has no late string", **seen)
            clean = view.early.isdisjoint(map(unit, support(union(b))))
            require(clean, "B has an early variable", **seen)
            reach("x* is early")


@claim(
    "claim-2/complete-core",
    EXACT,
    scope=SCOPE + "; one r for each g, with D on all strings that are not late; up to {strings} "
    "late queries; MonotoneDL* exact",
    bounds={"n": (4, 4), "strings": (2, 3)},
    cases=up_to(n=1, strings=0),
    reading="repaired",
    reaches=["monotone-shift", *BRANCHES],
    covers=[check_dl],
)
def exact_check_dl_accepts_lists(n: int, strings: int) -> None:
    """If D has no string that fires after r, CheckDL accepts, whichever such strings line 1 asks
    about."""
    view = any_view_of_g(n)
    queries = choose(list(combinations(sorted(view.late), strings)))
    samples = [x ^ view.r for x in range(unit(n)) if x not in view.late]
    with exactly(n, samples, queries) as (draw, setting):
        decision = check_dl(view.f, draw, setting, view.r)
    require(decision, "CheckDL rejects", **_seen(view, queries))
    reach(decision.stage)


@claim(
    "claim-2/both-values",
    ALL_FUNCTIONS,
    scope="every function with n <= {n}, every sample",
    bounds={"n": (3, 3)},
    cases=up_to(n=1),
    part="proof",
    covers=[sketch_samples],
)
def a_rejection_has_seen_both_values(g: Oracle, n: int) -> None:
    """Unless Preprocess accepts at once, S has nonzero strings of both values, so x* exists."""
    asked = Recorder(g)
    found = sketch_samples(asked, support(choose(range(unit(unit(n))))))
    assume(not (isinstance(found, Decision) and found.accept))
    require({g(x) for x in asked.strings if x} == {0, 1}, "S lacks a value")
