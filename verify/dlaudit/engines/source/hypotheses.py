"""What a proof assumes. Its words go into the scope, and its bounds must be its own.

A bound that came from `dltest` would move with the code, and the words would not. So the text of a
hypothesis is followed, through each name that it reads, to all that the name may be bound to.
"""

import ast
import linecache
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from importlib.util import resolve_name
from inspect import getdoc
from types import FrameType, ModuleType
from typing import Any

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.path import Role, path, place
from dltest import bits

_ENGINE, _CODE = ("dlaudit.engines.", "dlaudit.claims.proving."), "dltest."
_DEFINED = bits.support, bits.union, bits.unit
"""In a formula these have the engine's meaning, and not that of their code."""
_NOTHING = ast.Pass(lineno=0, col_offset=0)


def hear(words: str) -> None:
    """Note the hypothesis that a statement is making with `assume`."""
    frame: FrameType | None = sys._getframe()
    while frame and _is_in(frame.f_globals, _ENGINE):
        frame = frame.f_back
    callers = []
    while frame and not _is_in(frame.f_globals, _ENGINE):
        callers.append(frame)
        frame = frame.f_back
    for each in callers:
        if _is_new(each.f_code, each.f_lasti):
            _follow_call(each)
    if not words and callers:
        file, line = callers[0].f_code.co_filename, callers[0].f_lineno
        words = f"what {place(file, line)} says: {linecache.getline(file, line).strip()}"
    path().shared.hypotheses[words] = None


def hear_of(condition: Any) -> None:
    """Note a function that a proof takes to be true. Its docstring gives the words."""
    plain = condition.func if isinstance(condition, partial) else condition
    if path().role is Role.USE or not _is_new(code := plain.__code__):
        return
    text = _Text(plain.__globals__, code.co_filename, code.co_firstlineno, set())
    for node in ast.walk(text.outer):
        if isinstance(node, ast.FunctionDef | ast.Lambda) and _start(node) == code.co_firstlineno:
            text.follow(node)
    words = " ".join((getdoc(plain) or "").split()).partition(". ")[0].removesuffix(".")
    if words.partition(" ")[0][1:].islower():
        words = words[0].lower() + words[1:]
    where = place(code.co_filename, code.co_firstlineno)
    path().shared.hypotheses[words or f"what {plain.__name__} says ({where})"] = None


def _is_new(*key: Any) -> bool:
    memo = path().shared.memo
    is_new, memo[_is_new, key] = (_is_new, key) not in memo, None
    return is_new


def _is_in(space: dict[str, Any], packages: str | tuple[str, ...]) -> bool:
    return f"{space.get('__name__')}.".startswith(packages)


def _follow_call(frame: FrameType) -> None:
    text = _Text(frame.f_globals, frame.f_code.co_filename, frame.f_lineno, set())
    _, line, _, column = [*frame.f_code.co_positions()][frame.f_lasti // 2]
    for node in (each for each in ast.walk(text.outer) if isinstance(each, ast.Call)):
        if node.end_lineno == line and column in (node.end_col_offset, None):
            for argument in *node.args, *node.keywords:
                text.follow(argument)


def _start(node: ast.stmt | ast.expr) -> int:
    return min(each.lineno for each in [node, *getattr(node, "decorator_list", ())])


@lru_cache(maxsize=64)
def _parsed(text: str) -> ast.Module:
    return ast.parse(text)


def _walk(node: ast.AST) -> Iterator[ast.AST]:
    """A node and its parts, without annotations."""
    yield node
    for field, value in ast.iter_fields(node):
        for part in value if isinstance(value, list) else [value]:
            if isinstance(part, ast.AST) and field not in ("annotation", "returns"):
                yield from _walk(part)


@lru_cache(maxsize=1024)
def _bindings(scope: ast.AST) -> dict[str, list[ast.AST]]:
    """For each name that a function or a file binds, the text that its value may come from."""
    found: dict[str, list[ast.AST]] = {}

    def visit(node: ast.AST, source: ast.AST) -> None:
        name = None
        match node:
            case ast.Assign() | ast.AnnAssign() | ast.AugAssign() | ast.NamedExpr():
                source = node.value or source
            case ast.For() | ast.comprehension():
                source = node.iter
            case ast.Import() | ast.ImportFrom() | ast.arguments():
                source = node
            case ast.Name(ctx=ast.Store(), id=name) | ast.arg(arg=name):
                pass
            case ast.alias():
                name = node.asname or node.name.partition(".")[0]
            case ast.FunctionDef() | ast.ClassDef() if node is not scope:
                found.setdefault(node.name, []).append(node)
                if isinstance(scope, ast.Module):
                    return
        if name:
            found.setdefault(name, []).append(source)
        for part in ast.iter_child_nodes(node):
            visit(part, source)

    visit(scope, _NOTHING)
    return found


class _Text:
    """The names that can be read at a line of a file. `outer` is the top statement around it."""

    def __init__(self, space: dict[str, Any], file: str, line: int, met: set[Any]) -> None:
        self._space, self._file, self._met = space, file, met
        self._tree = _parsed("".join(linecache.getlines(file)))
        around = (x for x in self._tree.body if _start(x) <= line <= (x.end_lineno or 0))
        self.outer = next(around, _NOTHING)

    def follow(self, source: ast.AST) -> None:
        """Refuse text whose value may come from the code."""
        for node in _walk(source):
            match node:
                case ast.Name(id=name, ctx=ast.Load()) if name in _bindings(self.outer):
                    self._bound(name, self.outer)
                case ast.Name(id=name, ctx=ast.Load()):
                    self._bound(name, self._tree)
                case ast.Attribute(value=ast.Name(id=name)) if name not in _bindings(self.outer):
                    self._member(self._space.get(name), node.attr)

    def _bound(self, name: str, scope: ast.AST) -> None:
        if (name, scope) in self._met:
            return
        self._met.add((name, scope))
        sources = _bindings(scope)
        for source in sources.get(name) or sources.get("*", []):
            if isinstance(source, ast.ImportFrom):
                relative = "." * source.level + (source.module or "")
                home = sys.modules.get(resolve_name(relative, self._space.get("__package__")))
                aliases = {each.asname: each.name for each in source.names}
                self._member(home, aliases.get(name, name))
            elif not isinstance(source, ast.Import):
                line = getattr(source, "lineno", _start(self.outer))
                _Text(self._space, self._file, line, self._met).follow(source)

    def _member(self, owner: Any, name: str) -> None:
        """Follow a name of a module or of a class. A class of the code only names a kind."""
        if not isinstance(owner, ModuleType | type):
            return
        space = vars(owner) if isinstance(owner, ModuleType) else {"__name__": owner.__module__}
        value, home = getattr(owner, name, None), space["__name__"]
        if _is_in(space, _CODE):
            if not (isinstance(value, type) or any(value is each for each in _DEFINED)):
                raise Fault(f"a hypothesis takes {name} from {home}, and so would move with it")
        elif not _is_in(space, _ENGINE) and home.partition(".")[0] not in sys.stdlib_module_names:
            text = _Text(space, space.get("__file__") or "", 0, self._met)
            text._bound(name, text._tree)
