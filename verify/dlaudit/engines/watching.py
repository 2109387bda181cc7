"""Watching a user's plain Python for a part whose outcome cannot depend on anything.

Such a part has become a bool by the time `require` sees it. So a thorough run uses a copy of the
user's functions in which these parts report to the run. Each still gives the value that it gave.
"""

import ast
import operator
import warnings
from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import islice
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from dlaudit.engines.assertions import current
from dlaudit.engines.crashes import place_of
from dlaudit.engines.state import codes

UNLIKE = "this comparison is vacuous: it is between values of different kinds, which never match"
INVERTED = "this comparison is vacuous: ~ makes -1 of 0 and -2 of 1, so write 1 - x or not_(x)"
CONSTANT = "this `or` is vacuous, since a constant in it is true: write x == 0 or x == 1"
ESCAPED = "this is vacuous: any member that fails the premise of implies satisfies it, so use &"
REUSED = "an iterator is looped over twice, and each item goes to one loop only: make it a list"
UNASSERTED = "this assert is vacuous: it never runs"
WATCHES = (UNLIKE, INVERTED, CONSTANT, ESCAPED, REUSED, UNASSERTED)

_KINDS: list[Any] = [Number | np.number | np.bool_, str, Set, list, tuple, dict]
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "Eq": operator.eq,
    "NotEq": operator.ne,
    "In": lambda a, b: a in b,
    "NotIn": lambda a, b: a not in b,
}


def _are_unlike(x: object, y: object) -> bool:
    """None may stand for any kind. A class with its own == may equal anything but text."""
    a, b = type(x), type(y)
    if a is b or x is None or y is None:
        return False
    kinds = {next((kind for kind in _KINDS if issubclass(t, kind)), None) for t in (a, b)}
    equalities: list[object] = [a.__eq__, b.__eq__]
    return len(kinds) > 1 and (None not in kinds or str in kinds or object.__eq__ in equalities)


def _compared(note: str, how: str, a: Any, b: Any) -> Any:
    result = _COMPARISONS[how](a, b)
    if how in ("Eq", "NotEq"):
        current().watched(note, result is (how == "NotEq") and _are_unlike(a, b))
    elif type(b) in (list, tuple, set, frozenset, dict, range) and b:
        is_absent = result is (how == "NotIn")
        unlike = (_are_unlike(a, item) for item in islice(b, 100))
        current().watched(note, is_absent and all(unlike))
    return result


def _inverted(note: str, value: Any) -> Any:
    is_plain = type(value) in (int, bool) or isinstance(value, np.integer)
    current().watched(note, is_plain and value in (0, 1))
    return value


def _looped(note: str, name: str, items: Any) -> Any:
    if isinstance(items, Iterator) and current().loops_again(name, items):
        current().watched(note, True)
    return items


def _reached(note: str, stands: bool, value: Any) -> Any:
    current().watched(note, stands)
    return value


_HOOKS = {f"__dlaudit{f.__name__}__": f for f in (_compared, _inverted, _looped, _reached)}


class _Watcher(ast.NodeTransformer):
    def __init__(self, file: str) -> None:
        self._file = file

    def _hook(self, hook: Any, note: str, at: ast.expr, *given: Any) -> ast.expr:
        text = f"{place_of(self._file, at.lineno)}, column {at.col_offset + 1}: {note}"
        arguments = [it if isinstance(it, ast.expr) else ast.Constant(it) for it in (text, *given)]
        name = ast.Name(f"__dlaudit{hook.__name__}__", ast.Load())
        return ast.copy_location(ast.Call(name, arguments, []), at)

    def visit(self, node: ast.AST) -> ast.AST:
        has_comparison = any(isinstance(it, ast.Compare) for it in ast.iter_child_nodes(node))
        self.generic_visit(node)
        match node:
            case ast.Compare(left, [op], [right]) if type(op).__name__ in _COMPARISONS:
                for side in left, right:
                    if isinstance(side, ast.UnaryOp) and isinstance(side.op, ast.Invert):
                        side.operand = self._hook(_inverted, INVERTED, side, side.operand)
                return self._hook(_compared, UNLIKE, node, type(op).__name__, left, right)
            case ast.BoolOp(ast.Or(), operands) if has_comparison:
                for i, operand in enumerate(operands):
                    if isinstance(operand, ast.Constant) and operand.value:
                        operands[i] = self._hook(_reached, CONSTANT, operand, True, operand)
            case ast.Call(ast.Name("exists" | "any" | "any_of"), [*_, last]):
                match getattr(last, "body", getattr(last, "elt", None)):
                    case ast.Call(ast.Name("implies")):
                        return self._hook(_reached, ESCAPED, node, True, node)
            case ast.For(iter=ast.Name() as name) | ast.comprehension(iter=ast.Name() as name):
                node.iter = self._hook(_looped, REUSED, name, name.id, name)
            case ast.Assert(test) if not isinstance(test, ast.Constant):
                node.test = self._hook(_reached, UNASSERTED, test, False, test)
        return node


@lru_cache(maxsize=32)
def _copies(source: bytes, file: str) -> dict[CodeType, CodeType]:
    """For the code of each function in a file, its watched copy."""
    with warnings.catch_warnings(action="ignore"):  # Python gave them when it read the file.
        tree: Any = ast.fix_missing_locations(_Watcher(file).visit(ast.parse(source)))
        old, new = (codes(compile(it, file, "exec", dont_inherit=True)) for it in (source, tree))
    pairs = list(zip(old, new, strict=True))
    return dict(pairs) if all(a.co_qualname == b.co_qualname for a, b in pairs) else {}


def _watched(function: FunctionType) -> CodeType:
    """The code stays as it is if its file does not give it, as when pytest has rewritten it."""
    code = function.__code__
    with suppress(OSError, SyntaxError, ValueError, RecursionError):
        source = Path(function.__globals__.get("__file__") or code.co_filename).read_bytes()
        return _copies(source, code.co_filename).get(code, code)
    return code


def asserts(functions: Sequence[FunctionType]) -> list[str]:
    """The note that each watched `assert` gets unless it runs."""
    constants = (it for f in functions for code in codes(_watched(f)) for it in code.co_consts)
    return [it for it in constants if isinstance(it, str) and it.endswith(UNASSERTED)]


@contextmanager
def watching(functions: Sequence[FunctionType]) -> Iterator[None]:
    """Inside, the functions run as their watched copies."""
    originals = [function.__code__ for function in functions]
    try:
        for function in functions:
            function.__globals__.update(_HOOKS)  # They stay, since a closure may outlive the run.
            function.__code__ = _watched(function)
        yield
    finally:
        for function, code in zip(functions, originals, strict=True):
            function.__code__ = code
