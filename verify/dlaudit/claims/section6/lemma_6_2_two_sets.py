r"""Lemma 6.2: two samples from one distribution share a point.

Let $D$ be a distribution on the points 1 to $n + 1$, and let $\varepsilon$ be the mass of $[n]$,
the first $n$ of them. Let $S$ and $S'$ be $m$ and $m'$ independent draws from $D$, where $m m'$ is
at least $100 n / \varepsilon^2$, and both $m$ and $m'$ are at least $200 / \varepsilon$.

Then with probability at least 0.99, some point of $[n]$ is in both $S$ and $S'$.
"""

from fractions import Fraction
from functools import partial
from math import ceil, sqrt
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, TRIALS, claim, up_to
from dlaudit.engines.assertions import assume, count, reach, require, show
from dlaudit.engines.intervals import at_most, exp
from dlaudit.engines.terms import ite, real
from dlaudit.engines.trials import require_rate
from dlaudit.harness.distributions import SHAPES, sampler, shaped
from dlaudit.harness.exact_chances import no_match, profiles


@claim(
    "6.2/small",
    EXACT,
    scope=r"$n \le {n}$ points of weight 1 to {weight}, $\varepsilon = 1$, 1/2 and 1/10, the "
    "least $m$, $m'$",
    bounds={"n": (3, 5), "weight": (3, 4)},
    legal={"weight": (1, 1000)},
    cases=up_to(n=1),
    clauses=["the samples meet"],
)
def small_samples_meet(n: int, weight: int) -> None:
    """Samples of the stated sizes miss each other on $[n]$ with probability at most 0.01."""
    for p, total in profiles(n, weight):
        for sizes in set(least_sizes(n, sum(p) / total, floor=200).values()):
            count()
            rare = no_match(p, total, *sizes) <= Fraction(1, 100)
            require(rare, "they miss too often", p=[*p], total=total, m=[*sizes])


@claim(
    "6.2/large",
    TRIALS,
    scope=r"$n = {n}$, $\varepsilon = 1/4$, three shapes of distribution, the least $m$ and $m'$ "
    "split three ways",
    bounds={"n": (1000, 20_000)},
    legal={"n": (1, 10**6)},
    cases=lambda n: ({"n": n, "shape": shape} for shape in SHAPES),
    clauses=["the samples meet"],
)
def large_samples_meet(n: int, shape: str) -> None:
    """Samples of the stated sizes share a point of $[n]$ with probability at least 0.99."""
    p = shaped(shape, n, 1 / 4)
    require_meeting(shape, p, p, least_sizes(n, 1 / 4, floor=200))


def least_sizes(n: int, eps: float, floor: int) -> dict[str, tuple[int, int]]:
    """Extreme sizes with m m' >= 100 n / eps**2 and both at least `floor` / eps."""
    product, short = 100 * n / eps**2, ceil(floor / eps)
    even, long = max(short, ceil(sqrt(product))), max(short, ceil(product / short))
    return {"even": (even, even), "short first": (short, long), "short second": (long, short)}


def require_meeting(shape: str, mu: Any, nu: Any, splits: dict[str, tuple[int, int]]) -> None:
    """With probability 0.99, samples of each two sizes from two tables of masses share a row."""
    from_mu, from_nu = sampler(mu), sampler(nu)

    def meet(m: int, m2: int, rng: Generator) -> bool:
        return any((a & b).any() for a, b in zip(from_mu(rng, m), from_nu(rng, m2), strict=True))

    for split, sizes in splits.items():
        require_rate(f"{shape}, {split}", partial(meet, *sizes), at_least=0.99, trials=1200)


@claim(
    "6.2/exponents",
    PROOF,
    scope=r"every $n$, $\varepsilon$, $m$ and $m'$",
    part="proof",
    reaches=["few points", "many points"],
)
def both_exponents_reach_25_quarters() -> None:
    """Heavy points hold half the mass, and both exponents of the proof are 25/4 or more."""
    # The lemma's m and m' are scaled by eps here, and masses by 1 / eps.
    n, m, m2, p, light, lights = map(real, ["n", "m", "m'", "p", "light mass", "light points"])
    assume((n >= 1) & (m * m2 >= 100 * n) & (m >= 200) & (m2 >= 200) & (2 * n * p == 1))
    assume((lights >= 0) & (lights <= n) & (light <= lights * p))
    # cvc5 does not find these two products by itself.
    show((p * (m * m2 - 100 * n) >= 0) & (p * (n - lights) >= 0), "a product is negative")
    require(2 * light <= 1, "the light points hold more than half")
    heavy, few = Fraction(1, 2), p * m >= 2
    require(heavy / 16 * m >= Fraction(25, 4), "the first exponent is too small")
    covered = ite(few, heavy / 2, heavy / 4 * p * m)
    require(covered * m2 >= Fraction(25, 4), "the second exponent is too small")
    reach("few points", few & (n == 1) & (m == 200) & (m2 == 200))
    reach("many points", (p * m < 2) & (n == 400) & (m == 200) & (m2 == 200))


@claim("6.2/constants", EXACT, scope="intervals; no parameter", part="proof")
def each_failure_is_rare() -> None:
    """An exponent of 25/4 gives a probability of at most 1/500."""
    require(at_most(exp(-Fraction(25, 4)), Fraction(1, 500)), "it is above 1/500")
