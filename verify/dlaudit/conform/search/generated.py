"""Large cases drawn from a seed, on lists and on functions that are no list."""

from collections.abc import Iterator, Sequence
from random import Random

from dlaudit.conform.cases.case import Answers, Case, OpenCase
from dlaudit.conform.cases.procedure import Procedure
from dlaudit.conform.cases.strategies import WORD_SIZES
from dlaudit.spec.contract import ALL

LARGEST_N = 4100
_VARIABLES = ((4, 12), (4, 300), (1000, LARGEST_N))
_SIZES = ((2, 9), (2, 40), (2, 130))


def generated_cases(procedure: Procedure, examples: int, seed: int) -> Iterator[Case | OpenCase]:
    """`examples` legal cases, in order of n. Every fourth may have noise on its function."""
    shapes = Random(seed)
    drawn = [(_number(shapes, _VARIABLES), _number(shapes, _SIZES)) for _ in range(examples)]
    for number, (n, size) in enumerate(sorted(drawn)):
        rng = Random(f"{procedure.name} {seed} {number}")
        case = Case(procedure, *procedure.random(rng, n, size))
        yield _noisy(rng, case) if procedure.noisy and number % 4 == 3 else case


def _number(rng: Random, ranges: Sequence[tuple[int, int]]) -> int:
    """A number in one of `ranges`. Half are at an end of it, or at the edge of a machine word.

    Hypothesis would mix in constants from the imported modules, which no seed fixes.
    """
    least, most = rng.choice(ranges)
    edges = [least, most, *(size for size in WORD_SIZES if least < size < most)]
    return rng.choice(edges) if rng.random() < 0.5 else rng.randint(least, most)


def _noisy(rng: Random, case: Case) -> OpenCase:
    """Flip answers at random, but not those that make the case legal."""
    answers, rate = Answers(case.f), rng.choice((0.01, 0.1, 0.5))
    case.procedure.legal(answers.__getitem__, *case.arguments)
    answers.oracle = lambda x: case.f(x) ^ (rng.random() < rate)
    return OpenCase(case.procedure, case.arguments, case.n, ALL, answers)
