"""The values that code handles, and the shapes in which a proof declares them.

A number is a term, an `int` or a `bool`. `None`, text and plain tuples are themselves. Lists,
tables and objects live on the path's heap, so that two names for one of them see the same changes.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import is_, itemgetter
from types import NoneType
from typing import Annotated, Any, ClassVar, TypeAlias, get_args, get_origin, get_type_hints

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.logic import Dice, Formula, Lookup, Members, Oracle, Row
from dlaudit.engines.source.path import Role, path, refuse
from dlaudit.engines.source.reading import (
    SPECIAL,
    Class,
    class_of,
    is_error,
    is_record_class,
    is_same,
)
from dlaudit.engines.source.records import Record, class_of_tuple, tuple_of
from dlaudit.engines.source.statements import StatedRecord, is_ours
from dlaudit.engines.terms import NotAValue, Term, ite, sort_of, text_of

LONGEST_LIST = sys.maxsize // 4
"""No list or tuple in memory is longer."""
MOST_BITS = 10_000
"""Python will not write out a much longer integer for a solver."""


def _held(value: Any) -> Any:
    return tuple_of(class_of_tuple(value), map(_held, value)) if isinstance(value, tuple) else value


class Stored:
    """Something on the heap. All that can change about it is in `slots`."""

    def __init__(self, **slots: Any) -> None:
        self.slots = slots
        self.changeable: set[str] | None = None
        """If set, the only slots that the code being read may write, even for a moment."""
        path().heap.append(self)

    def write(self, key: str, value: Any) -> None:
        if self.changeable is not None and key not in self.changeable:
            path().fail("a list or an object changes that `changes` does not name")
        self.slots[key] = value


class Items(Stored):
    """A sequence of numbers, or if `nested` of lists of them. Only a list can be changed.

    `kind` is `list`, `tuple` or `range`, or `Row` for one that may be a list or a tuple.
    """

    def __init__(self, row: Row, kind: type, *, nested: bool = False, is_own: bool = False) -> None:
        super().__init__(row=row)
        self.kind, self.nested, self.is_own = kind, nested, is_own

    @property
    def row(self) -> Row:
        row: Row = self.slots["row"]
        return row

    def store(self, row: Row) -> None:
        self.write("row", row)

    def member(self, position: Any) -> Any:
        return Inner(self, position) if self.nested else self.row[position]

    def counted(self) -> "Items":
        """Only a range can be too long for Python to count or to copy."""
        if self.kind is range:
            path().or_crash(self.row.size <= sys.maxsize, "a range is too long for Python")
        elif not isinstance(self, Sized):
            path().know(self.row.size <= LONGEST_LIST)
        return self


class Sized(Items):
    """One whose length the code chose outright, and which need not be short enough for memory."""


class Recalled(Items):
    """One that a summary stands for, and so could be any sequence that the code has held."""


class Inner(Items):
    """A list inside a list. Those are only ever appended, so a position names one for good."""

    def __init__(self, outer: Items, position: Any) -> None:
        self.outer, self.position = outer, position
        self.kind, self.nested = list if outer.kind is list else Row, False

    @property
    def row(self) -> Row:
        return Row(self.outer.row[self.position])

    def store(self, row: Row) -> None:
        self.outer.store(self.outer.row.storing(self.position, row.handle))


class Unrolled(Items):
    """A short range of constants. A loop over it needs no invariant."""

    def __init__(self, row: Row, members: range) -> None:
        super().__init__(row, range)
        self.members = tuple(members)


class Stream:
    """An iterator over a sequence. It can be read once, in the pass of a loop that made it."""

    def __init__(
        self, of: Items, member: Formula | None = None, size: Formula | None = None
    ) -> None:
        """It gives `size()` values, `member(0)` first. These are by default those of `of`."""
        self.of, self.is_plain = of, member is None
        self.member, self.size = member or of.member, size or (lambda: of.row.size)
        self._passes: tuple[object, ...] | None = path().passes

    def taken(self) -> Items:
        if path().is_partial:
            refuse("an iterator that is read as a whole, with if_it_returns")
        if self._passes != path().passes:
            path().fail("something that may be an iterator is read twice")
        self._passes = None
        return self.of


class Table(Stored):
    """A dict from numbers to numbers. `keys` is 1 at each key, and `values` has its value there."""

    def has(self, key: Any) -> Any:
        return self.slots["keys"][key] == 1

    def __getitem__(self, key: Any) -> Any:
        return self.slots["values"][key]


class Object(Stored):
    """An instance of a plain class, or of a frozen dataclass."""

    def __init__(self, cls: type, fields: dict[str, Any]) -> None:
        super().__init__()
        self.cls, self.slots = cls, fields

    def settled(self) -> "Object":
        """With `if_it_returns`, the code that is read may write to it no more."""
        self.changeable = set() if path().is_partial else None
        return self


class Loose:
    """A collection of which only the kinds of member are known. See `summaries`."""

    def fitted(self, kind: Any, *, is_field: bool) -> Any:
        """What stands for it as a value of this kind, or None."""


class View(NotAValue):
    """An object as a statement sees it. Its only attributes are that object's fields."""

    words = ...

    def __init__(self, cls: type | None, field: Callable[[str], Any]) -> None:
        self.parts = cls, field

    def __getattribute__(self, name: str) -> Any:
        return View if name == "__class__" else object.__getattribute__(self, "parts")[1](name)


