"""The two maps that a sketch and a set of big blocks define: FindBlock and MaxIndex."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from dltest.bits import Bits, Oracle, distinct, key, unit
from dltest.monotone.blocks import find_block, max_index


class Located(NamedTuple):
    """A nonzero string with its value under f, its FindBlock and its MaxIndex."""

    string: Bits
    value: int
    block: int
    variable: int


class NilIndex(Exception):
    """MaxIndex returned nil on `string`, which no monotone list allows.

    Erratum nil-in-testtypes: every stage treats this as a reason to reject.
    """

    def __init__(self, string: Bits) -> None:
        super().__init__("MaxIndex returned nil")
        self.string = string


class Atlas:
    """What Preprocess learns about f. It locates each distinct string once."""

    __slots__ = ("_located", "big_blocks", "cap", "f", "sketch")

    def __init__(
        self, f: Oracle, sketch: Sequence[Bits], big_blocks: Container[int], cap: int
    ) -> None:
        self.f, self.sketch, self.big_blocks, self.cap = f, sketch, big_blocks, cap
        self._located: dict[bytes, Located] = {}

    def place(self, x: Bits) -> Located:
        """Run FindBlock and MaxIndex on a nonzero string. Raises `NilIndex`."""
        variable = max_index(self.f, self.sketch, self.big_blocks, x, self.cap)
        if variable is None:
            raise NilIndex(x)
        return Located(x, self.f(x), find_block(self.f, self.sketch, x), variable)

    def locate(self, x: Bits) -> Located:
        """The same, once for each string."""
        name = key(x)
        if name not in self._located:
            self._located[name] = self.place(x)
        return self._located[name]

    def block(self, x: Bits) -> int:
        """FindBlock of x."""
        known = self._located.get(key(x))
        return known.block if known else find_block(self.f, self.sketch, x)

    def locate_all(self, samples: Iterable[Bits]) -> list[Located]:
        """Locate the distinct samples. Erratum nil-test-zero-string: the zero string is skipped."""
        return [self.locate(x) for x in distinct(samples) if x]

    def is_big(self, block: int) -> bool:
        """Whether the block is in L."""
        return block in self.big_blocks

    def is_clear(self, block: int) -> bool:
        """Whether the block is outside both L and its neighbours N(L)."""
        big = self.big_blocks
        return not (block in big or block - 1 in big or block + 1 in big)

    def has(self, x: Located, variable: int) -> bool:
        """Whether the variable is in the support of x."""
        return x.string & unit(variable) != 0

    def duel(self, x: Located, y: Located) -> int:
        """f(e_u or e_v), where u and v are the MaxIndex of x and of y."""
        return self.f(unit(x.variable) | unit(y.variable))
