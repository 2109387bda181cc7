"""Large cases that Hypothesis draws, on lists and on functions that are no list."""

from collections.abc import Iterator
from functools import lru_cache
from random import Random

import hypothesis
from hypothesis import strategies as st

from dlaudit.conform.cases.case import Answers, Case, OpenCase
from dlaudit.conform.cases.procedure import ALL, Procedure
from dlaudit.conform.cases.strategies import sizes

LARGEST_N = 4100


def generated_cases(procedure: Procedure, examples: int, seed: int) -> Iterator[Case | OpenCase]:
    """`examples` legal cases, in order of n. Every fourth may have noise on its function."""
    for number, (n, size, case_seed) in enumerate(sorted(_draw(examples, seed))):
        rng = Random(f"{procedure.name} {case_seed} {number}")
        case = Case(procedure, *procedure.random(rng, n, size))
        yield _noisy(rng, case) if procedure.noisy and number % 4 == 3 else case


@lru_cache(maxsize=1)
def _draw(examples: int, seed: int) -> list[tuple[int, int, int]]:
    """Triples of n, a size for the arguments, and a seed for the rest.

    They are collected first and run afterwards, since our own shrinker knows their structure.
    """
    drawn: list[tuple[int, int, int]] = []
    variables = st.integers(4, 12) | sizes(4, 300) | st.integers(1000, LARGEST_N)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        phases=[hypothesis.Phase.generate],
        database=None,
        derandomize=False,
        deadline=None,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(variables, st.integers(2, 9) | sizes(2, 40) | sizes(2, 130), st.integers())
    def collect(n: int, size: int, case_seed: int) -> None:
        drawn.append((n, size, case_seed))

    collect()
    return drawn


def _noisy(rng: Random, case: Case) -> OpenCase:
    """Flip answers at random, but not those that make the case legal."""
    answers, rate = Answers(case.f), rng.choice((0.01, 0.1, 0.5))
    case.procedure.legal(answers.__getitem__, *case.arguments)
    answers.oracle = lambda x: case.f(x) ^ (rng.random() < rate)
    return OpenCase(case.procedure, case.arguments, case.n, ALL, answers)
