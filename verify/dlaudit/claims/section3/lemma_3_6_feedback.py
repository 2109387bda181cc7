r"""Lemma 3.6: distance and feedback edge sets.

Let $D$ be a distribution on the edges of a tournament that is $\varepsilon$-far from total orders:
it disagrees with each of them on a mass of at least $\varepsilon$. Let $R$ be a feedback edge set,
which is a set of edges that meets every directed cycle.

Then its mass $D(R)$ is at least $\varepsilon$.
"""

from collections.abc import Sequence

from dlaudit.claims.declare import SMT, claim
from dlaudit.claims.section3.weighted_tournaments import SCOPE, Weighted, far_by, tournaments
from dlaudit.engines.assertions import assume, reach, require


@claim(
    "3.6/feedback",
    SMT,
    scope=SCOPE,
    bounds={"n": (5, 6)},
    cases=tournaments,
    reaches=["tight"],
    clauses=["feedback sets are heavy"],
)
def feedback_sets_are_heavy(n: int, edges: Sequence[Sequence[int]]) -> None:
    r"""If a tournament is $\varepsilon$-far from total orders, edges that meet every cycle weigh at
    least $\varepsilon$."""
    g = Weighted(n, edges)
    eps, removed = far_by(g), g.edge_set("R")
    assume(g.breaks(removed))
    require(g.mass(removed) >= eps, "a feedback edge set is lighter than eps")
    reach("tight", g.mass(removed) == eps)
