"""Algorithm 10, FindBigBlocks, with its draws given: the probes, and the samples of each round."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, product
from random import Random
from typing import Any, TypeAlias

from numpy.random import Generator

from dlaudit.conform.cases.procedure import Given, Input, Procedure, Quantity, Shape, units
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import BLOCKS, NAMES, NUMBER, STRINGS, Many
from dlaudit.engines.assertions import require
from dlaudit.harness.large import layered
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.find_big_blocks import big_blocks_from, find_big_blocks_queries
from dlaudit.spec.lists import is_block, is_sketch
from dltest.bits import Bits, Oracle, distinct, unit
from dltest.lists import DecisionList
from dltest.monotone.blocks import find_block
from dltest.monotone.preprocess import grow, often_probed

Rounds: TypeAlias = Sequence[Sequence[Bits]]


def _reference(
    f: Oracle, sketch: list[Bits], probes: list[int], count: int, rounds: Rounds, hits: int
) -> frozenset[int]:
    big = often_probed(f, sketch, probes, count)
    for samples in rounds:
        if (grown := grow(f, sketch, big, samples, hits)) == big:
            break
        big = grown
    return big


def _as_printed(
    f: Oracle, sketch: list[Bits], probes: list[int], count: int, rounds: Rounds, hits: int
) -> set[int]:
    block = partial(find_block, f, sketch)
    return set(big_blocks_from(block, len(sketch), probes, count, rounds, hits))


def _is_open(
    f: Oracle, sketch: list[Bits], probes: list[int], _: int, rounds: Rounds, __: int
) -> bool:
    """Whether some string fits two blocks, so that L depends on the FindBlock that is used."""
    strings, blocks = distinct(chain(map(unit, probes), *rounds)), range(len(sketch) + 2)
    return any(sum(is_block(f, sketch, x, b) for b in blocks) > 1 for x in strings)


def _judge(given: Given, f: Oracle, sketch: list[Bits], *rest: Any) -> None:
    found, due = given(), _as_printed(f, sketch, *rest)
    require(found <= set(range(len(sketch) + 2)), "L holds something that is no block")
    if found != due and (given.monotone or not _is_open(f, sketch, *rest)):
        require(due <= found, "L lacks a block that the probes or the rounds make big")
        require(found <= due, "L holds a block that neither the probes nor the rounds make big")


def _candidates(n: int, f: Oracle, *rest: Any) -> list[set[int]] | None:
    is_monotone = isinstance(f, DecisionList) and f.is_monotone
    return [_as_printed(f, *rest)] if is_monotone or not _is_open(f, *rest) else None


def _small() -> Iterator[Input]:
    draws: list[Rounds] = [[], [[8]], [[8, 8], [4]], [[4], [8]], [[], [8]], [[0, 9], [2], [1]]]
    for (probes, count), rounds, hits in product(
        [([], 1), ([2], 1), ([2, 2], 2), ([0, 2, 3], 2)], draws, (1, 2)
    ):
        yield Input(MONOTONE, 4, (units(0, 2), probes, count, rounds, hits))
    yield from (Input(over, 5, (units(0, 3), [3], 1, [[16]], 1)) for over in (MONOTONE, ALL))


def _steps(rng: Generator, k: int) -> tuple[Any, list[int], list[Bits]]:
    """A list with one variable in each block, those variables, and the sketch."""
    f = layered(rng, [1] * (k + 2), 0)
    variables = [i for (i,) in f.layers]
    return f.as_list(k + 2), variables, list(map(unit, variables[1:-1]))


def _probes(rng: Generator, size: int) -> Iterator[Shape]:
    f, variables, sketch = _steps(rng, 2)
    for count in size, size + 1, 2:
        yield Shape(f, (sketch, [variables[3]] * size, count, [], 1))


def _samples(rng: Generator, size: int) -> Iterator[Shape]:
    f, variables, sketch = _steps(rng, 2)
    for hits in size, size + 1, 2:
        yield Shape(f, (sketch, variables[:1], 1, [[sketch[0]] * size], hits))


def _blocks(rng: Generator, size: int) -> Iterator[Shape]:
    """L starts at block `size` and grows both ways. Then it takes `size` rounds to get there."""
    f, variables, sketch = _steps(rng, size)
    yield Shape(f, (sketch, [variables[size]], 1, [[unit(variables[size + 1])]], 1))
    yield Shape(f, (sketch, variables[:1], 1, [[x] for x in sketch], 1))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n)
    sketch, probes = ladder.short_sketch(rng, min(size, 12)), rng.choices(range(n), k=size)
    rounds = [ladder.strings(rng, rng.randint(1, 8)) for _ in range(rng.randrange(5))]
    return Shape(
        ladder.f, (sketch, probes, rng.randint(1, 1 + size // 3), rounds, rng.randint(1, 3))
    )


BIG_BLOCKS = Procedure(
    "big_blocks_core",
    "4.9",
    {"sketch": STRINGS, "probes": NAMES, "count": NUMBER, "rounds": Many(STRINGS), "hits": NUMBER},
    BLOCKS,
    reference=_reference,
    legal=lambda f, sketch, probes, count, rounds, hits: (
        min(count, hits) > 0 and is_sketch(f, sketch)
    ),
    worst=lambda f, sketch, probes, count, rounds, hits: find_big_blocks_queries(
        len(sketch), len(probes) + sum(map(len, rounds))
    ),
    judge=_judge,
    candidates=_candidates,
    small=_small,
    quantities=[
        Quantity("probes", _probes, dear=True),
        Quantity("samples", _samples, dear=True),
        Quantity("blocks and rounds", _blocks, dear=True),
    ],
    random=_random,
)
