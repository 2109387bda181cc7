"""Theorem 4.1: the sizes of Algorithms 6 to 17."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.harness import size_formulas
from dlaudit.harness.size_formulas import GRID, grid, pair_sample, tuple_sample
from dltest.constants import PAPER, Size, evaluate

SHARE = Fraction(2, 25)
"""The share of eps that Corollary 4.16 leaves to one type of cycle."""

MONOTONE_FORMULAS: size_formulas.Formulas = {
    "sketch": lambda p: p.n(11, 12) / p.eps,
    "probes": lambda p: p.n(5, 6),
    "big_count": lambda p: 4 * p.log / p.eps,
    "growth_rounds": lambda p: 200 / p.eps,
    "neighbour_draws": lambda p: 100 * p.log_ratio / p.eps,
    "neighbour_hits": lambda p: 5 * p.log_ratio,
    "cap": lambda p: 16 * p.n(1, 6) * p.log / p.eps,
    "nil": lambda p: 5 / p.eps,
    "type1": lambda p: pair_sample(p, SHARE),
    "type2_p": lambda p: p.n(1, 12) / p.log**2 / p.eps,
    "type2_q": lambda p: p.n(11, 12) * p.log**3 / p.eps,
    "type3": lambda p: pair_sample(p, SHARE),
    "type4": lambda p: tuple_sample(p, 3, SHARE),
    "type5": lambda p: tuple_sample(p, 4, SHARE),
}


@fidelity("4.1/paper-sizes", EXACT, scope=GRID, covers=[evaluate, Size.__call__])
def the_sizes_meet_their_lemmas() -> None:
    r"""Each `paper` size is the printed one, or else the least that its birthday lemma allows at
    mass $0.08 \varepsilon$. The nil test hits a mass of $\varepsilon/2$ with probability at least
    0.9."""
    size_formulas.require_sizes(MONOTONE_FORMULAS | {"type2_hits": lambda _: 1})
    for point in grid():
        found = size_formulas.hits(point, Fraction(1, 2), point.of(PAPER).nil, Fraction(9, 10))
        point.require(found, "the nil test draws too few")
