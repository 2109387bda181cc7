"""Algorithms 13 to 17 on samples already drawn, as the plain loops that the paper prints.

They try every tuple of samples, so the tester uses the searches of `cycles` in their place. Each
says whether some samples meet its condition, and raises `NilIndex` if MaxIndex fails.
"""

from collections.abc import Sequence

from dltest.bits import Bits
from dltest.monotone.atlas import Atlas
from dltest.monotone.conditions import is_type1, is_type2, is_type3, is_type4, is_type5


def has_type1(atlas: Atlas, ps: Sequence[Bits], qs: Sequence[Bits]) -> bool:
    """Algorithm 13."""
    return any(is_type1(atlas, atlas.place(x), atlas.place(y)) for x in ps if x for y in qs if y)


def has_type2(atlas: Atlas, ps: Sequence[Bits], qs: Sequence[Bits]) -> bool:
    """Algorithm 14."""
    return any(is_type2(atlas, atlas.place(x), atlas.place(y)) for x in ps if x for y in qs if y)


def has_type3(atlas: Atlas, ps: Sequence[Bits], qs: Sequence[Bits]) -> bool:
    """Algorithm 15."""
    return any(is_type3(atlas, atlas.place(x), atlas.place(y)) for x in ps if x for y in qs if y)


def has_type4(atlas: Atlas, ps: Sequence[Bits]) -> bool:
    """Algorithm 16."""
    p, at = [x for x in ps if x], atlas.place
    return any(is_type4(atlas, at(x), at(y), at(z)) for x in p for y in p for z in p)


def has_type5(atlas: Atlas, ps: Sequence[Bits]) -> bool:
    """Algorithm 17."""
    p, at = [x for x in ps if x], atlas.place
    return any(
        is_type5(atlas, at(w), at(x), at(y), at(z)) for w in p for x in p for y in p for z in p
    )
