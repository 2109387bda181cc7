"""What the theorems ask of a whole tester: the right answer, at the stated cost."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from math import log2

from numpy.random import Generator

from dlaudit.engines.assertions import count, record, require
from dlaudit.engines.trials import require_rate
from dltest import run_tester
from dltest.constants import PAPER, PRACTICAL
from dltest.cost import calls, sublinear_costs
from dltest.instances import FAMILIES


def require_correct(kind: str, family: str, n: int, eps: float, trials: int) -> None:
    """The tester is right on a family with probability 2/3, and never exceeds its cost formula."""
    limit = calls(kind, n, sublinear_costs(kind, n, eps, PRACTICAL, worst=True))

    def correct(rng: Generator) -> bool:
        seed = int(rng.integers(2**32))
        given = FAMILIES[family].build(n, eps, seed)
        outcome = run_tester(
            given.oracle, given.sample, n, kind=kind, eps=eps, seed=seed, cross_check=False
        )
        # A rejection also pays for its certificate, which is no part of the paper's tester.
        cost = outcome.samples + outcome.queries * outcome.accept
        require(cost <= limit, "a run exceeds its cost formula", cost=cost, limit=limit)
        return outcome.accept != FAMILIES[family].far

    require_rate(family, correct, at_least=2 / 3, trials=trials)


def worst_cost(kind: str) -> Callable[[int, float], int]:
    """The most queries and samples of a tester with the paper's constants, given n and eps."""
    return lambda n, eps: sum(
        stage.queries + stage.samples for stage in sublinear_costs(kind, n, eps, PAPER, worst=True)
    )


def require_growth(
    cost: Callable[[int, float], int], power: Fraction, per_eps: int, logs: int, doublings: int
) -> None:
    """The cost stays within C n^power log(n/eps)^logs / eps^per_eps, for the C of small inputs.

    C is twice what n <= 2^32 and eps >= 2^-32 need. It must then serve as log n doubles.
    """

    def log_ratio(log_n: int, log_eps: int) -> float:
        bound = power * log_n + per_eps * log_eps + logs * log2(log_n + log_eps)
        return log2(cost(2**log_n, 2.0**-log_eps)) - bound

    small = [2**i for i in range(6)]
    ceiling = 1 + max(log_ratio(*point) for point in product(small, repeat=2))
    record("C", round(2**ceiling))
    for i, log_eps in product(range(6, doublings + 1), [1, 32, 900]):
        count()
        within = log_ratio(2**i, log_eps) <= ceiling
        require(within, "the cost outgrows its bound", log_n=2**i, log_inverse_eps=log_eps)
