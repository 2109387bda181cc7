"""Loading a user's Python file, and keeping what it prints off our standard output."""

import atexit
import codecs
import os
import sys
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager, redirect_stdout
from importlib.machinery import BuiltinImporter, FrozenImporter, PathFinder
from itertools import count
from pathlib import Path
from pkgutil import iter_modules
from traceback import extract_tb
from types import ModuleType
from typing import Any

from dltest.errors import InputError
from dltest.oracles import describe_error, printable

MAX_BYTES = 2**26
_numbers = count()
_set_aside: dict[str, dict[str, ModuleType]] = {}  # By folder: neighbours that shadow a module.


def load_module(path: Path, arguments: Sequence[str] = ()) -> ModuleType:
    """Run the file as `python FILE ARGUMENTS` would, with the user's full rights.

    Only `__name__` differs, so that a block under `if __name__ == "__main__"` does not run.
    """
    source = _read(path)
    module = ModuleType(f"dlaudit_user_file_{next(_numbers)}")
    module.__file__ = str(path.absolute())
    sys.modules[module.__name__] = module  # Dataclasses and pickle look a module up by name,
    main = _swap({"__main__"}, {"__main__": module})  # and what a script pickled names this one.
    try:
        with as_script(path, arguments):
            exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{place(path, error)}: {describe_error(error)}") from error
    finally:
        _swap({"__main__"}, main)
    return module


@contextmanager
def as_script(path: Path, arguments: Sequence[str] = ()) -> Iterator[None]:
    """Give code the `sys.argv` and the imports that it has under `python FILE ARGUMENTS`.

    Inside, a file beside `path` wins over a library of its name, even one that we have imported.
    Afterwards the library wins again, and the other neighbours can still be imported.
    """
    folder = str(path.resolve().parent)
    names = _shadowing(folder)
    ours = _swap(names, _set_aside.pop(folder, {}))
    argv, sys.argv = sys.argv, [str(path), *arguments]
    sys.path.insert(0, folder)
    try:
        yield
    finally:
        sys.argv = argv
        if folder in sys.path:
            sys.path.remove(folder)
        if folder not in sys.path:
            sys.path.append(folder)
        _set_aside[folder] = _swap(names, ours)


def require(module: ModuleType, name: str, purpose: str, *, function: bool = False) -> Any:
    """The value that a loaded file gives to `name`. `purpose` tells the user what is missing."""
    file = printable(Path(str(module.__file__)).name)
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


def _shadowing(folder: str) -> set[str]:
    """The modules in `folder` that Python would import in place of others of the same name."""
    elsewhere = [entry for entry in sys.path if os.path.realpath(entry) != folder]
    names = set()
    for _, name, _ in iter_modules([folder]):
        built_in = BuiltinImporter.find_spec(name) or FrozenImporter.find_spec(name)
        if built_in or name in ("__main__", "encodings"):
            continue
        other = getattr(sys.modules.get(name), "__spec__", None)
        other = other or PathFinder.find_spec(name, elsewhere)
        beside = PathFinder.find_spec(name, [folder])
        if other and beside and os.path.realpath(str(other.origin)) != beside.origin:
            names.add(name)
    return names


def _swap(names: Set[str], modules: dict[str, ModuleType]) -> dict[str, ModuleType]:
    """Put `modules` in the place of those called `names` and their parts, which are returned."""
    loaded = [name for name in list(sys.modules) if name.partition(".")[0] in names]
    removed = {name: sys.modules.pop(name) for name in loaded}
    sys.modules.update(modules)
    return removed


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
