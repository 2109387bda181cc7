r"""Theorem 1.1: the tester for decision lists, which is Algorithm 18.

Let $f$ be a Boolean function on $n$ variables, $D$ any distribution on its inputs, and
$\varepsilon > 0$. Call $f$ $\varepsilon$-far if it differs from every decision list on a mass of at
least $\varepsilon$ under $D$.

Then some adaptive tester, with queries to $f$ and samples of $D$, accepts a decision list and
rejects an $\varepsilon$-far function, each with probability at least 2/3. It makes
$O(n^{11/12}/\varepsilon^3)$ queries, up to logarithmic factors, and samples count as queries. Its
running time is the same, if a bitwise operation on strings counts as one step.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, NUMERIC, SMT, TRIALS, claim, up_to
from dlaudit.claims.section5.lemma_5_1_testdl import distance_errors
from dlaudit.engines.assertions import assume, count, record, require
from dlaudit.engines.base import Json
from dlaudit.engines.intervals import at_most, enclose, power
from dlaudit.engines.terms import all_of, ite, real
from dlaudit.engines.trials import generator
from dlaudit.harness.chernoff import lower_tail, upper_tail
from dlaudit.harness.votes import majority_error, round_race
from dlaudit.harness.whole_runs import require_correct, require_growth
from dlaudit.spec.testers import ERROR
from dltest.constants import PAPER
from dltest.general.amplify import monotone_dl_star
from dltest.general.tester import decision_list, rounds
from dltest.instances import families_for
from dltest.instances.shattering import Tabled, small_support
from dltest.stages import Setting


@claim(
    "1.1/good-r",
    SMT,
    scope=r"lists of up to {n} rules, every distribution, every $\varepsilon$",
    bounds={"n": (8, 20)},
    cases=up_to(n=1),
    part="proof",
)
def good_strings_are_common(n: int) -> None:
    r"""The strings $r$ after which a mass of at most $0.1 \varepsilon$ fires have mass
    $0.1 \varepsilon$ or more."""
    mass, share = [real(f"D(rule {j})") for j in range(n + 1)], real("0.1 eps")
    assume(all_of([sum(mass) == 1, share > 0, 10 * share <= 1, *(m >= 0 for m in mass)]))
    good = sum(ite(sum(mass[j + 1 :]) <= share, mass[j], 0) for j in range(n + 1))
    require(good >= share, "the good strings are too light")


@claim(
    "1.1/amplification",
    EXACT,
    scope=r"$n = 2^k$ for $16 \le k \le {k}$, $\varepsilon = 2^-j$ for $j = 0$, 3, 12; paper "
    "constants; intervals",
    bounds={"k": (32, 300)},
    legal={"k": (16, 1000)},
    reading="repaired",
    part="proof",
    given=["5.1/majority", "1.1/rounds"],
    covers=[monotone_dl_star, rounds],
)
def the_two_claims_give_the_theorem(k: int) -> None:
    """With the votes that the code takes, the Claims make Algorithm 18 err with chance at most 1/3,
    if one run of Algorithm 12 errs with chance at most 1/8."""
    for log_n in range(16, k + 1):
        count()
        require(_amplifies(log_n), "the bounds exceed 1/3", log_n=log_n)
    works = (log_n for log_n in range(1, 17) if all(map(_amplifies, range(log_n, 17))))
    record("least log n from which these bounds give 2/3", next(works, None))


def _amplifies(log_n: int) -> bool:
    n = 2**log_n
    for eps in (Fraction(1, 2**j) for j in (0, 3, 12)):
        setting = Setting(n, float(eps), PAPER, generator("unused"))
        race, drawn = round_race(setting), setting.sizes.rounds
        # CheckDL runs MonotoneDL* once, and TestDL twice at most with eps/2.
        wrong = majority_error(setting) + 2 * majority_error(replace(setting, eps=setting.eps / 2))
        slips = 2 * distance_errors(n, eps)[0] + enclose(wrong)
        accepts_far = drawn * upper_tail(race.runs * slips, race.accepts)
        no_good_r = power(1 - eps / 10, drawn)
        rejects_list = no_good_r + lower_tail(Fraction(race.runs, 10), race.accepts)
        if not (at_most(accepts_far, ERROR) and at_most(rejects_list, ERROR)):
            return False
    return True


EPS = 0.25


def _families(far: int, **bounds: int) -> Iterator[Json]:
    """A far function costs every round, so the default run takes only a few."""
    families = families_for("dl", bounds["n"], EPS)
    chosen = [f for f in families if not f.far] + [f for f in families if f.far][:far]
    return (bounds | {"family": family.name} for family in chosen)


def of_both_values(n: int, eps: Fraction, rng: Generator) -> Tabled:
    """`section-8-small` on six strings. Below n = 160 it has only one, so f is constant on D."""
    while True:
        given = small_support(n, eps, rng, least=6)
        if {value for _, value in given.rows} == {0, 1}:
            return given


@claim(
    "1.1/correct",
    TRIALS,
    scope=r"$n = {n}$, $\varepsilon = 1/4$; each family of lists, up to {far} far ones; "
    "practical constants; `section-8-small` on six strings, of both values",
    bounds={"n": (16, 16), "far": (2, 30), "trials": (42, 42)},
    cases=_families,
    reading="repaired",
    covers=[decision_list, rounds],
    clauses=["correct"],
)
def the_list_tester_is_correct(n: int, trials: int, family: str) -> None:
    """It accepts decision lists and rejects far functions, each with probability at least 2/3."""
    builder = of_both_values if family == "section-8-small" else None
    require_correct("dl", decision_list, family, n, EPS, trials, builder)


@claim(
    "1.1/queries",
    NUMERIC,
    scope=r"$\log n = 2^i$ for $6 \le i \le {doublings}$, $\varepsilon$ down to $2^-900$; paper "
    "constants",
    bounds={"doublings": (11, 14)},
    clauses=["query bound"],
)
def the_list_tester_is_cheap(doublings: int) -> None:
    r"""The worst-case cost of Algorithm 18 is
    $O(n^{11/12} \log(n/\varepsilon)^7 / \varepsilon^3)$."""
    require_growth("dl", doublings)
