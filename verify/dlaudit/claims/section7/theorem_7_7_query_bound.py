"""Theorem 7.7: Query lower bound."""

from collections import Counter
from fractions import Fraction
from itertools import chain, permutations, product
from math import factorial, isqrt, perm
from types import SimpleNamespace
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, SMT, TRIALS, claim
from dlaudit.claims.shared.sides import SIDES, answers, each_n, formula, in_pi, sample_runs
from dlaudit.engines.assertions import assume, choose, count, reach, record, require
from dlaudit.engines.terms import ite, not_, real
from dlaudit.engines.trials import generator, require_rate
from dlaudit.printed import lower_bound as printed
from dltest.bits import support, union, unit
from dltest.instances.base import shuffled
from dltest.instances.lower_bound import NO, YES, Side, groups
from dltest.lists import fit


def _require_every_output(n: int, last_guard: int) -> None:
    for side in SIDES:
        missing = sorted({*range(1, n + 2)} - {*printed.outputs(side, n, last_guard)})
        require(not missing, "some rules have no output", side=side, positions=missing)


@claim(
    "7.7/guards",
    EXACT,
    scope="n <= {n}",
    bounds={"n": (64, 256)},
    cases=each_n,
    part="proof",
    refuted=True,
    erratum="lower-bound-guards",
)
def every_rule_has_an_output(n: int) -> None:
    """The printed definition of nu gives an output to every position."""
    _require_every_output(n, last_guard=n // 4 - 1)


@claim(
    "7.7/instances",
    EXACT,
    scope="n <= {n}, one permutation: each pattern of two adjacent groups, with up to one guard",
    bounds={"n": (32, 64)},
    cases=each_n,
    reading="repaired",
    part="proof",
    covers=[groups, Side.decide, Side.value, Side.support, Side.draw, Side.instance],
    erratum="lower-bound-guards",
)
def the_code_follows_the_definition(n: int) -> None:
    """With guards up to n/2, the definition, the running code and the formula all agree."""
    _require_every_output(n, last_guard=n // 2)
    name, pi = choose(list(SIDES)), shuffled(generator("pi"), n)
    side, instance = SIDES[name], SIDES[name].instance(pi)
    guards = [[], *([p] for p in range(n // 2))]
    for start, pattern, guard in product(range(n // 2, n - 4, 4), range(256), guards):
        count()
        held = guard + support(pattern << start)
        values = [
            printed.value(name, n, [p + 1 for p in held]),
            instance.oracle(union(unit(pi[p]) for p in held)),
            int(formula(side, [p in held for p in range(n)])),
        ]
        require(len(set(values)) == 1, "they differ", side=name, positions=held, values=values)
    pairs = sorted(sorted(p - 1 for p in pair) for pair in printed.support(name, n))
    require(sorted(map(sorted, side.support(n))) == pairs, "the support differs", side=name)
    drawn = [instance.sample(dice(n, k, j)) for k in range(n // 8) for j in range(4)]
    strings = [unit(pi[i]) | unit(pi[j]) for i, j in pairs]
    require(sorted(drawn) == sorted(strings), "the sampler is not uniform on it", side=name)


def dice(n: int, group: int, pair: int) -> Any:
    """A generator whose next two numbers select a group and one of its pairs."""
    return SimpleNamespace(random=iter([(group + 0.5) / (n // 8), (pair + 0.5) / 4]).__next__)


@claim(
    "7.7/no-is-far",
    SMT,
    scope="the whole NO instance for n <= {n}; all real weights and thresholds",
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


def _views(side: Side, n: int, m: int, fresh: int) -> dict[bool, Counter[Any]]:
    """The law of all that m samples and `fresh` more variables can show, inside Pi and outside."""
    laws: dict[bool, Counter[Any]] = {True: Counter(), False: Counter()}
    for run in sample_runs(side, n, m):
        seen = list(dict.fromkeys(chain(*run)))  # Variables are named in order of appearance.
        samples = tuple(seen.index(position) for position in chain(*run))
        weight = factorial(n - len(seen) - fresh) * perm(n, len(seen))  # n! in all for each run.
        for new in permutations({*range(n)} - {*seen}, fresh):
            view = samples, answers(side, [*seen, *new], n)
            laws[in_pi([*seen, *new], n)][view] += weight
    return laws


@claim(
    "7.7/views",
    EXACT,
    scope="n = 16, m <= 2 samples and {calls} - m more variables, every query on those",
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
    """Inside Pi each view is equally likely on both sides, so no advantage exceeds Pr[not Pi]."""
    yes, no = (_views(side, 16, m, fresh) for side in (YES, NO))
    count(len(yes[True]) + len(yes[False]))
    require(yes[True] == no[True], "a view inside Pi is likelier on one side")
    require(yes[False].total() == no[False].total(), "one side leaves Pi more often")
    advantage = Fraction((yes[False] - no[False]).total(), yes[True].total() + yes[False].total())
    record(f"best advantage, {m} samples and {fresh} more variables", str(advantage))
    reach("the sides can be told apart", advantage > 0)


@claim("7.7/contradiction", PROOF, scope="all acceptance probabilities", part="proof")
def the_advantage_is_too_small() -> None:
    """An algorithm that is right 5/6 of the time on average keeps an advantage above Pr[not Pi]."""
    yes, no, loss, inside, shared = map(real, ["yes", "no", "M/n", "Pr[Pi]", "accepts in Pi"])
    yes_outside, no_outside = real("accepts YES outside Pi"), real("accepts NO outside Pi")
    assume((yes + 1 - no >= 2 * Fraction(5, 6)) & (loss >= 0) & (loss <= Fraction(1, 6)))
    assume((inside >= Fraction(4, 5)) & (yes_outside <= 1 - inside) & (no_outside >= 0))
    survives = (shared + yes_outside >= yes - loss) & (shared + no_outside <= no + loss)
    require(not_(survives), "the algorithm without large queries can keep its advantage")


def _finds_a_conflict(side: Side, n: int, m: int, rng: Generator) -> bool:
    """Draw m samples, and ask about each string on any two that overlap. Reject if no list fits."""
    first: dict[int, tuple[int, int]] = {}
    for pair in (side.draw(rng, n) for _ in range(m)):
        for other in [first.setdefault(position, pair) for position in pair]:
            three = sorted({*pair, *other})
            if other != pair and not fit(enumerate(answers(side, three, n)), 3, monotone=True):
                return True
    return False


@claim(
    "7.7/collision-tester",
    TRIALS,
    scope="n = 2^{log_n}, one tester, with sqrt(n) / 8 samples, which is above the proof's budget",
    bounds={"log_n": (22, 28)},
    covers=[Side.draw, Side.value],
)
def few_samples_miss_the_conflict(log_n: int) -> None:
    """A tester that looks for a conflict where samples overlap accepts NO with probability 4/5."""
    n, m = 2**log_n, isqrt(2**log_n) // 8
    require_rate("no", lambda rng: not _finds_a_conflict(NO, n, m, rng), at_least=4 / 5, trials=200)


@claim(
    "7.7/tight",
    TRIALS,
    scope="n = 2^{log_n}, the same tester with 4 sqrt(n) samples",
    bounds={"log_n": (14, 20)},
    reading="stronger",
    covers=[Side.draw, Side.value],
)
def more_samples_find_it(log_n: int) -> None:
    """With 4 sqrt(n) samples that tester tells the sides apart, so they give no better bound."""
    n, m = 2**log_n, 4 * isqrt(2**log_n)
    require_rate("no", lambda rng: _finds_a_conflict(NO, n, m, rng), at_least=5 / 6, trials=90)
    require_rate(
        "yes", lambda rng: not _finds_a_conflict(YES, n, m, rng), at_least=5 / 6, trials=90
    )
