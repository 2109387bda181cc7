"""Algorithm 17, TestType-5, as Lemma 4.21 speaks of it."""

from collections.abc import Set
from fractions import Fraction

from dlaudit.spec.stages import Stage, are_clear, joined
from dltest.bits import Oracle
from dltest.constants import DELTA
from dltest.monotone.atlas import Located


def reject_line(f: Oracle, big: Set[int], w: Located, x: Located, y: Located, z: Located) -> bool:
    """The deciding variables form a 4-cycle between adjacent blocks, along which f alternates."""
    placed = w.block == y.block == x.block + 1 == z.block + 1 and are_clear(big, w, x)
    zeros = placed and joined(f, w, x) == joined(f, y, z) == 0
    return zeros and joined(f, x, y) == joined(f, z, w) == 1


TYPE_5 = Stage("type-5", ["type5"], (0, 0, 0, 0), reject_line, (Fraction(3, 4) + DELTA, 2))
