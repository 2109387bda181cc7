"""The deterministic cores of the nil test and of TestType-1 to TestType-5.

Each takes samples already drawn. It returns the samples that meet its rejection condition, or
None to accept, and raises `NilIndex` if MaxIndex fails on one that it has to locate.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import TypeAlias

from dltest.bits import Bits, support, union, unit
from dltest.monotone.atlas import Atlas, Located
from dltest.monotone.conditions import is_type1, is_type2, is_type3, is_type4, is_type5
from dltest.monotone.grouping import ByBlock

Violation: TypeAlias = tuple[Located, ...]


def find_nil(atlas: Atlas, ps: Iterable[Bits]) -> None:
    """Algorithm 12, line 8. Its only way to reject is `NilIndex`."""
    atlas.locate_all(ps)


def find_type1(atlas: Atlas, ps: Iterable[Bits], qs: Iterable[Bits]) -> Violation | None:
    """Algorithm 13."""
    p, q = atlas.locate_all(ps), atlas.locate_all(qs)
    other_value = [ByBlock(y for y in q if y.value != b) for b in (0, 1)]
    for x in p:
        rivals = other_value[x.value]
        for y in rivals.decided_by(x.string & rivals.mask_up_to(x.block - 2)):
            if is_type1(atlas, x, y):
                return x, y
    return None


def find_type2(
    atlas: Atlas, ps: Iterable[Bits], qs: Iterable[Bits], needed: int = 1
) -> Violation | None:
    """Algorithm 14. It alone can reject a monotone list (Lemma 4.18).

    It rejects once `needed` of `ps`, repeats included, meet the condition. The paper needs one.
    """
    p = [atlas.locate(x) for x in ps if x and atlas.is_big(atlas.block(x))]
    q = ByBlock(atlas.locate_all(y for y in qs if atlas.is_big(atlas.block(y))))
    for x in p:
        for y in q.decided_by(x.string & q.mask(x.block - 1)):
            if is_type2(atlas, x, y):
                needed -= 1
                if needed <= 0:
                    return x, y
                break
    return None


def find_type3(atlas: Atlas, ps: Iterable[Bits], qs: Iterable[Bits]) -> Violation | None:
    """Algorithm 15."""
    p, q = _in_clear_blocks(atlas, ps), ByBlock(_in_clear_blocks(atlas, qs))
    for x in p:
        for y in q.decided_by(x.string & (q.mask(x.block - 1) | q.mask(x.block + 1))):
            if is_type3(atlas, x, y):
                return x, y
    return None


def find_type4(atlas: Atlas, ps: Iterable[Bits]) -> Violation | None:
    """Algorithm 16. Given the middle sample y, the searches for x and for z are independent."""
    p = ByBlock(_in_clear_blocks(atlas, ps))
    for block in p.blocks:
        for y in p.members(block):
            x = next((x for x in p.members(block + 1) if atlas.duel(x, y) == x.value), None)
            z = x and next((z for z in p.members(block - 1) if atlas.duel(y, z) == y.value), None)
            if x and z and is_type4(atlas, x, y, z):
                return x, y, z
    return None


def find_type5(atlas: Atlas, ps: Iterable[Bits]) -> Violation | None:
    """Algorithm 17."""
    p = ByBlock(_in_clear_blocks(atlas, ps))
    for block in p.blocks:
        for cycle in _alternating_cycles(atlas, p.members(block), p.members(block - 1)):
            if is_type5(atlas, *cycle):
                return cycle
    return None


def _in_clear_blocks(atlas: Atlas, samples: Iterable[Bits]) -> list[Located]:
    return [x for x in atlas.locate_all(samples) if atlas.is_clear(x.block)]


def _alternating_cycles(
    atlas: Atlas, rows: list[Located], columns: list[Located]
) -> list[tuple[Located, Located, Located, Located]]:
    """One alternating 4-cycle of the table of duels, or none if it has none.

    It has none exactly when its rows, read as sets, are nested. Sorting by size decides that.
    """
    ones = {
        x.variable: union(unit(j) for j, y in enumerate(columns) if atlas.duel(x, y)) for x in rows
    }
    for x1, x3 in pairwise(sorted(rows, key=lambda x: ones[x.variable].bit_count())):
        first, third = ones[x1.variable], ones[x3.variable]
        for j2, j4 in zip(support(third & ~first), support(first & ~third), strict=False):
            return [(x1, columns[j2], x3, columns[j4])]
    return []
