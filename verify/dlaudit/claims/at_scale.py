"""Declaring a check on the seeded cases of `harness/large.py`."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import TRIALS
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, around_powers

LEAST, WIDE_SIZE = 7, 65


def at_scale(
    what: str, covers: Sequence[Callable[..., object]] = (), *, each_size: bool = False
) -> dict[str, Any]:
    """Options for `claim`. The claim takes `size` and `n`, and `what` has a `{size}` field.

    The largest size runs on packed variables and a smaller one on wide strings. With `each_size`
    the sizes around each power of two run too.
    """

    def cases(size: int) -> Iterator[Json]:
        yield {"size": min(size, WIDE_SIZE), "n": WIDE}
        smaller = around_powers(size - 1) if each_size else ()
        yield from ({"size": each, "n": 0} for each in smaller)
        yield {"size": size, "n": 0}

    return {
        "engine": TRIALS,
        "scope": f"seeded cases: {what}; also up to {WIDE_SIZE}, spread over {WIDE:,} variables",
        "bounds": {"size": (1025, 4097)},
        "legal": {"size": (LEAST, 2**13 + 1)},  # Memory grows with the square of the size.
        "cases": cases,
    } | ({"covers": covers} if covers else {})


def seeded(size: int, n: int) -> Generator:
    """The randomness of one case."""
    return generator(f"size {size}, n {n}")
