"""Algorithm 7, FindRep."""

from collections.abc import Iterator
from itertools import combinations, islice, permutations, product
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import (
    PAST_16_BITS,
    Input,
    Procedure,
    Quantity,
    Shape,
    judged_by,
    shape_of,
    units,
)
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import STRING, STRINGS
from dlaudit.harness.large import Layers, find_rep_cases
from dlaudit.spec import find_rep as spec
from dlaudit.spec.contract import ALL, MONOTONE


def _small() -> Iterator[Input]:
    for size, others, over in product(range(1, 9), range(3), (MONOTONE, ALL)):
        yield Input(over, size + others, (units(0, size), units(size, size + others)))
    for size, y in product((1, 2, 3), range(8)):
        for xs in (permutations if size < 3 else combinations)(range(8), size):
            yield Input(MONOTONE, 3, (list(xs), [y] if y else []))


def _many(rng: Generator, size: int) -> Iterator[Shape]:
    if size < PAST_16_BITS:
        yield from map(shape_of, islice(find_rep_cases(rng, size, 0), 4 if size < 200 else 2))
        return
    f = Layers([[0], [1], [2], [3]], 1).as_list(4)  # Repeats keep the call short.
    yield Shape(f, ([*[4] * (size - 1), 1], [*[8] * (size - 1), 2]))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n)
    ys = ladder.strings(rng, rng.choice((0, 1, 2, size)))
    return Shape(ladder.f, (ladder.strings(rng, size), ys))


FIND_REP = Procedure(
    "find_rep",
    "4.3",
    {"xs": STRINGS, "ys": STRINGS},
    STRING,
    reference=dltest.find_rep,
    legal=spec.hypotheses,
    worst=spec.queries,
    judge=judged_by(spec.FIND_REP),
    candidates=lambda n, f, xs, ys: dict.fromkeys(xs),
    small=_small,
    quantities=[Quantity("strings in X and Y", _many, [PAST_16_BITS])],
    random=_random,
)
