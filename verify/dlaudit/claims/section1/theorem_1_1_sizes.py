"""Theorem 1.1: the sizes of Algorithms 18 and 19, and of MonotoneDL*."""

from dataclasses import fields, replace
from fractions import Fraction

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared import sizes
from dlaudit.claims.shared.sizes import GRID, LIMIT, grid
from dlaudit.engines.assertions import choose, require
from dltest.constants import PAPER, PRACTICAL, Size, evaluate

FORMULAS: sizes.Formulas = {
    "majority": lambda p: p.log,
    "rounds": lambda p: 100 / p.eps,
    "checks": lambda p: 100 * p.log_ratio,
    "checks_needed": lambda p: p.log_ratio,
    "distance_draws": lambda p: 10 * p.log / p.eps,
    "disagreements": lambda p: 2 * p.log,
}


@claim(
    "1.1/paper-sizes",
    EXACT,
    scope=GRID,
    reading="repaired",
    part="proof",
    covers=[evaluate, Size.__call__],
)
def the_sizes_are_the_printed_ones() -> None:
    """The `paper` sizes are as printed, with the repaired threshold of TestDL and no screen."""
    sizes.require_sizes(FORMULAS | {"screen": lambda _: 0})


@claim("1.1/practical-sizes", EXACT, scope=LIMIT, reading="stronger", covers=[evaluate])
def the_practical_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's. A good r is drawn with probability 0.9, a round
    can be won, and TestDL's threshold lies between 0.1 eps and 0.4 eps."""
    sizes.require_growth(list(FORMULAS))
    for point in grid():
        s, eps = point.of(PRACTICAL), Fraction(repr(point.gap))
        found = sizes.hits(point, Fraction(1, 10), s.rounds, Fraction(9, 10))
        point.require(found, "too few strings r are drawn")
        point.require(2 <= s.checks_needed <= s.checks, "one run decides a round, or none can")
        share = Fraction(s.disagreements, s.distance_draws) / eps
        point.require(Fraction(1, 10) < share < Fraction(2, 5), "TestDL stops at another distance")


@claim(
    "1.1/own-sizes",
    EXACT,
    scope="each size of each set replaced in turn; n = 1,000, eps = 0.3",
    reading="stronger",
    covers=[evaluate],
)
def a_users_size_changes_no_other() -> None:
    """A size that a user sets is the only one to change, except that a P of their own for
    TestType-2 goes with the printed rule of one hit."""
    usual, name = choose([PAPER, PRACTICAL]), choose([field.name for field in fields(PAPER)])
    due = {field: size(1000, 0.3) for field, size in vars(usual).items()} | {name: 777}
    due |= {"type2_hits": 1} if name == "type2_p" else {}
    found = evaluate(replace(usual, **{name: Size(777)}), 1000, 0.3)
    require(vars(found) == due, "another size changes", name=name)
