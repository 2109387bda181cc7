"""Theorem 1.1: from the two Claims to the theorem, by the rounds of Algorithm 18."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, SMT, claim, up_to
from dlaudit.claims.section5.lemma_5_1_testdl import distance_errors
from dlaudit.claims.shared.chernoff import lower_tail, upper_tail
from dlaudit.engines.assertions import assume, count, record, require
from dlaudit.engines.intervals import at_most, power
from dlaudit.engines.terms import all_of, ite, real
from dltest.constants import PAPER, evaluate


@claim(
    "1.1/good-r",
    SMT,
    scope="lists of up to {n} rules, every distribution, every eps",
    bounds={"n": (8, 20)},
    cases=up_to(n=1),
    part="proof",
)
def good_strings_are_common(n: int) -> None:
    """The strings r after which a mass of at most 0.1 eps fires have mass 0.1 eps or more."""
    mass, share = [real(f"D(rule {j})") for j in range(n + 1)], real("0.1 eps")
    assume(all_of([sum(mass) == 1, share > 0, 10 * share <= 1, *(m >= 0 for m in mass)]))
    good = sum(ite(sum(mass[j + 1 :]) <= share, mass[j], 0) for j in range(n + 1))
    require(good >= share, "the good strings are too light")


@claim(
    "1.1/amplification",
    EXACT,
    scope="n = 2^k for 16 <= k <= {k}, eps = 2^-j for j = 0, 3, 12; paper constants; intervals",
    bounds={"k": (32, 300)},
    reading="repaired",
    part="proof",
)
def the_two_claims_give_the_theorem(k: int) -> None:
    """If MonotoneDL* errs with chance 1/n, the Claims make Algorithm 18 err with chance 1/3."""
    for log_n in range(16, k + 1):
        count()
        require(_amplifies(log_n), "the bounds exceed 1/3", log_n=log_n)
    works = (log_n for log_n in range(1, 17) if all(map(_amplifies, range(log_n, 17))))
    record("least log n from which these bounds give 2/3", next(works, None))


def _amplifies(log_n: int) -> bool:
    n, third = 2**log_n, Fraction(1, 3)
    for eps in (Fraction(1, 2**j) for j in (0, 3, 12)):
        s = evaluate(PAPER, n, float(eps))
        # CheckDL runs MonotoneDL* once and TestDL twice at most.
        slips = 2 * distance_errors(n, eps)[0] + power(2, -log_n) * 3
        accepts_far = s.rounds * upper_tail(s.checks * slips, s.checks_needed)
        no_good_r = power(1 - eps / 10, s.rounds)
        rejects_list = no_good_r + lower_tail(Fraction(s.checks, 10), s.checks_needed)
        if not (at_most(accepts_far, third) and at_most(rejects_list, third)):
            return False
    return True
