"""Standing in for a function of `dltest`, with no change to its file."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from inspect import signature
from types import FunctionType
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


@contextmanager
def diverted(function: Any, stand_in: Callable[..., Any]) -> Iterator[None]:
    """Inside, every call of `function` goes to `stand_in`, which gets the real one first.

    It changes the function itself. So unlike `replaced` it reaches every holder, such as a default
    argument, and it stays underneath whatever `replaced` puts round the function.

    >>> from dltest.bits import unit as held
    >>> with diverted(held, lambda real, i: real(i) + 1):
    ...     held(3)
    9
    """
    code, named, notes = function.__code__, function.__kwdefaults__, dict(vars(function))
    real = FunctionType(code, function.__globals__, None, function.__defaults__)
    real.__kwdefaults__, function.__signature__ = named, signature(function)
    function.__code__ = _relay.__code__.replace(co_name=code.co_name, co_qualname=code.co_qualname)
    function.__kwdefaults__ = {"_to": partial(stand_in, real)}
    try:
        yield
    finally:
        function.__code__, function.__kwdefaults__, function.__dict__ = code, named, notes


def is_shipped(*functions: Any) -> bool:
    """Whether none is diverted. A check may ask more of our own code than its lemma promises."""
    return not any("_to" in (function.__kwdefaults__ or ()) for function in functions)


def unless_diverted(cached: Any, *functions: Any) -> Any:
    """A cached function that runs these, but without its cache while one of them is diverted."""
    return cached if is_shipped(*functions) else cached.__wrapped__


def _relay(*arguments: Any, _to: Callable[..., Any], **named: Any) -> Any:
    return _to(*arguments, **named)
