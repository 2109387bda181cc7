"""The evaluator of the intermediate form on real values. Tests hold it against CPython."""

import operator
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from types import FunctionType, MethodType
from typing import Any

from dlaudit.engines.source import core, pinned
from dlaudit.engines.source.core import Frame, Jumped
from dlaudit.engines.source.lowering import lowered
from dlaudit.engines.source.path import refuse
from dlaudit.engines.source.reading import is_record_class


class Crash(Exception):
    """A line that a proof must show to be out of reach."""


def evaluate(callee: Any, *arguments: Any, **named: Any) -> Any:
    """Call a function or a class through its lowered text. Any other callable runs as it is."""
    if type(callee) is MethodType:
        return evaluate(callee.__func__, callee.__self__, *arguments, **named)
    is_plain = type(callee) is type and not is_record_class(callee) and callee is not Counter
    if is_plain and type(callee.__init__) is FunctionType:
        evaluate(callee.__init__, made := callee.__new__(callee), *arguments, **named)
        return made
    if (
        type(callee) is FunctionType
        and "<" not in callee.__qualname__
        and not pinned.name_of(callee)
    ):
        return _Closure(_lowered(callee, callee.__code__), None)(*arguments, **named)
    return callee(*arguments, **named)


@lru_cache(maxsize=256)
def _lowered(function: FunctionType, code: Any) -> core.Function:
    return lowered(function)


class _Closure:
    def __init__(self, function: core.Function, outer: Frame | None) -> None:
        self._function, self._outer = function, outer

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if (given := core.bound(self._function, arguments, named)) is None:
            raise TypeError(f"{self._function.name} gets the wrong arguments")
        frame = Frame(self._function, self._function.defaults | given, self._outer)
        try:
            _value(self._function.body, frame)
        except Jumped as jump:
            return jump.value
        return None


def _value(node: core.Node, frame: Frame) -> Any:
    def value(part: core.Node) -> Any:
        return _value(part, frame)

    match node:
        case core.Const():
            return node.value
        case core.Name():
            if node.name not in (variables := frame.owner(node.name).variables):
                raise NameError(node.name)
            return variables[node.name]
        case core.Assign():
            frame.variables[node.name] = found = value(node.value)
            return found
        case core.Op():
            return _OPERATIONS[node.name](*[value(part) for part in node.arguments])
        case core.Call():
            callee, arguments = value(node.callee), [value(part) for part in node.arguments]
            arguments += value(node.rest) if node.rest else ()
            return evaluate(callee, *arguments, **{name: value(part) for name, part in node.named})
        case core.Block():
            return [None, *[value(step) for step in node.steps]][-1]
        case core.If():
            return value(node.then if value(node.test) else node.otherwise)
        case core.Function():
            return _Closure(node, frame)
        case core.Lazy():
            each = _Closure(node.each, frame)
            return (kept for member in value(node.over) for kept in each(member))
        case core.Jump():
            found = value(node.value)
            raise found if node.kind == "raise" else Jumped(node.kind, found)
        case core.Try():
            try:
                value(node.body)
            except node.caught:
                return value(node.handler)
            return value(node.orelse)
    assert isinstance(node, core.Loop)
    for member in value(node.over) if node.name else iter(lambda: bool(value(node.over)), False):
        frame.variables[node.name or "."] = member
        try:
            value(node.body)
        except Jumped as jump:
            if jump.kind == "return":
                raise
            if jump.kind == "break":
                return None
    return value(node.orelse)


def _attribute(owner: Any, name: str) -> Any:
    found = getattr(type(owner), name, None)
    return evaluate(found.fget, owner) if type(found) is property else getattr(owner, name)


def _inherited(cls: type, owner: Any, name: str) -> Any:
    found = getattr(cls.__bases__[0], name)
    return evaluate(found.fget, owner) if type(found) is property else found.__get__(owner)


def _unpack(value: Any, count: int) -> tuple[Any, ...]:
    if len(parts := tuple(value)) != count:
        raise ValueError("the wrong number of values to unpack")
    return parts


def _crash(why: str) -> None:
    raise Crash(why)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv},
    **{"%": operator.mod, "<<": operator.lshift, ">>": operator.rshift, "|": operator.or_},
    **{"^": operator.xor, "&": operator.and_, "~": operator.invert, "negate": operator.neg},
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le},
    **{">": operator.gt, ">=": operator.ge, "is": operator.is_, "is not": operator.is_not},
    **{"not": operator.not_, "set item": operator.setitem, "set attribute": setattr},
    **{"attribute": _attribute, "super": _inherited, "unpack": _unpack, "crash": _crash},
    **{"list of lists": list, "dict": dict, "set": set, "as a tuple": tuple},
    "in": lambda x, among: x in among,
    "not in": lambda x, among: x not in among,
    "number": lambda x: x if isinstance(x, int) else refuse("an update of anything but a number"),
    "tuple": lambda *parts: parts,
    "list": lambda *parts: [*parts],
    "item": lambda owner, index: evaluate(owner.__getitem__, index),
    "add": lambda made, x: made.add(x) if type(made) is set else made.append(x),
    "reverse": lambda owner: owner[::-1],
    "slice": lambda owner, start, stop: owner[start:stop],
    "bit": lambda x, by: x >> by & 1,
    "iterable": iter,
    "asserts": lambda: __debug__,
}