def is_a(value: Any, cls: type) -> bool:
    """What a statement has for `isinstance`. The class must be one that the code defines."""
    kind = object.__getattribute__(value, "parts")[0] if type(value) is View else None
    if value is None or is_number(value) or isinstance(value, str | tuple | Row):
        kind = class_of_tuple(value) if isinstance(value, tuple) else type(value)
    if kind is None:
        raise Fault("the class of this value is not known")
    return issubclass(kind, cls if path().window else read(cls).cls)


class _Hidden(NotAValue):
    """A value of which a statement can ask nothing, such as a collection with unknown members."""


class _TableView(NotAValue):
    __iter__: ClassVar[None] = None
    words = ("has", "__getitem__")

    def __init__(self, of: Table) -> None:
        self._of, self.has = of, of.has

    def __getitem__(self, key: Any) -> Any:
        return self._of[key]


class _Field(Row):
    """A list in a field. Once it changes, a name for it could mean the old row or the new."""

    def __init__(self, of: Items) -> None:
        self._of, self._handle, self.nested = of, of.row.handle, of.nested

    @property
    def handle(self) -> Any:
        if self._of.row.handle.text != self._handle.text:
            raise Fault("a list has changed since a statement named it: take its snapshot()")
        return self._handle


class _Current(Row):
    """A list as it is whenever it is looked at."""

    def __init__(self, of: Items) -> None:
        self._of, self.nested = of, of.nested

    @property
    def handle(self) -> Any:
        return self._of.row.handle


def seen(value: Any, *, live: bool = False) -> Any:
    """A value of the code as a proof sees it. If `live`, a list goes on to show its changes.

    A number is always a term. So a statement takes the same steps where it is proved, on whatever
    constants the code returns, as where it is used.
    """
    if is_number(value):
        return Term(text_of(number(value) if type(value) is int else value), sort_of(value))
    if isinstance(value, tuple):
        return _shown(value, lambda part: seen(part, live=live))
    if isinstance(value, Items):
        return _Current(value) if live and value.kind is list else _Current(value).snapshot()
    if isinstance(value, Table):
        return _TableView(value)
    if isinstance(value, Object | Fields):
        cls = value.cls if isinstance(value, Object) else None
        return View(cls, lambda name: _seen_in_a_field(_field(value, name)))
    is_plain = value is None or isinstance(value, str | NotAValue)
    return value if is_plain else _Hidden()


