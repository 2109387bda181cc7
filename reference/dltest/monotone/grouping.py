"""Grouping by block: how the TestTypes find a violation without trying every tuple of samples."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from operator import or_

from dltest.bits import Bits, support, union, unit
from dltest.monotone.atlas import Located


class ByBlock:
    """One located sample for each deciding variable, filed under its block.

    One is enough: samples with the same MaxIndex share its value and its block (Lemma 4.10).
    """

    def __init__(self, samples: Iterable[Located]) -> None:
        self._by_variable = {y.variable: y for y in samples}
        self._members: dict[int, list[Located]] = {}
        for y in self._by_variable.values():
            self._members.setdefault(y.block, []).append(y)
        self.blocks = sorted(self._members)
        self._masks = {
            block: union(unit(y.variable) for y in members)
            for block, members in self._members.items()
        }
        self._prefixes = list(accumulate(map(self.mask, self.blocks), or_, initial=0))

    def members(self, block: int) -> list[Located]:
        """The samples of a block."""
        return self._members.get(block, [])

    def mask(self, block: int) -> Bits:
        """The deciding variables of a block."""
        return self._masks.get(block, 0)

    def mask_up_to(self, block: int) -> Bits:
        """The deciding variables of every block from 0 to `block`."""
        return self._prefixes[bisect_right(self.blocks, block)]

    def decided_by(self, variables: Bits) -> list[Located]:
        """The samples for a part of one of the masks."""
        return [self._by_variable[v] for v in support(variables)]
