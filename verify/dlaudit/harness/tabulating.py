"""Quicker trials: the shipped code runs as it is, but works out each value of a function once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache

from dlaudit.replacing import replaced
from dltest.bits import Oracle
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import shifted, truncated
from dltest.monotone.blocks import find_block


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
    ):
        yield
