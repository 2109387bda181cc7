"""What the theorems ask of a whole tester: the right answer, at the stated cost."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import product
from math import log2
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.random import Generator

from dlaudit.engines.assertions import count, record, require, require_of
from dlaudit.engines.trials import Batched, require_rate
from dlaudit.harness.tabulating import tabulated
from dlaudit.spec.contract import QUERY_BOUND, allowed
from dlaudit.spec.testers import ERROR, QUERIES
from dltest.constants import PAPER, PRACTICAL, Constants, Size
from dltest.cost import calls, sublinear_costs, total
from dltest.general.tester import decision_list
from dltest.instances import FAMILIES, Instance
from dltest.instances.base import Builder
from dltest.monotone import tester
from dltest.ordering.tester import total_ordering
from dltest.stages import Decision, Setting

Tester: TypeAlias = Callable[..., Decision]
TESTERS: dict[str, Tester] = {
    "dl": decision_list,
    "monotone": tester.monotone_dl,
    "order": total_ordering,
}
LIST_STAGES: dict[str, Callable[..., object]] = {
    "nil": tester.run_nil,
    "type-1": tester.run_type1,
    "type-2": tester.run_type2,
    "type-3": tester.run_type3,
    "type-4": tester.run_type4,
    "type-5": tester.run_type5,
}


class Run(NamedTuple):
    """A whole run: its answer, the distinct inputs that it asked about, and its draws."""

    decision: Decision
    queries: int
    samples: int


def whole_run(
    kind: str, given: Instance, eps: float, seed: int, constants: Constants[Size] = PRACTICAL
) -> Run:
    """The paper's tester alone. 1.1/same-run shows that `run_tester` makes the same run."""
    rng = np.random.default_rng(seed)
    return _run(TESTERS[kind], given, Setting(given.n, eps, constants, rng), rng)


def _run(run: Tester, given: Instance, setting: Setting, rng: Generator) -> Run:
    f, samples = cache(given.oracle), 0

    def draw() -> Any:
        nonlocal samples
        samples += 1
        return given.sample(rng)

    decision = run(f, draw, setting)
    return Run(decision, f.cache_info().currsize, samples)


def require_correct(
    kind: str,
    shipped: Tester,
    family: str,
    n: int,
    eps: float,
    trials: int,
    builder: Builder | None = None,
) -> None:
    """The tester is right on a family with probability 2/3, and never exceeds its cost formula."""
    limit = allowed(calls(kind, n, sublinear_costs(kind, n, eps, PRACTICAL, worst=True)))
    stated = replace(FAMILIES[family], builder=builder or FAMILIES[family].builder)

    def correct(rng: Generator) -> bool:
        given = stated.build(n, eps, int(rng.integers(2**32)))
        run = _run(shipped, given, Setting(given.n, eps, PRACTICAL, rng), Batched(rng))
        cost = run.samples + run.queries
        require_of(
            QUERY_BOUND, cost <= limit, "a run exceeds its cost formula", cost=cost, limit=limit
        )
        return run.decision.accept != stated.far

    with tabulated():
        require_rate(family, correct, at_least=float(1 - ERROR), trials=trials, early=True)


def require_growth(kind: str, doublings: int, constants: Constants[Size] = PAPER) -> None:
    """The worst cost with the paper's constants keeps to its bound, for the C of small inputs.

    The constant C is twice what n <= 2^32 and eps >= 2^-32 need. It must serve as log n doubles.
    """
    power, per_eps, logs = QUERIES[kind]

    def log_ratio(log_n: int, log_eps: int) -> float:
        cost = total(sublinear_costs(kind, 2**log_n, 2.0**-log_eps, constants, worst=True))
        bound = power * log_n + per_eps * log_eps + logs * log2(log_n + log_eps)
        return log2(cost.queries + cost.samples) - bound

    small = [2**i for i in range(6)]
    ceiling = 1 + max(log_ratio(*point) for point in product(small, repeat=2))
    record("C", round(2**ceiling))
    for i, log_eps in product(range(6, doublings + 1), [1, 32, 900]):
        count()
        within = log_ratio(2**i, log_eps) <= ceiling
        require(within, "the cost outgrows its bound", log_n=2**i, log_inverse_eps=log_eps)
