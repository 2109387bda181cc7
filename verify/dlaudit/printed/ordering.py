"""Section 3 as printed, where that differs from what ships."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from dltest.ordering.sketch import Blocks, Edge, Less


def find_block(less: Less, sketch: Sequence[int], u: int) -> int | None:
    """Algorithm 2. None stands for a `mid` that was never set."""
    if u in sketch:
        return sketch.index(u) + 1
    if less(u, sketch[0]):
        return 0
    if less(sketch[-1], u):
        return len(sketch)
    upper, lower, mid = len(sketch), 1, None
    while upper - lower > 1:
        mid = (upper + lower) // 2
        upper, lower = (mid, lower) if less(u, sketch[mid - 1]) else (upper, mid)
    return mid


def triangle_queries(
    less: Less, sketch: Sequence[int], pairs: Iterable[Edge], vertices: Iterable[int]
) -> Iterator[Edge]:
    """The pairs that line 5 of Algorithm 4 asks about."""
    block = Blocks(less, sketch)
    for (u, v), w in product(pairs, vertices):
        if block[u] == block[v] == block[w]:
            yield from ((u, w), (v, w))
