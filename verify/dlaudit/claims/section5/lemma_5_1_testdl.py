r"""Lemma 5.1: TestDL, which is Algorithm 19. Its function h is in `spec/truncation.py`.

Let $f$ be a Boolean function on $n$ variables, $D$ a distribution on its inputs, $\varepsilon > 0$,
and $r$ and $z$ any strings. A string fires the first rule of a list that it satisfies, or else the
default, which comes last.

Then TestDL makes $O(n^{11/12}/\varepsilon^2)$ queries, up to logarithmic factors. If $f$ is
$\varepsilon$-far from decision lists under $D$, it rejects with probability at least $1 - o(1)$ as
$n$ grows. If $f$ is a decision list, the strings that fire after $r$ have mass at most
$0.1 \varepsilon$, and $z$ fires after $r$, it accepts with probability at least $1 - o(1)$.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, TRIALS, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.intervals import at_most, power
from dlaudit.engines.trials import require_rate, uniform_draw
from dlaudit.harness.chernoff import lower_tail, upper_tail
from dlaudit.harness.exact_subroutines import FAR_SCOPE, any_far_support, exactly, truncation_core
from dlaudit.harness.gated_xor import gated_xor, require_rejection, scope
from dlaudit.harness.lists_seen_from_r import SCOPE, any_view, is_list
from dlaudit.printed import general as printed
from dlaudit.spec.contract import ALL, Counted
from dlaudit.spec.truncation import TRUNCATION, cases_of_h
from dlaudit.stories.telling import repair
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.constants import PAPER, PRACTICAL
from dltest.general import truncate
from dltest.general.truncate import differ_often, run_test_dl, shifted, truncated
from dltest.lists import DecisionList, Rule
from dltest.stages import Decision, Draw, Setting


@claim(
    "5.1/three-cases",
    ALL_FUNCTIONS,
    scope=r"every function with $n \le {n}$; every $r$, $z$ and $x$",
    bounds={"n": (3, 5)},
    cases=up_to(n=1),
    part="proof",
    reaches=["value of r", "prevails", "loses"],
    covers=[truncated, shifted],
)
def h_is_well_defined(f: Oracle, n: int) -> None:
    """Exactly one of the three cases of $h$ applies, and the shipped $h$ gives its value."""
    r, z, x = (choose(range(unit(n))) for _ in range(3))
    value, applies = truncated(Counted(f, 3), r, z)(x), cases_of_h(f, r, z, x)
    require(shifted(f, z)(x) == f(x ^ z), "g is not f shifted by z")
    require(list(applies.values()) == [value], "h is not as Algorithm 19 defines it")
    reach(next(iter(applies)))


@claim(
    "5.1/h-is-monotone",
    EXACT,
    scope=SCOPE + "; every $r$, and every $z$ that fires after it",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    part="proof",
    reaches=["h differs from g"],
    covers=[truncated],
)
def h_is_a_monotone_list_close_to_g(n: int) -> None:
    """$h$ is a monotone list, and differs from $g$ only on strings that fire after $r$."""
    view = any_view(n)
    f, r, strings = view.f, view.r, range(unit(n))
    count(len(view.late))
    with view.shown(z=lambda: z):
        for z in (x ^ r for x in sorted(view.late)):
            h = tuple(map(truncated(f, r, z), strings))
            require(is_list(h, monotone=True), "h is not a monotone list")
            changed = {x ^ z ^ r for x in strings if h[x] != f(x ^ z)}
            require(changed <= view.late, "h differs from g on a string that is not late")
            reach("h differs from g", bool(changed))


@claim(
    "5.1/sound-core",
    ALL_FUNCTIONS,
    scope=FAR_SCOPE + "; every $r$ and $z$",
    bounds={"n": (3, 3)},
    cases=up_to(n=2),
    part="proof",
    reaches=["distance", "exact"],
    covers=[run_test_dl],
)
def exact_test_dl_rejects_far_functions(f: Oracle, n: int) -> None:
    """If no list fits $f$ on the support, $h$ differs from $g$ there or no monotone list fits
    $h$."""
    support = any_far_support(f, n)
    r, z = choose(range(unit(n))), choose(range(unit(n)))
    with exactly(n, support) as (draw, setting):
        decision = run_test_dl(f, draw, setting, r, z)
    strings = [to_text(x, n) for x in support]
    require(not decision, "TestDL accepts", support=strings, r=to_text(r, n), z=to_text(z, n))
    reach(decision.stage)


@fidelity(
    "5.1/counter",
    EXACT,
    scope="every sequence of up to {draws} samples on which $g$ and $h$ agree or not, every "
    "threshold",
    bounds={"draws": (6, 12)},
    cases=up_to(draws=1),
    reaches=["rejects", "continues"],
    covers=[differ_often],
)
def disagreements_are_counted_with_repeats(draws: int) -> None:
    """Line 6 rejects just when the samples on which $g$ and $h$ differ reach the threshold."""
    samples, threshold = [choose([0, 1]) for _ in range(draws)], choose(range(1, draws + 2))
    # f is x0 and x1, r = 00 and z = 01. So g and h agree on the sample 0, and differ on 1.
    found = TRUNCATION.run(
        truncation_core, lambda x: int(x == 3), 0, 2, samples, threshold, known=ALL
    )
    reach("rejects" if found is None else "continues")


def distance_errors(n: int, eps: Fraction) -> tuple[Any, Any]:
    """Bounds on the chances that line 6 passes a distance of 0.4 eps, and stops one of 0.1 eps."""
    draws, threshold = PAPER.distance_draws(n, float(eps)), PAPER.disagreements(n, float(eps))
    return lower_tail(draws * eps * 2 / 5, threshold - 1), upper_tail(draws * eps / 10, threshold)


@claim(
    "5.1/distance-test",
    EXACT,
    scope=r"$n = 2^k$ for $k \le {k}$, $\varepsilon = 2^-j$ for $j \le 12$; paper constants; "
    "interval arithmetic",
    bounds={"k": (24, 300)},
    reading="repaired",
    part="proof",
    erratum="testdl-threshold",
)
def the_distance_test_rarely_errs(k: int) -> None:
    r"""Line 6 tells a distance of $0.4 \varepsilon$ from one of $0.1 \varepsilon$, but for a chance
    of at most $1/\sqrt n$."""
    log_n, j = choose(list(product(range(1, k + 1), range(13))))
    errors = distance_errors(2**log_n, Fraction(1, 2**j))
    rare = all(at_most(error, power(2, Fraction(-log_n, 2))) for error in errors)
    require(rare, "the Chernoff bound falls short", log_n=log_n, eps=2.0**-j)


def _test_dl(draw: Draw[Bits], setting: Setting) -> Decision:
    return truncate.run_test_dl(gated_xor, draw, setting, r=0b000, z=0b011)


@claim(
    "5.1/printed-threshold",
    TRIALS,
    scope=scope(16, "paper") + "; $r = 000$, $z = 110$",
    refuted=True,
    covers=[run_test_dl],
    erratum="testdl-threshold",
    clauses=["rejects far inputs"],
)
def printed_test_dl_rejects() -> None:
    r"""With the threshold $2 \log(n)/\varepsilon$, TestDL rejects a far function with probability
    at least 0.9."""
    repair(repaired_test_dl_rejects)
    require_rejection(16, {"as printed": (printed.CONSTANTS, _test_dl)}, 0.9, 150)


@claim(
    "5.1/rejects",
    TRIALS,
    scope=scope(16, "paper") + "; $r = 000$ with $z = 110$, and with $z = r$, where $h$ is $g$",
    cases=lambda: ({"z": z} for z in (0b011, 0b000)),
    reading="repaired",
    reaches=["at line 6", "in MonotoneDL*"],
    covers=[run_test_dl],
    erratum="testdl-threshold",
    clauses=["rejects far inputs"],
)
def repaired_test_dl_rejects(z: Bits = 0b011) -> None:
    r"""With the threshold $2 \log n$, TestDL rejects a far function with probability at least
    0.9."""

    def run(draw: Draw[Bits], setting: Setting) -> Decision:
        decision = truncate.run_test_dl(gated_xor, draw, setting, r=0b000, z=z)
        reach("at line 6" if decision.stage == "distance" else "in MonotoneDL*", not decision)
        return decision

    require_rejection(16, {"with the repair": (PAPER, run)}, 0.9, 200)


@claim(
    "5.1/accepts",
    TRIALS,
    scope="a list on 6 variables with negated rules, under the uniform $D$, "
    r"$\varepsilon = 1/2$; $r$ fires the last rule but one and $z$ the default; practical "
    "constants",
    reading="repaired",
    reaches=["all-stages"],
    covers=[run_test_dl],
    clauses=["accepts lists"],
)
def a_list_is_accepted() -> None:
    r"""If $z$ fires after $r$, and a mass of at most $0.1 \varepsilon$ does, TestDL accepts with
    chance at least 0.9."""
    f = cache(DecisionList(6, tuple(Rule(i, int(i % 3 > 0), i % 2) for i in range(6)), 0))
    z = 0b001001

    def accepts(rng: Generator) -> bool:
        setting = Setting(6, 1 / 2, PRACTICAL, rng)
        decision = run_test_dl(f, uniform_draw(rng, range(64)), setting, z ^ unit(4), z)
        reach(decision.stage)
        return decision.accept

    require_rate("accepts", accepts, at_least=0.9, trials=200, early=True)
