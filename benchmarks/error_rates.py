"""Error rates of the sublinear testers with the practical constants, without the cross-check.

Each trial has its own instance and seed, and none was used in calibration. An error is a member
rejected or a far instance accepted. The tester "stage" runs one stage of Algorithm 12 alone, on the
family aimed at it and with that family's sketch. `plan` gives the trials of each family in each
cell; under the monotone tester the lists aimed at TestType-2 have five times as many. `low` and
`high` are a two-sided 95% Clopper-Pearson interval, for that row alone, on the mean rate over the
trials that it pools.
"""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from measuring import interval, load, run_on, save, seed_for

from dltest.constants import PRACTICAL
from dltest.instances import FAMILIES, Family, families_for
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.tester import STAGES
from dltest.stages import Decision, Setting

EPS = (0.05, 0.1, 0.2)
PLAN = {  # For each n, the trials at each eps. Dear cells get few.
    "order": {
        2: (20, 20, 20),
        4: (50, 50, 50),
        16: (100, 100, 100),
        256: (60, 100, 100),
        10**4: (20, 30, 60),
        10**6: (24, 24, 24),
    },
    "monotone": {
        2: (15, 20, 40),
        4: (15, 20, 40),
        16: (10, 20, 40),
        64: (10, 20, 40),
        256: (8, 10, 30),
        1024: (8, 8, 16),
    },
    "stage": {16: (25, 25, 25), 64: (10, 10, 20), 256: (3, 4, 8), 1024: (1, 2, 4)},
    "dl": {
        2: (25, 25, 25),
        4: (12, 12, 12),
        16: (2, 4, 20),
        64: (2, 6, 58),
        256: (1, 2, 4),
        1024: (1, 0, 0),
    },
}
POOLS = {
    "overall": (),
    "by_family": ("family",),
    "by_n": ("n",),
    "by_eps": ("eps",),
    "by_cell": ("n", "eps"),
}


def run_stage(family: Family, n: int, eps: float, seed: int) -> Decision:
    instance: Any = family.build(n, eps, seed)
    setting = Setting(n, eps, PRACTICAL, np.random.default_rng(seed))
    atlas = Atlas(instance.oracle, instance.sketch, instance.big_blocks, setting.sizes.cap)
    try:
        found = STAGES[family.name](atlas, lambda: instance.sample(setting.rng), setting.sizes)
    except NilIndex:
        return Decision(False, "nil")
    return Decision(False, family.name) if found else Decision(True, "missed")


def run_cell(tester: str, n: int, eps: float, trials: int) -> Iterator[dict[str, Any]]:
    alone = tester == "stage"
    for family in [FAMILIES[name] for name in STAGES] if alone else families_for(tester, n, eps):
        hardest = tester == "monotone" and family.aim and not family.far
        for number in range(trials * (5 if hardest else 1)):
            seed = seed_for("error_rates", tester, family.name, n, eps, number)
            run = run_stage(family, n, eps, seed) if alone else run_on(family, tester, n, eps, seed)
            where = {"tester": tester, "far": family.far, "family": family.name, "n": n, "eps": eps}
            yield where | {"seed": seed, "accept": run.accept, "stage": run.stage}


def is_error(run: dict[str, Any]) -> bool:
    return bool(run["accept"] == run["far"])


def pooled(runs: list[dict[str, Any]], by: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    names = ("tester", "far", *by)
    groups: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for run in runs:
        groups.setdefault(tuple(run[name] for name in names), []).append(run)
    for values, group in sorted(groups.items()):
        errors = sum(map(is_error, group))
        row = dict(zip(names, values, strict=True)) | {"trials": len(group), "errors": errors}
        stages = {"stages": Counter(run["stage"] for run in group)} if "n" not in by else {}
        yield row | interval(errors, len(group)) | stages


def remeasure(tester: str) -> None:
    """Replace one tester's rows. The file is saved after each cell, with the plan done so far."""
    plan: list[dict[str, Any]] = []
    runs: list[dict[str, Any]] = []
    for n, counts in PLAN[tester].items():
        for eps, trials in zip(EPS, counts, strict=True):
            if not trials:
                continue
            plan.append({"tester": tester, "n": n, "eps": eps, "trials": trials})
            runs += run_cell(**plan[-1])
            tables = {"plan": plan, **{name: list(pooled(runs, by)) for name, by in POOLS.items()}}
            tables["errors"] = list(filter(is_error, runs))
            stored = load("error_rates")
            for name, rows in tables.items():
                tables[name] = [row for row in stored[name] if row["tester"] != tester] + rows
            save("error_rates", __doc__, **tables)
            print(plan[-1], f"{sum(map(is_error, runs))} errors in {len(runs)} runs", flush=True)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PLAN, help="keep the other testers' rows")
    only = parser.parse_args().only
    for tester in [only] if only else PLAN:
        remeasure(tester)


if __name__ == "__main__":
    main()
