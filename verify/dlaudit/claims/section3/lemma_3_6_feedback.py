"""Lemma 3.6: distance and feedback edge sets.

Let a tournament be eps-far from total orders under a distribution D on its edges. Let R be a
feedback edge set, which is a set of edges that meets every directed cycle.

Then D(R) is at least eps.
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
    """If a tournament is eps-far from total orders, edges that meet every cycle weigh at least
    eps."""
    g = Weighted(n, edges)
    eps, removed = far_by(g), g.edge_set("R")
    assume(g.breaks(removed))
    require(g.mass(removed) >= eps, "a feedback edge set is lighter than eps")
    reach("tight", g.mass(removed) == eps)
