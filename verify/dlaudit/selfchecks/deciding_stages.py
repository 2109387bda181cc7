"""No stage of a tester is idle: each decides some whole run."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from dlaudit.claims.declare import TRIALS
from dlaudit.claims.section4.theorem_4_1_runs import EPS
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with, watching
from dlaudit.harness.whole_runs import LIST_STAGES, Run, whole_run
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dltest.constants import PRACTICAL, Constants, Size
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import check_dl
from dltest.general.tester import decision_list, rounds
from dltest.instances import FAMILIES
from dltest.monotone.tester import monotone_dl, run_stages
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.tester import total_ordering
from dltest.stages import Decision


def require_decisive(
    run: Callable[[int], Run],
    stage: Callable[..., Any],
    runs: int,
    without: Sequence[Callable[..., Any]] = (),
) -> None:
    """One of `runs` seeded runs rejects, and would accept if `stage` did.

    A tester that skips the stage, or ignores its answer, has no such run. The stages of `without`
    always accept.
    """

    def accepts(seed: int, *skipped: Callable[..., Any]) -> bool:
        count()
        with ExitStack() as stack:
            for function in skipped:
                stack.enter_context(replaced(function, lambda *_: None))
            return run(seed).decision.accept

    seeds = generator("runs").integers(2**32, size=runs).tolist()
    found = any(accepts(seed, stage, *without) and not accepts(seed, *without) for seed in seeds)
    require(found, "the stage decides none of the runs", runs=runs)


def past_sketch(
    kind: str, stage: str, n: int, eps: float, constants: Constants[Size] = PRACTICAL
) -> Callable[[int], Run]:
    """The run of a seed on the far family that gets past Sketch and as far as `stage`."""
    family = FAMILIES[f"past-sketch-{stage}"]
    return lambda seed: whole_run(kind, family.build(n, eps, seed), eps, seed, constants)


def stand_ins(stage: str) -> list[Callable[..., Any]]:
    """The stages that reject whatever this one does: each TestType runs MaxIndex too."""
    return list(LIST_STAGES.values())[1:] if stage == "nil" else []


STAGES: dict[str, Callable[..., object]] = {
    "long-triangles": find_long_edge,
    "local-triangles": find_local_cycle,
}


@self_check(
    "3.1/each-stage-decides",
    engine=TRIALS,
    scope="n = {n}, eps = 1/3; long and local triangles, up to 60 runs each; practical constants",
    bounds={"n": (10_000, 10**6)},
    legal={"n": (10_000, 10**9)},
    cases=lambda n: ({"n": n, "family": family} for family in STAGES),
    covers=[total_ordering, find_long_edge, find_local_cycle],
)
def each_stage_decides_a_run_of_the_order_tester(n: int, family: str) -> None:
    """Algorithms 3 and 4 each reject a far tournament that the rest of the tester accepts."""

    def run(seed: int) -> Run:
        return whole_run("order", FAMILIES[family].build(n, 1 / 3, seed), 1 / 3, seed)

    require_decisive(run, STAGES[family], 60)


@self_check(
    "4.1/each-stage-decides",
    engine=TRIALS,
    scope="practical sizes, n = 32 and {n}, eps = 0.2; each stage on its own far family, up to 12 "
    "runs; the nil test with the TestTypes off, as they also reject on nil",
    bounds={"n": (100, 2000)},
    legal={"n": (32, 2**14)},
    cases=lambda n: ({"n": size, "stage": stage} for size in (32, n) for stage in LIST_STAGES),
    covers=[monotone_dl, run_stages, *LIST_STAGES.values()],
)
def each_stage_decides_a_run_of_the_monotone_tester(n: int, stage: str) -> None:
    """For each stage after Preprocess, MonotoneDL rejects a far function by that stage alone."""
    run = past_sketch("monotone", stage, n, EPS)
    require_decisive(run, LIST_STAGES[stage], 12, stand_ins(stage))


@self_check(
    "1.1/each-stage-decides",
    engine=TRIALS,
    scope="n = {n}, eps = 0.2; each stage on its own far family, up to 20 runs; practical "
    "constants, with 20 rounds and without our screen, which would do every stage's work; for the "
    "nil test the TestTypes are off too",
    bounds={"n": (32, 100)},
    legal={"n": (32, 2**14)},
    cases=lambda n: ({"n": n, "stage": stage} for stage in LIST_STAGES),
    covers=[decision_list, rounds, check_dl, monotone_dl_star, *LIST_STAGES.values()],
)
def each_stage_decides_a_run_of_the_list_tester(n: int, stage: str) -> None:
    """For each stage of Algorithm 12, Algorithm 18 rejects a far function by that stage alone."""
    unscreened = replace(PRACTICAL, screen=Size(0), rounds=Size(20))
    run = past_sketch("dl", stage, n, 0.2, unscreened)
    require_decisive(run, LIST_STAGES[stage], 20, stand_ins(stage))


@self_check(
    "1.1/calls-check-dl",
    scope="one round of one run, in which MonotoneDL* accepts",
    covers=[decision_list],
)
def the_default_check_is_check_dl() -> None:
    """Unless it is given another, the check that Algorithm 18 runs is Algorithm 21."""
    setting = setting_of(sizes_with(others=1), 2)
    with watching(monotone_dl_star, lambda *_: Decision(True, "MonotoneDL*")) as calls:
        decision = decision_list(abs, Script([0b01]), setting)
    require(decision == (True, "monotone-shift") and len(calls) == 1, "CheckDL does not run")
