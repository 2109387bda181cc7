"""Theorem 4.1: whole runs of the monotone tester."""

from collections.abc import Iterator

from dlaudit.claims.declare import NUMERIC, TRIALS, claim
from dlaudit.engines.assertions import reach
from dlaudit.engines.base import Json
from dlaudit.harness.whole_runs import LIST_STAGES, require_correct, require_growth
from dltest.cost import sublinear_costs
from dltest.instances import FAMILIES, families_for
from dltest.monotone.tester import monotone_dl, run_stages

EPS = 0.2


def _families(n: int, trials: int) -> Iterator[Json]:
    for family in families_for("monotone", n, EPS):
        yield {"n": n, "trials": trials, "family": family.name}


@claim(
    "4.1/error-rates",
    TRIALS,
    scope=r"practical sizes, $n = {n}$, $\varepsilon = 0.2$; every family, up to {trials} runs, "
    "against 2/3",
    bounds={"n": (32, 128), "trials": (60, 120)},
    cases=_families,
    reaches=["a list", "a far function"],
    covers=[monotone_dl, run_stages, *LIST_STAGES.values()],
    clauses=["correct"],
)
def the_tester_is_right(n: int, trials: int, family: str) -> None:
    """MonotoneDL accepts monotone lists and rejects far functions, each with probability at least
    2/3."""
    require_correct("monotone", monotone_dl, family, n, EPS, trials)
    reach("a far function" if FAMILIES[family].far else "a list")


@claim(
    "4.1/query-growth",
    NUMERIC,
    scope=r"the worst cost when $L$ is good, with the printed sizes, at $\log n = 2^6$ to "
    "$2^{doublings}$",
    bounds={"doublings": (14, 16)},
    covers=[sublinear_costs],
    clauses=["query bound"],
)
def the_stages_sum_to_the_bound(doublings: int) -> None:
    r"""The tester's cost stays within a constant times
    $n^{11/12} \log(n/\varepsilon)^4 / \varepsilon^2$."""
    require_growth("monotone", doublings)
