r"""Lemma 7.5: within the budget, no group has three of its variables seen.

Let a deterministic algorithm on $n$ variables take at most $m$ samples and make at most $M$
queries, none of them large as in Lemma 7.3, where $m + M$ is at most $\sqrt n / (100 \log n)$. Run
it on the YES instance of Lemma 7.1 for a uniform permutation $\pi$. A variable is seen if it is 1
in some sample or query.

Then with probability at least 4/5, each group of four has at most two of its variables seen. The
permutations for which that is so form the set $\Pi$.
"""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import chain, combinations, filterfalse, islice, product
from math import log2, sqrt
from operator import ge

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, TRIALS, claim, up_to
from dlaudit.claims.section7.yes_and_no import least_n, misses_the_guards, sample_runs, share
from dlaudit.engines.assertions import assume, count, record, require, show
from dlaudit.engines.terms import real
from dlaudit.engines.trials import require_rate
from dlaudit.printed import lower_bound as printed
from dlaudit.spec.lower_bound import budget, in_pi, least_large
from dlaudit.stories import lower_bounds
from dlaudit.stories.telling import repair, tell
from dltest.instances.lower_bound import YES, Side


@claim(
    "7.5/full-budget",
    TRIALS,
    scope="$n = 2^{log_n}$, the whole budget on samples, on the widest queries, and half on each",
    bounds={"log_n": (34, 40)},
    legal={"log_n": (23, 52)},
    covers=[Side.draw],
    clauses=["two in a group"],
)
def no_group_shows_three(log_n: int) -> None:
    """With probability at least 4/5, no group has three variables in the samples and queries. The
    proof's two bounds give that much for these sizes, and Lemma 7.3 can drop any wider query."""
    n, calls, widest = 2**log_n, budget(log_n), least_large(log_n) - 1
    dropped = misses_the_guards(n, calls * widest, widest + 1) <= Fraction(1, n)
    require(dropped, "a query that is too wide for this lemma is too narrow for Lemma 7.3")
    record("least n with a budget of one call", least_n(lambda n: sqrt(n) >= 100 * log2(n)))
    record("budget", calls)
    for m in 0, calls // 2, calls:
        fresh = (calls - m) * widest
        most = 2 * m + fresh
        apart = max(Fraction(0), 1 - Fraction(4 * most * fresh, n - most))
        bound = (1 - Fraction(8 * m * m, n)) * apart
        require(bound >= Fraction(4, 5), "the proof's bounds fall short", m=m, bound=float(bound))
        event = partial(_stays_in_pi, n, m, fresh)
        require_rate(f"{m} samples", event, at_least=4 / 5, trials=80, early=True)


def _stays_in_pi(n: int, m: int, fresh: int, rng: Generator) -> bool:
    """Draw m samples, then fresh variables, whose positions are uniform whatever came before."""
    seen = {position for _ in range(m) for position in YES.draw(rng, n)}
    drawn = rng.choice(n, fresh + len(seen), replace=False).tolist()
    return in_pi(chain(seen, islice(filterfalse(seen.__contains__, drawn), fresh)), n)


