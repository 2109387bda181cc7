"""The language of a statement: Python that changes nothing, and treats a term as its number.

Whatever is not listed here is refused, in the statement and in every function that it can call.
"""

import ast
import builtins
import operator
from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial, reduce
from inspect import CO_GENERATOR, isgeneratorfunction
from itertools import chain, combinations, pairwise, permutations, product
from types import CodeType, FunctionType, MethodType, ModuleType, NoneType
from typing import Any, NamedTuple, NoReturn

from dlaudit.engines.assertions import Fault, assume, require, require_of, show
from dlaudit.engines.source.hypotheses import ENGINE, is_in
from dlaudit.engines.source.path import path, place, place_of
from dlaudit.engines.source.reading import File, class_of, codes, file_of, is_record_class
from dlaudit.engines.terms import all_of, any_of, distinct

_SYNTAX = (
    *(ast.FunctionDef, ast.Lambda, ast.arguments, ast.arg, ast.Return, ast.Yield, ast.YieldFrom),
    *(ast.Assign, ast.AnnAssign, ast.NamedExpr, ast.Expr, ast.If, ast.IfExp, ast.For, ast.Pass),
    *(ast.Break, ast.Continue, ast.Call, ast.Starred, ast.Name, ast.Constant),
    *(ast.Attribute, ast.Subscript, ast.Slice, ast.Tuple, ast.List, ast.Set, ast.Dict),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp, ast.comprehension),
    *(ast.BoolOp, ast.UnaryOp, ast.BinOp, ast.Compare, ast.Load, ast.Store),
    *(ast.JoinedStr, ast.FormattedValue),
    *(ast.boolop, ast.unaryop, ast.operator, ast.cmpop),
)
_CHANGING = {*dir(list), *dir(dict), *dir(set)} - {*dir(tuple), *dir(frozenset)}
_CHANGING -= {"get", "items", "keys", "values"}
_TEXTUAL = {"text", "format", "format_map"}
_LAZY = {zip, map, filter, enumerate, reversed, chain, combinations, pairwise, permutations}
_LAZY |= {product}
_EAGER = {all, any, sum, min, max, sorted, reduce, list, tuple, set, frozenset, dict}
_EAGER |= {all_of, any_of, distinct}
"""Each reads an iterator once, and at once."""
_PLAIN = {*_LAZY, *_EAGER, abs, bool, int, len, range, str, partial, Fraction, Any}
_PLAIN |= {getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge", "add", "sub")}
_PLAIN |= {operator.mul, operator.and_, operator.or_, operator.xor}
"""Each treats a term as its number, or else raises an error."""
_NAMING = {
    "run.until": 0,
    "run.raises": 0,
    "run.watched": 0,
    "on_terms": 0,
    "Instance": 0,
    "is_a": 1,
}
"""The argument in which code is named to the engine, which does not call it as Python."""
_NAMES = ast.Name, ast.Attribute, ast.Tuple, ast.Load
_IS = ast.Is, ast.IsNot
_HOMES = *ENGINE, "typing."


class _Text(NamedTuple):
    """What a function of a statement names."""

    names: set[str]
    attributes: set[str]
    calls: list[tuple[ast.Call | ast.GeneratorExp, ast.AST]]
    """Whatever might make an iterator, with the node that it stands in."""


def require_plain(statement: Any) -> None:
    """Hold a statement to the language, with all that it can call."""
    found = [*_reached(statement, set())]
    path().shared.attributes |= {a for f in found if _is_read(f) for a in _text_of(f).attributes}
    for value in found:
        cls = value if isinstance(value, type) else type(value)
        if _is_read(value):
            _require_plain_calls(value)
        elif is_record_class(cls) and not _is_ours(cls):
            require_plain_record(cls)
        elif not (_is_ours(cls) or _is_plain(value) or type(value) is FunctionType):
            name = getattr(value, "__name__", f"a {cls.__name__}")
            raise Fault(f"a statement may not use {name}. To ask for a class, there is is_a")


def require_plain_record(cls: type) -> None:
    """A record's methods run on terms, so those that a statement could call are part of it."""
    shared, members = path().shared, path().once(class_of, cls).members
    for name in members.keys() & {"__bool__", "__str__", "__repr__", *shared.attributes}:
        if (cls, name) not in shared.memo:
            shared.memo[cls, name] = True
            method = getattr(members[name], "fget", members[name])
            if method is None or isgeneratorfunction(method):
                raise Fault(f"a statement may not use {cls.__name__}.{name}: it is no plain method")
            require_plain(method)
            require_plain_record(cls)  # That method may call another.


def can_require(step: Any) -> bool:
    """Whether a step of a proof names a way to state a hypothesis or a conclusion."""
    stating = assume, require, require_of, show
    return any(_is_among(found, stating) for found in _reached(step, set(), with_named=True))


def require_no_state(*steps: Any) -> None:
    """The engine calls these more than once, and takes them to say the same each time."""
    if any(isinstance(found, Iterator) for found in _reached(steps, set())):
        raise Fault("a step of a proof holds an iterator, which a second call would find spent")


def _is_ours(cls: type) -> bool:
    return f"{cls.__module__}.".startswith(_HOMES)


def _is_read(value: Any) -> bool:
    return type(value) is FunctionType and not is_in(value.__globals__, _HOMES)


def _is_among(value: Any, known: Collection[Any]) -> bool:
    return any(value is each for each in known)


def _is_plain(value: Any) -> bool:
    kinds = NoneType, bool, int, Fraction, str, range, tuple, list, set, frozenset, dict
    return type(value) in (*kinds, ModuleType, MethodType, partial) or _is_among(value, _PLAIN)


@lru_cache(maxsize=1024)
def _all_names(code: CodeType) -> set[str]:
    return {name for each in codes(code) for name in each.co_names}


def _outside(function: FunctionType, *, with_named: bool = False) -> dict[str, Any]:
    """What the names in a function stand for, if they are not its own."""
    code = function.__code__
    names = {*_all_names(code), *code.co_freevars} if with_named else _text_of(function).names
    outer = names & _all_names(code)
    found = {name: function.__globals__.get(name, vars(builtins).get(name)) for name in outer}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # It is not set yet.
            found |= {name: cell.cell_contents} if name in names else {}
    return found


def _reached(value: Any, met: set[int], *, with_named: bool = False) -> Iterator[Any]:
    """A value, and all that it holds or names, short of the engine.

    Code that is only named to the engine, such as a formula, is left out unless `with_named`.
    """
    met.add(id(value))
    yield value
    parts: list[Any] = []
    if _is_read(value):
        attributes = _all_names(value.__code__) if with_named else _text_of(value).attributes
        parts += _outside(value, with_named=with_named).values()
        for module in parts:  # It grows, so this finds a module in a module.
            members = vars(module) if type(module) is ModuleType else {}
            named = (members[name] for name in attributes & members.keys())
            parts += [each for each in named if not _is_among(each, parts)]
        parts += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    elif isinstance(value, tuple | frozenset | list | set):
        parts += value
    elif isinstance(value, dict):
        parts += [*value, *value.values()]
    elif isinstance(value, partial):
        is_naming = not _is_read(value.func) and getattr(value.func, "__name__", "") in _NAMING
        parts += [value.func, *value.args[is_naming and not with_named :], *value.keywords.values()]
    elif isinstance(value, MethodType):
        parts += [value.__self__, value.__func__]
    elif is_record_class(type(value)) and not _is_ours(type(value)):
        parts += getattr(value, "__dict__", {}).values()
    elif _is_ours(type(value)):
        parts += getattr(type(value), "python_of", lambda _: ())(value)
        parts += [value.__wrapped__] if with_named and hasattr(type(value), "unfold") else []
    for part in parts:
        if id(part) not in met:
            yield from _reached(part, met, with_named=with_named)


def _text_of(function: FunctionType) -> _Text:
    found: _Text = path().once(_read, function)
    return found


def _read(function: FunctionType) -> _Text:
    if not (file := file_of(function)):
        raise Fault(f"{function.__name__} ({place_of(function)}) is not what its file says")
    return _checked(file, function.__code__, function.__code__.co_filename)


@lru_cache(maxsize=1024)
def _checked(file: File, code: CodeType, filename: str) -> _Text:
    text = _Text(set(), set(), [])

    def visit(node: Any, above: Any, line: int) -> None:
        line = getattr(node, "lineno", line)
        if why := _fault_in(node):
            _refuse(filename, line, why)
        if isinstance(node, ast.GeneratorExp | ast.Call):
            text.calls.append((node, above))
        if isinstance(node, ast.Name):
            text.names.add(node.id)
        if isinstance(node, ast.Attribute):
            text.attributes.add(node.attr)
        for part in _run_parts(node):
            visit(part, node, line)

    for node in file.texts[code]:
        for line in node.body if isinstance(node.body, list) else [node.body]:
            visit(line, node, node.lineno)
    return text


def _run_parts(node: ast.AST) -> list[ast.AST]:
    """The parts of a node, without its annotations and the code that it only names."""
    if not isinstance(node, ast.Call):
        kinds = getattr(node, "annotation", None), getattr(node, "returns", None)
        return [part for part in ast.iter_child_nodes(node) if part not in kinds]
    at = _NAMING.get(callee := ast.unparse(node.func))
    named = node.args[at : at + 1] if at is not None else []
    named += [each.value for each in node.keywords if (callee, each.arg) == ("run", "watching")]
    named = [each for each in named if all(isinstance(x, _NAMES) for x in ast.walk(each))]
    parts = node.func, *node.args, *(each.value for each in node.keywords)
    return [part for part in parts if part not in named]


def _fault_in(node: ast.AST) -> str | None:
    match node:
        case ast.Invert():
            return "`~`, which makes -2 of True: use not_"
        case ast.Div() | ast.Constant(float()):
            return "`/` or a float: use // or Fraction"
        case ast.Compare(ops=ops, comparators=sides):
            asked = (side for op, side in zip(ops, sides, strict=True) if type(op) in _IS)
            is_none = all(getattr(side, "value", ...) is None for side in asked)
            return None if is_none else "`is` with something other than None: use == on terms"
        case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
            return f"an assignment to {ast.unparse(node):.40}, and may change nothing"
        case ast.Attribute(attr=name) if name in _CHANGING:
            return f"the method {name}, and may change nothing"
        case ast.Attribute(attr=name) if name in _TEXTUAL or name.startswith("__"):
            return None if name == "__getitem__" else f"the attribute {name}"
    return None if isinstance(node, _SYNTAX) else f"the syntax {type(node).__name__}"


def _require_plain_calls(function: FunctionType) -> None:
    """An iterator is read where it is made, since it would silently be empty the next time.

    And a name in `_NAMING` stands for the engine's own function.
    """
    outside, code = _outside(function), function.__code__
    nested = {each.co_name for each in codes(code) if each.co_flags & CO_GENERATOR}

    def meaning(node: Any) -> Any:
        if isinstance(node, ast.Attribute) and type(owner := meaning(node.value)) is ModuleType:
            return vars(owner).get(node.attr)
        return outside.get(getattr(node, "id", ""))

    for node, above in _text_of(function).calls:
        if isinstance(node, ast.Call):
            callee = meaning(node.func)
            if getattr(node.func, "id", "") in _NAMING and (callee is None or _is_read(callee)):
                _refuse(code.co_filename, node.lineno, "a name of the engine's for something else")
            is_generator = isgeneratorfunction(callee) or getattr(node.func, "id", "") in nested
            if not (is_generator or _is_among(callee, _LAZY)):
                continue
        match above:
            case ast.For() | ast.comprehension() | ast.Starred() | ast.YieldFrom():
                continue
            case ast.Assign(targets=[ast.Tuple()]):
                continue
            case ast.Call(func=reader) if _is_among(meaning(reader), _LAZY | _EAGER):
                continue
        why = "an iterator that is not read where it is made: make it a list"
        _refuse(code.co_filename, node.lineno, why)


def _refuse(file: str, line: int, what: str) -> NoReturn:
    raise Fault(f"a statement uses {what} ({place(file, line)})")
