"""The words in which a proof speaks of every size: quantifiers, rows, definitions and induction.

A row or an oracle is known to the solver by an integer, its handle.
"""

from collections.abc import Callable, Sequence
from functools import update_wrapper, wraps
from inspect import CO_VARARGS, CO_VARKEYWORDS
from itertools import count, product, starmap
from types import FunctionType
from typing import Any, ClassVar, ParamSpec, TypeAlias

from dlaudit.engines.assertions import Fault
from dlaudit.engines.source.path import Role, formula, path, symbol
from dlaudit.engines.source.statements import admitted, annotations_of, named
from dlaudit.engines.terms import NotAValue, Term, all_of, implies, ite, sort_of, text_of

Formula: TypeAlias = Callable[..., Any]
P = ParamSpec("P")


def _hint(steps: Callable[P, None]) -> Callable[P, None]:
    """What is left out where a statement is used, and so may assume nothing where it is proved."""

    @wraps(steps)
    def taken(*arguments: P.args, **keywords: P.kwargs) -> None:
        if path().role is not Role.USE:
            with path().playing(Role.HINTS):
                steps(*arguments, **keywords)

    return taken


def every(body: Formula, *cues: Formula) -> Any:
    """`body` holds of all integers.

    A cue maps the same integers to a term, or to a tuple of terms. The solver tries the values at
    which it has met those terms. Cues change what it finds, and never what is true.
    """
    return quantified("forall", _arity(body), body, cues)


def some(body: Formula, *cues: Formula) -> Any:
    """`body` holds of some integers. See `every`."""
    return quantified("exists", _arity(body), body, cues)


def parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    """The variables that a function of a proof names."""
    code = function.__code__
    if code.co_kwonlyargcount or code.co_flags & (CO_VARARGS | CO_VARKEYWORDS):
        raise Fault(f"`{function.__name__}` in the proof may have no * among its parameters")
    return code.co_varnames[: code.co_argcount]


def _arity(body: Formula) -> int:
    """A parameter with a default, as in `lambda i, j=j`, keeps that value."""
    is_plain = type(plain := named(body)) is FunctionType
    if not (arity := is_plain and len(parameters(plain)) - len(plain.__defaults__ or ())):
        raise Fault("the formula of a quantifier must be a def or a lambda, with a variable")
    return arity


def quantified(quantifier: str, arity: int, body: Formula, cues: Sequence[Formula]) -> Any:
    """The quantifier `forall` or `exists`, over as many integers as `arity` says."""
    run = path()
    if run.window:
        cases = starmap(body, product(run.window, repeat=arity))
        return all(cases) if quantifier == "forall" else any(cases)
    variables = [Term(f"?{run.bound + i}", "Int") for i in range(arity)]
    run.bound += arity
    with run.playing(Role.FORMULA):
        text = text_of(body(*variables), "Bool")
        found = [terms if type(terms := cue(*variables)) is tuple else (terms,) for cue in cues]
    run.bound -= arity
    patterns = "".join(f" :pattern ({' '.join(map(text_of, handles(*terms)))})" for terms in found)
    binders = " ".join(f"({variable.text} Int)" for variable in variables)
    return Term(f"({quantifier} ({binders}) {f'(! {text}{patterns})' if cues else text})", "Bool")


def within(low: Any, i: Any, high: Any) -> Any:
    """i is in range(low, high)."""
    if "Real" in map(sort_of, (low, i, high)):
        raise Fault("a formula has a value of sort Real where Int belongs")
    return (low <= i) & (i < high)


def least(a: Any, b: Any) -> Any:
    """The minimum."""
    return ite(a <= b, a, b)


def greatest(a: Any, b: Any) -> Any:
    """The maximum."""
    return ite(a <= b, b, a)


