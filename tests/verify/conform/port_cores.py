"""The TestType cores as the paper states them: loops over all tuples of samples."""

from functools import cache
from itertools import product


def is_clear(big_blocks, *samples):
    return not any(x.block + step in big_blocks for x in samples for step in (-1, 0, 1))


def holds(x, y):
    return x.string >> y.variable & 1


def duels(f):
    ask = cache(f)
    return lambda x, y: ask(1 << x.variable | 1 << y.variable)


def pairs(ps, qs):
    return product(enumerate(ps), enumerate(qs))


def clear_by_block(big_blocks, ps):
    blocks = {}
    for i, x in {x.variable: (i, x) for i, x in enumerate(ps)}.values():
        if is_clear(big_blocks, x):
            blocks.setdefault(x.block, []).append((i, x))
    return blocks


def type1_core(f, big_blocks, ps, qs):
    for (i, x), (j, y) in pairs(ps, qs):
        if x.value != y.value and y.block <= x.block - 2 and holds(x, y):
            return i, j
    return None


def type2_core(f, big_blocks, ps, qs):
    for (i, x), (j, y) in pairs(ps, qs):
        if y.block == x.block - 1 and {x.block, y.block} <= big_blocks and holds(x, y):
            return i, j
    return None


def type3_core(f, big_blocks, ps, qs):
    duel = duels(f)
    for (i, x), (j, y) in pairs(ps, qs):
        adjacent = abs(x.block - y.block) == 1 and is_clear(big_blocks, x, y)
        if adjacent and holds(x, y) and duel(x, y) != x.value:
            return i, j
    return None


def type4_core(f, big_blocks, ps):
    duel, blocks = duels(f), clear_by_block(big_blocks, ps)
    for b in blocks:
        for (i, x), (j, y), (k, z) in product(*(blocks.get(b - step, []) for step in (0, 1, 2))):
            if duel(x, y) == x.value and duel(y, z) == y.value:
                return i, j, k
    return None


def type5_core(f, big_blocks, ps):
    duel, blocks = duels(f), clear_by_block(big_blocks, ps)
    for b in blocks:
        for cycle in product(blocks[b], blocks.get(b - 1, []), repeat=2):
            positions, (x1, x2, x3, x4) = zip(*cycle, strict=True)
            if duel(x1, x2) == duel(x3, x4) == 0 and duel(x2, x3) == duel(x4, x1) == 1:
                return positions
    return None
