"""Files that dlaudit writes and reads back, with errors that name the file or the field."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

from dlaudit.engines.base import Json
from dltest.errors import InputError
from dltest.oracles import printable, show

MOST_BYTES = 64 * 2**20


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A place that cannot be written is bad input."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write to {printable(str(path))}: {error.strerror}") from None


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Write every output. No file is touched until all of them are whole, as drafts beside them."""
    drafts = {path: path.with_name(f".dlaudit-{uuid4().hex}.part") for path in files}
    try:
        for path, data in files.items():
            with writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                encoded = data.encode(errors="backslashreplace") if isinstance(data, str) else data
                drafts[path].write_bytes(encoded)
        for path, draft in drafts.items():
            with writing(path):
                draft.replace(path)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def read_json(path: Path) -> Json:
    """Read one JSON object, in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    name = printable(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{name}: larger than the limit of {MOST_BYTES >> 20} MiB")
    try:
        stored = json.loads(data)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{name}: not JSON at {place}: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not JSON that can be read: {error}") from None
    if not isinstance(stored, dict):
        raise InputError(f"{name}: expected a JSON object, found a {type(stored).__name__}")
    return stored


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
