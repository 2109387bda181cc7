"""Algorithm 15, TestType-3, as Lemma 4.19 speaks of it."""

from collections.abc import Set
from fractions import Fraction

from dlaudit.spec.stages import Stage, are_clear, holds, wins
from dltest.bits import Oracle
from dltest.constants import DELTA
from dltest.monotone.atlas import Located


def reject_line(f: Oracle, big: Set[int], x: Located, y: Located) -> bool:
    """x holds the deciding variable of y, from an adjacent block, and its own loses to that."""
    placed = abs(x.block - y.block) == 1 and are_clear(big, x, y)
    return placed and holds(x, y) and not wins(f, x, y)


TYPE_3 = Stage("type-3", ["type3", "type3"], (0, 1), reject_line, (Fraction(1, 2) + DELTA, 2))
