r"""Lemma 3.3: Sketch for orders, which is Algorithm 1. Its contract is in `spec/order_sketch.py`.

Let $D$ be a distribution on the pairs of vertices of a tournament on $n$ vertices, let $D^*$ be
that of a random end of a pair from $D$, and let $\varepsilon > 0$. A consistent sketch is a tuple
of distinct vertices, each less than the next. Its gaps are the vertices strictly between two
neighbours, or beyond either end.

Then Sketch makes $O(\sqrt n/\varepsilon)$ queries, up to logarithmic factors, and it rejects or
returns a consistent sketch. On a total order it never rejects, and with probability at least
$1 - o(1)$ as $n$ grows, every gap has mass below $100 \varepsilon \log(n)/\sqrt n$ under $D^*$.
"""

from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from math import ceil, log2, sqrt
from typing import Any

import numpy as np

from dlaudit.claims.declare import EXACT, SMT, TRIALS, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, count, reach, record, require
from dlaudit.engines.intervals import at_most, power
from dlaudit.engines.terms import all_of, any_of, boolean, implies, real
from dlaudit.engines.trials import generator, require_rate
from dlaudit.harness.chernoff import lower_tail
from dlaudit.harness.large import WIDE, shuffled
from dlaudit.harness.large_orders import Ranking, streaming
from dlaudit.harness.tournaments import Tournament
from dlaudit.replacing import is_shipped
from dlaudit.spec.contract import ALL
from dlaudit.spec.order_sketch import ORDER_SKETCH
from dlaudit.spec.orders import TOTAL_ORDERS
from dltest.constants import PAPER
from dltest.ordering.sketch import Less, build_order_sketch, merge_sort


@claim(
    "3.3/sorts",
    EXACT,
    scope="every total order, any $n$; up to {k} sampled vertices, one of them repeated",
    bounds={"k": (6, 8)},
    cases=up_to(k=1),
    covers=[build_order_sketch],
    clauses=["total orders", "query bound"],
)
def sketch_sorts_a_total_order(k: int) -> None:
    r"""On a total order Sketch returns its sample in order, within $k(1 + \log k)$ comparisons."""
    less = Tournament(combinations(choose(_orders(k)), 2))
    less.run(ORDER_SKETCH, build_order_sketch, known=TOTAL_ORDERS, vertices=[*range(k), 0])


@cache
def _orders(k: int) -> list[tuple[int, ...]]:
    return list(permutations(range(k)))


@claim(
    "3.3/consistent",
    EXACT,
    scope="every tournament, and for our code every relation; any $n$; up to {k} sampled vertices",
    bounds={"k": (5, 7)},
    cases=up_to(k=1),
    reaches=["rejects", "returns a sketch"],
    covers=[build_order_sketch],
    clauses=["any tournament"],
)
def sketch_rejects_or_is_consistent(k: int) -> None:
    """Whatever the comparisons say, Sketch rejects or returns a consistent sketch of its sample."""
    any_relation = cache(lambda u, v: choose([False, True]))
    less: Less = any_relation if is_shipped(build_order_sketch) else Tournament()
    sketch = build_order_sketch(less, range(k))
    reach("rejects" if sketch is None else "returns a sketch")
    ORDER_SKETCH.judge(less, range(k), sketch)


@claim(
    "3.3/intervals",
    SMT,
    scope=r"$n \le {n}$; every distribution, threshold and sample",
    bounds={"n": (8, 14)},
    cases=up_to(n=1),
    part="proof",
)
def hitting_the_intervals_leaves_light_gaps(n: int) -> None:
    """A sample that meets each shortest heavy interval leaves no heavy gap."""
    weight, heavy = [real(f"weight{i}") for i in range(n)], real("threshold")
    drawn = [boolean(f"drawn{i}") for i in range(n)]
    spans = [slice(i, j + 1) for i, j in combinations_with_replacement(range(n), 2)]
    assume(all_of([heavy > 0, *(w >= 0 for w in weight)]))
    for span in spans:
        shortest = (sum(weight[span]) >= heavy) & (sum(weight[span][:-1]) < heavy)
        assume(implies(shortest, any_of(drawn[span])))
    light = all_of(any_of(drawn[span]) | (sum(weight[span]) < heavy) for span in spans)
    require(light, "a gap of the sketch is heavy")


