r"""Theorem 1.4: total orderings, both bounds.

The input is a comparison on $n$ elements, which a tester may query on any two of them, and a
distribution on pairs, which it may sample. Samples count as queries. The tester must tell a total
order from a comparison that differs from every total order on a mass of at least $\varepsilon$. It
may be adaptive, and may err on both sides.

Then some such tester makes $O(\sqrt n/\varepsilon)$ queries, up to logarithmic factors. If
$\varepsilon$ is a small enough positive constant, every one makes at least $\Omega(\sqrt n)$
queries.
"""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations

from dlaudit.claims.declare import EXACT, NUMERIC, PROOF, claim, up_to
from dlaudit.claims.section3.theorem_3_1_order_tester import the_order_tester_is_cheap
from dlaudit.distance import order_distance
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.engines.terms import all_of, real

claim(
    "1.4/upper-bound",
    NUMERIC,
    scope=r"$\log n = 2^i$ for $6 \le i \le {doublings}$, $\varepsilon$ down to $2^-900$; paper "
    "constants",
    bounds={"doublings": (11, 14)},
    clauses=["upper bound"],
)(the_order_tester_is_cheap)


# The paper leaves the lower bound to the reader. Cut a random arrangement of the vertices into
# triples, and let D be uniform on the pairs within a triple. In YES the arrangement is the order.
# In NO each triple is a directed triangle instead.
_lower_bound = partial(claim, reading="repaired", part="proof", erratum="order-lower-bound")


def _yes(p: int, q: int) -> bool:
    return p < q


def _no(p: int, q: int) -> bool:
    return (q - p) % 3 == 1 if p // 3 == q // 3 else p < q


def _pairs(triples: int) -> list[tuple[int, int]]:
    return [(p, q) for p, q in permutations(range(3 * triples), 2) if p // 3 == q // 3]


@_lower_bound(
    "1.4/instances",
    EXACT,
    scope="1 to {triples} triples",
    bounds={"triples": (8, 40)},
    cases=up_to(triples=1),
)
def yes_is_an_order_and_no_is_far(triples: int) -> None:
    """YES is a total order, and NO is at distance 1/3 from all of them."""
    sides = ([pair for pair in _pairs(triples) if less(*pair)] for less in (_yes, _no))
    found = [order_distance(edges).distance for edges in sides]
    require(found == [0, Fraction(1, 3)], "a distance is wrong", found=list(map(str, found)))


@_lower_bound(
    "1.4/same-view",
    EXACT,
    scope="1 to {triples} triples; any numbers of samples and other vertices; every arrangement",
    bounds={"triples": (3, 4)},
    cases=up_to(triples=1),
    reaches=["told apart after a second visit"],
)
def yes_and_no_look_alike(triples: int) -> None:
    """Until some triple is visited twice, YES and NO give each view the same probability.

    A visit is a sample, or a query's first use of a vertex. The view has every comparison between
    the vertices seen, so it settles whatever an adaptive tester asks.
    """
    samples = choose(range(triples + 1))
    others = choose(range(triples + 1 - samples))
    views = {revisited: [Counter[object](), Counter[object]()] for revisited in (False, True)}
    for places in _placements(triples, samples, others):
        count()
        revisited = len({p // 3 for p in places}) < samples + others
        for less, seen in zip((_yes, _no), views[revisited], strict=True):
            seen[tuple(less(p, q) for p, q in combinations(places, 2))] += 1
    yes, no = views[False]
    require(len(yes) > 0 and yes == no, "the views differ", samples=samples, others=others)
    reach("told apart after a second visit", views[True][0] != views[True][1])


def _placements(triples: int, samples: int, others: int) -> list[tuple[int, ...]]:
    """The equally likely places of the vertices seen: first the sampled pairs, then the others."""
    found: list[tuple[int, ...]] = [()]
    for visit in [_pairs(triples)] * samples + [[(p,) for p in range(3 * triples)]] * others:
        found = [old + new for old in found for new in visit if set(new).isdisjoint(old)]
    return found


@_lower_bound(
    "1.4/second-visit", PROOF, scope="every $n$ and every number $q$ of queries and samples"
)
def second_visits_are_rare() -> None:
    r"""With $18 q^2 \le n$, some triple is visited twice with chance below 1/3.

    There are at most 2q visits. After h of them, a sample returns to a triple with chance 3h/n, and
    a new vertex with chance u/(u + n - 3h), where u <= 2h vertices of those triples are unseen.
    """
    n, q, h, unseen = real("n"), real("q"), real("h"), real("unseen")
    assume(all_of([q >= 1, 18 * q * q <= n, h >= 0, h < 2 * q, unseen >= 0, unseen <= 2 * h]))
    require(unseen * n <= 3 * h * (unseen + n - 3 * h), "a new vertex returns too often")
    total = 3 * q * (2 * q - 1)  # The sum of 3h for h < 2q.
    require(3 * total < n, "the union bound reaches 1/3")