def _shown(value: tuple[Any, ...], each: Callable[[Any], Any]) -> tuple[Any, ...]:
    if type(value) is tuple:
        return tuple(map(each, value))
    # A label has no shape but `Exactly`, and so is the same constant to every proof.
    is_label = all(type(part) in (bool, str) for part in value) and str in map(type, value)
    return tuple_of(class_of_tuple(value), value if is_label else map(each, value), StatedRecord)


def _fields_of(value: "Object | Fields") -> dict[str, Any]:
    return value.slots if isinstance(value, Object) else value.fields


def _field(value: "Object | Fields", name: str) -> Any:
    if name not in (fields := _fields_of(value)):
        refuse(f"this code with a proof that speaks of the field {name}, which is not set here")
    return fields[name]


def _seen_in_a_field(value: Any) -> Any:
    if isinstance(value, tuple):
        return _shown(value, _seen_in_a_field)
    return _Field(value) if isinstance(value, Items) and value.kind is list else seen(value)


def by_name(names: Sequence[str], arguments: list[Any]) -> Any:
    """The arguments of a call, as a tuple that also gives each by its parameter's name."""
    fields = {name: property(itemgetter(i)) for i, name in enumerate(names)}
    return type("Arguments", (tuple,), {**fields, "__match_args__": (*names,)})(arguments)


def snapshot(value: Any) -> Any:
    """A value of a statement, with its rows as they are now."""
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(snapshot, value))
    return value.snapshot() if isinstance(value, Row) else value


def read(cls: type) -> Class:
    """What the text of a class says, if the live class agrees."""
    found: Class = path().once(class_of, cls)
    return found


def is_number(value: Any) -> bool:
    """Whether a value is an integer, as a truth value also is."""
    return value.sort != "Real" if type(value) is Term else type(value) in (int, bool)


def number(value: Any) -> Any:
    """A value as an integer."""
    if not is_number(value):
        path().fail("something that is not a number is used as one")
    if type(value) is int and value.bit_length() > MOST_BITS:
        refuse(f"a constant of more than {MOST_BITS} bits")
    return ite(value, 1, 0) if sort_of(value) == "Bool" else value


# Shapes.


@dataclass(frozen=True, eq=False)
class Instance:
    """The shape of an object of exactly this class, with the shape of each field."""

    cls: type
    fields: dict[str, Any]

    def __post_init__(self) -> None:
        if type(self.fields) is not dict:
            raise TypeError("the fields of an Instance are a dict")

    def held_against_its_class(self) -> type:
        """The class, if code could make an object of it with just these fields."""
        found = read(self.cls)
        is_whole = self.fields.keys() == {*(found.fields or ())}
        has_them = all(map(found.admits, self.fields)) if found.fields is None else is_whole
        if not has_them or issubclass(self.cls, tuple) or is_error(self.cls):
            refuse(f"a {self.cls.__name__} as an object with the fields of its shape")
        if found.slots is None and found.members.keys() - SPECIAL:
            refuse(
                f"a {self.cls.__name__} as a shape: with no __slots__, a field can hide a method"
            )
        return self.cls


class Fields:
    """The shape of an input, not None, whose attributes of these names never change."""

    def __init__(self, **fields: Any) -> None:
        self.fields = fields


@dataclass(frozen=True, eq=False)
class Exactly:
    """The shape of one constant record. Python would take equal records for one annotation."""

    record: tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Source:
    """The shape of an input function that changes nothing, such as a sampler, and such a value.

    Each call returns any value of the shape `gives` of which `holds` is true. `takes` has the
    parameters of the function, and says which numbers it may be given.
    """

    gives: Any
    holds: Callable[[Any], Any] = lambda value: True
    takes: Callable[..., Any] = lambda: True


