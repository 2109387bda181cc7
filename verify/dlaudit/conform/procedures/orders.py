"""Algorithms 1 to 4, which are those for orders. All but FindBlock are given their samples.

Off the total orders a vertex may fit several blocks, and another FindBlock may choose any of them.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise, permutations, product
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import (
    PAST_16_BITS,
    Given,
    Input,
    Procedure,
    Quantity,
    Shape,
    judged_by,
    tournament,
)
from dlaudit.conform.cases.values import NAME, NAMES, NUMBER, PAIRS, Many, OrNil
from dlaudit.harness.large import shuffled
from dlaudit.harness.tournaments import downward
from dlaudit.spec import find_order_block as find_block
from dlaudit.spec import local_cycles, long_cycles, order_sketch
from dlaudit.spec.contract import ALL
from dlaudit.spec.orders import TOTAL_ORDERS, blocks_of, edges_of, is_triangle
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.sketch import Edge, Less, build_order_sketch, find_order_block, merge_sort


def _random_order(rng: Random, n: int, size: int) -> tuple[list[int], list[int], list[Edge]]:
    """Some vertices in a random order, a sketch of them, and the pairs that go against u < v.

    In half of the tournaments some further pairs are turned, but none that the sketch needs.
    """
    row = rng.sample(range(n), min(n, 3 + min(size, 40)))
    sketch = [u for u in row if rng.random() < rng.choice((0.1, 0.5))] or row[:1]
    rate, kept = rng.choice((0, 0, 0.03, 0.3)), set(pairwise(sketch))
    flips = ((pair, pair not in kept and rng.random() < rate) for pair in combinations(row, 2))
    return row, sketch, [(u, v) for (u, v), flip in flips if (u > v) != flip]


def _in_order(less: Less, vertices: list[int]) -> list[int] | None:
    """The distinct vertices in their one order, or None if they hold a cycle."""
    row = merge_sort(less, list(dict.fromkeys(vertices)))
    return row if all(less(u, v) for u, v in combinations(row, 2)) else None


def _sketch_judge(given: Given, less: Less, vertices: list[int]) -> None:
    """Only a rejection has to be held against the order, which takes every pair to confirm."""
    known = TOTAL_ORDERS if given.answer is None and _in_order(less, vertices) else ALL
    order_sketch.ORDER_SKETCH.judge(less, vertices, given.answer, known=known)


def _sketch_candidates(
    n: int, less: Less, vertices: list[int]
) -> Iterable[list[int] | None] | None:
    if row := _in_order(less, vertices):
        return [row]
    return [None, *map(list, permutations(sorted({*vertices})))] if len({*vertices}) < 7 else None


def _sketch_small() -> Iterator[Input]:
    for size in 1, 2, 3, 4:
        yield from (Input(ALL, 3, (list(row),)) for row in product(range(3), repeat=size))
    yield from (Input(ALL, size, (list(range(size)),)) for size in (4, 5, 6))


def _sketch_members(rng: Generator, size: int) -> Iterator[Shape]:
    yield tournament(size, [], shuffled(rng, range(size)))


def _sketch_samples(rng: Generator, size: int) -> Iterator[Shape]:
    yield tournament(3, [], [*rng.choice([0, 2], size - 1).tolist(), 1])


def _sketch_random(rng: Random, n: int, size: int) -> Shape:
    row, _, turned = _random_order(rng, n, size)
    return tournament(n, turned, rng.choices(row, k=size))


ORDER_SKETCH = Procedure(
    "order_sketch_core",
    "3.3",
    {"vertices": NAMES},
    OrNil(Many(NUMBER)),
    order=True,
    reference=build_order_sketch,
    legal=order_sketch.hypotheses,
    worst=lambda less, vertices: order_sketch.order_sketch_queries(len(vertices)),
    judge=_sketch_judge,
    candidates=_sketch_candidates,
    small=_sketch_small,
    quantities=[
        Quantity("members", _sketch_members, dear=True),
        Quantity("samples", _sketch_samples),
    ],
    random=_sketch_random,
    noisy=False,
)


def _block_small() -> Iterator[Input]:
    for k in range(1, 12):
        yield from (Input(ALL, k + 1, (downward(k + 1, k), u)) for u in range(k + 1))


def _block_members(rng: Generator, size: int) -> Iterator[Shape]:
    sketch = list(range(1, 2 * size, 2))
    for u in 2 * size, 2 * size - 1, 2 * size - 2, size // 2 * 2:
        yield tournament(2 * size + 1, [], sketch, u)


def _block_random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = _random_order(rng, n, size)
    return tournament(n, turned, sketch, rng.choice(row))


FIND_ORDER_BLOCK = Procedure(
    "find_order_block",
    "3.4",
    {"sketch": NAMES, "u": NAME},
    NUMBER,
    order=True,
    reference=find_order_block,
    legal=find_block.hypotheses,
    worst=find_block.queries,
    judge=judged_by(find_block.FIND_ORDER_BLOCK),
    candidates=lambda n, *rest: blocks_of(*rest),
    small=_block_small,
    quantities=[Quantity("members", _block_members, [PAST_16_BITS])],
    random=_block_random,
    noisy=False,
)


def _long_small() -> Iterator[Input]:
    for k in 1, 2, 3:
        sketch = downward(k + 2, k)
        yield from (Input(ALL, k + 2, (sketch, [p])) for p in permutations(range(k + 2), 2))
    for pairs in [], *map(list, combinations([(0, 1), (1, 2), (3, 0), (1, 0)], 2)):
        yield Input(ALL, 4, (downward(4, 2), pairs))


def _long_members(rng: Generator, size: int) -> Iterator[Shape]:
    """One edge, into the last block from the one before or from the first. It is long, or not."""
    sketch = list(range(1, 2 * size, 2))
    for pair in (2 * size - 2, 2 * size), (2, 2 * size):
        yield from (tournament(2 * size + 1, turned, sketch, [pair]) for turned in ([pair], []))


def _long_samples(rng: Generator, size: int) -> Iterator[Shape]:
    """The last is the only long one."""
    yield tournament(size + 2, [(0, 2)], [1], [*pairwise(range(2, size + 2)), (0, 2)])


def _long_random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = _random_order(rng, n, size)
    return tournament(n, turned, sketch, [tuple(rng.sample(row, 2)) for _ in range(size)])


LONG_CYCLES = Procedure(
    "long_cycles_core",
    "3.9",
    {"sketch": NAMES, "pairs": PAIRS},
    OrNil(Many(NUMBER)),
    order=True,
    reference=find_long_edge,
    legal=long_cycles.hypotheses,
    worst=long_cycles.queries,
    judge=judged_by(long_cycles.LONG_CYCLES, place=blocks_of),
    candidates=lambda n, less, _, pairs: [None, *map(list, dict.fromkeys(edges_of(less, pairs)))],
    small=_long_small,
    quantities=[
        Quantity("members", _long_members, [PAST_16_BITS]),
        Quantity("pairs", _long_samples),
    ],
    random=_long_random,
    noisy=False,
)


def _local_candidates(
    n: int, less: Less, sketch: list[int], pairs: list[Edge], vertices: list[int], crowd: int
) -> list[list[int] | None]:
    blocks = sorted({b for w in vertices for b in blocks_of(less, sketch, w)})
    triples = dict.fromkeys((u, v, w) for u, v in edges_of(less, pairs) for w in vertices)
    return [None, *([b] for b in blocks), *([*uvw] for uvw in triples if is_triangle(less, *uvw))]


def _local_small() -> Iterator[Input]:
    for k, pair, (vertices, crowd) in product(
        (1, 2),
        combinations(range(4), 2),
        [([], 1), ([2], 1), ([0, 0], 1), ([0, 3], 1), ([0, 2], 2)],
    ):
        yield Input(ALL, 4, (downward(4, k), [pair[:: -1 if k == 2 else 1]], vertices, crowd))
    yield Input(ALL, 5, ([4], [(0, 1), (2, 1)], [3, 2], 2))


def _local_members(rng: Generator, size: int) -> Iterator[Shape]:
    """A triangle in the last block, that block crowded, and a triangle that reaches outside it."""
    sketch, (u, v, w) = list(range(size)), range(size, size + 3)
    yield tournament(size + 3, [(u, w)], sketch, [(v, u)], [w], 1)
    yield tournament(size + 3, [], sketch, [], [u, w], 1)
    yield tournament(size + 3, [(0, w)], sketch, [(0, v)], [0, w], 1)


def _local_vertices(rng: Generator, size: int) -> Iterator[Shape]:
    """The last vertex of a block closes the only triangle, or takes the block past the cutoff."""
    vertices = list(range(3, size + 3))
    yield tournament(size + 3, [(1, size + 2)], [0], [(1, 2)], vertices, size)
    for crowd in size - 1, 2:
        yield tournament(size + 3, [], [0], [], vertices, crowd)


def _local_pairs(rng: Generator, size: int) -> Iterator[Shape]:
    """The last pair is the only one in a triangle."""
    u, v, w = range(size + 1, size + 4)
    yield tournament(size + 4, [(u, w)], [0], [*pairwise(range(1, size + 1)), (u, v)], [w], 1)


def _local_random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = _random_order(rng, n, size)
    pairs = [tuple(rng.sample(row[i : i + 4], 2)) for i in rng.choices(range(len(row) - 1), k=size)]
    return tournament(n, turned, sketch, pairs, rng.choices(row, k=size), rng.choice((2, 8, size)))


LOCAL_CYCLES = Procedure(
    "local_cycles_core",
    "3.11",
    {"sketch": NAMES, "pairs": PAIRS, "vertices": NAMES, "crowd": NUMBER},
    OrNil(Many(NUMBER)),
    order=True,
    reference=find_local_cycle,
    legal=local_cycles.hypotheses,
    worst=lambda less, sketch, pairs, vertices, crowd: local_cycles.local_cycles_queries(
        len(sketch), len(pairs), len(vertices), crowd
    ),
    judge=judged_by(local_cycles.LOCAL_CYCLES, place=blocks_of),
    candidates=_local_candidates,
    small=_local_small,
    quantities=[
        Quantity("members", _local_members, [PAST_16_BITS]),
        Quantity("vertices in a block", _local_vertices),
        Quantity("pairs", _local_pairs),
    ],
    random=_local_random,
    noisy=False,
)
