"""The values that code handles, and the shapes in which a proof declares them.

A number is a term, an `int` or a `bool`. `None` and tuples are themselves. Lists and objects live
on the path's heap, so that two names for one of them see the same changes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, get_args, get_origin

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.logic import Comparison, Members, Oracle, Predicate, Row
from dlaudit.engines.source.path import path
from dlaudit.engines.terms import Term, ite, sort_of


class Stored:
    """Something on the heap. All that can change about it is in `slots`."""

    def __init__(self, **slots: Any) -> None:
        self.slots = slots
        path().heap.append(self)


class Items(Stored):
    """A sequence of numbers, or if `nested` of lists of them. Only a list can be changed.

    One that is not known to be a list, or to be a tuple, may be either.
    """

    def __init__(
        self, row: Row, *, is_list: bool, nested: bool = False, is_tuple: bool = False
    ) -> None:
        super().__init__(row=row)
        self.is_list, self.nested, self.is_tuple = is_list, nested, is_tuple

    @property
    def row(self) -> Row:
        row: Row = self.slots["row"]
        return row

    def store(self, row: Row) -> None:
        self.slots["row"] = row


class Inner(Items):
    """A list inside a list. Those are only ever appended, so a position names one for good."""

    def __init__(self, outer: Items, position: Any) -> None:
        self.outer, self.position = outer, position
        self.is_list, self.nested, self.is_tuple = outer.is_list, False, False

    @property
    def row(self) -> Row:
        return self.outer.row.row(self.position)

    def store(self, row: Row) -> None:
        self.outer.store(self.outer.row.storing(self.position, row.handle))


class Object(Stored):
    """An instance of a plain class."""

    def __init__(self, cls: type, /, **fields: Any) -> None:
        super().__init__()
        self.cls, self.slots = cls, fields


class Unread:
    """A value that code which is not read has made. See `confined`.

    As a shape it is any value, and `fields` are the shapes of attributes that never change.
    """

    def __init__(self, **fields: Any) -> None:
        self.fields = fields


class View:
    """An object as a proof sees it: each attribute is read as it is at that moment."""

    def __init__(self, target: Object) -> None:
        self.cls, self._target = target.cls, target

    def __getattr__(self, name: str) -> Any:
        return seen(self._target.slots[name])


def seen(value: Any) -> Any:
    """A value of the code as a proof sees it."""
    if type(value) is tuple:
        return tuple(map(seen, value))
    if isinstance(value, Items):
        return value.row
    return View(value) if isinstance(value, Object) else value


def is_record_class(kind: Any) -> bool:
    """Whether this is a `NamedTuple` class. Its instances hold terms as they would numbers."""
    return type(kind) is type and kind.__bases__ == (tuple,) and hasattr(kind, "_fields")


def is_record(value: Any) -> bool:
    """Whether this is an instance of a `NamedTuple`. As a shape it is that very value."""
    return is_record_class(type(value))


def is_number(value: Any) -> bool:
    """Whether a value is an integer, as a truth value also is."""
    return type(value) in (Term, int, bool)


def number(value: Any) -> Any:
    """A value as an integer."""
    if not is_number(value):
        path().fail("something that is not a number is used as one")
    return ite(value, 1, 0) if sort_of(value) == "Bool" else value


@dataclass(frozen=True)
class Instance:
    """The shape of an object of exactly this class, with the shape of each field."""

    cls: type
    fields: dict[str, Any]

    def __hash__(self) -> int:
        return hash(self.cls)


Int: TypeAlias = Annotated[Any, int]
Bool: TypeAlias = Annotated[Any, bool]
IntOrNone: TypeAlias = Annotated[Any, int, None]
Tuple: TypeAlias = Annotated[Row, tuple]
List: TypeAlias = Annotated[Row, list]
"""A list that the code may change. A `Row` is a list or a tuple that it may only read."""
Rows: TypeAlias = Annotated[Row, "rows"]
"""A sequence of sequences."""


def _options(shape: Any) -> tuple[Any, ...]:
    return get_args(shape)[1:] if get_origin(shape) is Annotated else (shape,)


def any_value(shape: Any, name: str) -> Any:
    """An arbitrary value of a shape. Each of its options gets a path."""
    if type(shape) is tuple:
        return tuple(any_value(part, name) for part in shape)
    run, (*others, last) = path(), _options(shape)
    kind = next((k for k in others if run.branch(run.fresh(f"kind of {name}", "Bool"))), last)
    if kind is None:
        return None
    if isinstance(kind, Instance):
        return Object(kind.cls, **{f: any_value(s, f) for f, s in kind.fields.items()})
    if isinstance(kind, Unread):
        return Unread(**{f: any_value(s, f) for f, s in kind.fields.items()})
    if is_record(kind):
        return kind
    if is_record_class(kind):
        return kind(*(run.fresh(field) for field in kind._fields))
    if kind in (int, bool):
        return run.fresh(name, "Int" if kind is int else "Bool")
    if kind in (Row, list, tuple, "rows"):
        row = Row(run.fresh(name))
        return Items(row, is_list=kind is list, nested=kind == "rows", is_tuple=kind is tuple)
    if kind in (Oracle, Comparison, Predicate, Members):
        return kind(run.fresh(name))
    raise Fault(f"{name} needs a shape, such as Int, Row or Oracle")


def fitted(value: Any, shape: Any, what: str) -> Any:
    """A value that must have a shape."""
    if type(shape) is type(value) is tuple and len(shape) == len(value):
        return tuple(fitted(part, kind, what) for part, kind in zip(value, shape, strict=True))
    for kind in _options(shape):
        if _fits(value, kind):
            if isinstance(kind, Instance):
                value.slots |= {f: fitted(value.slots[f], s, what) for f, s in kind.fields.items()}
            return number(value) if kind is int else value
    return path().fail(f"{what} has another shape than the proof declares")


def _fits(value: Any, kind: Any) -> bool:
    if isinstance(kind, Unread):
        if not (isinstance(value, Unread) or (type(value) is tuple and not [*reachable(value)])):
            return False
        fields = value.fields if isinstance(value, Unread) else {}
        return all(f in fields and _fits(fields[f], _options(s)[0]) for f, s in kind.fields.items())
    if is_record(kind):
        return type(value) is type(kind) and repr(value) == repr(kind)
    if is_record_class(kind):
        return type(value) is kind and all(_fits(part, int) for part in value)
    if isinstance(kind, Instance):
        is_one = isinstance(value, Object) and value.cls is kind.cls
        return is_one and value.slots.keys() == kind.fields.keys()
    if kind in (int, bool):
        return is_number(value) and (kind is int or sort_of(value) == "Bool")
    if kind in (Row, list, tuple, "rows"):
        is_one = isinstance(value, Items) and value.nested == (kind == "rows")
        return is_one and {list: value.is_list, tuple: value.is_tuple}.get(kind, True)
    return value is None if kind is None else type(value) is kind


def is_seen_as(value: Any, shape: Any) -> bool:
    """Whether a value in a proof is a number, a row, an oracle or a set, as its shape says."""
    kind = int if is_number(value) and sort_of(value) == "Int" else type(value)
    return _options(shape) == (kind,)


def reachable(value: Any) -> Iterator[Stored]:
    """The lists and objects in a value, once for each way to reach them."""
    if isinstance(value, Stored):
        yield (stored := value.outer if isinstance(value, Inner) else value)
        value = tuple(stored.slots.values())
    if type(value) is tuple:
        for part in value:
            yield from reachable(part)


def require_separate(*values: Any) -> None:
    """Arbitrary values share nothing, so those that they stand for must share nothing."""
    found = list(reachable(values))
    if len(found) != len(set(found)):
        path().fail("two values that a proof takes to be separate share a list or an object")


class Changes:
    """The part of the heap that a loop or a function may change, from names such as `self.size`.

    That is the numbers in its objects and the members of its lists. No field is ever pointed
    elsewhere, so what is shared stays shared.
    """

    def __init__(self, names: str, variables: dict[str, Any]) -> None:
        self._slots: list[tuple[Stored, str]] = []
        for dotted in names.split():
            name, _, field = dotted.partition(".")
            if name not in variables:
                path().refuse(f"this code with a proof that names {name}, which is not set here")
            value = variables[name].slots[field] if field else variables[name]
            self._slots += [(variables[name], field)] if field and is_number(value) else []
            for stored in reachable(value):
                is_list = isinstance(stored, Items) and stored.is_list
                self._slots += [
                    (stored, k) for k, v in stored.slots.items() if is_list or is_number(v)
                ]
        self._before: list[tuple[Stored, dict[str, Any]]] = []

    def forget(self) -> None:
        """Give that part arbitrary values."""
        for stored, key in self._slots:
            value = path().fresh(key)
            stored.slots[key] = Row(value) if isinstance(stored, Items) else value

    def watch(self) -> None:
        """Note the heap as it is."""
        self._before = [(stored, dict(stored.slots)) for stored in path().heap]

    def require_no_others(self) -> None:
        """The rest of the heap must be as `watch` found it."""
        for stored, before in self._before:
            for key, value in stored.slots.items():
                if (stored, key) not in self._slots:
                    if key not in before or before[key] is not value:
                        path().fail("a list or an object changes that `changes` does not name")
                elif isinstance(stored, Object):
                    stored.slots[key] = number(value)