@dataclass(frozen=True, eq=False)
class Cache(Loose):
    """The shape of a dict from numbers or `key`s to records of this class, and such a value."""

    cls: type

    def fitted(self, kind: Any, *, is_field: bool) -> Any:
        return self if kind is self else None


Int: TypeAlias = Annotated[Any, int]
Bool: TypeAlias = Annotated[Any, bool]
IntOrNone: TypeAlias = Annotated[Any, int, None]
Tuple: TypeAlias = Annotated[Row, tuple]
List: TypeAlias = Annotated[Row, list]
"""A list that the code may change. A `Row` is a list or a tuple that it may only read."""
OwnList: TypeAlias = Annotated[Row, "own"]
"""A list that is in no other argument or field."""
Rows: TypeAlias = Annotated[Row, "rows"]
"""A sequence of sequences."""
SEQUENCES: dict[Any, type] = {Row: Row, list: list, tuple: tuple, "own": list, "rows": Row}


def options_of(shape: Any) -> tuple[Any, ...]:
    """The kinds of value that a shape allows."""
    first, *kinds = get_args(shape) if get_origin(shape) is Annotated else (Any, shape)
    if first is not Any and not (first is Row and kinds[0] in SEQUENCES):
        raise Fault("a shape with options is written Annotated[Any, one, another]")
    if any(isinstance(kind, tuple) and type(kind) is not tuple for kind in kinds):
        raise Fault("a record is a shape only as Exactly(record)")
    return tuple(kinds)


def _record(cls: type, numbers: Callable[[list[str]], Any]) -> Any:
    """A class is a shape only if it is a record of integers, and says so."""
    if any(kind is not int for kind in get_type_hints(read(cls).cls).values()):
        refuse(f"{cls.__name__} as a shape, since not all of its fields are annotated int")
    return tuple_of(cls, numbers(read(cls).fields or []))


def any_value(shape: Any, name: str) -> Any:
    """An arbitrary value of a shape. Each of its options gets a path."""
    run = path()
    kind = run.pick(options_of(shape))
    if type(kind) is tuple:
        return tuple(any_value(part, name) for part in kind)
    if isinstance(kind, Exactly):
        for part in parts_of(kind.record):
            cls = class_of_tuple(part) if isinstance(part, tuple) else type(part)
            if cls not in (int, bool, str, tuple, NoneType):
                read(cls)
        return _held(kind.record)
    if kind is None or isinstance(kind, Source | Cache):
        return kind
    if isinstance(kind, Instance | Fields):
        fields = {field: any_value(part, field) for field, part in kind.fields.items()}
        if isinstance(kind, Fields):
            return Fields(**fields)
        return Object(kind.held_against_its_class(), fields).settled()
    if is_record_class(kind) and issubclass(kind, tuple):
        return _record(kind, lambda fields: map(run.fresh, fields))
    if kind in (int, bool):
        return run.fresh(name, "Int" if kind is int else "Bool")
    if kind in SEQUENCES:
        row = Row(run.fresh(name))
        return Items(row, SEQUENCES[kind], nested=kind == "rows", is_own=kind == "own")
    if kind is Table:
        return Table(keys=Lookup(run.fresh("keys")), values=Lookup(run.fresh("values")))
    if isinstance(kind, type) and issubclass(kind, Oracle | Members) and is_ours(kind):
        is_total = kind is not Dice and issubclass(kind, Oracle) and kind.takes is Oracle.takes
        if is_total and run.role is Role.HYPOTHESES:
            run.shared.hypotheses[f"{name} answers on every integer"] = None
        return kind(run.fresh(name))
    raise Fault(f"{name} needs a shape, such as Int, Row or Oracle")


