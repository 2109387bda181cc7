"""MaxIndex's set E, without making a string for each variable of x."""

from dltest.bits import Bits, support, unit
from dltest.monotone.pool import UnionPool


class VariablePool(UnionPool):
    """A `UnionPool` of the strings e_i for the variables of x, in increasing order.

    Variables that are still in their first place are cut out of one mask. Only those that a
    deletion has moved enter the tree.

    >>> pool = VariablePool(0b1101)
    >>> pool.pop(0), pool.union(0, 1), pool.whole
    (1, 8, 12)
    """

    __slots__ = ("_unmoved", "_variables")

    def __init__(self, x: Bits) -> None:
        self._unmoved, self._variables = x, support(x)
        self.size = self._first_leaf = len(self._variables)
        self._tree = [0] * (2 * self.size)

    @property
    def whole(self) -> Bits:
        return self._unmoved | super().whole

    def union(self, start: int, stop: int) -> Bits:
        span = unit(self._variables[stop - 1] + 1) - unit(self._variables[start])
        return self._unmoved & span | super().union(start, stop)

    def pop(self, position: int) -> Bits:
        for place in position, self.size - 1:
            if string := self._unmoved & unit(self._variables[place]):
                self._unmoved ^= string
                self._store(self._first_leaf + place, string)
        return super().pop(position)
