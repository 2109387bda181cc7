"""The operators, builtins and methods, on numbers, sequences and tables."""

import operator
import sys
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from types import NoneType
from typing import Any

from dlaudit.engines.source import integers
from dlaudit.engines.source.logic import Lookup, Members, Row, greatest, least, row_of
from dlaudit.engines.source.path import path, refuse, symbol
from dlaudit.engines.source.values import (
    MOST_BITS,
    Fields,
    Inner,
    Items,
    Loose,
    Sized,
    Stream,
    Table,
    Unrolled,
    is_number,
    number,
)
from dlaudit.engines.terms import all_of, any_of, implies, ite, not_, sort_of

LONGEST_UNROLLED = 8
"""A loop over a constant range of this length needs no invariant."""

# Numbers.


def _divisor(value: Any) -> int:
    if type(value) is not int or value <= 0:
        refuse("a division by anything but a positive constant")
    return value


def _shift_left(a: Any, b: Any) -> Any:
    if type(a) is not int and type(b) is not int:
        refuse("<< with no constant on either side")
    if type(b) is int and b < 0:
        path().fail("a shift is negative")
    path().show(b >= 0, "a shift is negative")
    if type(b) is int and b > MOST_BITS:
        refuse(f"a constant of more than {MOST_BITS} bits")
    return integers.unit(b) if type(a) is int and a == 1 else a * number(integers.unit(b))


def _shift_right(a: Any, b: Any) -> Any:
    if type(b) is not int or not 0 <= b < MOST_BITS:
        refuse(">> by anything but a small constant")
    return a // (1 << b)


def _bit(x: Any, by: Any) -> Any:
    if type(by) is int:
        return _shift_right(x, by) % 2
    path().show(by >= 0, "a shift is negative")
    return ite(integers.has(x, by), 1, 0)


def _on_numbers(meaning: Callable[..., Any]) -> Callable[..., Any]:
    return lambda a, b: meaning(number(a), number(b))


def _on_bits(truths: Callable[..., Any], numbers: Callable[..., Any]) -> Callable[..., Any]:
    def meaning(a: Any, b: Any) -> Any:
        are_truths = all(is_number(side) and sort_of(side) == "Bool" for side in (a, b))
        return truths([a, b]) if are_truths else numbers(number(a), number(b))

    return meaning


def _meet(a: Any, b: Any) -> Any:
    return a % 2 if type(b) is int and b == 1 else integers.meet(a, b)


def _equal(a: Any, b: Any) -> Any:
    sides = [side for side in (a, b) if side is not None]
    return not sides if len(sides) < 2 and all(map(is_number, sides)) else number(a) == number(b)


def _unequal(a: Any, b: Any) -> Any:
    return not_(_equal(a, b)) if a is None or b is None else number(a) != number(b)


def _is(a: Any, b: Any) -> bool:
    if a is not None and b is not None:
        refuse("`is` with anything but None")
    if any(isinstance(side, Fields) and not side.fields for side in (a, b)):
        refuse("`is None` of an input of which nothing is known")
    return a is b


# Sequences and tables.


def numbers(value: Any) -> Items:
    """A sequence of numbers."""
    if type(value) is tuple:
        return Items(_row(value), tuple)
    if not isinstance(value, Items) or value.nested:
        path().fail("something that is not a sequence of numbers is used as one")
    return value


def drained(value: Any) -> Items:
    """The same, or all that an iterator over one gives."""
    return numbers(value.taken() if isinstance(value, Stream) and value.is_plain else value)


def _list(value: Any) -> Items:
    if numbers(value).kind is not list:
        path().fail("something that need not be a list is used as one")
    return numbers(value)


def _changing(value: Any) -> Any:
    if path().is_partial:
        refuse("a change to a list that an input or a proved function gave, with if_it_returns")
    return value


def _row(members: tuple[Any, ...]) -> Row:
    return reduce(Row.appending, map(number, members), row_of(0, lambda i: 0))


def _frozen(value: Any) -> Items:
    """A sequence that an iterator reads later. From now on it may not change."""
    if isinstance(of := numbers(value), Inner):
        refuse("zip or reversed on a list inside a list")
    of.changeable = set()
    return of


def _add(a: Any, b: Any) -> Any:
    if not isinstance(a, Items):
        return number(a) + number(b)
    left, right = _list(a).row, _list(b).row
    joined = lambda i: ite(i < left.size, left[i], right[i - left.size])  # noqa: E731
    return Items(row_of(left.size + right.size, joined), list)


def _multiply(a: Any, b: Any) -> Any:
    a, b = (b, a) if isinstance(b, Items) else (a, b)
    if not isinstance(a, Items):
        return number(a) * number(b)
    row, size = _list(a).row, number(b)
    path().show(row.size == 1, "a list of more than one member is repeated")
    path().show((size <= sys.maxsize) & (size >= -sys.maxsize), "a list is too long for Python")
    return Sized(row_of(size, lambda i: row[0]), list)