def fitted(value: Any, shape: Any, what: str, *, is_field: bool = False) -> Any:
    """A value that must have a shape."""
    for kind in options_of(shape):
        if isinstance(value, Loose):
            if (found := value.fitted(kind, is_field=is_field)) is not None:
                return found
        elif _fits(value, kind):
            if type(kind) is tuple:
                parts = zip(value, kind, strict=True)
                made = tuple(fitted(*part, what, is_field=is_field) for part in parts)
                return _unless_changed(value, made)
            if isinstance(kind, Instance):
                for field, part in kind.fields.items():
                    value.slots[field] = fitted(value.slots[field], part, what, is_field=True)
            if isinstance(kind, Fields):
                names = [name for name in value.fields if name in kind.fields]
                fields = {f: fitted(value.fields[f], kind.fields[f], what) for f in names}
                return _unless_changed(value, Fields(**fields))
            if isinstance(value, Items) and value.kind is range:
                path().show(value.row.size <= LONGEST_LIST, "a range is longer than any list")
            if is_record_class(kind):
                return _unless_changed(value, _record(kind, lambda _: map(number, value)))
            return number(value) if kind is int else value
    return path().fail(f"{what} has another shape than the proof declares")


def _unless_changed(value: Any, made: Any) -> Any:
    """A copy in a field would count as a write to that field."""
    old, new = (each.fields.values() if type(each) is Fields else each for each in (value, made))
    return value if len(old) == len(new) and all(map(is_, old, new)) else made


def _could_fit(value: Any, shape: Any) -> bool:
    return isinstance(value, Loose) or any(_fits(value, kind) for kind in options_of(shape))


def _fits(value: Any, kind: Any) -> bool:
    if type(kind) is tuple:
        is_one = type(value) is tuple and len(value) == len(kind)
        return is_one and all(map(_could_fit, value, kind))
    if isinstance(kind, Exactly):
        return is_same(_held(kind.record), value)
    if isinstance(kind, Instance | Fields):
        if isinstance(kind, Fields):
            is_one = isinstance(value, Fields) and kind.fields.keys() <= value.fields.keys()
        else:
            is_one = isinstance(value, Object) and value.cls is kind.held_against_its_class()
            is_one = is_one and value.slots.keys() == kind.fields.keys()
        return is_one and all(_could_fit(_field(value, f), s) for f, s in kind.fields.items())
    if kind in (int, bool):
        return is_number(value) and (kind is int or sort_of(value) == "Bool")
    if kind in SEQUENCES:
        is_one = isinstance(value, Items) and value.nested == (kind == "rows")
        return is_one and SEQUENCES[kind] in (Row, value.kind)
    if isinstance(value, Record):
        return value.cls is kind
    return value is kind if kind is None or isinstance(kind, Source) else type(value) is kind


def caches(value: Any, shape: Any) -> Iterator[tuple[Any, Cache]]:
    """The dicts in a value that has been fitted to a shape, each with its own shape."""
    for kind in options_of(shape):
        if isinstance(kind, Cache) and isinstance(value, Loose):
            yield value, kind
        elif type(kind) is tuple and _fits(value, kind):
            for part in zip(value, kind, strict=True):
                yield from caches(*part)
        elif isinstance(kind, Instance | Fields) and _fits(value, kind):
            for field, each in kind.fields.items():
                yield from caches(_fields_of(value)[field], each)


def is_seen_as(value: Any, shape: Any) -> bool:
    """Whether a value in a proof is a number, a row, an oracle or a set, as its shape says.

    It may also be a record of integers.
    """
    kind: Any = None
    if isinstance(value, Row):
        kind = "rows" if value.nested else Row
    elif is_number(value):
        kind = int if sort_of(value) == "Int" else bool
    elif isinstance(value, tuple) and type(value) is not tuple:
        kind = class_of_tuple(value) if all(is_seen_as(part, int) for part in value) else ...
    elif value is not None:
        kind = type(value) if isinstance(value, Oracle | Members) else ...
    return options_of(shape) == (kind,)


# Ownership.


