"""Theorem 4.1: the sizes of Algorithms 6 to 17."""

from fractions import Fraction

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared import sizes
from dlaudit.claims.shared.sizes import GRID, LIMIT, grid, pair_sample, tuple_sample
from dltest.constants import PAPER, PRACTICAL, Size, evaluate

SHARE = Fraction(2, 25)
"""The share of eps that Corollary 4.16 leaves to one type of cycle."""

FORMULAS: sizes.Formulas = {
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


@claim("4.1/paper-sizes", EXACT, scope=GRID, part="proof", covers=[evaluate, Size.__call__])
def the_sizes_meet_their_lemmas() -> None:
    """Each `paper` size is the printed one, or else the least that its birthday lemma allows at
    mass 0.08 eps. The nil test hits a mass of eps/2 with probability 0.9."""
    sizes.require_sizes(FORMULAS | {"type2_hits": lambda _: 1})
    for point in grid():
        found = sizes.hits(point, Fraction(1, 2), point.of(PAPER).nil, Fraction(9, 10))
        point.require(found, "the nil test draws too few")


@claim("4.1/practical-sizes", EXACT, scope=LIMIT, reading="stronger", covers=[evaluate])
def the_practical_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's. The cap exceeds a block that is just big, and
    each count that decides lies between a tenth of eps and a half of it."""
    sizes.require_growth([name for name in FORMULAS if name != "type2_p"])
    for point in grid():
        s, eps = point.of(PRACTICAL), Fraction(repr(point.gap))
        point.require(s.type2_p >= point.of(PAPER).type2_p, "P is smaller than the printed one")
        point.require(s.type2_hits <= eps * s.type2_p / 2, "TestType-2 lets too much through")
        point.require(s.type2_hits >= 10, "TestType-2 rejects on a few strings")
        share = Fraction(s.neighbour_hits, s.neighbour_draws) / eps
        point.require(Fraction(1, 10) <= share <= Fraction(1, 2), "L grows at another mass")
        point.require(s.cap * s.probes >= 4 * s.big_count * point.size, "a small block overflows U")
        point.require(sizes.hits(point, Fraction(1, 2), s.nil, Fraction(9, 10)), "nil is missed")
    late = [each.type2_p(2**4000, 0.5) for each in (PAPER, PRACTICAL)]
    sizes.Point(2**4000, 0.5).require(late[0] == late[1], "the practical P grows in another way")
