"""Queries and samples against n, for accepting a member at eps = 0.25 with the practical constants.

Each point is the mean of `runs` counted runs, beside the calls that `dlaudit budget` gives. A call
is a query or a sample. `exponent` is the least-squares slope of log(queries) against log(n) over
all the runs, with its standard error; `exponent_without_log` first divides the queries by log(n).
"""

from math import log2
from statistics import fmean
from typing import Any

import numpy as np
from measuring import run_on, save, seed_for

from dltest import cost
from dltest.constants import PRACTICAL
from dltest.instances import FAMILIES
from dltest.run import METHODS

EPS = 0.25
SERIES = [  # The tester, its family, the powers of 2 for n, the runs, and the paper's exponent.
    ("order", "order-uniform", range(8, 21, 2), 2, 1 / 2),
    ("monotone", "sparse", range(7, 15), 2, 11 / 12),
    ("dl", "sparse", range(7, 13), 2, 11 / 12),
]
LARGEST_SORT = 2**16  # The order learner holds n log n answers.


def modelled(kind: str, method: str, n: int) -> dict[str, int]:
    if method == "learner":
        return {"bound": cost.calls(kind, n, cost.learner_costs(kind, n, EPS))}
    return {
        name: cost.calls(kind, n, cost.sublinear_costs(kind, n, EPS, PRACTICAL, worst=worst))
        for name, worst in (("estimate", False), ("bound", True))
    }


def fitted(counts: list[tuple[int, int]]) -> dict[str, float]:
    x, y = np.log2(counts).T
    (slope, _), covariance = np.polyfit(x, y, 1, cov=True)
    return {
        "exponent": round(slope, 3),
        "standard_error": round(covariance[0, 0] ** 0.5, 3),
        "exponent_without_log": round(np.polyfit(x, y - np.log2(x), 1)[0], 3),
    }


def main() -> None:
    points: list[dict[str, Any]] = []
    fits: list[dict[str, Any]] = []
    for kind, family, powers, repeats, claimed in SERIES:
        for method in METHODS:
            series = {"tester": kind, "method": method, "family": family, "eps": EPS}
            counts = []
            for n in (2**k for k in powers if method != "learner" or k <= log2(LARGEST_SORT)):
                seeds = [seed_for("query_growth", kind, n, number) for number in range(repeats)]
                runs = [run_on(FAMILIES[family], kind, n, EPS, s, method=method) for s in seeds]
                counts += [(n, run.queries) for run in runs]
                counted = {
                    "runs": repeats,
                    "accepted": sum(run.accept for run in runs),
                    "queries": round(fmean(run.queries for run in runs)),
                    "samples": round(fmean(run.samples for run in runs)),
                }
                points.append(series | {"n": n} | counted | modelled(kind, method, n))
            theory = 1 if method == "learner" else round(claimed, 3)
            fits.append(series | fitted(counts) | {"theory": theory})
    save("query_growth", __doc__, points=points, fits=fits)


if __name__ == "__main__":
    main()
