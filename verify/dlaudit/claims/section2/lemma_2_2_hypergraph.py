r"""Lemma 2.2: one sample holds an edge of a hypergraph whose covers are all heavy.

Take a hypergraph on a set $V$ of vertices, each of whose edges has $k$ vertices. Let $\mu$ be a
distribution on $V$ and one spare point, under which every set of vertices that meets all edges has
mass at least $\varepsilon > 0$. Let $S$ be $m$ independent draws from $\mu$, where $m$ is at least
$10 k^2 |V|^{(k-1)/k} / \varepsilon$.

Then with probability at least 0.99, $S$ holds every vertex of some edge.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import combinations, compress
from math import ceil
from typing import Any

import numpy as np
from numpy.random import Generator

from dlaudit.claims.declare import EXACT, PROOF, SMT, TRIALS, claim, up_to
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.engines.terms import all_of, any_of, boolean, implies, ite, not_, real
from dlaudit.engines.trials import require_rate
from dlaudit.harness.distributions import sampler, shaped
from dlaudit.harness.exact_chances import drawn_set, no_full_row
from dltest.bits import union, unit


@claim(
    "2.2/disjoint-edges",
    TRIALS,
    scope=r"{edges} disjoint edges of size $k \le {k}$, uniform and Zipf weights, the least $m$",
    bounds={"k": (4, 5), "edges": (300, 5000)},
    legal={"edges": (1, 10**6)},
    cases=up_to(k=2),
    clauses=["an edge is sampled"],
)
def a_sample_holds_an_edge(k: int, edges: int) -> None:
    """A sample of the stated size holds a whole edge with probability at least 0.99."""

    def holds(drawn: Callable[..., Any], m: int, rng: Generator) -> bool:
        return any(rows.all(axis=1).any() for rows in drawn(rng, m))

    for shape in "uniform", "zipf":
        lightest = shaped(shape, edges, 1 / (2 * k))  # A lightest cover has one vertex of each.
        mu = np.repeat(lightest, k).reshape(edges, k)
        m = ceil(10 * k**2 * mu.size ** ((k - 1) / k) / lightest.sum())
        event = partial(holds, sampler(mu), m)
        require_rate(f"k = {k}, {shape}", event, at_least=0.99, trials=1200)


@claim(
    "2.2/cover",
    SMT,
    scope=r"every $k$-uniform hypergraph on up to {vertices} vertices, $k \le {k}$, all real "
    "weights",
    bounds={"k": (4, 5), "vertices": (6, 7)},
    cases=up_to(k=1, vertices=4),
    part="proof",
    reaches=["a slack vertex"],
)
def tight_vertices_are_a_light_cover(k: int, vertices: int) -> None:
    """The tight vertices of a best matching are a cover of at most $k$ times its weight.

    Also, a change of the matching that keeps each vertex's load keeps its weight.
    """
    mu = [real(f"mu{v}") for v in range(vertices)]
    edges = {e: boolean(f"edge {e}") for e in combinations(range(vertices), k)}
    flow, change = ({e: real(f"{name} {e}") for e in edges} for name in ("lambda", "change"))
    load = [sum(x for e, x in flow.items() if v in e) for v in range(vertices)]
    assume(all_of((x >= 0) & (edges[e] | (x == 0)) for e, x in flow.items()))
    assume(all_of(x <= cap for x, cap in zip(load, mu, strict=True)) & (sum(mu) <= 1))
    assume(not_(any_of(edges[e] & all_of(load[v] < mu[v] for v in e) for e in edges)))
    tight, weight = [x == cap for x, cap in zip(load, mu, strict=True)], sum(flow.values())
    require(all_of(implies(edges[e], any_of(tight[v] for v in e)) for e in edges), "no cover")
    cover = sum(ite(is_tight, cap, 0) for is_tight, cap in zip(tight, mu, strict=True))
    require(cover <= k * weight, "the cover is too heavy")
    require(k * weight <= 1, "row n + 1 has negative mass")
    assume(all_of(sum(x for e, x in change.items() if v in e) == 0 for v in range(vertices)))
    require(sum(change.values()) == 0, "thinning the matching changes its weight")
    reach("a slack vertex", not_(tight[0]) & (weight > 0))


@claim(
    "2.2/coupling",
    EXACT,
    scope=r"4 vertices, $k \le 3$, every matching with weights 0 to {weight}, $m = k$ and $k + 3$",
    bounds={"weight": (2, 3)},
    cases=lambda weight: ({"k": k, "weight": weight} for k in (1, 2, 3)),
    part="proof",
    reaches=["overlapping edges"],
)
def an_edge_is_likelier_than_a_full_row(k: int, weight: int) -> None:
    """A sample holds an edge at least as often as it fills a row built from the matching."""
    chosen = {union(map(unit, e)): choose(range(weight + 1)) for e in combinations(range(4), k)}
    flow, total = {e: w for e, w in chosen.items() if w}, k * sum(chosen.values()) + 1
    mu = [sum(w for e, w in flow.items() if e >> v & 1) for v in range(4)]
    edgeless = [all(e & ~subset for e in flow) for subset in range(2**4)]
    reach("overlapping edges", any(a & b for a, b in combinations(flow, 2)))
    for m in k, k + 3:
        miss = Fraction(sum(compress(drawn_set(mu, total, m), edgeless)), total**m)
        rows = no_full_row(flow.values(), total, k, m)
        require(miss <= rows, "an edge is rarer", weights=list(chosen.values()), m=m)


@claim("2.2/sample-size", PROOF, scope=r"every $k$, $|V|$, $\varepsilon$ and $m$", part="proof")
def the_hypothesis_is_that_of_6_5() -> None:
    r"""The stated $m$ is enough for Lemma 6.5 on at most $|V|$ rows of total mass $\varepsilon / k$
    or more."""
    k, m, share, weight = map(real, ["k", "m", "eps / k", "weight of the matching"])
    rows, vertices = real("n^((k-1)/k)"), real("V^((k-1)/k)")
    assume((k >= 1) & (m >= 0) & (share > 0) & (rows >= 1) & (rows <= vertices))
    assume((m * share >= 10 * k * vertices) & (weight >= share))
    require(m * weight >= 10 * k * rows, "m is too small for Lemma 6.5")
