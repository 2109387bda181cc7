"""Python's operations on the bits of an integer, and the laws that a solver is told of them.

Strings are the integers that they are in the code, of any length. The laws are trusted. Each also
runs on plain integers, which is how the tests hold it against CPython.
"""

import operator
from collections.abc import Callable
from typing import Any

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.logic import Formula, Oracle, Row, every, greatest, some, within
from dlaudit.engines.source.path import symbol
from dlaudit.engines.terms import Term, implies, not_


def _operation(name: str, sort: str, plain: Callable[..., int]) -> Formula:
    def apply(*arguments: Any) -> Any:
        is_plain = not any(isinstance(argument, Term) for argument in arguments)
        return plain(*arguments) if is_plain else symbol(name, sort)(*arguments)

    return apply


join = _operation("join", "Int", operator.or_)
meet = _operation("meet", "Int", operator.and_)
xor = _operation("xor", "Int", operator.xor)
flip = _operation("flip", "Int", operator.invert)
unit = _operation("unit", "Int", lambda i: 1 << i if i >= 0 else 0)
length = _operation("length", "Int", int.bit_length)
_compared = _operation("compared", "Int", int.bit_length)
weight = _operation("weight", "Int", int.bit_count)
has = _operation("has", "Bool", lambda x, v: v >= 0 and x >> v & 1 == 1)
"""Variable v is 1 in x."""
same = _operation("same", "Bool", operator.eq)
"""x == y, with a cue to compare them variable by variable."""
times = _operation("times", "Int", operator.mul)
"""A product, of which the solver is told only linear laws."""
_difference = _operation("difference", "Int", lambda x, y: ((x ^ y) & -(x ^ y)).bit_length() - 1)


def log2(size: Any) -> Any:
    """The ceiling of the base 2 logarithm. The solver compares it with every length."""
    return _compared(greatest(size - 1, 0))


def union(row: Row, start: Any = 0, stop: Any = None) -> Any:
    """The OR of the members of a row, or of those from `start` to `stop - 1`."""
    if row.nested:
        raise Fault("a row of rows has no union")
    return symbol("union", "Int")(row.handle, start, row.size if stop is None else stop)


def _is_mask(y: Any, i: Any) -> Any:
    return (i >= 0) & (y == unit(i) - 1)


