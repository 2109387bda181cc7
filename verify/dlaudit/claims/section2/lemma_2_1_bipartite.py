r"""Lemma 2.1: two samples span an edge of a bipartite graph whose covers are all heavy.

Take a bipartite graph, and call the set of its left vertices $U$ and that of its right vertices
$V$. Let $\mu$ be a distribution on $U$ and one spare point, and $\nu$ one on $V$ and a spare point.
Let $\varepsilon > 0$, and let $\mu(C \cap U) + \nu(C \cap V)$ be at least $\varepsilon$ for every
vertex cover $C$, which is a set of vertices that meets every edge. Let $S$ be $m$ independent draws
from $\mu$, and $S'$ be $m'$ from $\nu$, where $m m'$ is at least $100 |U| / \varepsilon^2$, and
both $m$ and $m'$ are at least $100 / \varepsilon$.

Then with probability at least 0.99, an edge joins a vertex of $S$ to a vertex of $S'$.
"""

from fractions import Fraction
from itertools import product
from operator import sub

import numpy as np

from dlaudit.claims.declare import EXACT, SMT, TRIALS, claim, up_to
from dlaudit.claims.section6.lemma_6_1_covering import require_tail
from dlaudit.claims.section6.lemma_6_2_two_sets import least_sizes, require_meeting
from dlaudit.engines.assertions import assume, choose, reach, record, require
from dlaudit.engines.intervals import at_most, exp
from dlaudit.engines.terms import all_of, boolean, implies, integer, ite, not_, real
from dlaudit.harness.distributions import SHAPES, shaped
from dlaudit.harness.exact_chances import Edges, no_edge, no_match, subset_weights
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell


@claim(
    "2.1/stars",
    TRIALS,
    scope=r"{n} stars of 3 leaves, three shapes of $\mu$, uniform $\nu$, three least pairs $m$, "
    "$m'$",
    bounds={"n": (400, 8000)},
    legal={"n": (1, 10**6)},
    cases=lambda n: ({"n": n, "shape": shape} for shape in SHAPES),
    clauses=["an edge is sampled"],
)
def samples_span_an_edge(n: int, shape: str) -> None:
    """Samples of the stated sizes hold both ends of an edge with probability at least 0.99."""
    mu, nu = shaped(shape, n, 1 / 4), shaped("uniform", 3 * n, 1 / 4).reshape(n, 3)
    eps = float(np.minimum(mu, nu.sum(axis=1)).sum())  # A cover has each centre or its leaves.
    require_meeting(shape, mu.reshape(n, 1), nu, least_sizes(n, eps, floor=100))


@claim(
    "2.1/cover",
    SMT,
    scope="every bipartite graph with up to {side} vertices a side, all real weights",
    bounds={"side": (4, 5)},
    cases=up_to(side=1),
    part="proof",
    reaches=["both sides in the cover"],
)
def a_best_matching_weighs_as_much_as_a_cover(side: int) -> None:
    """A fractional matching that has no augmenting path weighs exactly as much as some cover."""
    ends = range(side)
    mu, nu = ([real(f"{name}{i}") for i in ends] for name in ("mu", "nu"))
    left, right = ([boolean(f"reached {name}{i}") for i in ends] for name in "uv")
    edge = {(u, v): boolean(f"edge {u} {v}") for u, v in product(ends, ends)}
    flow = {(u, v): real(f"lambda {u} {v}") for u, v in edge}
    for (u, v), x in flow.items():
        assume((x >= 0) & (edge[u, v] | (x == 0)))
        assume(implies(left[u] & edge[u, v], right[v]) & implies(right[v] & (x > 0), left[u]))
    for i in ends:  # Paths start at each slack vertex of U, and reach no slack vertex of V.
        out, into = sum(flow[i, v] for v in ends), sum(flow[u, i] for u in ends)
        assume((out <= mu[i]) & implies(out < mu[i], left[i]))
        assume((into <= nu[i]) & implies(into < nu[i], not_(right[i])))
    require(all_of(implies(e, not_(left[u]) | right[v]) for (u, v), e in edge.items()), "no cover")
    weight = sum(ite(left[i], 0, mu[i]) + ite(right[i], nu[i], 0) for i in ends)
    require(weight == sum(flow.values()), "the cover and the matching differ in weight")
    reach("both sides in the cover", not_(left[0]) & right[0] & (mu[0] > 0) & (nu[0] > 0))


