"""Loading a user's Python file. Only a child process does so: see `dlaudit.child`."""

import codecs
import multiprocessing
import os
import sys
from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager
from importlib.machinery import BuiltinImporter, FrozenImporter, PathFinder
from pathlib import Path
from pkgutil import iter_modules
from traceback import extract_tb
from types import ModuleType
from typing import Any

from dlaudit.engines.assertions import Undecided
from dltest.errors import InputError
from dltest.oracles import describe_error, printable

MAX_BYTES = 2**26
MAIN = "__mp_main__"
"""The name of a script in the workers of its process pool, which find its functions under it."""
_set_aside: dict[str, dict[str, ModuleType]] = {}
"""By folder: the script, and its neighbours that shadow a module."""


def load_module(path: Path, arguments: Sequence[str] = ()) -> ModuleType:
    """Run the file as `python FILE ARGUMENTS` would, with the user's full rights.

    Only `__name__` differs, so that a block under `if __name__ == "__main__"` does not run.
    """
    source, module = _read(path), ModuleType(MAIN)
    module.__file__ = str(path.absolute())
    sys.modules[MAIN] = module  # Dataclasses and pickle look a module up by name.
    _set_aside.setdefault(str(path.resolve().parent), {}).update({MAIN: module, "__main__": module})
    if sys.platform == "linux":
        # A pool at a file's top level works only if it forks, which Python 3.14 stopped doing by
        # default. `set_start_method` would not let the file choose another way.
        fork = multiprocessing.get_context("fork")
        vars(multiprocessing.context)["_default_context"]._default_context = fork
    try:
        with as_script(path, arguments):
            exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))
    except Undecided:
        raise
    except BaseException as error:
        raise InputError(f"{place(path, error)}: {describe_error(error)}") from error
    return module


@contextmanager
def as_script(path: Path, arguments: Sequence[str] = ()) -> Iterator[None]:
    """Give code the `sys.argv`, `__main__` and imports that it has under `python FILE ARGUMENTS`.

    Inside, a file beside `path` wins over a library of its name, even one that we have imported.
    Afterwards the library wins again, and the other neighbours can still be imported.
    """
    folder = str(path.resolve().parent)
    theirs = _set_aside.pop(folder, {})
    names = _shadowing(folder) | (theirs.keys() & {MAIN, "__main__"})
    ours = _swap(names, theirs)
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
