"""Algorithm 16, TestType-4, as Lemma 4.20 speaks of it."""

from collections.abc import Set
from fractions import Fraction

from dlaudit.spec.stages import Stage, are_clear, wins
from dltest.bits import Oracle
from dltest.constants import DELTA
from dltest.monotone.atlas import Located


def reject_line(f: Oracle, big: Set[int], x: Located, y: Located, z: Located) -> bool:
    """The deciding variables win in the order x, y, z, while their blocks come as z, y, x."""
    placed = z.block + 2 == y.block + 1 == x.block and are_clear(big, x, y, z)
    return placed and wins(f, x, y) and wins(f, y, z)


TYPE_4 = Stage("type-4", ["type4"], (0, 0, 0), reject_line, (Fraction(2, 3) + DELTA, 2))