@claim(
    "2.1/coupling",
    EXACT,
    scope="every graph on 2 vertices on one side and up to {side} on the other, weights 1 to "
    "{weight}, $m = 3$, $m' = 2$",
    bounds={"side": (3, 3), "weight": (2, 3)},
    cases=up_to(side=1),
    part="proof",
)
def an_edge_is_likelier_than_a_shared_birthday(side: int, weight: int) -> None:
    """The best matching is as heavy as the lightest cover, and its birthdays meet no more often."""
    edges = [edge for edge in product(range(2), range(side)) if choose([False, True])]
    mu, nu = ([choose(range(1, weight + 1)) for _ in range(size)] for size in (2, side))
    p, total = _best_load(edges, mu, nu), max(3, side) * weight
    covers = (  # Some of U, and the neighbours of the rest.
        in_u + sum(nu[v] for v in {v for u, v in edges if not subset >> u & 1})
        for subset, in_u in enumerate(subset_weights(mu))
    )
    graph = {"edges": [list(edge) for edge in edges], "mu": mu, "nu": nu}
    require(sum(p) == min(covers), "the matching is not as heavy as the lightest cover", **graph)
    likelier = no_edge(mu, nu, total, edges, 3, 2) <= no_match(p, total, 3, 2)
    require(likelier, "an edge is rarer", **graph)


def _best_load(edges: Edges, mu: list[int], nu: list[int]) -> list[int]:
    """The load on U of a heaviest matching in whole numbers, from trying them all."""

    def less(weights: list[int], i: int, x: int) -> list[int]:
        return [*weights[:i], weights[i] - x, *weights[i + 1 :]]

    spare = [(mu, nu)]  # What each matching on the edges so far leaves of the two sides.
    for u, v in edges:
        spare = [
            (less(a, u, x), less(b, v, x)) for a, b in spare for x in range(min(a[u], b[v]) + 1)
        ]
    return list(map(sub, mu, min((a for a, _ in spare), key=sum)))


@claim(
    "2.1/sample-size",
    SMT,
    scope=r"$\varepsilon = 1$, every $|U|$, $m$ and $m'$",
    part="proof",
    refuted=True,
    erratum="birthday-sample-size",
)
def the_hypotheses_are_those_of_6_2() -> None:
    """Sizes that Lemma 2.1 allows meet the hypothesis of Lemma 6.2, which its proof invokes."""
    n, m, m2 = map(integer, ["vertices in U", "m", "m'"])
    assume((n >= 1) & (m * m2 >= 100 * n) & (m >= 100) & (m2 >= 100))
    tell(orders.birthday_failures, (n, m, m2), 200, Fraction(1, 2), _failures(Fraction(1, 2)))
    repair(_the_repaired_lemma_applies, n, m, m2)
    require((m >= 200) & (m2 >= 200), "a sample is smaller than the 200 / eps of Lemma 6.2")


def _the_repaired_lemma_applies(n: int, m: int, m2: int) -> None:
    tell(orders.birthday_failures, (n, m, m2), 100, Fraction(1, 8), _failures(Fraction(1, 8)))
    stopping_earlier_needs_fewer_samples(points=1, m=30)


def _failures(stop: Fraction) -> tuple[Fraction, Fraction]:
    """With 100 / eps draws, the two failures in the proof of Lemma 6.2 have chance exp(-these)."""
    heavy = Fraction(1, 2)
    return (1 - stop) * heavy * 100 / 8, min((1 - stop) * heavy * 100 / 4, stop * heavy * 100)


@claim(
    "2.1/sample-size-repaired",
    EXACT,
    scope="intervals for every size; the variant of 6.1 exactly on up to {points} points, "
    r"$m \le {m}$",
    bounds={"points": (3, 5), "m": (30, 60)},
    cases=up_to(points=1),
    reading="repaired",
    part="proof",
    erratum="birthday-sample-size",
)
def stopping_earlier_needs_fewer_samples(points: int, m: int) -> None:
    r"""If Lemma 6.1 stops at $\varepsilon / 8$ and not $\varepsilon / 2$, Lemma 6.2 holds with
    $100 / \varepsilon$ samples."""
    stop = Fraction(1, 8)
    require_tail(points, 3, m, stop)
    first, second = _failures(stop)
    failure = exp(-first) + exp(-second)
    record("failure probability", round(float(failure.upper()), 5))
    require(at_most(failure, Fraction(1, 100)), "the two failures add up to more than 0.01")
