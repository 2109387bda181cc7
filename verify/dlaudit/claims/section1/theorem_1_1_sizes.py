"""Theorem 1.1: the sizes of Algorithms 18 and 19, and of MonotoneDL*."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.harness import size_formulas
from dlaudit.harness.size_formulas import GRID
from dltest.constants import Size, evaluate

FORMULAS: size_formulas.Formulas = {
    "majority": lambda p: p.log,
    "rounds": lambda p: 100 / p.eps,
    "checks": lambda p: 100 * p.log_ratio,
    "checks_needed": lambda p: p.log_ratio,
    "distance_draws": lambda p: 10 * p.log / p.eps,
    "disagreements": lambda p: 2 * p.log,
}


@fidelity(
    "1.1/paper-sizes",
    EXACT,
    scope=GRID,
    reading="repaired",
    covers=[evaluate, Size.__call__],
)
def the_sizes_are_the_printed_ones() -> None:
    """The `paper` sizes are as printed, with the repaired threshold of TestDL and no screen."""
    size_formulas.require_sizes(FORMULAS | {"screen": lambda _: 0})
