"""Loading a user's Python file, and keeping what it prints off our standard output."""

import atexit
import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import count
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Any

from dltest.errors import InputError
from dltest.oracles import describe_error, printable

MAX_BYTES = 2**26
_numbers = count()


def load_module(path: Path) -> ModuleType:
    """Run the file as a module that can import its neighbours. It has the user's full rights."""
    source = _read(path)
    module = ModuleType(f"dlaudit_user_file_{next(_numbers)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # Dataclasses and pickle look a module up by name.
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{place(path, error)}: {describe_error(error)}") from error
    return module


def require(module: ModuleType, name: str, purpose: str, *, function: bool = False) -> Any:
    """The value that a loaded file gives to `name`. `purpose` tells the user what is missing."""
    file = printable(str(module.__file__))
    if name not in vars(module):
        raise InputError(f"{file} does not define {name}: {purpose}")
    if function and not callable(vars(module)[name]):
        raise InputError(f"{file}: {name} is not a function; it must be {purpose}")
    return vars(module)[name]


def place(path: Path, error: BaseException | None) -> str:
    """The file's name, with the last of its lines that `error` passed through."""
    frames = extract_tb(error.__traceback__) if error else []
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    if isinstance(error, SyntaxError) and error.filename == str(path) and error.lineno:
        lines.append(error.lineno)
    return printable(f"{path}, line {lines[-1]}" if lines else str(path))


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Divert standard output, also that of C code and child processes, while a user's code runs."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)
        atexit.register(_divert_for_good)  # It runs before any handler that the user registered.


def _divert_for_good() -> None:
    try:
        sys.stdout.flush()
    except (OSError, ValueError):
        return
    os.dup2(2, 1)


def _read(path: Path) -> bytes | str:
    try:
        with path.open("rb") as file:
            source = file.read(MAX_BYTES + 1)
        if len(source) > MAX_BYTES:
            raise InputError(f"{place(path, None)} is over the limit of {MAX_BYTES >> 20} MB")
        # Python itself handles UTF-8, its byte-order mark and a declared coding, but not UTF-16.
        wide = source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return source.decode("utf-16") if wide else source
    except OSError as error:
        raise InputError(f"cannot read {place(path, None)}: {error.strerror}") from error
    except UnicodeError as error:
        raise InputError(f"cannot read {place(path, None)}: it is not valid UTF-16") from error
