"""What the files of a package do to one another's names."""

import ast
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from dlaudit.engines.assertions import current
from dlaudit.engines.source.path import place, refuse

REFLECTION = {"globals", "locals", "vars", "setattr", "delattr", "exec", "eval", "*"}
REFLECTION |= {"attrgetter", "methodcaller", "f_globals", "f_locals", "f_builtins"}
"""With these a file could bind any name, so nothing is known to be constant."""
HARMLESS = {"__name__", "__qualname__", "__module__", "__doc__", "__file__", "__version__"}
HARMLESS |= {"__all__", "__slots__", "__class__", "__debug__", "__traceback__", "__cause__"}
HARMLESS |= {"__getitem__", "__contains__", "__next__", "__lt__", "__pow__", "__or__", "__ror__"}
"""The special names that a file may spell. Any other counts as reflection."""


class Package:
    """It goes by the name alone, whatever owns it, and so errs on the side of refusing."""

    def __init__(self, files: dict[str, ast.Module]) -> None:
        self.files = {*files}
        self._shared: dict[str, str] = {}
        """The names that a file imports or reads as an attribute, each with a place that does."""
        self._altered: dict[str, str] = {}
        self._loose: str | None = None
        for file, tree in files.items():
            self._read(file, tree)

    def _read(self, file: str, tree: ast.Module) -> None:
        imported, stores, known = {}, list[ast.expr](), set[ast.AST]()
        for node in ast.walk(tree):
            for name in () if node in known else _spelt(node):
                at = place(file, getattr(node, "lineno", 0))
                if type(node) is not ast.Name:
                    self._shared[name] = at
                if name in REFLECTION or (name.endswith("__") and name not in HARMLESS):
                    self._loose = at
            match node:
                case ast.ClassDef():
                    known |= {each for method in node.body for each in _own_fields(method)}
                case ast.alias():
                    imported[node.asname or node.name] = node.name
                case ast.Attribute(ctx=ast.Store() | ast.Del()) if node not in known:
                    stores.append(node)
                    if node.attr.endswith("__"):
                        self._loose = place(file, node.lineno)
                case ast.Global(names):
                    self._altered |= dict.fromkeys(names, place(file, node.lineno))
                case ast.GeneratorExp():  # It sets a name whenever it is read.
                    names = [x.target.id for x in ast.walk(node) if isinstance(x, ast.NamedExpr)]
                    self._altered |= dict.fromkeys(names, place(file, node.lineno))
                case ast.Nonlocal(names) if "__class__" in names:  # It steers super().
                    self._loose = place(file, node.lineno)
                case ast.Call(ast.Attribute(ast.Call(ast.Name("super"), []), "__init__")):
                    known |= {node.func} if _is_only_read("super", ast.walk(tree)) else set()
                case ast.Call(ast.Attribute(_, "__setattr__"), [_, ast.Constant(str(name)), _]):
                    is_odd = name.startswith("__") or ast.Starred in map(type, node.args)
                    known |= set() if is_odd else {node.func}
                    self._altered[name] = place(file, node.lineno)
        for store in stores:
            owner, names = store, []
            while isinstance(owner, ast.Attribute):
                names.append(owner.attr)
                owner = owner.value
            root = getattr(owner, "id", "")
            if root in imported:
                names.append(imported[root])
            self._altered |= dict.fromkeys(names, place(file, store.lineno))

    def require_unaltered(self, name: str, where: str) -> None:
        """Refuse a name that some file of the package could give another meaning."""
        if at := self._altered.get(name, self._loose):
            how = "" if name in self._altered else " by reflection or an import of *"
            refuse(f"{name}, which {at} could change{how}", where)

    def require_unshared(self, name: str, where: str) -> None:
        """Refuse a dict that another file could get at, and so change."""
        if at := self._shared.get(name):
            refuse(f"the dict {name}, which {at} can get at", where)


