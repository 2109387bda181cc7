"""The operators, builtins and methods that a proof can read. All others are refused by name."""

import ast
import operator
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from inspect import getattr_static, signature
from itertools import pairwise
from types import FunctionType, MethodType
from typing import Any

from dlaudit.engines.source import integers, pinned
from dlaudit.engines.source.logic import Oracle, greatest, row_of
from dlaudit.engines.source.path import path
from dlaudit.engines.source.values import Inner, Items, Object, is_number, number
from dlaudit.engines.terms import all_of, any_of, implies, ite, sort_of
from dltest import bits


@dataclass(eq=False)
class Method:
    function: Any
    self: Any


@dataclass(eq=False)
class Super:
    self: Object
    after: type


@dataclass(eq=False)
class Pairs:
    """What `pairwise` gives. It is an iterator, so only the head of a loop may make one."""

    of: Items


LONGEST_UNROLLED = 8
"""A loop over a constant range of this length needs no invariant."""

FORMS = all, any, next, filter, super, pairwise
"""Functions that are read only in a fixed form, such as next(filter(test, sequence), default)."""


def constant(value: Any, name: str) -> Any:
    """A value from outside, if no run can change it and the engine knows what it means."""
    if type(value) is tuple:
        return tuple(constant(member, name) for member in value)
    if is_frozen(value):
        constant(tuple(vars(value).values()), name)
        return value
    is_class = type(value) is type and value.__module__ != "builtins"
    is_plain = value is None or type(value) in (int, bool, str, FunctionType) or is_class
    if not (is_plain or has(value) or any(value is form for form in FORMS)):
        path().refuse(name)
    return value


def is_frozen(value: Any) -> bool:
    """Whether this is an instance of a frozen dataclass that reads its attributes plainly."""
    cls = type(value)
    is_plain = cls.__bases__ == (object,) and "__getattribute__" not in vars(cls)
    return is_plain and is_dataclass(cls) and vars(cls)["__dataclass_params__"].frozen


def frozen_attribute(owner: Any, name: str) -> Any:
    """A field of a frozen dataclass, or a method bound to it."""
    found = getattr_static(owner, name, None)
    if name in vars(owner) and found is vars(owner)[name]:
        return constant(found, name)
    if type(found) is not FunctionType:
        path().refuse(f"the attribute {name}, which is no field or method")
    return MethodType(found, owner)


# Operators.


def _divisor(value: Any) -> int:
    if type(value) is not int or value <= 0:
        path().refuse("a division by anything but a positive constant")
    return value


def _shift_left(a: Any, b: Any) -> Any:
    if type(a) is not int:
        path().refuse("<< on anything but a constant")
    path().show(b >= 0, "a shift is negative")
    return integers.unit(b) if a == 1 else a * integers.unit(b)


def _shift_right(a: Any, b: Any) -> Any:
    if type(b) is not int or b < 0:
        path().refuse(">> by anything but a constant")
    return a // (1 << b)


OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: lambda a, b: a + b,
    ast.Sub: lambda a, b: a - b,
    ast.Mult: lambda a, b: a * b,
    ast.FloorDiv: lambda a, b: a // _divisor(b),
    ast.Mod: lambda a, b: a % _divisor(b),
    ast.LShift: _shift_left,
    ast.RShift: _shift_right,
    ast.BitOr: integers.join,
    ast.BitXor: integers.xor,
    ast.BitAnd: lambda a, b: a % 2 if type(b) is int and b == 1 else integers.meet(a, b),
}
COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def operate(op: ast.operator, a: Any, b: Any) -> Any:
    """A binary operator."""
    if isinstance(a, Items) and isinstance(op, ast.Add):
        left, right = _list(a).row, _list(b).row
        joined = lambda i: ite(i < left.size, left[i], right[i - left.size])  # noqa: E731
        return Items(row_of(left.size + right.size, joined), is_list=True)
    if isinstance(a, Items) and isinstance(op, ast.Mult):
        row = _list(a).row
        path().show(row.size == 1, "a list of more than one member is repeated")
        return Items(row_of(number(b), lambda i: row[0]), is_list=True)
    are_truths = all(is_number(side) and sort_of(side) == "Bool" for side in (a, b))
    if are_truths and isinstance(op, ast.BitAnd | ast.BitOr):
        return all_of([a, b]) if isinstance(op, ast.BitAnd) else any_of([a, b])
    return OPERATORS[type(op)](number(a), number(b))


# Sequences.


def _numbers(value: Any) -> Items:
    if not isinstance(value, Items) or value.nested:
        path().fail("something that is not a sequence of numbers is used as one")
    return value


def _list(value: Any) -> Items:
    if not _numbers(value).is_list:
        path().fail("something that need not be a list is used as one")
    return _numbers(value)


def _position(owner: Items, index: Any) -> Any:
    """Only a constant may count from the end."""
    index = number(index)
    position = owner.row.size + index if type(index) is int and index < 0 else index
    path().show(owner.row.has(position), "an index is out of range")
    return position


