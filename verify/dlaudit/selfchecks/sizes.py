"""The `practical` sizes, which no lemma backs, and sizes that a user sets."""

import json
import re
from dataclasses import fields, replace
from fractions import Fraction
from importlib.resources import files
from math import ceil, log2
from typing import Any

from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.intervals import at_most
from dlaudit.harness.size_formulas import GRID, Point, grid, hits
from dlaudit.selfchecks import self_check
from dltest.constants import PAPER, PRACTICAL, Constants, Size, evaluate

LIMIT = "n = 2^1000 and 2^4000, eps = 1/2 and 10^-6; and each halving of eps for " + GRID


@self_check("1.1/practical-sizes", scope=LIMIT, covers=[evaluate])
def the_practical_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's. A good r is drawn with probability 0.9, a round
    can be won, and TestDL's threshold lies between 0.1 eps and 0.4 eps."""
    _require_growth("majority rounds checks checks_needed distance_draws disagreements")
    for point in grid():
        s, eps = point.of(PRACTICAL), Fraction(repr(point.gap))
        found = hits(point, Fraction(1, 10), s.rounds, Fraction(9, 10))
        point.require(found, "too few strings r are drawn")
        point.require(2 <= s.checks_needed <= s.checks, "one run decides a round, or none can")
        share = Fraction(s.disagreements, s.distance_draws) / eps
        point.require(Fraction(1, 10) < share < Fraction(2, 5), "TestDL stops at another distance")


@self_check(
    "1.1/own-sizes",
    scope="each size of each set, and each part of it, replaced in turn; n = 1,000, eps = 0.3",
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
    for part in "coefficient", "log", "log_ratio", "per_eps":
        parts[part] = getattr(size, part) + 1
    evaluate(usual, 1000, 0.3)  # It must not be remembered for a changed set.
    for part, value in parts.items():
        changed = replace(usual, **{name: replace(size, **{part: value})})
        is_heeded = getattr(evaluate(changed, 1000, 0.3), name) == getattr(changed, name)(1000, 0.3)
        require(is_heeded, "a part of a size is ignored", name=name, part=part)
    older = Constants(**{field: s for field, s in vars(usual).items() if field != "type2_hits"})
    require(evaluate(older, 1000, 0.3).type2_hits == 1, "a set without that count has another rule")


@self_check(
    "1.1/measured-sizes",
    scope="the formula of each practical size, against the record of the error-rate trials",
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


@self_check(
    "1.1/written-sizes",
    scope="each size of both sets, and two with the defaults of `Size`; n = 1,000, eps = 0.3",
    covers=[Size.__str__, Size.__call__],
)
def a_size_is_the_formula_that_it_prints() -> None:
    """The text of a size, which the manual and the measurements quote, has its value."""
    names = {"n": 1000, "eps": 0.3, "log": log2, "max": max}
    for size in Size(7), Size(2, Fraction(1)), *vars(PAPER).values(), *vars(PRACTICAL).values():
        count()
        is_plain = re.fullmatch(r"(max|log|eps|[-n0-9.,/^() ])+", text := str(size))
        require(
            bool(is_plain) and "^(1)" not in text and "^(0)" not in text, "it is garbled", text=text
        )
        value = eval(re.sub(r"(?<!,) ", "*", text).replace("^", "**"), names)
        require(ceil(round(value, 6)) == size(1000, 0.3), "it has another value", text=text)


@self_check("3.1/practical-sizes", scope=LIMIT, covers=[evaluate])
def the_practical_order_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's, and hit heavy long edges with probability 0.95."""
    _require_growth("order_sketch long_edges local_edges local_vertices crowd")
    for point in grid():
        s = point.of(PRACTICAL)
        found = hits(point, Fraction(1, 2), s.long_edges, Fraction(95, 100))
        point.require(found, "too few long edges are drawn")
        point.require(s.local_vertices <= s.order_sketch, "T can crowd a light block")
        point.require(at_most(2 * point.log, s.crowd), "a light block is easily crowded")


@self_check("4.1/practical-sizes", scope=LIMIT, covers=[evaluate])
def the_practical_monotone_sizes_keep_their_growth() -> None:
    """The `practical` sizes grow as the paper's. The cap exceeds a block that is just big, and
    each count that decides lies between a tenth of eps and a half of it."""
    _require_growth("sketch probes big_count growth_rounds neighbour_draws neighbour_hits cap")
    _require_growth("nil type1 type2_q type3 type4 type5")
    for point in grid():
        s, eps = point.of(PRACTICAL), Fraction(repr(point.gap))
        point.require(s.type2_p >= point.of(PAPER).type2_p, "P is smaller than the printed one")
        point.require(s.type2_hits <= eps * s.type2_p / 2, "TestType-2 lets too much through")
        point.require(s.type2_hits >= 10, "TestType-2 rejects on a few strings")
        share = Fraction(s.neighbour_hits, s.neighbour_draws) / eps
        point.require(Fraction(1, 10) <= share <= Fraction(1, 2), "L grows at another mass")
        point.require(s.cap * s.probes >= 4 * s.big_count * point.size, "a small block overflows U")
        point.require(hits(point, Fraction(1, 2), s.nil, Fraction(9, 10)), "nil is missed")
    paper, practical = (each.type2_p(2**4000, 0.5) for each in (PAPER, PRACTICAL))
    require(paper == practical, "the practical P grows in another way")


def _require_growth(names: str) -> None:
    """The practical sizes grow as the paper's do: in the limit of n, and in eps at every n.

    None is below the paper's powers of n and 1/eps, under which a birthday argument finds nothing.
    """
    for name in names.split():
        paper, practical = getattr(PAPER, name), getattr(PRACTICAL, name)
        far = [Point(2**log_n, eps) for log_n in (1000, 4000) for eps in (0.5, 1e-6)]
        ratios = [Fraction(practical(*point), paper(*point)) for point in far]
        is_steady = min(ratios) > 0 and max(ratios) <= min(ratios) * Fraction(102, 100)
        far[-1].require(is_steady, f"the practical {name} grows in another way")
        for n, eps in grid():
            small, half = practical(n, eps), practical(n, eps / 2)
            doubles = half >= 2 * small - 1 - small // 10**28
            Point(n, eps).require(doubles or not paper.per_eps, f"{name} does not grow as 1/eps")
            least = Size(1, paper.power, per_eps=paper.per_eps)(n, eps)
            Point(n, eps).require(small >= least, f"the practical {name} is too small")
