"""The core of Algorithm 1, Sketch for orders."""

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations, product
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import (
    ALL,
    Given,
    Input,
    Procedure,
    Quantity,
    Shape,
    tournament,
)
from dlaudit.conform.cases.values import NAMES, NUMBER, Many, OrNil
from dlaudit.conform.procedures.find_order_block import is_sketch, random_order
from dlaudit.engines.assertions import require
from dlaudit.harness.large import shuffled
from dlaudit.spec.contract import log2
from dltest.ordering.sketch import Less, build_order_sketch, merge_sort


def _in_order(less: Less, vertices: list[int]) -> list[int] | None:
    """The distinct vertices in their one order, or None if they hold a cycle."""
    row = merge_sort(less, list(dict.fromkeys(vertices)))
    return row if all(less(u, v) for u, v in combinations(row, 2)) else None


def _judge(given: Given, less: Less, vertices: list[int]) -> None:
    if (sketch := given()) is None:
        require(not _in_order(less, vertices), "Sketch returned nil on a total order")
        return
    require(sorted(sketch) == sorted(set(vertices)), "the sketch is not the vertices, each once")
    require(is_sketch(less, sketch), "the sketch is not consistent with the tournament")


def _candidates(n: int, less: Less, vertices: list[int]) -> Iterable[list[int] | None] | None:
    if row := _in_order(less, vertices):
        return [row]
    return [None, *map(list, permutations(sorted({*vertices})))] if len({*vertices}) < 7 else None


def _small() -> Iterator[Input]:
    for size in 1, 2, 3, 4:
        yield from (Input(ALL, 3, (list(row),)) for row in product(range(3), repeat=size))
    yield from (Input(ALL, size, (list(range(size)),)) for size in (4, 5, 6))


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    yield tournament(size, [], shuffled(rng, range(size)))


def _samples(rng: Generator, size: int) -> Iterator[Shape]:
    yield tournament(3, [], [*rng.choice([0, 2], size - 1).tolist(), 1])


def _random(rng: Random, n: int, size: int) -> Shape:
    row, _, turned = random_order(rng, n, size)
    return tournament(n, turned, rng.choices(row, k=size))


ORDER_SKETCH = Procedure(
    "order_sketch_core",
    "3.3",
    {"vertices": NAMES},
    OrNil(Many(NUMBER)),
    order=True,
    reference=build_order_sketch,
    legal=lambda less, vertices: len(vertices) > 0,
    worst=lambda less, vertices: len(vertices) * (1 + log2(len(vertices))),
    judge=_judge,
    candidates=_candidates,
    small=_small,
    quantities=[Quantity("members", _members, dear=True), Quantity("samples", _samples)],
    random=_random,
    noisy=False,
)
