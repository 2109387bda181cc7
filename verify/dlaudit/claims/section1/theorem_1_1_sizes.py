"""Theorem 1.1: the sizes of Algorithms 18 and 19, and of MonotoneDL*."""

import json
import re
from dataclasses import fields, replace
from fractions import Fraction
from importlib.resources import files
from math import ceil, log2
from typing import Any

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared import sizes
from dlaudit.claims.shared.sizes import GRID, LIMIT, grid
from dlaudit.engines.assertions import choose, count, require
from dltest.constants import PAPER, PRACTICAL, Constants, Size, evaluate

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
    scope="each size of each set, and each part of it, replaced in turn; n = 1,000, eps = 0.3",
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
    size = getattr(usual, name)
    parts: dict[str, Any] = {"power": size.power + 1, "floor": Size(10**12)}
    parts |= {
        part: getattr(size, part) + 1 for part in ("coefficient", "log", "log_ratio", "per_eps")
    }
    evaluate(usual, 1000, 0.3)  # It must not be remembered for a changed set.
    for part, value in parts.items():
        changed = replace(usual, **{name: replace(size, **{part: value})})
        is_heeded = getattr(evaluate(changed, 1000, 0.3), name) == getattr(changed, name)(1000, 0.3)
        require(is_heeded, "a part of a size is ignored", name=name, part=part)
    older = Constants(
        **{field: size for field, size in vars(usual).items() if field != "type2_hits"}
    )
    require(evaluate(older, 1000, 0.3).type2_hits == 1, "a set without that count has another rule")


@claim(
    "1.1/measured-sizes",
    EXACT,
    scope="the formula of each practical size, against the record of the error-rate trials",
    reading="stronger",
    covers=[Size.__str__],
)
def the_practical_sizes_are_those_that_were_measured() -> None:
    """No lemma backs the `practical` sizes, so they must be the very ones whose error rates we
    publish. This check does not measure those rates again."""
    record = json.loads((files("dlaudit") / "measurements" / "error_rates.json").read_bytes())
    for name, size in vars(PRACTICAL).items():
        count()
        measured = record["constants"].get(name)
        require(str(size) == measured, "the rates are of another size", name=name, due=measured)


@claim(
    "1.1/written-sizes",
    EXACT,
    scope="each size of both sets, and two with the defaults of `Size`; n = 1,000, eps = 0.3",
    reading="stronger",
    covers=[Size.__str__, Size.__call__],
)
def a_size_is_the_formula_that_it_prints() -> None:
    """The text of a size, which the manual and the measurements quote, has its value."""
    names = {"n": 1000, "eps": 0.3, "log": log2, "max": max}
    for size in Size(7), Size(2, Fraction(1)), *vars(PAPER).values(), *vars(PRACTICAL).values():
        count()
        is_plain = re.fullmatch(r"(max|log|eps|[-n0-9.,/^() ])+", text := str(size))
        require(is_plain and "^(1)" not in text and "^(0)" not in text, "it is garbled", text=text)
        value = eval(re.sub(r"(?<!,) ", "*", text).replace("^", "**"), names)
        require(ceil(round(value, 6)) == size(1000, 0.3), "it has another value", text=text)
