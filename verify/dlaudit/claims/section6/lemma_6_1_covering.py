r"""Lemma 6.1: a sample covers much of a set whose points are all heavy.

Let $\varepsilon$ and $p$ be positive. Under a distribution $D$, let a set $T$ have mass at least
$\varepsilon$, and each of its points mass at least $p$. Let $S$ be the set of $m$ independent draws
from $D$.

Then with probability at most $\exp(-\varepsilon m / 16)$, the points of $T$ that are in $S$ have a
mass of at most $\min(\varepsilon p m / 4, \varepsilon / 2)$.
"""

from fractions import Fraction
from math import floor

from dlaudit.claims.declare import EXACT, PROOF, claim, up_to
from dlaudit.engines.assertions import assume, count, reach, require
from dlaudit.engines.intervals import at_most, exp
from dlaudit.engines.terms import implies, ite, real
from dlaudit.harness.exact_chances import binomial_at_most, drawn_set, profiles, subset_weights


@claim(
    "6.1/tail",
    EXACT,
    scope=r"up to {points} points of weight 1 to {weight}, $\varepsilon = 1$, 1/2 and 1/10, "
    r"$m \le {m}$",
    bounds={"points": (4, 5), "weight": (3, 4), "m": (30, 60)},
    legal={"weight": (1, 1000)},
    cases=up_to(points=1),
    clauses=["tail bound"],
)
def little_is_rarely_covered(points: int, weight: int, m: int) -> None:
    r"""The mass covered exceeds $\min(\varepsilon p m / 4, \varepsilon / 2)$, but with probability
    at most $\exp(-\varepsilon m / 16)$."""
    require_tail(points, weight, m, stop=Fraction(1, 2))


def require_tail(points: int, weight: int, m: int, stop: Fraction) -> None:
    """Lemma 6.1 with a proof that stops counting at a mass of `stop` * eps. The paper's is 1/2."""
    for weights, total in profiles(points, weight):
        eps, covered = Fraction(sum(weights), total), subset_weights(weights)
        unseen = (1 - stop) * eps  # The least mass of T that is not yet drawn, until it stops.
        per_draw, most = unseen * min(weights) / 2, floor(stop * eps * total)
        for draws in range(1, m + 1):
            count()
            little = min(floor(per_draw * draws), most)
            law = zip(covered, drawn_set(weights, total, draws), strict=True)
            chance = Fraction(sum(ways for seen, ways in law if seen <= little), total**draws)
            rare = at_most(chance, exp(-unseen * draws / 8))
            require(rare, "too little is covered too often", T=[*weights], total=total, m=draws)


@claim(
    "6.1/increments",
    PROOF,
    scope="one draw, at any point of any run",
    part="proof",
    reaches=["stopped", "counting"],
)
def the_sum_tracks_the_mass() -> None:
    r"""$Y_j$ is $p$ or more with chance at least $\varepsilon / 2$, and their sum is the mass
    covered until $\varepsilon / 2$."""
    eps, p, whole, covered, total, new = map(real, ["eps", "p", "T", "covered", "sum", "new"])
    assume((p > 0) & (p <= 1) & (eps > 0) & (eps <= whole) & (whole <= 1) & (covered >= 0))
    assume(((new == 0) | (new >= p)) & (covered + new <= whole))
    assume(implies(2 * covered <= eps, total == covered))
    stopped = 2 * (whole - covered) < eps
    y = ite(stopped, 1, new)
    require(implies(stopped | (new > 0), y >= p), "a new point adds less than p")
    require(2 * ite(stopped, 1, whole - covered) >= eps, "Y_j is rarely p or more")
    tracks = implies(2 * (covered + new) <= eps, total + y == covered + new)
    require(tracks, "the sum is not the mass covered")
    reach("stopped", stopped)
    reach("counting", (y == new) & (new > 0) & (2 * (covered + new) <= eps))


@claim(
    "6.1/chernoff",
    EXACT,
    scope=r"$\varepsilon$ from 1/10 to 1 in tenths, $m \le {m}$",
    bounds={"m": (120, 400)},
    part="proof",
)
def the_binomial_tail_is_small(m: int) -> None:
    r"""Of $m$ trials of chance $\varepsilon / 2$, $\varepsilon m / 4$ or fewer succeed with chance
    at most $\exp(-\varepsilon m / 16)$."""
    for eps in (Fraction(tenths, 10) for tenths in range(1, 11)):
        for trials in range(1, m + 1):
            count()
            tail = binomial_at_most(trials, eps / 2, eps * trials / 4)
            bound = exp(-eps * trials / 16)
            require(at_most(tail, bound), "the tail is too heavy", eps=str(eps), m=trials)
