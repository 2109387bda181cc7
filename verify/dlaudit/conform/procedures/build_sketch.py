"""Algorithm 8, Sketch."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import (
    Input,
    Procedure,
    Quantity,
    Shape,
    judged_by,
    shape_of,
    units,
)
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import STRINGS, OrNil
from dlaudit.harness import large
from dlaudit.spec import build_sketch as spec
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.lists import prevails
from dltest.bits import Bits, Oracle, distinct, union, unit


def _chains(n: int, f: Oracle, strings: Sequence[Bits]) -> list[list[Bits] | None] | None:
    """Nil, and each sequence of unions of the strings in which every one prevails over the next."""
    if len(different := distinct(strings)) > 4:
        return None
    subsets = (c for size in range(len(different)) for c in combinations(different, size + 1))
    unions = sorted(set(map(union, subsets)))
    chains, found = [[s] for s in unions], []
    for _ in strings[1:]:
        chains = [[*chain, s] for chain in chains for s in unions if prevails(f, chain[-1], s)]
        found += chains
        if len(found) > 10_000:
            return None
    return [None, *found]


def _small() -> Iterator[Input]:
    for size in 2, 3, 4:
        yield from (Input(over, size, (units(0, size),)) for over in (MONOTONE, ALL))
        for strings in combinations(range(1, 8), size):
            yield Input(MONOTONE, 3, (list(strings),))
            yield from [Input(ALL, 3, (list(strings),))] * (size < 4)


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    """A long sketch, and ones that are inconsistent at a pair which the sort never asks about."""
    yield from map(shape_of, large.long_sketch_cases(rng, size, 0))
    f = large.layered(rng, [1] * size, 0)
    strings = [unit(i) for (i,) in f.layers]
    for pair in (size - 4, 0) if size < 70 else ():
        amiss = large.Flipped(f, strings[pair] | strings[pair + 1])
        yield shape_of(large.Case(amiss, (large.shuffled(rng, strings),)))


def _strings(rng: Generator, size: int) -> Iterator[Shape]:
    yield Shape(large.Layers([[1], [0]], 1).as_list(2), ([*[1] * (size - 1), 2],))
    yield shape_of(large.flat_sketch_case(rng, size, 0))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n)
    strings = [*ladder.sketch(rng)[:2], *ladder.strings(rng, size - 2, zero=False)]
    return Shape(ladder.f, (rng.sample(strings, size),))


BUILD_SKETCH = Procedure(
    "build_sketch",
    "4.4",
    {"strings": STRINGS},
    OrNil(STRINGS),
    reference=dltest.build_sketch,
    legal=lambda *input: spec.hypotheses(*input) and spec.has_both_values(*input),
    worst=spec.queries,
    judge=judged_by(spec.BUILD_SKETCH),
    candidates=_chains,
    small=_small,
    quantities=[Quantity("strings", _strings, dear=True), Quantity("members", _members, dear=True)],
    random=_random,
)
