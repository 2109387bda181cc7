r"""Corollary 3.8: one kind of cycle is heavy.

Let a tournament be $\varepsilon$-far from total orders under a distribution $D$ on its edges, and
let a consistent sketch put its vertices in blocks, as in Lemma 3.4. An edge is long if it goes to
an earlier block. A directed cycle is long if it has a long edge, and otherwise local.

Then every set of edges that meets each long cycle has mass at least $\varepsilon/2$, or every set
that meets each local cycle has mass at least $\varepsilon/2$.
"""

from collections.abc import Sequence

from dlaudit.claims.declare import SMT, claim, up_to
from dlaudit.claims.section3.weighted_tournaments import SCOPE, Weighted, far_by, tournaments
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, integer, not_
from dlaudit.spec.orders import around, is_long


@claim(
    "3.8/one-kind-is-heavy",
    SMT,
    scope=SCOPE + ", every assignment of blocks",
    bounds={"n": (4, 5)},
    cases=tournaments,
    reaches=["long cycles are light", "local cycles are light"],
    clauses=["one kind is heavy"],
)
def one_kind_of_cycle_is_heavy(n: int, edges: Sequence[Sequence[int]]) -> None:
    r"""Feedback edge sets for the long and for the local cycles are not both lighter than
    $\varepsilon/2$."""
    g = Weighted(n, edges)
    eps, long, local = far_by(g), g.edge_set("R_long"), g.edge_set("R_local")
    assume(all_of([g.breaks(long, g.is_long), g.breaks(local, g.is_local)]))
    light = 2 * g.mass(long) < eps, 2 * g.mass(local) < eps
    require(not_(all_of(light)), "both kinds of cycle have a light feedback edge set")
    reach("long cycles are light", light[0])
    reach("local cycles are light", light[1])


@claim(
    "3.8/local-is-one-block",
    SMT,
    scope="cycles of 3 to {length} vertices, any block numbers",
    bounds={"length": (16, 64)},
    cases=up_to(length=3),
    part="proof",
)
def a_local_cycle_lies_in_one_block(length: int) -> None:
    """A cycle has no long edge exactly when all its vertices share a block."""
    block = [integer(f"block({u})") for u in range(length)]
    long = any_of(is_long(block[u], block[v]) for u, v in around(range(length)))
    shared = all_of(b == block[0] for b in block)
    require(long != shared, "a cycle is both long and in one block, or neither")
