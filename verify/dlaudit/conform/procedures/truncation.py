"""The core of Algorithm 19, TestDL: the function h on given samples of D xor z, and line 6."""

from collections.abc import Iterator
from itertools import product
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import Input, Procedure, Quantity, Shape, judged_by
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import NUMBER, STRING, STRINGS, Many, OrNil
from dlaudit.harness.exact_subroutines import truncation_core
from dlaudit.spec import truncation as spec
from dlaudit.spec.contract import ALL
from dltest.lists import DecisionList, Rule


def _small() -> Iterator[Input]:
    for r, z, x, threshold in product(range(4), range(4), range(4), (1, 2)):
        yield Input(ALL, 2, (r, z, [x], threshold))
    for xs, threshold in product(([], [1, 1], [1, 4], [1, 4, 7]), (1, 2, 3)):
        yield Input(ALL, 3, (0b101, 0b011, xs, threshold))


def _samples(rng: Generator, size: int) -> Iterator[Shape]:
    """g and h differ on `size` samples, and then on the last alone."""
    b = int(rng.integers(2))
    f, r, z = DecisionList(3, (Rule(0, 1, 1 - b), Rule(1, 0, b), Rule(2, 1, 1 - b)), b), 0, 0b010
    last_alone = [*[0b001] * (size - 1), 0b100]
    yield from (Shape(f, (r, z, [0b100] * size, threshold)) for threshold in (size, size + 1, 2))
    yield Shape(f, (r, z, last_alone, 2))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n, monotone=False)
    r, z, *samples = ladder.strings(rng, size + 2)
    return Shape(ladder.f, (r, z, [x ^ z for x in samples], rng.randint(1, 1 + size // 4)))


TRUNCATION = Procedure(
    "truncation_core",
    "5.1",
    {"r": STRING, "z": STRING, "xs": STRINGS, "threshold": NUMBER},
    OrNil(Many(NUMBER)),
    reference=truncation_core,
    legal=spec.TRUNCATION.hypotheses,
    worst=spec.TRUNCATION.queries,
    judge=judged_by(spec.TRUNCATION),
    candidates=lambda n, *rest: [spec.due(*rest)],
    small=_small,
    quantities=[Quantity("samples", _samples, dear=True)],
    random=_random,
)
