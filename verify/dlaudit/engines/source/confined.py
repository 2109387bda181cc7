"""Code that a proof need not read, since it cannot forge a certain record or raise a certain error.

Such code names only the builtins and attributes below, and other code like itself. So it can reach
the record's class, or the error's, only by calling the one method that has been proved.
"""

import ast
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import accumulate, islice, pairwise
from operator import or_
from types import FunctionType, MemberDescriptorType, ModuleType
from typing import Any

from dlaudit.engines.source import pinned
from dlaudit.engines.source.logic import Members, Oracle
from dlaudit.engines.source.path import path, place
from dlaudit.engines.source.reading import class_attribute, executed, source_of
from dlaudit.engines.source.values import Items, Object, Unread, is_number, is_record

SYNTAX = (
    *(ast.expr, ast.operator, ast.boolop, ast.unaryop, ast.cmpop),
    *(ast.arguments, ast.arg, ast.keyword, ast.comprehension, ast.FunctionDef, ast.Return),
    *(ast.Expr, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.If, ast.For, ast.While, ast.Break),
)
BUILTINS = (
    *(all, any, enumerate, filter, frozenset, len, list, map, next, range, sorted, sum, zip),
    *(Counter, accumulate, bisect_right, islice, or_, pairwise),
)
METHODS = {"append", "bit_count", "bit_length", "get", "items", "setdefault", "values"}


class Confinement:
    """Refuses code that could make a `record`, but for the function `maker`.

    `attributes` are those that the proof's own inputs have.
    """

    def __init__(self, record: Any, maker: Any, attributes: Collection[str]) -> None:
        self._fields = set(record._fields)
        self._attributes = {*METHODS, *attributes, *record._fields}
        self._permitted = [maker, *BUILTINS]
        self._named: dict[str, str] = {}
        self.reaches_an_object = False

    def require(self, node: ast.AST, function: FunctionType, variables: dict[str, Any]) -> None:
        """Permit an expression of a function, and all that it names."""
        self._scan([node, *executed(node)], function, variables)
        for name, where in self._named.items():
            if name not in self._attributes:
                path().place = where
                path().refuse(f"the attribute {name}")

    def _scan(self, nodes: Iterable[ast.AST], owner: Any, variables: dict[str, Any]) -> None:
        scope, modules = owner.__builtins__ | owner.__globals__ | variables, set[ast.AST]()
        for node in nodes:
            if hasattr(node, "lineno"):
                path().place = place(owner.__code__.co_filename, node.lineno)
            match node:
                case ast.Attribute(value=ast.Name(id=name), ctx=ast.Load()) if isinstance(
                    scope.get(name), ModuleType
                ):
                    modules.add(node.value)
                    self._permit(vars(scope[name]).get(node.attr, ...), node.attr)
                case ast.Attribute(ctx=ast.Load()):
                    self._named[node.attr] = path().place
                case ast.Attribute(value=ast.Name(id="self")) if (
                    owner.__name__ == "__init__" and not node.attr.startswith("__")
                ):
                    self._attributes.add(node.attr)
                    self._require_no_field([node.attr])
                case ast.Attribute():
                    path().refuse(f"an assignment to {node.attr} outside __init__")
                case ast.Name(id=name) if name in scope and node not in modules:
                    self._permit(scope[name], name)  # Even if a local variable hides it.
                case _ if not isinstance(node, SYNTAX):
                    path().refuse(f"the syntax {type(node).__name__}")

    def _permit(self, value: Any, name: str) -> None:
        is_plain = value is None or is_number(value) or type(value) is str
        if is_plain or isinstance(value, Unread | Oracle | Members):
            return
        if any(value is known for known in self._permitted):
            return
        self._permitted.append(value)
        if type(value) is tuple or is_record(value):
            self._require_no_field(getattr(value, "_fields", ()))
            for part in value:
                self._permit(part, name)
        elif isinstance(value, Object):
            self.reaches_an_object = True
            self._permit(tuple(value.slots.values()), name)
            self._permit_methods(value.cls, but="__init__")
        elif type(value) is type and value.__bases__ == (object,) and not self._is_made(value):
            self._require_no_field(vars(value))
            self._permit_methods(value)
        elif type(value) is FunctionType and value in pinned.TEXTS:
            pinned.require_unchanged(*pinned.TEXTS)
        elif type(value) is FunctionType and not value.__closure__:
            self._permit(
                (*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()), name
            )
            self._scan(executed(source_of(value)), value, {})
        elif not (isinstance(value, Items) and value.is_tuple):
            path().refuse(f"{name}, in code that it skips")

    def _is_made(self, cls: type) -> bool:
        """Whether the maker is a method of the class, of which there must be only one object."""
        return any(member is self._permitted[0] for member in vars(cls).values())

    def _permit_methods(self, cls: type, but: str = "") -> None:
        for name in vars(cls).keys() - {"__dict__", "__weakref__", "__slots__", but}:
            member = class_attribute(cls, name)
            if not name.startswith("__"):
                self._attributes.add(name)
            if name == "__init__" or not (
                name.startswith("__") or type(member) is MemberDescriptorType
            ):
                self._permit(member, name)

    def _require_no_field(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self._fields:
                path().refuse(f"a class whose {name} could pass for that of the record")
