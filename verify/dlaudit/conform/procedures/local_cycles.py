"""The core of Algorithm 4, TestLocalCycles. It answers nil, a crowded block, or a triangle.

Off the total orders a vertex may fit several blocks. A rejection stands if it does for some choice,
and only vertices with one block count against an acceptance.
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, pairwise, product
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
from dlaudit.conform.procedures.long_cycles import edges_of
from dlaudit.engines.assertions import require
from dlaudit.harness.tournaments import search_queries
from dltest.ordering.cycles import find_local_cycle
from dltest.ordering.sketch import Edge, Less


def _triangles(less: Less, pairs: list[Edge], vertices: list[int]) -> Iterator[list[int]]:
    for (u, v), w in product(edges_of(less, pairs), dict.fromkeys(vertices)):
        if w not in (u, v) and less(v, w) and less(w, u):
            yield [u, v, w]


def _worst(
    less: Less, sketch: list[int], pairs: list[Edge], vertices: list[int], crowd: int
) -> int:
    located = (2 * len(pairs) + len(vertices)) * search_queries(len(sketch))
    return located + len(pairs) * (1 + 2 * min(crowd, len(vertices)))


def _judge(
    given: Given, less: Less, sketch: list[int], pairs: list[Edge], vertices: list[int], crowd: int
) -> None:
    found, blocks, t = given(), cache(partial(fitting, less, sketch)), dict.fromkeys(vertices)
    if found is None:
        settled = [blocks(w)[0] for w in t if len(blocks(w)) == 1]
        require(all(settled.count(b) <= crowd for b in set(settled)), "it accepted a crowded block")
        for triangle in _triangles(less, pairs, vertices):
            is_local = len({b for u in triangle for b in blocks(u)}) == 1
            require(not is_local, "it accepted samples with a local triangle", triangle=triangle)
    elif len(found) == 1:
        require(sum(found[0] in blocks(w) for w in t) > crowd, "the block returned is not crowded")
    else:
        is_sampled = found in _triangles(less, pairs, vertices)
        require(is_sampled, "the answer is not a sampled edge and a vertex of T that closes it")
        require(set.intersection(*(set(blocks(u)) for u in found)), "the triangle is not local")


def _candidates(
    n: int, less: Less, sketch: list[int], pairs: list[Edge], vertices: list[int], crowd: int
) -> list[list[int] | None]:
    blocks = sorted({b for w in vertices for b in fitting(less, sketch, w)})
    return [None, *([b] for b in blocks), *_triangles(less, pairs, vertices)]


def _small() -> Iterator[Input]:
    for k, pair, (vertices, crowd) in product(
        (1, 2),
        combinations(range(4), 2),
        [([], 1), ([2], 1), ([0, 0], 1), ([0, 3], 1), ([0, 2], 2)],
    ):
        yield Input(ALL, 4, (downward(4, k), [pair[:: -1 if k == 2 else 1]], vertices, crowd))
    yield Input(ALL, 5, ([4], [(0, 1), (2, 1)], [3, 2], 2))


def _members(rng: Generator, size: int) -> Iterator[Shape]:
    """A triangle in the last block, that block crowded, and a triangle that reaches outside it."""
    sketch, (u, v, w) = list(range(size)), range(size, size + 3)
    yield tournament(size + 3, [(u, w)], sketch, [(v, u)], [w], 1)
    yield tournament(size + 3, [], sketch, [], [u, w], 1)
    yield tournament(size + 3, [(0, w)], sketch, [(0, v)], [0, w], 1)


def _vertices(rng: Generator, size: int) -> Iterator[Shape]:
    """The last vertex of a block closes the only triangle, or takes the block past the cutoff."""
    vertices = list(range(3, size + 3))
    yield tournament(size + 3, [(1, size + 2)], [0], [(1, 2)], vertices, size)
    for crowd in size - 1, 2:
        yield tournament(size + 3, [], [0], [], vertices, crowd)


def _pairs(rng: Generator, size: int) -> Iterator[Shape]:
    """The last pair is the only one in a triangle."""
    u, v, w = range(size + 1, size + 4)
    yield tournament(size + 4, [(u, w)], [0], [*pairwise(range(1, size + 1)), (u, v)], [w], 1)


def _random(rng: Random, n: int, size: int) -> Shape:
    row, sketch, turned = random_order(rng, n, size)
    pairs = [tuple(rng.sample(row[i : i + 4], 2)) for i in rng.choices(range(len(row) - 1), k=size)]
    return tournament(n, turned, sketch, pairs, rng.choices(row, k=size), rng.choice((2, 8, size)))


LOCAL_CYCLES = Procedure(
    "local_cycles_core",
    "3.11",
    {"sketch": NAMES, "pairs": PAIRS, "vertices": NAMES, "crowd": NUMBER},
    OrNil(Many(NUMBER)),
    order=True,
    reference=find_local_cycle,
    legal=lambda less, sketch, pairs, vertices, crowd: (
        crowd > 0 and all(u != v for u, v in pairs) and is_sketch(less, sketch)
    ),
    worst=_worst,
    judge=_judge,
    candidates=_candidates,
    small=_small,
    quantities=[
        Quantity("members", _members, [PAST_16_BITS]),
        Quantity("vertices in a block", _vertices),
        Quantity("pairs", _pairs),
    ],
    random=_random,
    noisy=False,
)
