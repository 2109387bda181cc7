"""The core of Algorithm 19, TestDL: the function h on given samples of D xor z, and line 6."""

from collections.abc import Iterator
from itertools import product
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import ALL, Given, Input, Procedure, Quantity, Shape
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import NUMBER, STRING, STRINGS, Many, OrNil
from dlaudit.engines.assertions import require
from dltest.bits import Bits, Oracle
from dltest.general.truncate import differ_often, shifted, truncated
from dltest.lists import DecisionList, Rule


def _reference(f: Oracle, r: Bits, z: Bits, xs: list[Bits], threshold: int) -> list[int] | None:
    h = truncated(f, r, z)
    return None if differ_often(shifted(f, z), h, xs, threshold) else list(map(h, xs))


def _as_printed(f: Oracle, r: Bits, z: Bits, xs: list[Bits], threshold: int) -> list[int] | None:
    b = f(r)
    values = [1 - b if b != f(x ^ z) == f((x | r ^ z) ^ z) else b for x in xs]
    differ = sum(f(x ^ z) != y for x, y in zip(xs, values, strict=True))
    return None if differ >= threshold else values


def _judge(given: Given, f: Oracle, r: Bits, z: Bits, xs: list[Bits], threshold: int) -> None:
    found, due = given(), _as_printed(f, r, z, xs, threshold)
    if due is None:
        require(found is None, "it goes on, though g and h differ on as many as the threshold")
    else:
        require(found is not None, "it rejects, though g and h differ on fewer than the threshold")
        require(found == due, "the values are not those of h")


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
    reference=_reference,
    legal=lambda f, r, z, xs, threshold: threshold > 0,
    worst=lambda f, r, z, xs, threshold: 1 + 5 * len(xs),
    judge=_judge,
    candidates=lambda n, *rest: [_as_printed(*rest)],
    small=_small,
    quantities=[Quantity("samples", _samples, dear=True)],
    random=_random,
)