class Row(NotAValue):
    """A sequence of integers of any length, as it is at one moment.

    Positions start at 0. Nothing is known of what it has at any other integer, so what is proved
    is also true where Python counts from the end.
    """

    words = (
        *("handle", "size", "__getitem__", "snapshot", "has", "contains", "position"),
        *("each", "each_at", "each_pair", "storing", "appending"),
    )

    def __init__(self, handle: Any, *, nested: bool = False) -> None:
        """If it is `nested`, its members are rows."""
        self.handle, self.nested = handle, nested

    @property
    def size(self) -> Any:
        return symbol("size", "Int")(self.handle)

    def __getitem__(self, i: Any) -> Any:
        if type(i) is int and i < 0 and not path().window:
            raise Fault("a row does not count from its end: write row[row.size - 1]")
        member = symbol("at", "Int")(self.handle, i)
        return Row(member) if self.nested else member

    def snapshot(self) -> "Row":
        """The row as it is now, whatever the code then does to its list."""
        return Row(self.handle, nested=self.nested)

    __iter__: ClassVar[None] = None

    def has(self, i: Any) -> Any:
        """i is a position."""
        return within(0, i, self.size)

    def each(self, holds: Formula) -> Any:
        """`holds` is true of every member."""
        return self.each_at(lambda i: holds(self[i]))

    def each_at(self, holds: Formula) -> Any:
        """`holds` is true of every position."""
        return every(lambda i: implies(self.has(i), holds(i)), lambda i: self[i])

    def each_pair(self, holds: Formula) -> Any:
        """`holds` is true of all positions i < j."""
        return every(
            lambda i, j: implies(within(0, i, j) & (j < self.size), holds(i, j)),
            lambda i, j: (self[i], self[j]),
        )

    def contains(self, x: Any) -> Any:
        """x is a member."""
        return some(lambda i: self.has(i) & (self[i] == x), lambda i: self[i])

    def position(self, x: Any) -> Any:
        """A position of x, if it is a member."""
        return witness(lambda i: self.has(i) & (self[i] == x), lambda i: self[i])

    def storing(self, position: Any, x: Any, *, size: Any = None) -> "Row":
        """A copy with x at the position."""
        size = self.size if size is None else size
        if path().window:
            return row_of(size, lambda i: x if i == position else self[i])
        _require_integers(position, x)
        row = row_of(size, lambda i: ite(i == position, x, self[i]), self.__getitem__)
        path().know(implies(row.has(position), row[position] == x))
        return row

    def appending(self, x: Any) -> "Row":
        """A copy with x at the end."""
        return self.storing(self.size, x, size=self.size + 1)


def _require_integers(*values: Any) -> None:
    for value in values:
        text_of(value, "Int")


def _follows(row: Row, size: Any, member: Formula, *cues: Formula) -> Any:
    """It says nothing past the ends. So it asks only for a finite sequence, and each is a row."""

    def is_due(i: Any) -> Any:
        _require_integers(size, due := member(i))
        return implies(row.has(i), row[i] == due)

    return (row.size == greatest(size, 0)) & every(is_due, lambda i: row[i], *cues)


def row_of(size: Any, member: Formula, *cues: Formula) -> Row:
    """The row of member(0) to member(size - 1)."""
    if path().window:
        return Row(path().handle(tuple(map(member, range(size)))))
    row = Row(path().fresh("row"))
    path().know(_follows(row, size, member, *cues))
    return row


class Lookup(NotAValue):
    """A function from all the integers, such as the values of a dict at its keys."""

    def __init__(self, handle: Any) -> None:
        self.handle = handle

    def __getitem__(self, key: Any) -> Any:
        return symbol("at", "Int")(self.handle, key)

    @staticmethod
    def of(value: Formula, *cues: Formula) -> "Lookup":
        """The one that gives value(key)."""
        made = Lookup(path().fresh("lookup"))
        path().know(every(lambda key: made[key] == value(key), lambda key: made[key], *cues))
        return made

    def storing(self, key: Any, x: Any) -> "Lookup":
        """A copy with x at the key."""
        made = Lookup.of(lambda i: ite(i == key, x, self[i]), lambda i: self[i])
        path().know(made[key] == x)
        return made


