"""What the files of a package do to one another's names."""

import ast
import sys
from functools import cache
from pathlib import Path
from typing import Any

from dlaudit.engines.source.path import place, refuse

REFLECTION = {"globals", "setattr", "delattr", "exec", "eval"}
"""With these a file could bind any name, so nothing is known to be constant."""


class Package:
    """It goes by the name alone, whatever owns it, and so errs on the side of refusing."""

    def __init__(self, folders: tuple[str, ...]) -> None:
        self.shared: dict[str, str] = {}
        """The names that a file imports or reads as an attribute, each with a place that does."""
        self._altered: dict[str, str] = {}
        self._loose: str | None = None
        for file in sorted(file for folder in folders for file in Path(folder).rglob("*.py")):
            try:
                self._read(str(file), ast.parse(file.read_bytes()))
            except SyntaxError:
                continue  # It cannot run.

    def _read(self, file: str, tree: ast.Module) -> None:
        imported, stores = {}, list[ast.expr]()
        for node in ast.walk(tree):
            if type(node) is ast.Name:
                if node.id in REFLECTION or node.id == "vars":
                    self._loose = place(file, node.lineno)
            elif type(node) is ast.alias:
                imported[node.asname or node.name] = node.name
                self.shared[node.name] = place(file, node.lineno)
                if node.name == "*":
                    self._loose = place(file, node.lineno)
            elif type(node) is ast.Attribute:
                self.shared[node.attr] = place(file, node.lineno)
                if node.attr in ("__dict__", "__globals__"):
                    self._loose = place(file, node.lineno)
                if type(node.ctx) is not ast.Load:
                    stores.append(node)
        for store in stores:
            owner, names = store, []
            while isinstance(owner, ast.Attribute):
                names.append(owner.attr)
                owner = owner.value
            root = getattr(owner, "id", "")
            if root in imported:
                names.append(imported[root])
            if root != "self" or len(names) > 1:
                self._altered |= dict.fromkeys(names, place(file, store.lineno))

    def require_unaltered(self, name: str, where: str) -> None:
        """Refuse a name that some file of the package could give another meaning."""
        if at := self._altered.get(name, self._loose):
            refuse(f"{name}, which {at} could change", where)


_package = cache(Package)


def package_of(live: dict[str, Any]) -> Package:
    """The package of the module with these globals. The checker's own is trusted."""
    name = (live.get("__package__") or "").partition(".")[0]
    folders = () if name == "dlaudit" else getattr(sys.modules.get(name), "__path__", ())
    return _package(tuple(folders))
