"""Algorithm 10, FindBigBlocks: the set L that its lines give, and the queries that it may make.

`block` is FindBlock, and k is the length of the sketch.
"""

from collections import Counter
from collections.abc import Callable, Iterable

from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.lists import neighbours
from dltest.bits import Bits, unit
from dltest.constants import Constants
from dltest.stages import Draw


def big_blocks_from(
    block: Callable[[Bits], int],
    k: int,
    probes: Iterable[int],
    count: int,
    rounds: Iterable[Iterable[Bits]],
    hits: int,
) -> frozenset[int]:
    """L starts as the blocks with `count` probes. It gains N(L) while a round has `hits` there."""
    counters = Counter(block(unit(i)) for i in probes)
    big = frozenset(b for b in range(k + 2) if counters[b] >= count)
    for samples in rounds:
        beside = neighbours(big, k)
        if sum(block(x) in beside for x in samples) < hits:
            break
        big |= beside
    return big


def big_blocks_drawn(
    block: Callable[[Bits], int], k: int, probe: Draw[int], draw: Draw[Bits], sizes: Constants[int]
) -> frozenset[int]:
    """The same with fresh draws: `probe` gives a variable, and `draw` a sample."""
    probes = [probe() for _ in range(sizes.probes)]
    rounds = ([draw() for _ in range(sizes.neighbour_draws)] for _ in range(sizes.growth_rounds))
    return big_blocks_from(block, k, probes, sizes.big_count, rounds, sizes.neighbour_hits)


def find_big_blocks_queries(k: int, draws: int) -> int:
    """One FindBlock for each probe and each sample."""
    return draws * find_block_queries(k)
