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
from itertools import dropwhile, islice, takewhile
from traceback import walk_stack
from types import FrameType, ModuleType
from typing import Any

from dlaudit.engines.assertions import Fault
from dltest import bits

ENGINE, _CODE = ("dlaudit.engines.", "dlaudit.claims.proving."), "dltest."
ORIGINAL = ".original"
"""The global under which a function of a statement has the one that it was compiled from."""
_DEFINED = bits.support, bits.union, bits.unit
"""In a formula these have the engine's meaning, and not that of their code."""
_NOTHING = ast.Pass(lineno=0, col_offset=0)


class Hypotheses:
    """Those of one proof, over all its paths."""

    def __init__(self) -> None:
        self.words: dict[str, None] = {}
        self._met: set[Any] = set()

    def hear(self, words: str) -> None:
        """Note the one that a statement is making, with what its helpers were given on the way."""
        frames = dropwhile(_is_ours, (frame for frame, _ in walk_stack(sys._getframe())))
        for frame in takewhile(lambda frame: not _is_ours(frame), frames):
            file, line = frame.f_code.co_filename, frame.f_lineno
            words = words or f"{linecache.getline(file, line).strip()}, at line {line}"
            if (step := (frame.f_code, frame.f_lasti)) not in self._met:
                self._met.add(step)
                text = _Text(frame.f_globals[ORIGINAL].__globals__, file, line, self._met)
                for argument in _arguments(frame, text.outer):
                    text.follow(argument)
        self.words[words] = None

    def hear_of(self, condition: Any) -> None:
        """Note a function that is taken to be true. Its docstring's first sentence is the words."""
        plain = condition.func if isinstance(condition, partial) else condition
        plain = getattr(plain, "value", plain)
        if (code := plain.__code__) in self._met:
            return
        self._met.add(code)
        line = code.co_firstlineno
        text = _Text(
            plain.__globals__.get(ORIGINAL, plain).__globals__, code.co_filename, line, self._met
        )
        for node in ast.walk(text.outer):
            if isinstance(node, ast.FunctionDef | ast.Lambda) and _start(node) == line:
                text.follow(node)
        words = " ".join((getdoc(plain) or "").split()).partition(". ")[0].removesuffix(".")
        if words.partition(" ")[0][1:].islower():
            words = words[0].lower() + words[1:]
        self.words[words or f"{plain.__name__}, at line {line}"] = None


def is_in(space: dict[str, Any], packages: str | tuple[str, ...]) -> bool:
    """Whether the module with these globals is in one of some packages."""
    return f"{space.get('__name__')}.".startswith(packages)


def _is_ours(frame: FrameType) -> bool:
    return is_in(frame.f_globals, ENGINE)


def _arguments(frame: FrameType, around: ast.AST) -> Iterator[ast.AST]:
    """Those of the call that a frame is making."""
    _, line, _, column = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
    for node in (each for each in ast.walk(around) if isinstance(each, ast.Call)):
        if node.end_lineno == line and column in (node.end_col_offset, None):
            yield from (*node.args, *node.keywords)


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
        name: str | None = None
        match node:
            case ast.Assign() | ast.AnnAssign() | ast.AugAssign() | ast.NamedExpr():
                source = node.value or source
            case ast.For() | ast.comprehension():
                source = node.iter
            case ast.Import() | ast.ImportFrom() | ast.arguments():
                source = node
            case ast.Name(ctx=ast.Store()):
                name = node.id
            case ast.arg():
                name = node.arg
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
        self._tree = _parsed("".join(linecache.getlines(file, space)))
        around = (x for x in self._tree.body if _start(x) <= line <= (x.end_lineno or 0))
        self.outer = next(around, _NOTHING)

    def follow(self, source: ast.AST) -> None:
        """Refuse text whose value may come from the code."""
        for node in _walk(source):
            match node:
                case ast.Name(id=name, ctx=ast.Load()):
                    self._bound(name, self.outer)
                    self._bound(name, self._tree)
                case ast.Attribute(value=ast.Name(id=name)):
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
        if is_in(space, _CODE):
            if not (isinstance(value, type) or any(value is each for each in _DEFINED)):
                raise Fault(f"a hypothesis takes {name} from {home}, and so would move with it")
        elif not is_in(space, ENGINE) and home.partition(".")[0] not in sys.stdlib_module_names:
            text = _Text(space, space.get("__file__") or "", 0, self._met)
            text._bound(name, text._tree)