@claim(
    "3.3/missed-interval",
    EXACT,
    scope=r"$n = 2^k$ for $k \le {k}$, $\varepsilon = 2^-j$ for $j \le 12$; paper constants; "
    "interval arithmetic",
    bounds={"k": (40, 300)},
    legal={"k": (1, 10**4)},
    part="proof",
)
def an_interval_is_rarely_missed(k: int) -> None:
    r"""The sample misses an interval of mass $100 \varepsilon \log(n)/\sqrt n$ with chance at most
    $n^{-100}$."""
    log_n, j = choose(list(product(range(1, k + 1), range(13))))
    n, eps = 2**log_n, 2.0**-j
    mass = heavy_gap(log_n, eps)
    assume(not at_most(1, mass))
    missed = lower_tail(mass * PAPER.order_sketch(n, eps), 0)
    require(at_most(missed, power(n, -100)), "the bound fails", log_n=log_n, eps=eps)


def heavy_gap(log_n: int, eps: float) -> Any:
    """The bound of Lemma 3.3 on the mass of a gap, as an interval."""
    return power(2, -log_n / 2) * 100 * eps * log_n


@claim(
    "3.3/light-gaps",
    TRIALS,
    scope=r"$n = {n}$, $\varepsilon = 1/4$, $\sqrt n/\varepsilon$ samples; uniform and Zipf "
    "vertices; 2 in place of 100",
    bounds={"n": (1024, 65536)},
    legal={"n": (64, 2**24)},
    cases=lambda n: ({"n": n, "skew": skew} for skew in (0, 1)),
    covers=[build_order_sketch],
    clauses=["light gaps"],
)
def gaps_are_light(n: int, skew: int) -> None:
    r"""With probability at least 0.9, every gap of the sketch has mass below
    $2 \varepsilon \log(n)/\sqrt n$.

    That implies the lemma's bound, which is 50 times larger and exceeds 1 at this n.
    """
    eps, weight = 0.25, 1 / np.arange(1, n + 1) ** skew
    weight /= weight.sum()
    below, bound = np.concatenate([[0], np.cumsum(weight)]), 2 * eps * log2(n) / sqrt(n)
    assume(bound < 1)
    first = next(k for k in range(3, 100) if 100 * eps * k < sqrt(2**k))
    record("least log n at which the printed bound is below 1, for eps = 1/4", first)

    def light(rng: np.random.Generator) -> bool:
        sample = rng.choice(n, size=ceil(sqrt(n) / eps), p=weight).tolist()
        ends = [-1, *(build_order_sketch(int.__lt__, sample) or ()), n]
        return all(below[v] - below[u + 1] < bound for u, v in pairwise(ends))

    require_rate(f"light gaps, skew {skew}", light, at_least=0.9, trials=200)


@fidelity(
    "3.3/large",
    EXACT,
    scope="one seeded order with names past $2^64$; {vertices} vertices among {samples} samples",
    bounds={"vertices": (10_100, 2**17), "samples": (WIDE, 2**19)},
    legal={"vertices": (3, 2**20), "samples": (1, 2**22)},
    covers=[build_order_sketch, merge_sort],
)
def a_large_sample_is_sorted(vertices: int, samples: int) -> None:
    """Sketch sorts a large sample whose last vertex is new, and checks every two neighbours."""
    rng = generator("order")
    less = Ranking(rng, vertices)
    *others, last = shuffled(rng, less.names)
    count()
    sample = [*others, *others[:1] * (samples - vertices), last]
    ORDER_SKETCH.run(streaming(build_order_sketch), less, sample, known=TOTAL_ORDERS)

    def tied(u: int, v: int) -> bool:
        return u < v and (u, v) != (vertices - 2, vertices - 1)

    # A sorted sample is quick to sort. Its two greatest vertices are each not below the other.
    if is_shipped(build_order_sketch):  # No lemma speaks of a tie.
        count()
        ORDER_SKETCH.run(build_order_sketch, tied, range(vertices), known=ALL)
