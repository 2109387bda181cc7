"""Theorem 3.1: whole runs of the tester for orders."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from dlaudit.claims.declare import NUMERIC, TRIALS, claim
from dlaudit.claims.shared.whole_testers import (
    Run,
    require_correct,
    require_decisive,
    require_growth,
    whole_run,
    worst_cost,
)
from dlaudit.engines.base import Json
from dltest.instances import FAMILIES, families_for
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.tester import total_ordering

EPS = 0.1
STAGES: dict[str, Callable[..., object]] = {
    "long-triangles": find_long_edge,
    "local-triangles": find_local_cycle,
}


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
    "3.1/each-stage-decides",
    TRIALS,
    scope="n = {n}, eps = 1/3; long and local triangles, up to 60 runs each; practical constants",
    bounds={"n": (10_000, 10**6)},
    legal={"n": (10_000, 10**9)},
    cases=lambda n: ({"n": n, "family": family} for family in STAGES),
    reading="stronger",
    covers=[total_ordering, find_long_edge, find_local_cycle],
)
def each_stage_decides_a_whole_run(n: int, family: str) -> None:
    """Algorithms 3 and 4 each reject a far tournament that the rest of the tester accepts."""

    def run(seed: int) -> Run:
        return whole_run("order", FAMILIES[family].build(n, 1 / 3, seed), 1 / 3, seed)

    require_decisive(run, STAGES[family], 60)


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