class Oracle(NotAValue):
    """Any function from integers to 0 and 1. Only the calls that the code makes are queries."""

    words = ("handle", "takes")

    def __init__(self, handle: Any) -> None:
        self.handle = handle

    def __call__(self, x: Any) -> Any:
        return symbol("value", "Int")(self.handle, x)

    @staticmethod
    def takes(*query: Any) -> Any:
        """Whether code may make this query. See `domains`."""
        return True


class Comparison(Oracle):
    """Any function from two integers to False and True."""

    def __call__(self, u: Any, v: Any) -> Any:  # type: ignore[override]
        return symbol("compare", "Bool")(self.handle, u, v)


class Predicate(Oracle):
    """Any function from integers to False and True."""

    def __call__(self, x: Any) -> Any:
        return symbol("member", "Bool")(self.handle, x)


class Dice(Oracle):
    """A random generator, from which `below` draws any number. Each draw is a query."""

    def __call__(self, turn: Any, bound: Any) -> Any:  # type: ignore[override]
        """What it gives after `turn` queries, when it is asked for a number below `bound`."""
        return symbol("roll", "Int")(self.handle, turn, bound)


class Members(NotAValue):
    """Any set of integers, which code can only ask `in`."""

    words = ("handle", "contains")

    def __init__(self, handle: Any) -> None:
        self.handle = handle

    def contains(self, x: Any) -> Any:
        """x is a member."""
        return symbol("member", "Bool")(self.handle, x)


def handles(*values: Any) -> list[Any]:
    """The integers by which the solver knows some values."""
    return [v.handle if isinstance(v, Row | Oracle | Members) else v for v in values]


def kind_of(value: Any) -> type:
    """What a handle stands for. One integer can be that of a row, of an oracle, and itself."""
    if isinstance(value, Row):
        return list if value.nested else Row
    return type(value) if isinstance(value, Oracle | Members) else int


def _visible(value: Any) -> str | None:
    """All of an argument on which the steps of a formula can depend, beside its kind."""
    (handle,) = handles(value)
    return None if type(handle) is Term and not isinstance(value, Oracle) else text_of(handle)


class Definition:
    """Decorates a predicate so that the solver sees only its name, until a proof unfolds it.

    The body may use its arguments and earlier definitions, so unfolding it assumes nothing.
    """

    words = ("unfold",)
    _made = count()
    _unfolding: ClassVar[list[int]] = []

    def __init__(self, body: Formula) -> None:
        is_plain = type(body) is FunctionType
        if not is_plain or body.__closure__ or body.__defaults__ or body.__kwdefaults__:
            raise ValueError(
                "a definition must be a plain function, without a variable from outside"
            )
        update_wrapper(self, body)
        self._plain, self._number = body, next(self._made)

    def __call__(self, *arguments: Any) -> Any:
        if not path().window:
            return self._named("Bool", arguments)
        known, key = path().shared.memo, (self, *handles(*arguments))
        return known[key] if key in known else known.setdefault(key, self._body(*arguments))

    @_hint
    def unfold(self, *arguments: Any) -> None:
        """Tell the solver what the name means at these arguments, where `...` is any value."""
        kinds = annotations_of(self._plain)
        are_rows = [kinds.get(name) in (Row, Sequence[int]) for name in parameters(self._plain)]

        def filled(*integers: Any) -> list[Any]:
            rest = iter(integers)
            return [
                given if given is not ... else Row(next(rest)) if is_row else next(rest)
                for given, is_row in zip(arguments, are_rows, strict=False)
            ]

        def meaning(*integers: Any) -> Any:
            return self._unfolded(filled(*integers))

        def cue(*integers: Any) -> Any:
            return tuple(handles(self(*filled(*integers))))

        free = sum(argument is ... for argument in arguments)
        path().know(quantified("forall", free, meaning, (cue,)) if free else meaning())

    def _unfolded(self, arguments: Sequence[Any]) -> Any:
        name = self(*arguments)
        self._unfolding.append(self._number)
        try:
            with path().playing(Role.FORMULA):
                return self._meaning(name, self._body(*arguments))
        finally:
            self._unfolding.pop()

    def _body(self, *arguments: Any) -> Any:
        return admitted(self._plain)(*arguments)

    def _named(self, sort: str, arguments: tuple[Any, ...]) -> Any:
        run, name = path(), f"defined {self._plain.__name__}"
        if self._unfolding and self._unfolding[-1] <= self._number:
            raise Fault(f"the definition {self._plain.__name__} is used before it is made")
        run.reserve(name, (self, [*map(kind_of, arguments)]))
        if run.reserve(f"{name} at {[*map(_visible, arguments)]}", self):
            self._unfolded(arguments)  # It is held to the language even if it is never unfolded.
        return symbol(name, sort)(*handles(*arguments))

    def _meaning(self, name: Any, body: Any) -> Any:
        return all_of([implies(name, body), implies(body, name)])


