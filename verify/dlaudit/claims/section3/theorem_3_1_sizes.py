"""Theorem 3.1: the sizes of Algorithms 1, 3 and 4."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared import sizes
from dlaudit.claims.shared.sizes import GRID, LIMIT, grid, larger
from dlaudit.engines.intervals import at_most
from dltest.constants import PAPER, PRACTICAL, Size, evaluate

FORMULAS: sizes.Formulas = {
    "order_sketch": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "long_edges": lambda p: 100 / p.eps,
    "local_edges": lambda p: 1600 * p.n(1, 2) / p.eps,
    "local_vertices": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "crowd": lambda p: 1000 * p.log,
}


@claim("3.1/paper-sizes", EXACT, scope=GRID, part="proof", covers=[evaluate, Size.__call__])
def the_sizes_meet_their_lemmas() -> None:
    """The `paper` sizes have the printed forms. S and T meet Lemmas 2.1 and 6.2 at mass eps/4."""
    for point in grid():
        s, mass = point.of(PAPER), Fraction(repr(point.gap)) / 4
        product = s.local_edges * s.local_vertices * (1 + Fraction(1, 10**28))
        enough = min(s.local_edges, s.local_vertices) >= 200 / mass
        point.require(enough and product >= 100 * point.size / mass**2, "S and T are too small")
        point.require(s.local_vertices <= s.order_sketch, "T can crowd a light block")
    sizes.require_sizes(FORMULAS)


@claim("3.1/practical-sizes", EXACT, scope=LIMIT, reading="stronger", covers=[evaluate])
def the_practical_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's, and hit heavy long edges with probability 0.95."""
    sizes.require_growth(list(FORMULAS))
    for point in grid():
        s = point.of(PRACTICAL)
        found = sizes.hits(point, Fraction(1, 2), s.long_edges, Fraction(95, 100))
        point.require(found, "too few long edges are drawn")
        point.require(s.local_vertices <= s.order_sketch, "T can crowd a light block")
        point.require(at_most(2 * point.log, s.crowd), "a light block is easily crowded")
