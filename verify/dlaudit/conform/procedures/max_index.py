"""Algorithm 11, MaxIndex."""

from collections.abc import Iterator, Sequence, Set
from itertools import product
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import (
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
from dlaudit.spec import max_index as spec
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.lists import blocks_of, has_room, is_block
from dltest.bits import Bits, Oracle, support, union, unit

HEAVY = 48
"""So many variables of one block cost more than the bound, if it is big and is taken for small."""


def _legal(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> bool:
    is_printed = cap >= 1 and big <= {*range(len(sketch) + 2)}
    return is_printed and spec.hypotheses(f, sketch, big, x, cap)


def _worst(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> int:
    block = min(blocks_of(f, sketch, x), key=big.__contains__)
    return spec.queries(f, sketch, big, x, cap, lambda *_: block)


def _judge(given: Given, f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> None:
    """Off the monotone lists several blocks may fit x. Any correct FindBlock may have been used."""
    i, known, fitting = given.answer, given.known, blocks_of(f, sketch, x)
    shared = (b for b in fitting if i in support(x) and is_block(f, sketch, unit(i), b))
    block = next(shared, fitting[0])
    if i is None and given.monotone and not (block in big or has_room(f, sketch, x, block, cap)):
        known = ALL  # L is not good, so the lemma does not rule out nil.

    def place(f: Oracle, sketch: Sequence[Bits], y: Bits) -> int:
        return block if is_block(f, sketch, y, block) else -1

    spec.MAX_INDEX.judge(f, sketch, big, x, cap, i, known=known, place=place)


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
