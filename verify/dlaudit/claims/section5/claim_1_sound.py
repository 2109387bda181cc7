r"""The first Claim of Section 5: CheckDL, which is Algorithm 21, is sound.

Let $f$ be a Boolean function on $n$ variables that differs from every decision list on a mass of at
least $\varepsilon$ under a distribution $D$, and let $r$ be any string.

Then CheckDL, given $r$, rejects with probability at least $1 - o(1)$ as $n$ grows.
"""

from dataclasses import dataclass
from itertools import cycle

import numpy as np

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, TRIALS, claim, up_to
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.harness.exact_subroutines import FAR_SCOPE, any_far_support, exactly, subsets
from dlaudit.harness.gated_xor import gated_xor, require_rejection, scope
from dlaudit.harness.lists_seen_from_r import SCOPE, any_view, is_list
from dlaudit.printed import general as printed
from dlaudit.replacing import is_shipped
from dlaudit.spec.check_dl import CHECK_DL
from dlaudit.stories import testers
from dlaudit.stories.telling import repair, tell
from dltest.bits import Bits, Oracle, to_text, union, unit
from dltest.constants import PAPER
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import Shift, check_dl, choose_shifts
from dltest.general.search import index_search
from dltest.general.tester import Check
from dltest.general.truncate import shifted, shifted_draw
from dltest.lists import DecisionList, Rule
from dltest.monotone.blocks import find_block
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.sketch import sort_into_intervals
from dltest.oracles import Recorder
from dltest.stages import Decision, Draw, Setting


@claim(
    "claim-1/shift",
    EXACT,
    scope=SCOPE + "; every $r$",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    reading="repaired",
    part="proof",
    covers=[shifted, shifted_draw],
    erratum="checkdl-distribution",
)
def shifting_both_keeps_the_distance(n: int) -> None:
    r"""A list shifted by $r$ is a list, and gives $D \oplus r$ the labels that it gave $D$.

    So g is as far from the lists under D xor r as f is under D.
    """
    view, strings = any_view(n), range(unit(n))
    assume(not view.is_repeat)  # Nothing here reads the rules.
    g, draw = shifted(view.f, view.r), shifted_draw(iter(strings).__next__, view.r)
    with view.shown():
        require([g(draw()) for _ in strings] == [*map(view.f, strings)], "a label changed")
        require(is_list(tuple(map(g, strings)), monotone=False), "g is not a list")


@claim(
    "claim-1/sound-core",
    ALL_FUNCTIONS,
    scope=FAR_SCOPE + "; every $r$",
    bounds={"n": (3, 4)},
    cases=up_to(n=2),
    reading="repaired",
    part="proof",
    covers=[check_dl],
    erratum="checkdl-distribution",
)
def exact_check_dl_rejects_far_functions(f: Oracle, n: int) -> None:
    """If no list fits $f$ on the support, no branch of CheckDL accepts."""
    support, r = any_far_support(f, n), choose(range(unit(n)))
    with exactly(n, support) as (draw, setting):
        decision = check_dl(f, draw, setting, r)
    seen = {"support": [to_text(x, n) for x in support], "r": to_text(r, n)}
    require(not decision, "CheckDL accepts", **seen, branch=decision.stage)


@claim(
    "claim-1/branches",
    ALL_FUNCTIONS,
    scope=r"every function with $n \le {n}$; every $r$; every $S$ of up to {strings} strings, "
    "zero too",
    bounds={"n": (3, 3), "strings": (3, 6)},
    cases=up_to(n=1, strings=0),
    reading="repaired",
    part="proof",
    reaches=["no z", "last-string", "nil-search", "flipped-index", "zero string"],
    covers=[choose_shifts],
    erratum="checkdl-query-set",
)
def check_dl_follows_its_branches(f: Oracle, n: int, strings: int) -> None:
    """Whatever $f$ is, CheckDL gives TestDL the strings that lines 3 to 12 name, two at most."""
    r, s = choose(range(unit(n))), choose(subsets(range(unit(n)), strings))
    shifts, allowed = list(choose_shifts(f, r, s)), _allowed(f, r, [x for x in s if x])
    follows = len(shifts) == len(allowed) and all(map(list.__contains__, allowed, shifts))
    seen = {} if follows else {"r": to_text(r, n), "S": [to_text(x, n) for x in s]}
    if is_shipped(choose_shifts):
        require(follows, "these are not the strings of Algorithm 21", **seen)
    CHECK_DL.judge(f, r, s, [z for _, z in shifts])
    reach(shifts[-1].branch if shifts else "no z")
    reach("zero string", 0 in s)