class RowDefinition(Definition):
    """The same for a row. The body returns the arguments of `row_of`."""

    def __call__(self, *arguments: Any) -> Row:
        if path().window:
            return row_of(*self._body(*arguments))
        return Row(self._named("Int", arguments))

    def _meaning(self, name: Any, body: Any) -> Any:
        return _follows(name, *body)


@_hint
def step(condition: Any) -> None:
    """A stepping stone: it is proved, and then known, but is no part of the statement."""
    path().show(condition, "a step of the proof fails")


@_hint
def consider(*terms: Any) -> None:
    """Have the solver meet these terms, which may be cues. It learns nothing about them."""
    for term in handles(*terms):
        number = ite(term, 1, 0) if isinstance(term, Term) and term.sort == "Bool" else term
        path().know(path().fresh("considered", "Bool", number))


def witness(holds: Formula, *cues: Formula) -> Any:
    """An integer of which `holds` is true, if there is any. Nothing else is known of it."""
    if path().window:
        return next(filter(holds, path().window), 0)
    chosen = path().fresh("witness")
    path().know(implies(some(holds, *cues), holds(chosen)))
    return chosen


def generalise(holds: Formula, *cues: Formula, hint: Formula) -> Any:
    """Prove `holds` of arbitrary integers, after the steps of `hint`, and so know it of all.

    That fact is returned, for a conclusion to state.
    """
    _show_of_any(fact := every(holds, *cues), holds, hint)
    return fact


@_hint
def _show_of_any(fact: Any, holds: Formula, hint: Formula) -> None:
    run = path()
    arbitrary = [run.fresh("any") for _ in range(_arity(holds))]
    with run.aside():
        hint(*arbitrary)
        run.oblige(holds(*arbitrary), "a step for all integers fails")
    run.know(fact)


@_hint
def induct(
    start: Any, holds: Formula, *cues: Formula, hint: Formula = lambda i: None, until: Any = None
) -> None:
    """Prove `holds` at `start`, and at i + 1 from i, and so know it from `start` on.

    `hint` may add steps for one i, of which only the induction's hypothesis is known. With `until`,
    only the case of that number is kept.
    """
    run, is_true = path(), formula(holds)
    _require_integers(start, 0 if until is None else until)
    run.oblige(is_true(start), "an induction fails at its start")
    i = run.fresh("i")
    with run.aside():
        run.know((start <= i) & is_true(i))
        hint(i)
        run.oblige(is_true(i + 1), "an induction fails at its step")

    def from_the_start(i: Any) -> Any:
        return implies(start <= i, is_true(i))

    run.know(every(from_the_start, *cues) if until is None else from_the_start(until))
