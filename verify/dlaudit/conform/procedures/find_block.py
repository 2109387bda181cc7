"""Algorithm 9, FindBlock."""

from collections.abc import Iterator
from itertools import permutations, product
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import Input, Procedure, Quantity, Shape, judged_by, units
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import NUMBER, STRING, STRINGS
from dlaudit.harness.large import layered, string_in
from dlaudit.spec import find_block as spec
from dlaudit.spec.contract import ALL, MONOTONE


def _small() -> Iterator[Input]:
    for k in range(2, 9):
        for x in 0, *units(0, k + 1):
            yield from (Input(over, k + 1, (units(0, k), x)) for over in (MONOTONE, ALL))
    for k, x in product((2, 3), range(8)):
        yield from (Input(MONOTONE, 3, (list(s), x)) for s in permutations(range(1, 8), k))


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    f = layered(rng, [1] * (size + 2), 0)
    rules, sketch = f.as_list(size + 2), [string_in(rng, f, j) for j in range(1, size + 1)]
    for block in size + 1, size - 1, size - 2, size // 2:
        yield Shape(rules, (sketch, string_in(rng, f, block)))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n)
    return Shape(ladder.f, (ladder.short_sketch(rng, size), *ladder.strings(rng, 1)))


FIND_BLOCK = Procedure(
    "find_block",
    "4.5",
    {"sketch": STRINGS, "x": STRING},
    NUMBER,
    reference=dltest.find_block,
    legal=spec.hypotheses,
    worst=spec.queries,
    judge=judged_by(spec.FIND_BLOCK),
    candidates=lambda n, f, sketch, x: range(len(sketch) + 2),
    small=_small,
    quantities=[Quantity("members", _members)],
    random=_random,
)
