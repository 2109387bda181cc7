"""A user's claims or variant: loading the file in a child, on a machine that may not have it."""

import ast
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

from dlaudit import child
from dlaudit.claims.declare import OWN, Check, require_own_lemmas
from dlaudit.engines.assertions import time_limit
from dlaudit.runner.stored import write_files
from dlaudit.userfile import as_script, load_module
from dltest.errors import InputError
from dltest.oracles import printable

T = TypeVar("T")


def load_claims(path: Path) -> dict[str, Check]:
    """Run the file, and return the checks that it and its neighbours declare, by id."""
    start, checks = len(OWN), dict[str, Check]()
    try:
        load_module(path)
        for check in OWN[start:]:
            if checks.setdefault(check.id, check) is not check:
                raise InputError(f"{check.own}: two checks have the id {check.id}")
    finally:
        del OWN[start:]
    if not checks:
        raise InputError(f"{printable(str(path))} declares no claim: use dlaudit.claims.claim")
    require_own_lemmas(checks)
    return checks


@dataclass(frozen=True)
class Source:
    """A user's file and the neighbours that it imports, as plain data."""

    typed: str
    """The path as the user gave it."""
    path: str
    files: dict[str, str]
    """By path within the file's folder. Latin-1 carries any bytes."""
    run: str
    """New for each run, so that no child serves two."""
    load: Callable[[Path], Any]
    """What a child makes of the file: its contents."""

    @classmethod
    def of(cls, typed: Path, load: Callable[[Path], Any] = load_claims) -> "Source":
        path, files = typed.resolve(), dict[str, str]()
        waiting = [path]
        while waiting:
            file = waiting.pop()
            if (name := file.relative_to(path.parent).as_posix()) not in files:
                with suppress(OSError):  # If it matters, the worker says that it is missing.
                    files[name] = (data := file.read_bytes()).decode("latin-1")
                    waiting += _neighbours(data, path.parent)
        return cls(str(typed), str(path), files, uuid4().hex, load)

    def call(self, seconds: float, step: Callable[..., T], *arguments: object) -> T:
        """Call one of our functions in a child, on the contents and these arguments.

        Loading may take `seconds`. The step sets its own limit, with `child.begin`.
        """
        try:
            result: T = child.call(_on_loaded, self, seconds, step, *arguments, owner=self.run)
        except InputError as error:
            raise type(error)(self.as_typed(str(error))) from None
        return result

    def as_typed(self, text: str) -> str:
        """A message that names the file as the user did."""
        return text.replace(printable(self.path), printable(self.typed))


def _neighbours(code: bytes, folder: Path) -> Iterator[Path]:
    """The modules and whole packages in `folder` that an import statement in `code` names."""
    try:
        nodes = list(ast.walk(ast.parse(code)))
    except (SyntaxError, ValueError):
        return
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [n.module for n in nodes if isinstance(n, ast.ImportFrom) and n.module and not n.level]
    for name in sorted({name.partition(".")[0] for name in names} - {"dlaudit", "dltest"}):
        yield from folder.glob(f"{name}.py")
        yield from folder.glob(f"{name}/**/*.py")


class _Loaded:
    """The one source that a child holds."""

    path: Path
    contents: Any = None
    copy: tempfile.TemporaryDirectory[str]


@contextmanager
def loaded(source: Source, seconds: float) -> Iterator[tuple[Any, Path]]:
    """In a child: the contents of the source, and the path that it was loaded from."""
    if _Loaded.contents is None:
        child.begin(f"loading {printable(source.typed)}", seconds)
        _Loaded.path = _on_disk(source)
        with time_limit(seconds):
            _Loaded.contents = source.load(_Loaded.path)
    with as_script(_Loaded.path):
        yield _Loaded.contents, _Loaded.path


def _on_loaded(source: Source, seconds: float, step: Callable[..., T], *arguments: object) -> T:
    with loaded(source, seconds) as (contents, _):
        return step(contents, *arguments)


def _on_disk(source: Source) -> Path:
    """The file itself if it is here and unchanged, since it may read others. Or else a copy."""
    path = Path(source.path)
    files = {name: text.encode("latin-1") for name, text in source.files.items()}
    with suppress(OSError):
        if all((path.parent / name).read_bytes() == data for name, data in files.items()):
            return path
    _Loaded.copy = tempfile.TemporaryDirectory(prefix="dlaudit-")
    folder = Path(_Loaded.copy.name).resolve()
    write_files({folder / name: data for name, data in files.items()})
    return folder / path.name
