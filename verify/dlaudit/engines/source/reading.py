"""The source of the code that really runs, and the classes whose attributes mean what they say."""

import ast
import linecache
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

from dlaudit.engines.source.path import path

HARMLESS = {"__module__", "__doc__", "__slots__", "__init__", "__annotations__"}
HARMLESS |= {"__firstlineno__", "__static_attributes__", "__slotnames__", "__dict__", "__weakref__"}
"""The special names that a class may have. Any other could change what an operation means."""


def source_of(function: FunctionType) -> ast.FunctionDef:
    """The definition of a function, if compiling its file gives the very code that it has now."""
    code = function.__code__
    for _ in range(2):
        text = "".join(linecache.getlines(code.co_filename, function.__globals__))
        if found := _definitions(text).get(code):
            return found
        linecache.checkcache(code.co_filename)
    return path().refuse(f"{function.__qualname__}, whose code is not that of a def in its file")


@lru_cache(maxsize=64)
def _definitions(text: str) -> dict[CodeType, ast.FunctionDef]:
    try:
        tree = ast.parse(text)
        module = compile(tree, "", "exec", dont_inherit=True)
    except SyntaxError:
        return {}
    nodes = {
        (node.name, min([node.lineno, *(part.lineno for part in node.decorator_list)])): node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
    }
    keys = ((code, (code.co_name, code.co_firstlineno)) for code in codes(module))
    return {code: nodes[key] for code, key in keys if key in nodes}


def codes(code: CodeType) -> Iterator[CodeType]:
    """Some code, and all that is defined inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


def executed(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes below a node, but for annotations and what a `raise` would raise.

    A `yield` counts wherever it stands, since it makes its function a generator.
    """
    if isinstance(node, ast.Raise | ast.AnnAssign):
        yield from (part for part in ast.walk(node) if isinstance(part, ast.Yield | ast.YieldFrom))
    for name, value in ast.iter_fields(node):
        if name not in ("annotation", "returns", "exc", "cause", "ctx"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield child
                    yield from executed(child)


def assigned(node: ast.AST) -> set[str]:
    """The variables of its own scope that the code below a node may set."""
    names = set()
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef):
            names.add(child.name)
        elif isinstance(child, ast.Name) and not isinstance(child.ctx, ast.Load):
            names.add(child.id)
        elif isinstance(child, ast.comprehension):  # Only := reaches out of it.
            names |= {part.target.id for part in ast.walk(child) if isinstance(part, ast.NamedExpr)}
        elif not isinstance(child, ast.Lambda):
            names |= assigned(child)
    return names


def outside(owner: Any, name: str) -> Any:
    """What a name from outside a function stands for now."""
    cells = dict(zip(owner.__code__.co_freevars, owner.__closure__ or (), strict=True))
    if name in cells:
        return cells[name].cell_contents
    for scope in owner.__globals__, owner.__builtins__:
        if name in scope:
            return scope[name]
    return path().fail(f"{name} is not defined")


def class_attribute(cls: type, name: str, after: type | None = None) -> object:
    """What a plain class has under a name now, or None. `after` is where `super()` stands."""
    for base in cls.__mro__[:-1]:
        special = [n for n in vars(base) if n.startswith("__") and n not in HARMLESS]
        if special or type(base) is not type:
            path().refuse(f"the class {base.__name__}, which has {(*special, 'a metaclass')[0]}")
    bases = cls.__mro__[cls.__mro__.index(after) + 1 if after else 0 : -1]
    return next((vars(base)[name] for base in bases if name in vars(base)), None)
