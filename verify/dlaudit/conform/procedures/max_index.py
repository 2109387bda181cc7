"""Algorithm 11, MaxIndex."""

from collections.abc import Iterator, Set
from itertools import product
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import (
    ALL,
    MONOTONE,
    Given,
    Input,
    Procedure,
    Quantity,
    Shape,
    shape_of,
    units,
)
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import BLOCKS, NUMBER, STRING, STRINGS, OrNil
from dlaudit.harness.large import Layers, full_block_cases, layered, string_of
from dlaudit.spec import contracts
from dltest.bits import Bits, Oracle, support, union, unit

HEAVY = 48
"""So many variables of one block cost more than the bound, if it is big and is taken for small."""


def _legal(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> bool:
    in_range = all(0 <= block <= len(sketch) + 1 for block in big)
    return x > 0 and cap > 0 and in_range and contracts.is_sketch(f, sketch)


def _worst(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> int:
    small = (b for b in range(len(sketch) + 2) if b not in big)
    is_small = any(contracts.is_block(f, sketch, x, b) for b in small)
    return contracts.max_index_queries(len(sketch), x.bit_count(), cap, big=not is_small)


def _judge(given: Given, f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> None:
    monotone = given.monotone
    if monotone and given.answer is None:  # The lemma rules out nil only where L is good.
        block = contracts.block_of(f, sketch, x)
        monotone = block in big or not contracts.overfull(f, sketch, x, block, cap)
    contracts.max_index_contract(given, f, sketch, big, x, cap, monotone=monotone, limit=0)


def _small() -> Iterator[Input]:
    # Each block is big in one of these and small in the other, unlike its neighbours.
    bigs = {0, 2}, {1, 3}
    for (k, weight), big in product([(2, 1), (2, 2), (3, 1), (2, 3), (3, 2), (2, 4)], bigs):
        sketch, x = units(0, k), unit(weight) - 1 << k
        for cap in range(1 if weight < 4 else weight, weight + 1):
            yield Input(MONOTONE, k + weight, (sketch, big, x, cap))
        if weight < 3:
            yield Input(ALL, k + weight, (sketch, big, x, 2))
    for first, second, x, big in product((0b001, 0b011, 0b111), range(1, 8), range(1, 8), bigs):
        yield Input(MONOTONE, 3, ([first, second], big, x, 3))


def _support(rng: Generator, size: int) -> Iterator[Shape]:
    """Of the variables of x, only the last or the first has its value."""
    for top, big in (size - 1, {1}), (0, set()):
        others = [i for i in range(size) if i != top]
        f = Layers([[top, size], [*others, size + 1]], int(rng.integers(2)))
        yield Shape(f.as_list(size + 2), (units(size, size + 2), big, unit(size) - 1, 1))


def _blocks(rng: Generator, size: int) -> Iterator[Shape]:
    """x lies in the last but one of `size` + 1 blocks, which alone is big, or alone is small."""
    above = [[i] for i in range(HEAVY + 1, HEAVY + size)]
    member, after, first = HEAVY + size, HEAVY + size + 1, int(rng.integers(2))
    sketch = units(HEAVY + 1, after + 1)
    f = Layers([*above, [*range(HEAVY), member], [HEAVY, after]], first)
    yield Shape(f.as_list(after + 1), (sketch, {size}, unit(HEAVY) - 1, HEAVY))
    f = Layers([*above, [1, member], [2], [0, 3], [after]], first)  # Only 1 beats the rival 2.
    others = set(range(size + 3)) - {size}
    for x in 0b0111, 0b1110:
        yield Shape(f.as_list(after + 1), (sketch, others, x, 2))


def _big_ones(rng: Generator, size: int) -> Iterator[Shape]:
    """x lies in the last of `size` big blocks."""
    f = layered(rng, [*[1] * (size - 1), HEAVY, 1], 0)
    sketch, x = [unit(layer[0]) for layer in f.layers], string_of(f.layers[-2])
    yield Shape(f.as_list(size + HEAVY), (sketch, set(range(1, size + 1)), x, HEAVY))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n)
    sketch, depth = ladder.short_sketch(rng, size), rng.randrange(n)
    big = {block for block in range(len(sketch) + 2) if rng.random() < 0.4}
    # Variables just below the top one are the likeliest to be returned in its place.
    near = [rule.variable for rule in ladder.rules[depth : depth + 12] if rng.random() < 0.7]
    x = ladder.string(rng, depth) | union(map(unit, near))
    return Shape(ladder.f, (sketch, big, x, rng.choice((rng.randint(1, 4), 12, 40, min(n, 70)))))


MAX_INDEX = Procedure(
    "max_index",
    "4.10",
    {"sketch": STRINGS, "big_blocks": BLOCKS, "x": STRING, "cap": NUMBER},
    OrNil(NUMBER),
    reference=dltest.max_index,
    legal=_legal,
    worst=_worst,
    judge=_judge,
    candidates=lambda n, f, sketch, big, x, cap: [None, *support(x)],
    small=_small,
    quantities=[
        Quantity("support", _support, [4097]),
        Quantity("U", lambda rng, size: map(shape_of, full_block_cases(rng, size, 0)), dear=True),
        Quantity("block numbers", _blocks, [1100]),
        Quantity("big blocks", _big_ones),
    ],
    random=_random,
)