class Packages:
    """All that one proof reads. Any of them could change the names of any other."""

    def __init__(self) -> None:
        self._read: dict[Package, None] = {}
        self._asked: dict[tuple[Callable[..., None], str], str] = {}

    @staticmethod
    def so_far() -> "Packages":
        memo = getattr(getattr(current(), "shared", None), "memo", {})
        found: Packages = memo.setdefault(Packages, Packages())
        return found

    def are_several(self) -> bool:
        return len(self._read.keys() - {_package()}) > 1

    def including(self, package: Package) -> "Packages":
        for (check, name), where in () if package in self._read else self._asked.items():
            check(package, name, where)
        self._read[package] = None
        return self

    def require_unaltered(self, name: str, where: str) -> None:
        self._require(Package.require_unaltered, name, where)

    def require_unshared(self, name: str, where: str) -> None:
        self._require(Package.require_unshared, name, where)

    def _require(self, check: Callable[..., None], name: str, where: str) -> None:
        self._asked[check, name] = where
        for package in self._read:
            check(package, name, where)


def _spelt(node: ast.AST) -> list[str]:
    """The names that a node gets at. These are all of the syntax that can look one up."""
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name):
            return [name]
        case ast.MatchClass(kwd_attrs=names) | ast.Global(names=names):
            return names
        case ast.Call(ast.Name("getattr"), [_, ast.Constant(str(name)), *_]):
            return [name]
    return []


def _own_fields(method: ast.stmt) -> list[ast.Attribute]:
    """Where a plain method sets a field of its object, which is neither a module nor a class."""
    if not isinstance(method, ast.FunctionDef) or method.decorator_list:
        return []
    own = next((each.arg for each in method.args.posonlyargs + method.args.args), "")
    nodes = [node for line in method.body for node in ast.walk(line)]
    fields = [n for n in nodes if isinstance(n, ast.Attribute) and type(n.ctx) is not ast.Load]
    fields = [n for n in fields if getattr(n.value, "id", None) == own and "__" not in n.attr]
    return fields if fields and _is_only_read(own, nodes) else []


def _is_only_read(name: str, nodes: Iterable[ast.AST]) -> bool:
    """Whether no syntax spells a name but to read it, so that it stands for nothing else."""
    for node in nodes:
        is_read = type(node) is ast.Name and type(node.ctx) is ast.Load
        texts = (
            x for x in vars(node).values() if type(x) is str and type(node) is not ast.Constant
        )
        if not is_read and any(text.partition(".")[0] == name for text in texts):
            return False
    return True


def _files(folder: Path, met: set[Path]) -> Iterator[Path]:
    """An import follows links, and `rglob` does not."""
    if folder.is_dir() and folder.resolve() not in met:
        met.add(folder.resolve())
        yield from (file for file in folder.glob("*.py") if file.is_file())
        for below in sorted(folder.glob("*"), key=Path.is_symlink):
            yield from _files(below, met)


@cache
def _package(*folders: str) -> Package:
    files = {}
    for file in sorted(file for folder in folders for file in _files(Path(folder), set())):
        with suppress(SyntaxError):  # It cannot run.
            files[str(file)] = ast.parse(file.read_bytes())
    return Package(files)


def package_of(live: dict[str, Any]) -> Package | None:
    """The package of the module with these globals, if any. The checker's own is trusted."""
    name = (live.get("__package__") or "").partition(".")[0]
    folders = getattr(sys.modules.get(name), "__path__", ())
    if name == "dlaudit" or not folders:
        is_ours = any(map(Path(live.get("__file__") or "").is_relative_to, folders))
        return _package() if is_ours else None
    if live.get("__file__") not in (found := _package(*folders)).files:
        refuse(f"{live.get('__name__')}, whose file is not found in its package", name)
    return found


def is_library(module: ModuleType) -> bool:
    """Whether a module is Python's or numpy's, and not a user's of the same name."""
    name, file = module.__name__.partition(".")[0], vars(module).get("__file__") or ""
    homes = Path(ast.__file__).parent, Path(np.__file__).parent
    is_at_home = not file.endswith(".py") or any(map(Path(file).is_relative_to, homes))
    return is_at_home and name in (*sys.stdlib_module_names, "numpy")