def item(owner: Any, index: Any) -> Any:
    """owner[index]."""
    if type(owner) is tuple:
        for position in range(-len(owner) if type(index) is int else 0, len(owner)):
            if path().branch(number(index) == position):
                return owner[position]
        path().fail("an index is out of range")
    if not isinstance(owner, Items):
        path().fail("something that is not a sequence is indexed")
    return member(owner, _position(owner, index))


def member(over: Items | Pairs, position: Any) -> Any:
    """What a loop gets at a position."""
    if isinstance(over, Pairs):
        return member(over.of, position), member(over.of, position + 1)
    return Inner(over, position) if over.nested else over.row[position]


def size(over: Any) -> Any:
    """How many members a loop gets."""
    return greatest(over.of.row.size - 1, 0) if isinstance(over, Pairs) else over.row.size


def sequence_behind(over: Any) -> Items:
    """The sequence that a loop reads."""
    if not isinstance(over, Items | Pairs):
        path().fail("a loop runs over something that is not a sequence")
    return over.of if isinstance(over, Pairs) else over


def store(owner: Any, index: Any, value: Any) -> None:
    """owner[index] = value."""
    _list(owner).store(owner.row.storing(_position(owner, index), number(value)))


def append(owner: Any, value: Any) -> None:
    """owner.append(value)."""
    _list(owner).store(owner.row.appending(number(value)))


def takes_lists(callee: Any) -> bool:
    """Whether this is `append` of a list of lists."""
    is_append = isinstance(callee, Method) and callee.function is append
    return is_append and callee.self.nested and callee.self.is_list


def append_a_list(owner: Items) -> None:
    """owner.append([]). Nothing else has a name for the new list."""
    owner.store(owner.row.appending(row_of(0, lambda i: 0).handle))


def backwards(owner: Any) -> Items:
    """owner[::-1]."""
    row = _numbers(owner).row
    return Items(row_of(row.size, lambda i: row[row.size - 1 - i]), is_list=owner.is_list)


def _index(owner: Any, value: Any) -> Any:
    row, run, x = _numbers(owner).row, path(), number(value)
    run.oblige(row.contains(x), "index looks for something that is not there")
    first = run.fresh("first")
    run.know(
        row.has(first) & (row[first] == x) & row.each_at(lambda i: (i >= first) | (row[i] != x))
    )
    return first


def _range(first: Any, stop: Any = ..., step: Any = 1) -> Items | tuple[int, ...]:
    start, stop = (0, number(first)) if stop is ... else (number(first), number(stop))
    if type(step) is not int or step == 0:
        path().refuse("a range whose step is not a constant")
    if type(start) is type(stop) is int and abs(stop - start) <= LONGEST_UNROLLED:
        return tuple(range(start, stop, step))
    count = ((stop - start if step > 0 else start - stop) + abs(step) - 1) // abs(step)
    return Items(row_of(count, lambda i: start + step * i), is_list=False)


def smallest(owner: Any, default: Any) -> Any:
    """min(owner, default=default)."""
    row, run = _numbers(owner).row, path()
    least, position = run.fresh("least"), run.fresh("position")
    run.know(implies(row.size > 0, row.has(position)) & row.each(lambda x: least <= x))
    run.know(least == ite(row.size > 0, row[position], number(default)))
    return least


def _len(value: Any) -> Any:
    if type(value) is tuple:
        return len(value)
    if not isinstance(value, Items):
        path().fail("something that is not a sequence is asked its length")
    return value.row.size


_BUILTINS: dict[Any, Callable[..., Any]] = {
    len: _len,
    int: number,
    range: _range,
    list: lambda value: Items(_numbers(value).row, is_list=True),
    tuple: lambda value: Items(_numbers(value).row, is_list=False, is_tuple=True),
    min: lambda a, b: -greatest(-number(a), -number(b)),
    max: lambda a, b: greatest(number(a), number(b)),
    bits.distinct: lambda strings: pinned.distinct(_numbers(strings).row),
    bits.unpacked_support: lambda x: pinned.unpacked_support(number(x)),
    append: append,
    _index: _index,
    int.bit_length: lambda x: integers.length(number(x)),
    int.bit_count: lambda x: integers.weight(number(x)),
}
_METHODS = {
    "append": append,
    "index": _index,
    "bit_length": int.bit_length,
    "bit_count": int.bit_count,
}


def has(callee: Any) -> bool:
    """Whether `call` knows this function."""
    return any(callee is known for known in _BUILTINS)


def call(callee: Any, arguments: tuple[Any, ...]) -> Any:
    """Call an oracle, which is a query, or a builtin."""
    meaning = callee.__call__ if isinstance(callee, Oracle) else _BUILTINS[callee]
    try:
        signature(meaning).bind(*arguments)
    except TypeError:
        path().refuse(f"this call with {len(arguments)} arguments")
    if isinstance(callee, Oracle):
        path().queries += 1
        return meaning(*map(number, arguments))
    return meaning(*arguments)


def method(owner: Any, name: str) -> Method:
    """A method of a number or of a sequence."""
    if name not in _METHODS:
        path().refuse(f"the attribute {name}")
    if not (is_number(owner) if name.startswith("bit_") else isinstance(owner, Items)):
        path().fail(f"something that has no {name} is asked for it")
    return Method(_METHODS[name], owner)
