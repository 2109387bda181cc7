"""Algorithm 2, FindBlock for orders, and what Algorithms 3 and 4 share with it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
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
from dlaudit.conform.cases.values import NAME, NAMES, NUMBER
from dlaudit.engines.assertions import require
from dlaudit.harness.tournaments import search_queries
from dltest.ordering.sketch import Edge, Less, find_order_block


def is_sketch(less: Less, sketch: Sequence[int]) -> bool:
    """Definition 3.2, for a sketch that is not empty."""
    return 0 < len(sketch) == len(set(sketch)) and all(less(u, v) for u, v in pairwise(sketch))


def fitting(less: Less, sketch: Sequence[int], u: int) -> list[int]:
    """The blocks that FindBlock may give to u. In a total order there is one."""
    if u in sketch:
        return [sketch.index(u) + 1]
    after = [True, *(less(s, u) for s in sketch), False]
    return [block for block, sides in enumerate(pairwise(after)) if sides == (True, False)]


def downward(n: int, k: int) -> list[int]:
    """A sketch in which no member is named after its place."""
    return list(range(n - 1, n - 1 - k, -1))


def random_order(rng: Random, n: int, size: int) -> tuple[list[int], list[int], list[Edge]]:
    """Some vertices in a random order, a sketch of them, and the pairs that go against u < v.

    In half of the tournaments some further pairs are turned, but none that the sketch needs.
    """
    row = rng.sample(range(n), min(n, 3 + min(size, 40)))
    sketch = [u for u in row if rng.random() < rng.choice((0.1, 0.5))] or row[:1]
    rate, kept = rng.choice((0, 0, 0.03, 0.3)), set(pairwise(sketch))
    flips = ((pair, pair not in kept and rng.random() < rate) for pair in combinations(row, 2))
    return row, sketch, [(u, v) for (u, v), flip in flips if (u > v) != flip]


def _judge(given: Given, less: Less, sketch: list[int], u: int) -> None:
    block, k = given(), len(sketch)
    if u in sketch:
        fits = block == sketch.index(u) + 1
    else:
        fits = 0 <= block <= k and (block == 0 or less(sketch[block - 1], u))
        fits = fits and (block == k or less(u, sketch[block]))
    require(fits, "u is not in the block returned", block=block)


def _small() -> Iterator[Input]:
    for k in range(1, 12):
        yield from (Input(ALL, k + 1, (downward(k + 1, k), u)) for u in range(k + 1))


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    sketch = list(range(1, 2 * size, 2))
    for u in 2 * size, 2 * size - 1, 2 * size - 2, size // 2 * 2:
        yield tournament(2 * size + 1, [], sketch, u)


def _random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = random_order(rng, n, size)
    return tournament(n, turned, sketch, rng.choice(row))


FIND_ORDER_BLOCK = Procedure(
    "find_order_block",
    "3.4",
    {"sketch": NAMES, "u": NAME},
    NUMBER,
    order=True,
    reference=find_order_block,
    legal=lambda less, sketch, u: is_sketch(less, sketch),
    worst=lambda less, sketch, u: search_queries(len(sketch)),
    judge=_judge,
    candidates=lambda n, *rest: fitting(*rest),
    small=_small,
    quantities=[Quantity("members", _members, [PAST_16_BITS])],
    random=_random,
    noisy=False,
)