def _position(owner: Items, index: Any) -> Any:
    """Only a constant may count from the end."""
    index = number(index)
    position = owner.row.size + index if type(index) is int and index < 0 else index
    path().show(owner.row.has(position), "an index is out of range")
    return position


def _item(owner: Any, index: Any) -> Any:
    if isinstance(owner, Table):
        path().show(owner.has(number(index)), "a key is missing")
        return owner[number(index)]
    if isinstance(owner, tuple):
        for position in range(-len(owner) if type(index) is int else 0, len(owner)):
            if path().branch(number(index) == position):
                return owner[position]
        path().fail("an index is out of range")
    if not isinstance(owner, Items):
        path().fail("something that is not a sequence is indexed")
    return owner.member(_position(owner, index))


def _set_item(owner: Any, index: Any, value: Any) -> None:
    if isinstance(_changing(owner), Table):
        for name, x in ("keys", 1), ("values", number(value)):
            owner.write(name, owner.slots[name].storing(number(index), x))
    else:
        _list(owner).store(owner.row.storing(_position(owner, index), number(value)))


def _append(owner: Any, value: Any) -> None:
    _list(_changing(owner)).store(owner.row.appending(number(value)))


def _extend(owner: Any, more: Any) -> None:
    _list(_changing(owner)).store(_add(owner, Items(numbers(more).counted().row, list)).row)


def append_a_list(owner: Items, new: Any) -> None:
    """owner.append([...]) on a list of lists. Nothing else has a name for the new list."""
    _changing(owner).store(owner.row.appending(numbers(new).row.handle))


def _slice(owner: Any, start: Any, stop: Any) -> Any:
    if isinstance(owner, tuple) and all(type(end) in (int, NoneType) for end in (start, stop)):
        return tuple(owner)[start:stop]
    row = (of := numbers(owner)).row

    def clamped(end: Any) -> Any:
        return ite(end < 0, greatest(end + row.size, 0), least(end, row.size))

    first = 0 if start is None else clamped(number(start))
    last = row.size if stop is None else clamped(number(stop))
    return Items(row_of(last - first, lambda i: row[first + i]), of.kind)


def _reverse(owner: Any) -> Items:
    row = (of := numbers(owner)).row
    return Items(row_of(row.size, lambda i: row[row.size - 1 - i]), of.kind)


def _contains(x: Any, among: Any) -> Any:
    among = among.members if isinstance(among, Unrolled) else among
    if type(among) is tuple:
        return any_of(number(x) == number(each) for each in among)
    if isinstance(among, Table):
        return among.has(number(x))
    return (among if isinstance(among, Members) else numbers(among).row).contains(number(x))


def _unpack(value: Any, count: int) -> Any:
    if isinstance(value, Items):
        path().show(value.row.size == count, "a sequence of another length is unpacked")
        return tuple(map(value.member, range(count)))
    if not isinstance(value, tuple) or len(value) != count:
        path().fail("something is unpacked that is not a tuple of that length")
    return value


def _index(owner: Any, value: Any) -> Any:
    row, run, x = numbers(owner).row, path(), number(value)
    run.oblige(row.contains(x), "index looks for something that is not there")
    first = run.fresh("first")
    run.know(
        row.has(first) & (row[first] == x) & row.each_at(lambda i: (i >= first) | (row[i] != x))
    )
    return first


def _range(first: Any, stop: Any = ..., step: Any = 1, /) -> Items:
    start, stop = (0, number(first)) if stop is ... else (number(first), number(stop))
    if type(step) is not int or number(step) == 0:
        refuse("a range whose step is not a constant")
    count = ((stop - start if step > 0 else start - stop) + abs(step) - 1) // abs(step)
    row = row_of(count, lambda i: start + step * i)
    is_short = type(start) is type(stop) is int and abs(stop - start) <= LONGEST_UNROLLED
    return Unrolled(row, range(start, stop, step)) if is_short else Items(row, range)


def _extreme(sign: int, a: Any, b: Any = ..., /, *, default: Any = ...) -> Any:
    """`max` if the sign is 1, and `min` if it is -1."""
    if b is not ...:
        if default is not ...:
            path().fail("min or max has two arguments and a default")
        return (greatest if sign > 0 else least)(number(a), number(b))
    row, run = drained(a).row, path()
    if default is ...:
        run.show(row.size > 0, "min or max gets an empty sequence")
    found, position = run.fresh("extreme"), run.fresh("position")
    is_beyond = operator.ge if sign > 0 else operator.le
    run.know(implies(row.size > 0, row.has(position)) & row.each(partial(is_beyond, found)))
    run.know(found == ite(row.size > 0, row[position], 0 if default is ... else number(default)))
    return found


def _get(owner: Table, key: Any, default: Any = None, /) -> Any:
    return owner[number(key)] if path().branch(owner.has(number(key))) else default


