"""Theorem 3.1: the sizes of Algorithms 1, 3 and 4."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.harness import size_formulas
from dlaudit.harness.size_formulas import GRID, grid, larger
from dltest.constants import PAPER, Size, evaluate

ORDER_FORMULAS: size_formulas.Formulas = {
    "order_sketch": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "long_edges": lambda p: 100 / p.eps,
    "local_edges": lambda p: 1600 * p.n(1, 2) / p.eps,
    "local_vertices": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "crowd": lambda p: 1000 * p.log,
}


@fidelity("3.1/paper-sizes", EXACT, scope=GRID, covers=[evaluate, Size.__call__])
def the_sizes_meet_their_lemmas() -> None:
    """The `paper` sizes have the printed forms. S and T meet Lemmas 2.1 and 6.2 at mass eps/4."""
    for point in grid():
        s, mass = point.of(PAPER), Fraction(repr(point.gap)) / 4
        product = s.local_edges * s.local_vertices * (1 + Fraction(1, 10**28))
        enough = min(s.local_edges, s.local_vertices) >= 200 / mass
        point.require(enough and product >= 100 * point.size / mass**2, "S and T are too small")
        point.require(s.local_vertices <= s.order_sketch, "T can crowd a light block")
    size_formulas.require_sizes(ORDER_FORMULAS)
