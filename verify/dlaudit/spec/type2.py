"""Algorithm 14, TestType-2, as Lemma 4.18 speaks of it."""

from collections.abc import Set

from dlaudit.spec.stages import Stage, holds
from dltest.bits import Oracle
from dltest.constants import DELTA
from dltest.monotone.atlas import Located


def reject_line(f: Oracle, big: Set[int], x: Located, y: Located) -> bool:
    """x holds the deciding variable of y, whose block is just before its own. Both are in L."""
    return y.block == x.block - 1 and x.block in big and y.block in big and holds(x, y)


TYPE_2 = Stage("type-2", ["type2_p", "type2_q"], (0, 1), reject_line, (1 - DELTA / 2, 1))
