"""The core of Algorithm 3, TestLongCycles.

Off the total orders a vertex may fit several blocks. An answer stands if it does for some choice.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import (
    ALL,
    PAST_16_BITS,
    Given,
    Input,
    Procedure,
    Quantity,
    Shape,
    tournament,
)
from dlaudit.conform.cases.values import NAMES, NUMBER, PAIRS, Many, OrNil
from dlaudit.conform.procedures.find_order_block import downward, fitting, is_sketch, random_order
from dlaudit.engines.assertions import require
from dlaudit.harness.tournaments import search_queries
from dltest.ordering.cycles import find_long_edge
from dltest.ordering.sketch import Blocks, Edge, Less


def edges_of(less: Less, pairs: list[Edge]) -> list[Edge]:
    """The distinct pairs, each from its lesser end."""
    return list(dict.fromkeys((u, v) if less(u, v) else (v, u) for u, v in pairs))


def _judge(given: Given, less: Less, sketch: list[int], pairs: list[Edge]) -> None:
    found, block, edges = given(), Blocks(less, sketch), edges_of(less, pairs)
    if found is None:
        for u, v in (edge for edge in edges if block[edge[0]] > block[edge[1]]):
            is_short = fitting(less, sketch, u)[0] <= fitting(less, sketch, v)[-1]
            require(is_short, "it accepted, though a sampled edge is long", edge=[u, v])
        return
    require(tuple(found) in edges, "the answer is not a sampled pair with its lesser end first")
    first, second = (fitting(less, sketch, u) for u in found)
    require(first[-1] > second[0], "the edge returned is not long")


def _small() -> Iterator[Input]:
    for k in 1, 2, 3:
        sketch = downward(k + 2, k)
        yield from (Input(ALL, k + 2, (sketch, [p])) for p in permutations(range(k + 2), 2))
    for pairs in [], *map(list, combinations([(0, 1), (1, 2), (3, 0), (1, 0)], 2)):
        yield Input(ALL, 4, (downward(4, 2), pairs))


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    """One edge, into the last block from the one before or from the first. It is long, or not."""
    sketch = list(range(1, 2 * size, 2))
    for pair in (2 * size - 2, 2 * size), (2, 2 * size):
        yield from (tournament(2 * size + 1, turned, sketch, [pair]) for turned in ([pair], []))


def _samples(rng: Generator, size: int) -> Iterator[Shape]:
    """The last is the only long one."""
    yield tournament(size + 2, [(0, 2)], [1], [*pairwise(range(2, size + 2)), (0, 2)])


def _random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = random_order(rng, n, size)
    return tournament(n, turned, sketch, [tuple(rng.sample(row, 2)) for _ in range(size)])


LONG_CYCLES = Procedure(
    "long_cycles_core",
    "3.9",
    {"sketch": NAMES, "pairs": PAIRS},
    OrNil(Many(NUMBER)),
    order=True,
    reference=find_long_edge,
    legal=lambda less, sketch, pairs: all(u != v for u, v in pairs) and is_sketch(less, sketch),
    worst=lambda less, sketch, pairs: len(pairs) * (1 + 2 * search_queries(len(sketch))),
    judge=_judge,
    candidates=lambda n, less, sketch, pairs: [None, *map(list, edges_of(less, pairs))],
    small=_small,
    quantities=[Quantity("members", _members, [PAST_16_BITS]), Quantity("pairs", _samples)],
    random=_random,
    noisy=False,
)
