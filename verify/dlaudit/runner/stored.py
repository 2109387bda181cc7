"""Writing files and reading them back, with errors that name the file."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dlaudit.engines.base import Json
from dltest.errors import InputError
from dltest.oracles import printable

MOST_BYTES = 64 * 2**20


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A place that cannot be written is bad input."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write to {printable(str(path))}: {error.strerror}") from None


def read_json(path: Path) -> Json:
    """Read one JSON object, in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{path}: larger than the limit of {MOST_BYTES >> 20} MiB")
    try:
        stored = json.loads(data)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}: not JSON at {place}: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not JSON that can be read: {error}") from None
    if not isinstance(stored, dict):
        raise InputError(f"{path}: expected a JSON object, found a {type(stored).__name__}")
    return stored
