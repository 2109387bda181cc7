"""Algorithm 13, TestType-1, as Lemma 4.17 speaks of it."""

from collections.abc import Set
from fractions import Fraction

from dlaudit.spec.stages import Stage, holds
from dltest.bits import Oracle
from dltest.constants import DELTA
from dltest.monotone.atlas import Located


def reject_line(f: Oracle, big: Set[int], x: Located, y: Located) -> bool:
    """x holds the deciding variable of y, which has the other value and a block far before it."""
    return y.block <= x.block - 2 and holds(x, y) and f(x.string) != f(y.string)


TYPE_1 = Stage("type-1", ["type1", "type1"], (0, 1), reject_line, (Fraction(1, 2) + DELTA, 2))
