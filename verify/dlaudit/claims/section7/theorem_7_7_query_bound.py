r"""Theorem 7.7: the query lower bound.

Fix a positive $\varepsilon$ of at most 1/4. Let a randomised algorithm take at most $m$ samples
from any distribution $D$ and make at most $M$ queries to any Boolean function $f$ on $n$ variables.
Let it accept with probability at least 5/6 if $f$ is a monotone decision list, and reject with
probability at least 5/6 if $f$ differs from every halfspace on a mass of at least $\varepsilon$
under $D$.

Then $m + M$ is at least $\Omega(\sqrt n / \log n)$.
"""

from collections import Counter
from fractions import Fraction
from functools import cache, partial
from itertools import chain, permutations
from math import factorial, isqrt, perm
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, SMT, TRIALS, claim
from dlaudit.claims.section7.yes_and_no import answers, each_n, sample_runs
from dlaudit.engines.assertions import assume, count, reach, record, require
from dlaudit.engines.terms import all_of, any_of, ite, not_, real
from dlaudit.engines.trials import require_rate
from dlaudit.spec.lower_bound import in_pi
from dlaudit.stories import lower_bounds
from dlaudit.stories.telling import repair, tell
from dltest.instances.lower_bound import NO, YES, Side
from dltest.lists import fit


@claim("7.7/contradiction", PROOF, scope="all acceptance probabilities", part="proof")
def the_advantage_is_too_small() -> None:
    r"""An algorithm that is right 5/6 of the time on average keeps an advantage above
    $\Pr[\pi \notin \Pi]$."""
    yes, no, loss, inside, shared = map(real, ["yes", "no", "M/n", "Pr[Pi]", "accepts in Pi"])
    yes_outside, no_outside = real("accepts YES outside Pi"), real("accepts NO outside Pi")
    assume((yes + 1 - no >= 2 * Fraction(5, 6)) & (loss >= 0) & (loss <= Fraction(1, 6)))
    assume((inside >= Fraction(4, 5)) & (yes_outside <= 1 - inside) & (no_outside >= 0))
    survives = (shared + yes_outside >= yes - loss) & (shared + no_outside <= no + loss)
    require(not_(survives), "the algorithm without large queries can keep its advantage")


@claim(
    "7.7/views",
    EXACT,
    scope=r"$n = 16$, $m \le 2$ samples and ${calls} - m$ more variables, every query on those",
    bounds={"calls": (3, 4)},
    cases=lambda calls: (
        {"m": m, "fresh": total - m}
        for total in range(1, calls + 1)
        for m in range(min(total, 2) + 1)
    ),
    part="proof",
    reaches=["the sides can be told apart"],
    covers=[Side.value, Side.support],
)
def only_a_third_variable_tells_the_sides_apart(m: int, fresh: int) -> None:
    r"""Inside $\Pi$ each view is equally likely on both sides, so no advantage exceeds
    $\Pr[\pi \notin \Pi]$."""
    yes, no = (_views(side, 16, m, fresh) for side in (YES, NO))
    count(len(yes[True]) + len(yes[False]))
    require(yes[True] == no[True], "a view inside Pi is likelier on one side")
    require(yes[False].total() == no[False].total(), "one side leaves Pi more often")
    advantage = Fraction((yes[False] - no[False]).total(), yes[True].total() + yes[False].total())
    record(f"best advantage, {m} samples and {fresh} more variables", str(advantage))
    reach("the sides can be told apart", advantage > 0)


def _views(side: Side, n: int, m: int, fresh: int) -> dict[bool, Counter[Any]]:
    """The law of all that m samples and `fresh` more variables can show, inside Pi and outside."""
    laws: dict[bool, Counter[Any]] = {True: Counter(), False: Counter()}
    value = cache(partial(side.value, n=n))
    for run in sample_runs(side, n, m):
        seen = list(dict.fromkeys(chain(*run)))  # Variables are named in order of appearance.
        samples = tuple(seen.index(position) for position in chain(*run))
        weight = factorial(n - len(seen) - fresh) * perm(n, len(seen))  # n! in all for each run.
        for new in permutations({*range(n)} - {*seen}, fresh):
            view = samples, answers(value, [*seen, *new])
            laws[in_pi([*seen, *new], n)][view] += weight
    return laws