def _after_samples(n: int, m: int) -> Fraction:
    """The chance that m samples keep pi in Pi: each is in a new group, or repeats a string."""
    ways = [1]  # For each number of groups touched, among the (n/2)**m sequences of samples.
    for _ in range(m):
        before, ways = ways, [0] * (len(ways) + 1)
        for touched, so_far in enumerate(before):
            ways[touched] += so_far * touched
            ways[touched + 1] += so_far * (n // 2 - 4 * touched)
    return Fraction(sum(ways), (n // 2) ** m)


@cache
def _after_query(n: int, guards: int, ones: int, twos: int, fresh: int) -> Fraction:
    """The same for fresh variables, given the guards seen and the groups with one and two seen."""
    if fresh == 0:
        return Fraction(1)
    steps = {
        (guards + 1, ones, twos): n // 2 - guards,
        (guards, ones + 1, twos): n // 2 - 4 * (ones + twos),
        (guards, ones - 1, twos + 1): 3 * ones,
    }
    safe = (ways * _after_query(n, *state, fresh - 1) for state, ways in steps.items() if ways)
    return sum(safe, Fraction(0)) / (n - guards - ones - 2 * twos)


@claim(
    "7.5/chances",
    EXACT,
    scope="$n = 16$ and 24: up to 3 samples; up to 2 seen among 2 guards and 2 groups, and 3 fresh",
    cases=lambda: ({"n": n} for n in (16, 24)),
    part="proof",
    covers=[Side.support],
)
def the_recurrences_match_enumeration(n: int) -> None:
    """The two recurrences that give this lemma's exact chances at large $n$ agree with counting."""
    for m in range(4):
        chance = share(in_pi(chain(*run), n) for run in sample_runs(YES, n, m))
        require(chance == _after_samples(n, m), "they differ on samples", m=m)
    for old in chain(*(combinations(range(n // 2 - 2, n // 2 + 6), size) for size in range(3))):
        count()
        loads = Counter(Counter(p // 4 for p in old if p >= n // 2).values())
        state = sum(p < n // 2 for p in old), loads[1], loads[2]
        chance = share(in_pi(old + new, n) for new in combinations({*range(n)} - {*old}, 3))
        require(chance == _after_query(n, *state, 3), "they differ on a query", T=list(old))


def _require_samples(log_n: int, compare: Callable[[Fraction, Fraction], bool]) -> None:
    for m in range(budget(log_n) + 1):
        count()
        repair(_compare_samples, 2**log_n, m, ge)
        _compare_samples(2**log_n, m, compare)


def _compare_samples(n: int, m: int, compare: Callable[[Fraction, Fraction], bool]) -> None:
    chance, due = _after_samples(n, m), printed.sample_chance(n, m)
    tell(lower_bounds.sample_chance, n, m, chance, due)
    detail = {"m": m, "chance": str(chance), "product": str(due)}
    require(compare(chance, due), "the chance and the product disagree", **detail)
    displayed = due >= (1 - Fraction(8 * m, n)) ** m >= 1 - Fraction(8 * m * m, n)
    require(displayed, "a displayed inequality fails", m=m)


_samples = partial(
    claim,
    engine=EXACT,
    scope="$n = 2^23$ to $2^{log_n}$, every $m$ within the budget",
    bounds={"log_n": (34, 38)},
    cases=up_to(log_n=23),
    part="proof",
    erratum="two-per-group-samples",
)


@_samples("7.5/samples", refuted=True)
def the_product_is_the_chance(log_n: int) -> None:
    r"""The chance that the samples leave $\pi$ in $\Pi$ equals the proof's product."""
    _require_samples(log_n, lambda chance, due: chance == due)


@_samples("7.5/samples-repaired", reading="repaired")
def the_product_is_a_lower_bound(log_n: int) -> None:
    """That chance is at least the product, which is at least $1 - 8 m^2 / n$."""
    _require_samples(log_n, lambda chance, due: chance >= due)


def _require_query(log_n: int, fresh: int, counted: int) -> None:
    """The bound for one query, with `counted` of its own variables added to |T|."""
    n = 2**log_n
    for guards, ones, twos in product(range(2), range(3), range(2)):
        count()
        seen, chance = guards + ones + 2 * twos, _after_query(n, guards, ones, twos, fresh)
        repair(_compare_query, n, seen, fresh, chance, counted=fresh)
        _compare_query(n, seen, fresh, chance, counted)


def _compare_query(n: int, seen: int, fresh: int, chance: Fraction, counted: int) -> None:
    bound = printed.query_bound(n, seen + counted, fresh)
    tell(lower_bounds.query_chance, n, seen, fresh, seen + counted, chance, bound)
    detail = {"seen": seen, "chance of three in a group": str(1 - chance), "bound": str(bound)}
    require(chance >= bound, "the query leaves Pi more often than the bound allows", **detail)


@claim(
    "7.5/query",
    EXACT,
    scope="$n = 2^23$, up to 5 variables seen and {fresh} fresh",
    bounds={"fresh": (5, 8)},
    cases=up_to(fresh=1),
    part="proof",
    refuted=True,
    erratum="two-per-group-query",
)
def one_query_meets_the_bound(fresh: int) -> None:
    r"""A query with $t$ fresh variables keeps $\pi$ in $\Pi$ with chance at least
    $(1 - 4|T| / (n - |T|))^t$, where $T$ holds the variables seen before it."""
    _require_query(23, fresh, counted=0)


@claim(
    "7.5/query-repaired",
    EXACT,
    scope="$n = 2^5$ to $2^{log_n}$, up to 5 variables seen and {fresh} fresh",
    bounds={"fresh": (5, 7), "log_n": (24, 32)},
    cases=up_to(fresh=1, log_n=5),
    reading="repaired",
    part="proof",
    erratum="two-per-group-query",
)
def one_query_meets_the_repaired_bound(fresh: int, log_n: int) -> None:
    """The same bound holds with $|T| + t$ in place of $|T|$."""
    _require_query(log_n, fresh, counted=fresh)


@claim(
    "7.5/arithmetic", PROOF, scope=r"every $n \ge 2$, $m$ and $M$ within the budget", part="proof"
)
def the_two_chances_multiply_to_four_fifths() -> None:
    """With $T$ holding all that is ever seen, each stage fails with chance 1/10 or less."""
    root, log_n, m, big_m, seen = map(real, ["sqrt n", "log n", "m", "M", "T"])
    n, calls = root * root, m + big_m
    assume((root >= 1) & (log_n >= 1) & (m >= 0) & (big_m >= 0) & (100 * log_n * calls <= root))
    assume((seen >= 0) & (seen <= 2 * m + 10 * log_n * big_m))
    show((100 * m <= root) & (10 * seen <= root), "too much is seen")
    require(10 * 8 * m * m <= n, "the samples fail too often")
    require(10 * 4 * seen * seen <= n - seen, "the queries fail too often")
    require(Fraction(9, 10) ** 2 >= Fraction(4, 5), "the product is below 4/5")
