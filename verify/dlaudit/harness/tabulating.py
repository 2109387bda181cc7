"""Quicker trials: the shipped code runs as it is, but works out each value of a function once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from dlaudit.replacing import replaced
from dltest.bits import Bits, Oracle, key
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import shifted, truncated
from dltest.monotone.blocks import find_block


class Table(dict[Bits, Any]):
    """The values of a function that have been looked up so far."""

    __slots__ = ("_f",)

    def __init__(self, f: Callable[[Bits], Any]) -> None:
        self._f = f

    def __missing__(self, x: Bits) -> Any:
        self[x] = value = self._f(x)
        return value


@contextmanager
def tabulated() -> Iterator[None]:
    """Inside, a tester gives the same answer, after the same draws and distinct queries."""

    def as_table(derive: Callable[..., Oracle]) -> Callable[..., Oracle]:
        return lru_cache(64)(lambda *arguments: Table(derive(*arguments)).__getitem__)

    with (
        replaced(shifted, as_table(shifted)),
        replaced(truncated, as_table(truncated)),
        replaced(monotone_dl_star, lambda f, *rest: monotone_dl_star(Table(f).__getitem__, *rest)),
        replaced(find_block, lru_cache(4096)(find_block)),
        replaced(key, Table(key).__getitem__),
    ):
        yield
