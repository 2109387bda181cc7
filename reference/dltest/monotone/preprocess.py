"""Algorithms 6 and 10: from samples to a sketch and its big blocks."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set

from dltest.bits import Bits, Oracle, distinct, unit
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block
from dltest.monotone.sketch import build_sketch
from dltest.stages import Decision, Draw, Setting, at_least, draws


def preprocess(f: Oracle, draw: Draw[Bits], setting: Setting) -> Atlas | Decision:
    """Learn a sketch and its big blocks, unless the samples already settle the answer.

    Algorithm 6.
    """
    sketch = sketch_samples(f, distinct(draws(draw, setting.sizes.sketch)))
    if isinstance(sketch, Decision):
        return sketch
    big_blocks = frozenset(find_big_blocks(f, draw, setting, sketch))
    return Atlas(f, sketch, big_blocks, setting.sizes.cap)


def sketch_samples(f: Oracle, samples: Iterable[Bits]) -> tuple[Bits, ...] | Decision:
    """The core of Algorithm 6, given T*: everything before FindBigBlocks."""
    t = [x for x in distinct(samples) if x]
    if all(f(x) == f(t[0]) for x in t):
        return Decision(True, "one-value")
    return build_sketch(f, t) or Decision(False, "sketch")


def find_big_blocks(
    f: Oracle, draw: Draw[Bits], setting: Setting, sketch: Sequence[Bits]
) -> frozenset[int]:
    """Find the blocks with many variables, and widen them until their neighbours are light.

    Algorithm 10.
    """
    sizes = setting.sizes
    variables = setting.rng.integers(setting.n, size=sizes.probes).tolist()
    big = often_probed(f, sketch, variables, sizes.big_count)
    for _ in range(sizes.growth_rounds):
        grown = grow(f, sketch, big, draws(draw, sizes.neighbour_draws), sizes.neighbour_hits)
        if grown == big:
            break
        big = grown
    return big


def often_probed(
    f: Oracle, sketch: Sequence[Bits], variables: Iterable[int], threshold: int
) -> frozenset[int]:
    """The first core of Algorithm 10: the blocks that hold `threshold` of the drawn variables."""
    counts = Counter(find_block(f, sketch, unit(i)) for i in variables)
    return frozenset(block for block, count in counts.items() if count >= threshold)


def grow(
    f: Oracle, sketch: Sequence[Bits], big: Set[int], samples: Iterable[Bits], threshold: int
) -> frozenset[int]:
    """The second core of Algorithm 10: L with N(L) if `threshold` samples lie in N(L), else L."""
    beside = neighbours(big, len(sketch))
    heavy = beside and at_least(threshold, (find_block(f, sketch, x) in beside for x in samples))
    return frozenset(big | beside if heavy else big)


def neighbours(big: Set[int], k: int) -> frozenset[int]:
    """N(L) for a sketch of k members.

    >>> sorted(neighbours({0, 3}, k=2))
    [1, 2]
    """
    beside = {block + step for block in big for step in (-1, 1)}
    return frozenset(block for block in beside if 0 <= block <= k + 1 and block not in big)