LAWS: list[tuple[Formula, ...]] = [
    # What the variables of each result are. A law is followed by its cues.
    (lambda x, v: implies(has(x, v), (v >= 0) & (x != 0)), lambda x, v: has(x, v)),
    (
        lambda x, y, v: has(join(x, y), v) == (has(x, v) | has(y, v)),
        lambda x, y, v: has(join(x, y), v),
        lambda x, y, v: (join(x, y), has(x, v)),
        lambda x, y, v: (join(x, y), has(y, v)),
    ),
    (
        lambda x, y, v: has(meet(x, y), v) == (has(x, v) & has(y, v)),
        lambda x, y, v: has(meet(x, y), v),
        lambda x, y, v: (meet(x, y), has(x, v)),
    ),
    (
        lambda x, y, v: has(xor(x, y), v) == (has(x, v) != has(y, v)),
        lambda x, y, v: has(xor(x, y), v),
        lambda x, y, v: (xor(x, y), has(x, v)),
    ),
    (lambda x: flip(x) == -x - 1, lambda x: flip(x)),
    (
        lambda x, v: has(flip(x), v) == ((v >= 0) & not_(has(x, v))),
        lambda x, v: has(flip(x), v),
        lambda x, v: (flip(x), has(x, v)),
    ),
    (lambda i, v: implies(has(unit(i), v), v == i), lambda i, v: has(unit(i), v)),
    (
        lambda i: implies(i >= 0, (unit(i) > 0) & has(unit(i), i) & (length(unit(i)) == i + 1)),
        lambda i: unit(i),
    ),
    (
        lambda x, y, i, v: implies(_is_mask(y, i), has(y, v) == within(0, v, i)),
        lambda x, y, i, v: (has(meet(x, y), v), unit(i)),
        lambda x, y, i, v: (has(meet(y, x), v), unit(i)),
    ),
    (
        lambda x, y, i, j, v: implies(
            within(0, i, j) & (y == unit(j) - unit(i)), has(y, v) == within(i, v, j)
        ),
        lambda x, y, i, j, v: (has(meet(x, y), v), unit(i), unit(j)),
    ),
    (
        lambda x, y: (
            (same(x, y) == (x == y))
            & ((x == y) | (has(x, _difference(x, y)) != has(y, _difference(x, y))))
        ),
        lambda x, y: same(x, y),
    ),
    (lambda x, y: join(x, y) == join(y, x), lambda x, y: join(x, y)),
    # Signs and lengths.
    (lambda x, y: (join(x, y) >= 0) == ((x >= 0) & (y >= 0)), lambda x, y: join(x, y)),
    (lambda x, y: (meet(x, y) >= 0) == ((x >= 0) | (y >= 0)), lambda x, y: meet(x, y)),
    (lambda x, y: (xor(x, y) >= 0) == ((x >= 0) == (y >= 0)), lambda x, y: xor(x, y)),
    (
        lambda x: (
            (length(x) >= 0)
            & ((length(x) == 0) == (x == 0))
            & implies(x > 0, has(x, length(x) - 1))
        ),
        lambda x: length(x),
    ),
    (
        lambda x, v: implies((x >= 0) & has(x, v), v < length(x)),
        lambda x, v: (has(x, v), length(x)),
    ),
    (
        lambda x, y: (
            implies((x >= 0) & (x <= y), length(x) <= length(y))
            & implies((x >= 0) & (2 * x <= y) & (y > 0), length(x) < length(y))
        ),
        lambda x, y: (_compared(x), length(y)),
        lambda x, y: (length(x), _compared(y)),
    ),
    (lambda x: _compared(x) == length(x), lambda x: _compared(x)),
    # Products.
    (lambda i, x: implies(i == 0, times(i, x) == 0), lambda i, x: times(i, x)),
    (
        lambda i, j, x: (
            implies(j == i + 1, times(j, x) == times(i, x) + x)
            & implies((i < j) & (x >= 0), times(i, x) + x <= times(j, x))
        ),
        lambda i, j, x: (times(i, x), times(j, x)),
    ),
    # Weights.
    (lambda i: implies(i >= 0, weight(unit(i)) == 1), lambda i: weight(unit(i))),
    (lambda x: (weight(x) >= 0) & ((weight(x) == 0) == (x == 0)), lambda x: weight(x)),
    (
        lambda x: implies((x > 0) & (weight(x) == 1), x == unit(length(x) - 1)),
        lambda x: (weight(x), length(x)),
    ),
    (
        lambda x, y: implies(
            (x >= 0) & (y >= 0) & (meet(x, y) == y), weight(xor(x, y)) == weight(x) - weight(y)
        ),
        lambda x, y: weight(xor(x, y)),
    ),
    (
        lambda x, y, z, i, j: implies(
            (x >= 0) & _is_mask(y, i) & _is_mask(z, j) & (j == i + 1),
            weight(meet(x, z)) <= weight(meet(x, y)) + 1,
        ),
        lambda x, y, z, i, j: (weight(meet(x, y)), weight(meet(x, z)), unit(i), unit(j)),
    ),
]


def laws() -> list[Any]:
    """All that a solver is told: `LAWS`, and what rows, oracles and `union` are."""

    def holds(h: Any, a: Any, b: Any, v: Any) -> Any:
        return has(union(Row(h), a, b), v)

    def gives(h: Any, a: Any, b: Any, v: Any, i: Any) -> Any:
        return within(a, i, b) & has(Row(h)[i], v)

    return [
        *(every(*law) for law in LAWS),
        every(lambda h: Row(h).size >= 0, lambda h: Row(h).size),
        every(lambda h, x: within(0, Oracle(h)(x), 2), lambda h, x: Oracle(h)(x)),
        every(
            lambda h, a, b, v: not_(holds(h, a, b, v)) | some(lambda i: gives(h, a, b, v, i)), holds
        ),
        every(
            lambda h, a, b, v, i: implies(gives(h, a, b, v, i), holds(h, a, b, v)),
            lambda h, a, b, v, i: (union(Row(h), a, b), has(Row(h)[i], v)),
        ),
    ]
