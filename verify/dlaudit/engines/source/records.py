"""A `NamedTuple` as the engine holds it: with nothing of its class that Python could run."""

from collections.abc import Iterable
from functools import cache
from typing import Any, ClassVar


class Record(tuple[Any, ...]):
    """It stands for a record of the class `cls`."""

    cls: ClassVar[type]


@cache
def _inert(cls: type, base: type[Record]) -> type[Record]:
    return type(cls.__name__, (base,), {"cls": cls})


def tuple_of(cls: type, parts: Iterable[Any], base: type[Record] = Record) -> tuple[Any, ...]:
    """A plain tuple, or what stands for a record of a class."""
    return tuple(parts) if cls is tuple else _inert(cls, base)(parts)


def class_of_tuple(value: tuple[Any, ...]) -> type:
    """The class that it has in Python."""
    return value.cls if isinstance(value, Record) else type(value)
