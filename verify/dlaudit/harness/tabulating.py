"""Quicker trials: the shipped code runs as it is, but works out each value of a function once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache

from dlaudit.replacing import replaced
from dltest.bits import Bits, Oracle
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import shifted, truncated
from dltest.monotone.blocks import find_block
from dltest.monotone.variables import VariablePool


class ListedPool:
    """`VariablePool` as a plain list, which is quicker for strings of few variables."""

    def __init__(self, x: Bits) -> None:
        self.whole, self.size = x, x.bit_count()
        self._units: list[Bits] = []
        while x:
            self._units.append(lowest := x & -x)
            x ^= lowest

    def union(self, start: int, stop: int) -> Bits:
        return sum(self._units[start:stop])

    def pop(self, position: int) -> Bits:
        self.size -= 1
        string, self._units[position] = self._units[position], self._units[self.size]
        self.whole ^= string
        return string


@contextmanager
def tabulated() -> Iterator[None]:
    """Inside, a tester gives the same answer, after the same draws and distinct queries."""

    def as_table(derive: Callable[..., Oracle]) -> Callable[..., Oracle]:
        return lru_cache(64)(lambda *arguments: cache(derive(*arguments)))

    with (
        replaced(shifted, as_table(shifted)),
        replaced(truncated, as_table(truncated)),
        replaced(monotone_dl_star, lambda f, *rest: monotone_dl_star(cache(f), *rest)),
        replaced(find_block, lru_cache(4096)(find_block)),
        replaced(VariablePool, lambda x: (VariablePool if x >> 128 else ListedPool)(x)),
    ):
        yield
