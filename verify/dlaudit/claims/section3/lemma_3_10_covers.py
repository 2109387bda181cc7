r"""Lemma 3.10: local cycles that are hard to break make the graph H hard to cover.

Let $D$ be a distribution on the edges of a tournament, let $D^*$ be that of a random end of an edge
from $D$, and let a consistent sketch put the vertices in blocks, as in Lemma 3.4. The bipartite
graph $H$ joins an edge to a vertex if they make a directed triangle within one block. Let
$\varepsilon > 0$, and let every set of edges that meets each directed cycle within a block have
mass at least $\varepsilon/2$.

Then $D(C_1) + D^*(C_2)$ is at least $\varepsilon/2$ for every vertex cover of $H$, where $C_1$ is
the cover's edges of the tournament and $C_2$ its vertices.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

from dlaudit.claims.declare import SMT, claim, up_to
from dlaudit.claims.section3.weighted_tournaments import SCOPE, EdgeSet, Weighted, tournaments
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, boolean, implies, ite, not_, real
from dlaudit.spec.orders import around, is_triangle
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell

_SCOPE = SCOPE + ", every assignment of blocks, every cover"


def _any_cover(g: Weighted) -> tuple[EdgeSet, list[Any], Any]:
    """An unknown vertex cover of H: its edges C1, its vertices C2, and D(C1) + D*(C2)."""
    c1, c2 = g.edge_set("C1"), [boolean(f"{w} in C2") for w in g.vertices]
    for (u, v), w in product(g.weight, g.vertices):
        if is_triangle(lambda *edge: edge in g.weight, u, v, w):
            shared = (g.block[u] == g.block[v]) & (g.block[v] == g.block[w])
            assume(implies(shared, c1[u, v] | c2[w]))
    return c1, c2, g.mass(c1) + sum(ite(c2[w], g.vertex_mass(w), 0) for w in g.vertices)


def _require_light_feedback_set(g: Weighted, removed: EdgeSet, cover_mass: Any) -> None:
    require(g.breaks(removed, g.is_local), "R misses a local cycle")
    require(g.mass(removed) <= cover_mass, "D(R) exceeds D(C1) + D*(C2)")


@claim(
    "3.10/cover-is-heavy",
    SMT,
    scope=_SCOPE,
    bounds={"n": (5, 6)},
    cases=tournaments,
    reaches=["edges only", "vertices only"],
    clauses=["covers are heavy"],
)
def covers_are_heavy(n: int, edges: Sequence[Sequence[int]]) -> None:
    r"""If each feedback edge set for local cycles weighs at least $\varepsilon/2$, so does each
    cover of $H$."""
    g, half = Weighted(n, edges), real("eps/2")
    assume(half > 0)
    for against in g.against_orders():
        assume(g.mass({(u, v): g.block[u] == g.block[v] for u, v in against}) >= half)
    c1, c2, mass = _any_cover(g)
    require(mass >= half, "a cover of H is lighter than eps/2")
    reach("edges only", not_(any_of(c2)))
    reach("vertices only", not_(any_of(c1.values())))


@claim(
    "3.10/triangle",
    SMT,
    scope="cycles of 3 to {length} vertices, in every tournament",
    bounds={"length": (12, 30)},
    cases=up_to(length=3),
    part="proof",
)
def a_cycle_holds_a_triangle(length: int) -> None:
    """Some edge of a cycle forms a directed triangle with some vertex of that cycle."""

    def less(u: int, v: int) -> Any:
        return boolean(f"{u} < {v}") if u < v else not_(less(v, u))

    cycle = around(range(length))
    assume(all_of(less(u, v) for u, v in cycle))
    triples = ((u, v, w) for u, v in cycle for w in range(length) if w not in (u, v))
    require(any_of(less(v, w) & less(w, u) for u, v, w in triples), "there is no such triangle")


@claim(
    "3.10/all-incident-edges",
    SMT,
    scope=_SCOPE,
    bounds={"n": (4, 4)},
    cases=tournaments,
    part="proof",
    refuted=True,
    erratum="order-cover-factor",
)
def all_incident_edges_are_light(n: int, edges: Sequence[Sequence[int]]) -> None:
    """$C_1$ with every edge at a vertex of $C_2$ is a feedback edge set no heavier than the
    cover."""
    g = Weighted(n, edges)
    assume(any_of(map(g.is_local, g.cycles())))
    c1, c2, mass = _any_cover(g)
    removed = {(u, v): c1[u, v] | c2[u] | c2[v] for u, v in c1}
    tell(orders.feedback_set, g.weight, g.block, c1, c2, removed)
    repair(the_lighter_side_is_enough, n, edges)
    _require_light_feedback_set(g, removed, mass)


@claim(
    "3.10/lighter-side",
    SMT,
    scope=_SCOPE,
    bounds={"n": (4, 5)},
    cases=tournaments,
    reading="repaired",
    part="proof",
    erratum="order-cover-factor",
)
def the_lighter_side_is_enough(n: int, edges: Sequence[Sequence[int]]) -> None:
    """The same holds if each vertex of $C_2$ gives only the lighter of its in-edges and
    out-edges."""
    g = Weighted(n, edges)
    c1, c2, mass = _any_cover(g)
    out = [g.mass({edge: edge[0] == w for edge in c1}) <= g.vertex_mass(w) for w in g.vertices]
    removed = {(u, v): c1[u, v] | (c2[u] & out[u]) | (c2[v] & not_(out[v])) for u, v in c1}
    tell(orders.feedback_set, g.weight, g.block, c1, c2, removed)
    _require_light_feedback_set(g, removed, mass)