def parts_of(value: Any) -> Iterator[Any]:
    """A value and all that it holds, once for each way to reach them."""
    yield (value := value.outer if isinstance(value, Inner) else value)
    if isinstance(value, Object | Fields):
        value = tuple(_fields_of(value).values())
    if isinstance(value, tuple):
        for part in value:
            yield from parts_of(part)


def reachable(value: Any) -> list[Stored]:
    """The lists, tables and objects in a value."""
    return [part for part in parts_of(value) if isinstance(part, Stored)]


def is_read_only(value: Any) -> bool:
    """Whether code can neither change nor query a value, nor anything in it."""
    return all(
        part is None
        or is_number(part)
        or isinstance(part, str | tuple | Fields | Source)
        or (isinstance(part, Items) and part.kind is not list)
        for part in parts_of(value)
    )


def require_separate(*values: Any) -> None:
    """Arbitrary values share nothing, so those that they stand for must share nothing."""
    found = [each for each in reachable(values) if getattr(each, "kind", None) is not tuple]
    if len(found) != len(set(found)):
        path().fail("two values that a proof takes to be separate share a list or an object")


def _could_be_one(a: Stored, b: Any) -> bool:
    if isinstance(b, Members | Fields | Source):  # These could be, or give, any value.
        return not getattr(a, "is_own", False)
    if isinstance(a, Items) and isinstance(b, Items):
        return not (a.is_own or b.is_own or b.kind is tuple)
    return type(a) is type(b) and getattr(a, "cls", None) is getattr(b, "cls", None)


class Changes:
    """The part of the heap that a loop or a function may change, from names such as `self.size`.

    That is the numbers in its objects and the members of its lists and tables. No field is ever
    pointed elsewhere, so what is shared stays shared.
    """

    def __init__(self, names: str, variables: dict[str, Any]) -> None:
        self.names, self._slots = names.split(), list[tuple[Stored, str]]()
        for dotted in self.names:
            name, _, field = dotted.partition(".")
            fields = getattr(variables.get(name), "slots", ())
            if name not in variables or (field and field not in fields):
                refuse(f"this code with a proof that changes {dotted}, which is not set here")
            value = variables[name].slots[field] if field else variables[name]
            self._slots += [(variables[name], field)] if field and is_number(value) else []
            for stored in reachable(value):
                is_open = isinstance(stored, Table) or getattr(stored, "kind", None) is list
                self._slots += [
                    (stored, k) for k, v in stored.slots.items() if is_open or is_number(v)
                ]
        self._before: list[tuple[Stored, dict[str, Any]]] = []

    def require_one_owner(self, arguments: tuple[Any, ...]) -> None:
        """An input that changes must be one that no other input could be."""
        changed, every = {stored for stored, _ in self._slots}, [*parts_of(arguments)]
        if any(isinstance(x, Object) and read(x.cls).slots is None for x in changed):
            refuse("a change to an input with no __slots__, whose __dict__ another could share")
        for stored in reachable(arguments):
            is_shared = any(_could_be_one(stored, other) for other in every if other is not stored)
            if is_shared and changed & {*reachable(stored)}:
                refuse("a change to an input that could be another input too: see OwnList")
        for open_ in (part for part in every if isinstance(part, Cache)):  # It may always change.
            holders = [[*part.slots.values()] for part in every if isinstance(part, Object)]
            beside = {id(x) for held in holders if any(x is open_ for x in held) for x in held}
            if any(isinstance(x, Members | Table) and id(x) not in beside for x in every):
                refuse("a cache that could be another input too")

    def confine(self, arguments: tuple[Any, ...]) -> None:
        """From now on nothing else in the inputs may be written."""
        for stored in reachable(arguments):
            stored.changeable = {key for owner, key in self._slots if owner is stored}

    def forget(self) -> None:
        """Give that part arbitrary values."""
        for stored, key in self._slots:
            value = path().fresh(key)
            kind = Lookup if isinstance(stored, Table) else Row
            stored.write(key, value if isinstance(stored, Object) else kind(value))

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
