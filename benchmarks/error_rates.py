"""Error rates of the sublinear testers with the practical constants.

Each trial has its own instance and seed, and none was used in calibration. An error is a member
rejected or a far instance accepted: `errors` counts them without the cross-check, and
`errors_checked` with it. The tester "stage" runs one stage of Algorithm 12 alone, on the family
aimed at it and with that family's sketch. `plan` gives the trials of each family in each cell, and
the most errors of any one. A family has at least 72 trials at the least n that it has here, with
eps = 0.2. `low` and `high` are a two-sided 95% Clopper-Pearson interval, for that row alone, on the
mean rate without the cross-check over the trials that it pools.
"""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from measuring import interval, load, run_on, save, seed_for

from dlaudit.harness.tabulating import tabulated
from dltest.constants import PRACTICAL
from dltest.instances import FAMILIES, Family, families_for
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.tester import STAGES
from dltest.stages import Decision, Setting

EPS = (0.05, 0.1, 0.2)
ENOUGH = 72  # With no error in so many trials, the interval ends under 5%.
PLAN = {  # For each n, the trials at each eps. The dearest cells are only spot checks.
    "order": dict.fromkeys((2, 4, 16, 256, 10**4), (150,) * 3) | {10**6: (ENOUGH,) * 3},
    "monotone": dict.fromkeys((2, 4), (ENOUGH,) * 3)
    | {16: (4, 4, ENOUGH), 64: (1, 1, 6), 256: (0, 1, 1), 1024: (0, 0, 1)},
    "stage": {16: (25, 25, ENOUGH), 64: (10, 10, 20), 256: (3, 4, 8), 1024: (1, 2, 4)},
    "dl": {2: (2, 4, ENOUGH), 4: (1, 2, 8), 16: (0, 1, 2), 64: (0, 0, 1)},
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


def run_both(family: Family, kind: str, n: int, eps: float, seed: int) -> tuple[Decision, bool]:
    """The tester's own answer, and whether it accepts with the cross-check.

    One run shows both, unless the cross-check may have cut the rounds of Algorithm 18 short.
    """
    if kind == "stage":
        return (alone := run_stage(family, n, eps, seed)), alone.accept
    run = checked = run_on(family, kind, n, eps, seed, cross_check=True)
    if checked.stage == "cross-check" or (kind == "dl" and not checked.accept):
        run = run_on(family, kind, n, eps, seed)
    return Decision(run.accept, run.stage), checked.accept


def run_cell(tester: str, n: int, eps: float, trials: int) -> Iterator[dict[str, Any]]:
    alone = tester == "stage"
    for family in [FAMILIES[name] for name in STAGES] if alone else families_for(tester, n, eps):
        first = min(size for size in PLAN[tester] if family.allows(size, eps)), EPS[-1]
        for number in range(max(trials, ENOUGH) if (n, eps) == first else trials):
            seed = seed_for("error_rates", tester, family.name, n, eps, number)
            with tabulated():
                run, checked = run_both(family, tester, n, eps, seed)
            where = {"tester": tester, "far": family.far, "family": family.name, "n": n, "eps": eps}
            yield where | {"seed": seed, **run._asdict(), "accept_checked": checked}


def is_error(run: dict[str, Any], answer: str = "accept") -> bool:
    return bool(run[answer] == run["far"])


def pooled(runs: list[dict[str, Any]], by: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    names = ("tester", "far", *by)
    groups: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for run in runs:
        groups.setdefault(tuple(run[name] for name in names), []).append(run)
    for values, group in sorted(groups.items()):
        errors = sum(map(is_error, group))
        row = dict(zip(names, values, strict=True)) | {"trials": len(group), "errors": errors}
        row["errors_checked"] = sum(is_error(run, "accept_checked") for run in group)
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
            runs += (cell := list(run_cell(tester, n, eps, trials)))
            most = max(row["errors"] for row in pooled(cell, ("family",)))
            row = {"tester": tester, "n": n, "eps": eps, "trials": trials, "most_errors": most}
            plan.append(row | interval(most, trials))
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