def _allowed(f: Oracle, r: Bits, s: list[Bits]) -> list[list[Shift]]:
    """For each call of TestDL, the strings that Algorithm 21 may pick."""
    intervals = sort_into_intervals(shifted(f, r), s)[::-1]
    a, b = (next((i for i in intervals if f(i[0] ^ r) == v), []) for v in (1 - f(r), f(r)))
    found = {x: index_search(f, r, x ^ r) for x in a}
    last = [Shift("last-string", x ^ r) for x in a[-1:]]
    nil = [Shift("nil-search", x ^ r) for x, i in found.items() if i is None]
    shared = [unit(i) for i in found.values() if i is not None and union(b) & unit(i)]
    flipped = [Shift("flipped-index", r ^ e) for e in shared]
    return [options for options in (last, nil or flipped) if options]


@claim(
    "claim-1/zero-query",
    EXACT,
    scope="one list on 3 variables, $r = 000$, its samples taken in turn; paper constants",
    reading="stronger",
    refuted=True,
    covers=[monotone_dl_star],
    erratum="checkdl-query-set",
)
def s_is_a_legal_input_of_sketch() -> None:
    """When line 1 of CheckDL rejects, $S$ does not hold the zero string, which Sketch forbids."""
    f, samples = DecisionList(3, (Rule(0, 0, 0), Rule(1, 0, 1), Rule(2, 0, 0)), 1), [0, 6, 7]
    g, setting = Recorder(f), Setting(3, 0.25, PAPER, np.random.default_rng(0))
    assume(not monotone_dl_star(f, cycle(samples).__next__, setting))
    # Only queries that the printed run is sure to make: Sketch, then one round of Algorithm 10.
    if not isinstance(sketch := sketch_samples(g, samples), Decision):
        for x in samples:
            find_block(g, sketch, x)
    s = g.strings
    tell(testers.query_set, f, samples, () if isinstance(sketch, Decision) else sketch, s)
    repair(_zero_makes_no_difference, f, s)
    require(0 not in s, "S holds the zero string", f=str(f), S=[to_text(x, 3) for x in s])


def _zero_makes_no_difference(f: Oracle, s: list[Bits]) -> None:
    shifts = list(choose_shifts(f, 0, s))
    tell(testers.shifts, [x for x in s if x], shifts)
    CHECK_DL.judge(f, 0, s, [z for _, z in shifts])


@dataclass
class _FromASample:
    check: Check

    def __call__(self, draw: Draw[Bits], setting: Setting) -> Decision:
        return self.check(gated_xor, draw, setting, draw())


@claim(
    "claim-1/printed-distribution",
    TRIALS,
    scope=scope(4, "paper") + "; $r$ drawn from $D$",
    refuted=True,
    erratum="checkdl-distribution",
    clauses=["rejects far inputs"],
)
def printed_check_dl_rejects() -> None:
    """Testing $g$ under $D$, CheckDL rejects a far function with probability at least 0.9."""
    repair(repaired_check_dl_rejects)
    require_rejection(4, {"as printed": (PAPER, _FromASample(printed.check_dl))}, 0.9, 150)


@claim(
    "claim-1/rejects",
    TRIALS,
    scope=scope(4, "paper") + "; $r$ drawn from $D$",
    reading="repaired",
    covers=[check_dl],
    erratum="checkdl-distribution",
    clauses=["rejects far inputs"],
)
def repaired_check_dl_rejects() -> None:
    r"""Testing $g$ under $D \oplus r$, CheckDL rejects a far function with probability at least
    0.9."""
    require_rejection(4, {"with the repair": (PAPER, _FromASample(check_dl))}, 0.9, 200)
