"""A user's own claims: loading their file, here and on a worker that may not have it."""

import ast
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

from dlaudit.claims.declare import OWN, Check
from dlaudit.userfile import as_script, load_module
from dltest.errors import InputError
from dltest.oracles import printable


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
    return checks


@dataclass(frozen=True)
class Source:
    """A file of claims and the neighbours that it imports, as plain data."""

    typed: str
    """The path as the user gave it."""
    path: str
    files: dict[str, str]
    """By path within the file's folder. Latin-1 carries any bytes."""
    run: str
    """New for each run, so that a worker that outlives one loads the file again."""

    @classmethod
    def of(cls, typed: Path) -> "Source":
        path, files = typed.resolve(), dict[str, str]()
        waiting = [path]
        while waiting:
            file = waiting.pop()
            if (name := file.relative_to(path.parent).as_posix()) not in files:
                with suppress(OSError):  # If it matters, the worker says that it is missing.
                    files[name] = (data := file.read_bytes()).decode("latin-1")
                    waiting += _neighbours(data, path.parent)
        return cls(str(typed), str(path), files, uuid4().hex)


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
    """The one source that a worker holds."""

    run: str | None = None
    path: Path
    checks: dict[str, Check]
    unload = ExitStack()


@contextmanager
def loaded(source: Source) -> Iterator[tuple[dict[str, Check], Path]]:
    """On a worker: the source's checks, ready to run, and the path that they were loaded from."""
    if _Loaded.run != source.run:
        _Loaded.run = None
        _Loaded.unload.close()
        _Loaded.path = _on_disk(source, _Loaded.unload)
        _Loaded.unload.callback(_forget_neighbours, source, _Loaded.path)
        _Loaded.checks, _Loaded.run = load_claims(_Loaded.path), source.run
    with as_script(_Loaded.path):
        yield _Loaded.checks, _Loaded.path


def _on_disk(source: Source, cleanup: ExitStack) -> Path:
    """The file itself if it is here and unchanged, since it may read others. Or else a copy."""
    path = Path(source.path)
    files = {name: text.encode("latin-1") for name, text in source.files.items()}
    with suppress(OSError):
        if all((path.parent / name).read_bytes() == data for name, data in files.items()):
            return path
    folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="dlaudit-"))).resolve()
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder / path.name


def _forget_neighbours(source: Source, path: Path) -> None:
    names = {name.partition("/")[0].removesuffix(".py") for name in source.files}
    with as_script(path):
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] in names and _is_in(path.parent, module):
                del sys.modules[name]
    sys.path.remove(str(path.parent))


def _is_in(folder: Path, module: object) -> bool:
    file = getattr(module, "__file__", None)
    is_namespace = file is None and hasattr(module, "__path__")
    return is_namespace or (file is not None and Path(file).is_relative_to(folder))
