"""What a function can call, from the text of all that it names."""

import sys
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import Any

from dlaudit.engines.source import core, pinned
from dlaudit.engines.source.interpreter import lowering
from dlaudit.engines.source.packages import is_library
from dlaudit.engines.source.path import refuse
from dlaudit.engines.source.reading import SHOWING, SPECIAL, is_record_class
from dlaudit.engines.source.values import read


def can_call(start: tuple[Any, ...], callee: Any) -> bool:
    """Whether some functions, classes or records name a function, however indirectly."""
    return any(value is callee for value in all_named(start))


def all_named(target: Any) -> Iterator[Any]:
    """A function and all that it names. It reads each, and so refuses what cannot be read."""
    met, waiting = dict[int, Any](), [target]
    while waiting:
        if id(value := waiting.pop()) not in met:
            met[id(value)] = value
            yield value
            waiting += _named_by(value)
        waiting = waiting or [each for each in _methods([*met.values()]) if id(each) not in met]


def _methods(named: list[Any]) -> Iterator[Any]:
    """Code can get at a method only by its name, unless Python calls it."""
    names = {each for each in named if type(each) is str} | (SPECIAL - SHOWING)
    for cls in named:
        if type(cls) is type and not is_library(sys.modules[cls.__module__]):
            yield from cls.__bases__
            yield from (member for name, member in read(cls).members.items() if name in names)


def _named_by(value: Any) -> list[Any]:
    if type(value) is FunctionType:
        return [] if pinned.name_of(value) else [lowering(value)]
    if type(value) is ModuleType:
        refuse(f"{value.__name__} as a value")
    if type(value) is property:
        return [value.fget]
    if isinstance(value, dict):
        return [*value, *value.values()]
    if isinstance(value, list | tuple):
        return [type(value), *value]
    if isinstance(value, core.Node):
        return [*vars(value).values()]
    return [type(value), *vars(value).values()] if is_record_class(type(value)) else []
