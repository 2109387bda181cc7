"""Theorem 1.1: the whole tester for decision lists."""

from collections.abc import Iterator
from fractions import Fraction

from dlaudit.claims.declare import NUMERIC, TRIALS, claim
from dlaudit.engines.base import Json
from dlaudit.harness.whole_runs import require_correct, require_growth, worst_cost
from dltest.general.tester import decision_list, rounds
from dltest.instances import families_for

EPS = 0.25


def _families(far: int, **bounds: int) -> Iterator[Json]:
    """A far function costs every round, so the default run takes only a few."""
    families = families_for("dl", bounds["n"], EPS)
    chosen = [f for f in families if not f.far] + [f for f in families if f.far][:far]
    return (bounds | {"family": family.name} for family in chosen)


@claim(
    "1.1/correct",
    TRIALS,
    scope="n = {n}, eps = 1/4; each family of lists, up to {far} far ones; practical constants",
    bounds={"n": (16, 16), "far": (2, 30), "trials": (42, 42)},
    cases=_families,
    reading="repaired",
    covers=[decision_list, rounds],
    clauses=["correct"],
)
def the_list_tester_is_correct(n: int, trials: int, family: str) -> None:
    """It accepts decision lists and rejects far functions, each with probability 2/3."""
    require_correct("dl", family, n, EPS, trials)


@claim(
    "1.1/queries",
    NUMERIC,
    scope="log n = 2^i for 6 <= i <= {doublings}, eps down to 2^-900; paper constants",
    bounds={"doublings": (11, 14)},
    clauses=["query bound"],
)
def the_list_tester_is_cheap(doublings: int) -> None:
    """The worst-case cost of Algorithm 18 is O(n^(11/12) log(n/eps)^7 / eps^3)."""
    require_growth(worst_cost("dl"), Fraction(11, 12), per_eps=3, logs=7, doublings=doublings)
