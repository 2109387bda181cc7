"""Theorem 3.1: whole runs of the tester for orders."""

from collections.abc import Iterator
from fractions import Fraction

from dlaudit.claims.declare import NUMERIC, TRIALS, claim
from dlaudit.engines.base import Json
from dlaudit.harness.whole_runs import require_correct, require_growth, worst_cost
from dltest.instances import families_for
from dltest.ordering.tester import total_ordering

EPS = 0.1


def _families(**bounds: int) -> Iterator[Json]:
    return (bounds | {"family": f.name} for f in families_for("order", bounds["n"], EPS))


@claim(
    "3.1/correct",
    TRIALS,
    scope="n = {n}, eps = 0.1; each family of tournaments; practical constants",
    bounds={"n": (1000, 10_000), "trials": (50, 50)},
    cases=_families,
    covers=[total_ordering],
    clauses=["correct"],
)
def the_order_tester_is_correct(n: int, trials: int, family: str) -> None:
    """It accepts total orders and rejects far tournaments, each with probability 2/3."""
    require_correct("order", family, n, EPS, trials)


@claim(
    "3.1/queries",
    NUMERIC,
    scope="log n = 2^i for 6 <= i <= {doublings}, eps down to 2^-900; paper constants",
    bounds={"doublings": (11, 14)},
    clauses=["query bound"],
)
def the_order_tester_is_cheap(doublings: int) -> None:
    """The worst-case cost of Algorithm 5 is O(sqrt(n) log(n/eps) / eps)."""
    require_growth(worst_cost("order"), Fraction(1, 2), per_eps=1, logs=1, doublings=doublings)
