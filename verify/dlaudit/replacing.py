"""Standing in for a function of `dltest`, so that it can be watched without a change to it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def replaced(function: Callable[..., Any], stand_in: Callable[..., Any]) -> Iterator[None]:
    """Inside, `dltest` calls `stand_in` wherever a module or one of its tables holds `function`.

    >>> from dltest.monotone import sketch
    >>> with replaced(sketch.is_consistent, lambda f, members: False):
    ...     print(sketch.build_sketch(lambda x: x & 1, [0b01, 0b10]))
    None
    """
    spaces = [vars(sys.modules[name]) for name in list(sys.modules) if name.startswith("dltest.")]
    spaces += [
        table
        for space in spaces
        for name, table in space.items()
        if type(table) is dict and name.isupper()
    ]
    homes = [(space, name) for space in spaces for name, held in space.items() if held is function]
    for space, name in homes:
        space[name] = stand_in
    try:
        yield
    finally:
        for space, name in homes:
            space[name] = function
