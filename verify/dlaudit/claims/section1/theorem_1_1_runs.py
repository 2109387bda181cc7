"""Theorem 1.1: the whole tester for decision lists."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from dlaudit.claims.declare import NUMERIC, TRIALS, claim
from dlaudit.claims.shared.whole_testers import (
    LIST_STAGES,
    past_sketch,
    require_correct,
    require_decisive,
    require_growth,
    stand_ins,
    worst_cost,
)
from dlaudit.engines.base import Json
from dltest.constants import PRACTICAL, Size
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import check_dl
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
    "1.1/each-stage-decides",
    TRIALS,
    scope="n = {n}, eps = 0.2; each stage on its own far family, up to 20 runs; practical "
    "constants, with 20 rounds and without our screen, which would do every stage's work; for the "
    "nil test the TestTypes are off too",
    bounds={"n": (32, 100)},
    legal={"n": (32, 2**14)},
    cases=lambda n: ({"n": n, "stage": stage} for stage in LIST_STAGES),
    reading="stronger",
    covers=[decision_list, rounds, check_dl, monotone_dl_star, *LIST_STAGES.values()],
)
def each_stage_decides_a_whole_run(n: int, stage: str) -> None:
    """For each stage of Algorithm 12, Algorithm 18 rejects a far function by that stage alone."""
    unscreened = replace(PRACTICAL, screen=Size(0), rounds=Size(20))
    run = past_sketch("dl", stage, n, 0.2, unscreened)
    require_decisive(run, LIST_STAGES[stage], 20, stand_ins(stage))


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
