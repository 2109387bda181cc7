"""The shapes that the fields of a stored file must have, with errors that name the field."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dltest.errors import InputError
from dltest.oracles import show


class Kind(NamedTuple):
    """The values that a field may have."""

    name: str
    admits: Callable[[Any], object]


def one_of(*words: object) -> Kind:
    """These values. To Python `true` and 1.0 equal 1, but here they do not."""
    return Kind(
        " or ".join(map(str, words)),
        lambda value: any(value == word and isinstance(word, type(value)) for word in words),
    )


def or_null(kind: Kind) -> Kind:
    """That kind, or null."""
    return Kind(f"{kind.name}, or null", lambda value: value is None or kind.admits(value))


def each(kind: Kind) -> Kind:
    """An object with any fields, all of that kind."""
    return Kind(
        f"an object with {kind.name} in each field",
        lambda value: OBJECT.admits(value) and all(map(kind.admits, value.values())),
    )


TEXT = Kind("text", lambda value: isinstance(value, str))
FLAG = Kind("true or false", lambda value: isinstance(value, bool))
OBJECT = Kind("an object", lambda value: isinstance(value, dict))
COUNT = Kind("a whole number from 0 up", lambda value: type(value) is int and value >= 0)


def match(value: Any, shape: Any, place: str = "") -> None:
    """A shape is a `Kind`, a dictionary of shapes, or a list of the one shape of its items."""
    if isinstance(shape, Kind):
        if not shape.admits(value):
            raise InputError(f"{place} must be {shape.name}, not {show(value)}")
    elif isinstance(shape, list):
        match(value, Kind("a list", lambda value: isinstance(value, list)), place)
        for i, item in enumerate(value):
            match(item, shape[0], f"{place}[{i}]")
    else:
        match(value, OBJECT, place)
        for name, inner in shape.items():
            field = f"{place}.{name}".lstrip(".")
            if name not in value:
                raise InputError(f"{field} is missing")
            match(value[name], inner, field)