def _len(value: Any, /) -> Any:
    value = value.members if isinstance(value, Unrolled) else value
    if isinstance(value, tuple):
        return len(value)
    if not isinstance(value, Items):
        path().fail("something that is not a sequence is asked its length")
    return value.counted().row.size


def _copy(value: Any, kind: type) -> Items:
    of = drained(value)
    if of.kind is range:
        return Sized(row_of(of.counted().row.size, of.row.__getitem__), kind)
    return Items(of.row, kind)


def _enumerate(iterable: Any, start: Any = 0) -> Stream:
    of = iterable if isinstance(iterable, Items) else drained(iterable)
    first = number(start)
    return Stream(of, lambda i: (first + i, of.member(i)))


def _pairwise(iterable: Any, /) -> Stream:
    of = drained(iterable)
    return Stream(of, lambda i: (of.row[i], of.row[i + 1]), lambda: greatest(of.row.size - 1, 0))


def _zip(a: Any, b: Any, /, *, strict: Any = False) -> Stream:
    left, right = _frozen(a).row, _frozen(b).row
    path().show(implies(number(strict) != 0, left.size == right.size), "zip has two lengths")
    return Stream(numbers(a), lambda i: (left[i], right[i]), lambda: least(left.size, right.size))


def _iterable(value: Any) -> Any:
    """Python finds this out before it evaluates the next argument, which could raise an error."""
    if not isinstance(value, tuple | Items | Stream | Loose):
        path().fail("a loop runs over something that is not a sequence")
    return value


OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": _add, "-": _on_numbers(operator.sub), "*": _multiply},
    "//": _on_numbers(lambda a, b: a // _divisor(b)),
    "%": _on_numbers(lambda a, b: a % _divisor(b)),
    **{"<<": _on_numbers(_shift_left), ">>": _on_numbers(_shift_right)},
    **{"|": _on_bits(any_of, integers.join), "&": _on_bits(all_of, _meet)},
    "^": _on_bits(lambda sides: sides[0] != sides[1], integers.xor),
    **{"~": lambda a: integers.flip(number(a)), "bit": _on_numbers(_bit)},
    **{"negate": lambda a: -number(a), "number": number, "==": _equal, "!=": _unequal},
    **{"<": _on_numbers(operator.lt), "<=": _on_numbers(operator.le)},
    **{">": _on_numbers(operator.gt), ">=": _on_numbers(operator.ge)},
    **{"is": _is, "is not": lambda a, b: not _is(a, b)},
    **{"in": _contains, "not in": lambda x, among: not_(_contains(x, among))},
    **{"tuple": lambda *parts: parts, "list": lambda *parts: Items(_row(parts), list)},
    **{"unpack": _unpack, "slice": _slice, "iterable": _iterable},
    "list of lists": lambda: Items(row_of(0, lambda i: 0), list, nested=True),
    "dict": lambda: Table(keys=Lookup.of(lambda key: 0), values=Lookup(path().fresh("values"))),
    "as a tuple": lambda made: _copy(made, tuple),
    **{"item": _item, "set item": _set_item, "add": _append, "reverse": _reverse},
    "crash": lambda why: path().fail(why),
    "asserts": lambda: symbol("asserts run", "Bool")(),  # Python's -O leaves them out.
}
BUILTINS: dict[Any, Callable[..., Any]] = {
    **{len: _len, range: _range, enumerate: _enumerate, pairwise: _pairwise, zip: _zip},
    **{min: partial(_extreme, -1), max: partial(_extreme, 1)},
    int: lambda x, /: number(x),
    bool: lambda x, /: number(x) != 0,
    divmod: lambda a, b, /: (OPERATIONS["//"](a, b), OPERATIONS["%"](a, b)),
    list: lambda value, /: _copy(value, list),
    tuple: lambda value, /: _copy(value, tuple),
    reversed: lambda of, /: Stream(_reverse(_frozen(of).counted())),
    abs: lambda x, /: abs(number(x)),
    operator.or_: lambda a, b, /: OPERATIONS["|"](a, b),
}
OF_NUMBERS: dict[str, Callable[..., Any]] = {
    "bit_length": lambda x, /: integers.length(number(x)),
    "bit_count": lambda x, /: integers.weight(number(x)),
}
OF_LISTS: dict[str, Callable[..., Any]] = {
    "append": lambda owner, x, /: _append(owner, x),
    "extend": lambda owner, more, /: _extend(owner, more),
    "reverse": lambda owner, /: _list(_changing(owner)).store(_reverse(owner).row),
    "copy": lambda owner, /: _copy(owner, list),
}
OF_SEQUENCES: dict[str, Callable[..., Any]] = {**OF_LISTS, "index": lambda of, x, /: _index(of, x)}
OF_TABLES: dict[str, Callable[..., Any]] = {"get": _get}