@claim(
    "7.7/no-is-far",
    SMT,
    scope=r"the whole NO instance for $n \le {n}$; all real weights and thresholds",
    bounds={"n": (32, 48)},
    cases=each_n,
    part="proof",
    reaches=["exactly a quarter"],
    covers=[Side.value, Side.support],
)
def a_halfspace_errs_on_a_quarter(n: int) -> None:
    """Every halfspace errs on a quarter of a NO instance, so the tester must reject it."""
    strings, threshold = NO.support(n), real("theta")
    errors = sum(
        ite((real(f"w{i}") + real(f"w{j}") >= threshold) == bool(NO.value((i, j), n)), 0, 1)
        for i, j in strings
    )
    require(4 * errors >= len(strings), "a halfspace errs on less than a quarter")
    reach("exactly a quarter", 4 * errors == len(strings))


def _fixed_coins(*, on_average: bool = False) -> list[tuple[Any, Any]]:
    """Two deterministic algorithms whose mixture is right with probability 5/6 on each side."""
    coin, right = real("coin"), [(real(f"{a} on YES"), real(f"{a} on NO")) for a in "AB"]
    assume(all_of((p >= 0) & (p <= 1) for p in [coin, *right[0], *right[1]]))
    assume(all_of(coin * a + (1 - coin) * b >= Fraction(5, 6) for a, b in zip(*right, strict=True)))
    tell(lower_bounds.fixed_coins, coin, right, on_average=on_average)
    return right


_yao = partial(
    claim,
    engine=PROOF,
    scope="every mixture of two deterministic algorithms",
    part="proof",
    erratum="yao-on-average",
)


@_yao("7.7/yao", refuted=True)
def one_algorithm_is_right_on_each_side() -> None:
    """Fixing the coins leaves an algorithm that is right 5/6 of the time on each side."""
    repair(one_algorithm_is_right_on_average)
    good = ((yes >= Fraction(5, 6)) & (no >= Fraction(5, 6)) for yes, no in _fixed_coins())
    require(any_of(good), "each algorithm falls below 5/6 on one side")


@_yao("7.7/yao-on-average", reading="repaired")
def one_algorithm_is_right_on_average() -> None:
    """Fixing the coins leaves one that is right 5/6 of the time on average over the two sides."""
    good = (yes + no >= 2 * Fraction(5, 6) for yes, no in _fixed_coins(on_average=True))
    require(any_of(good), "each algorithm falls below 5/6 on average")


def _accepts(side: Side, n: int, m: int, rng: Generator) -> bool:
    """Draw m samples, and ask about each string on any two that overlap. Reject if no list fits."""
    first, value = dict[int, tuple[int, int]](), partial(side.value, n=n)
    for pair in (side.draw(rng, n) for _ in range(m)):
        for other in first.setdefault(pair[0], pair), first.setdefault(pair[1], pair):
            if other != pair and not _fits(answers(value, sorted({*pair, *other}))):
                return False
    return True


@cache
def _fits(values: tuple[int, ...]) -> bool:
    return fit(enumerate(values), 3, monotone=True) is not None


@claim(
    "7.7/collision-tester",
    TRIALS,
    scope=r"$n = 2^{log_n}$, one tester, with $\sqrt n / 8$ samples, which is above the proof's "
    "budget",
    bounds={"log_n": (22, 28)},
    legal={"log_n": (6, 50)},
    covers=[Side.draw, Side.value],
)
def few_samples_miss_the_conflict(log_n: int) -> None:
    """A tester that looks for a conflict where samples overlap accepts NO with probability at least
    4/5."""
    n, m = 2**log_n, isqrt(2**log_n) // 8
    require_rate("no", partial(_accepts, NO, n, m), at_least=4 / 5, trials=200, early=True)


@claim(
    "7.7/tight",
    TRIALS,
    scope=r"$n = 2^{log_n}$, the same tester with $4 \sqrt n$ samples",
    bounds={"log_n": (14, 20)},
    legal={"log_n": (8, 40)},
    reading="stronger",
    covers=[Side.draw, Side.value],
)
def more_samples_find_it(log_n: int) -> None:
    r"""With $4 \sqrt n$ samples that tester tells the sides apart, so they give no better bound."""
    n, m = 2**log_n, 4 * isqrt(2**log_n)
    usually = partial(require_rate, at_least=5 / 6, trials=90, early=True)
    usually("no", lambda rng: not _accepts(NO, n, m, rng))
    usually("yes", partial(_accepts, YES, n, m))
