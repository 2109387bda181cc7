r"""Lemma 7.3: large queries can be dropped.

Take the YES and NO instances of Lemma 7.1, on $n$ variables, for a uniform permutation. A query is
large if at least $10 \log n$ of its variables are fresh: 1 in it, and in no sample or earlier
query. Let a deterministic algorithm tell YES from NO with probability at least 5/6, from at most
$m$ samples and $M$ queries, where $m + M$ is at most $n / (30 \log n)$.

Then some algorithm tells them apart with probability at least 2/3, from at most $m$ samples and $M$
queries, and never makes a large query.
"""

from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from math import log2

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, TRIALS, claim, up_to
from dlaudit.claims.section7.yes_and_no import least_n, misses_the_guards, share
from dlaudit.engines.assertions import assume, choose, count, reach, record, require
from dlaudit.engines.terms import real
from dlaudit.engines.trials import require_rate
from dlaudit.spec.lower_bound import SIDES, least_large
from dltest.bits import support, unit
from dltest.instances.lower_bound import Side


@claim(
    "7.3/full-budget",
    TRIALS,
    scope="$n = 2^{log_n}$, both sides, the whole budget spent on queries that are just large",
    bounds={"log_n": (13, 16)},
    legal={"log_n": (9, 20)},
    covers=[Side.instance],
    clauses=["large queries can be dropped"],
)
def dropping_large_queries_changes_little(log_n: int) -> None:
    """A large query is answered 0 with chance at most $1/n$, even at the end of the budget. With
    probability at least 5/6 all are answered 1, which is what dropping them assumes."""
    n, large = 2**log_n, least_large(log_n)
    record("least n with a budget of one call", least_n(lambda n: n >= 30 * log2(n)))
    record("budget", calls := n // (30 * log_n))
    zero = misses_the_guards(n, calls * large, large)
    require(zero <= Fraction(1, n), "the last query is 0 too often", chance=float(zero))
    blocks = [unit(large) - 1 << j * large for j in range(calls + 1)]  # A sample meets two at most.

    def unchanged(side: Side, rng: Generator) -> bool:
        instance = side.instance(rng.permutation(n).tolist())
        sample = instance.sample(rng)
        fresh = [block for block in blocks if not block & sample][: calls - 1]
        return all(instance.oracle(sample | block) for block in fresh)

    for name, side in SIDES.items():
        require_rate(name, partial(unchanged, side), at_least=5 / 6, trials=90, early=True)


@claim(
    "7.3/answer",
    EXACT,
    scope="$n = 16$, both sides, up to {seen} variables seen anywhere, up to {fresh} fresh",
    bounds={"seen": (2, 3), "fresh": (3, 4)},
    legal={"seen": (0, 8), "fresh": (1, 8)},
    cases=up_to(seen=0, fresh=1),
    part="proof",
    reaches=["an answer of 0"],
    covers=[Side.value],
)
def fresh_variables_make_the_answer_1(seen: int, fresh: int) -> None:
    """A query with $t$ fresh variables is 0 with probability at most $(n/2 / (n - |T|))^t$."""
    n, name = 16, choose(list(SIDES))
    bound, units = Fraction(n // 2, n - seen) ** fresh, [unit(p) for p in range(n)]
    is_zero = cache(lambda x: not SIDES[name].value(support(x), n))
    for old in combinations(units, seen):
        news = list(map(sum, combinations([x for x in units if x not in old], fresh)))
        for reused in (sum(c) for size in range(seen + 1) for c in combinations(old, size)):
            count()
            zero = share([is_zero(reused | new) for new in news])
            where = {"side": name, "T": support(sum(old)), "chance": str(zero)}
            require(zero <= bound, "it is 0 too often", **where)
            reach("an answer of 0", zero > 0)


@claim(
    "7.3/arithmetic", PROOF, scope=r"every $n \ge 2$, $m$ and $M$ within the budget", part="proof"
)
def the_budget_is_small_enough() -> None:
    """$|T|$ stays below $n/3$, a large query is 0 with chance at most $1/n$, and $M/n$ is at most
    $5/6 - 2/3$."""
    n, log_n, m, big_m, seen = map(real, ["n", "log n", "m", "M", "T"])
    assume((log_n >= 1) & (m >= 0) & (big_m >= 0) & (30 * log_n * (m + big_m) <= n))
    assume(seen <= 2 * m + 10 * log_n * big_m)
    ratio = Fraction(3, 4)
    require(n <= 2 * ratio * (n - seen), "a fresh variable misses the guards too often")
    require(ratio**10 <= Fraction(1, 2), "10 log n fresh variables do not give 1/n")
    require(Fraction(5, 6) * n - big_m >= Fraction(2, 3) * n, "the loss exceeds 1/6")
