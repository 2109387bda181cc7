"""Running a proof's statement in CPython, on generated inputs that meet its hypotheses.

It uses neither the lowering nor the evaluator, and can only refute. A quantifier ranges
over the `window`, which holds every position and every string of the example.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from functools import partial, reduce
from inspect import isroutine
from operator import or_
from random import Random
from types import FrameType, SimpleNamespace
from typing import Any

from dlaudit.engines.assertions import (
    Fault,
    Pruned,
    Run,
    Stop,
    Undecided,
    attempt,
    check_time,
    is_waived,
    require,
)
from dlaudit.engines.base import Json, Tally
from dlaudit.engines.source.logic import Comparison, Dice, Members, Oracle, Predicate, Row
from dlaudit.engines.source.path import Path, Role, Shared, apart
from dlaudit.engines.source.values import (
    Cache,
    Exactly,
    Fields,
    Instance,
    Source,
    Table,
    View,
    by_name,
    options_of,
)
from dltest.oracles import describe_error

TRIES = 30
"""How many inputs are generated for each that is wanted."""
MOST_CALLS_AND_LINES = 50_000
"""A longer run might still end, so it refutes nothing. No more are tried after it."""
_ROWS: dict[Any, Any] = {Row: list | tuple | range, "rows": list | tuple, "own": list}
_ROWS |= {list: list, tuple: tuple}


def _is_oracle(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Oracle)


def _at_random(draw: Callable[[], Any]) -> Callable[..., Any]:
    """A function. `functools.cache` would tell True from 1."""
    known: dict[Any, Any] = defaultdict(draw)
    return lambda *arguments: known[arguments]


@contextmanager
def _traced(trace: Any) -> Iterator[None]:
    outer = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(outer)


class Inputs:
    """Small values of each shape. A subclass can meet hypotheses that chance would miss."""

    def __init__(self, rng: Random) -> None:
        self.rng, self.size = rng, 8
        """Every number that is made is below this."""
        self.unknowns: dict[str, Callable[..., Any]] = {}
        """What the statement's own unknowns are. Any other is drawn at random."""

    def passed(self, name: str) -> list[Any]:
        """What the shipped callers pass as an argument, if that is too large to run on."""
        return []

    def make(self, shape: Any, name: str) -> Any:
        rng, kind = self.rng, self.rng.choice(options_of(shape))
        if type(kind) is tuple:
            return tuple(self.make(part, name) for part in kind)
        if isinstance(kind, Instance | Fields):
            made = object.__new__(kind.cls) if isinstance(kind, Instance) else SimpleNamespace()
            for field, part in kind.fields.items():
                object.__setattr__(made, field, self.make(part, field))
            return made
        if isinstance(kind, Source):
            return lambda *_, **__: self.make(kind.gives, name)
        if kind is None or isinstance(kind, Exactly):
            return kind and kind.record
        if isinstance(kind, Cache) or kind is Table:
            return {}
        if kind in (int, bool):
            return rng.randrange(rng.choice([3, self.size])) if kind is int else rng.random() < 0.5
        if kind is Dice:
            return _at_random(rng.random)
        if _is_oracle(kind):
            is_truth = issubclass(kind, Comparison | Predicate)
            return _at_random(lambda: rng.random() < 0.5 if is_truth else rng.randrange(2))
        if hasattr(kind, "_fields"):
            return kind(*(self.make(int, field) for field in kind._fields))
        each = [self.make(Row if kind == "rows" else int, "") for _ in range(rng.randrange(5))]
        return frozenset(each) if kind is Members else tuple(each) if kind is tuple else each


class Example(Path):
    """One run of a statement. A handle is a position in a list of real values."""

    def __init__(self, inputs: Inputs, first: str | None = None) -> None:
        """`first` is the clause to which a failure is charged, if it belongs to no other."""
        super().__init__(Shared())
        self._first = first
        self.role, self.inputs, self.window = Role.USE, inputs, range(inputs.size + 1)
        self.held: list[Any] = [()]  # A row is 0 past its end, so 0 must be a handle too.
        self.shown: Json = {}
        self.asked: list[tuple[type[Oracle], tuple[Any, ...]]] = []
        """Each query, after the shape of its oracle."""

    def assume(self, condition: Any) -> None:
        Run.assume(self, condition)

    def require(self, condition: Any, message: str, detail: Json) -> None:
        clause, fact = apart(condition, self.clause)
        if clause is None and is_waived(self._first):  # The other clauses take it for granted.
            self.assume(fact)
        outer, self.clause = self.clause, clause or self._first
        Run.require(self, is_waived(clause) or fact, message, detail | self.shown)
        self.clause = outer

    def handle(self, value: Any) -> int:
        for i, each in enumerate(self.held):
            if each is value or (type(each) is type(value) is tuple and each == value):
                return i
        self.held.append(value)
        if type(value) is tuple:
            self.window = range(max(len(self.window), len(value) + 1))
        return len(self.held) - 1

    def real(self, value: Any) -> Any:
        """A value of the statement as plain Python."""
        return self.held[value.handle] if hasattr(value, "handle") else value

    def symbol(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        if name in _MEANINGS:
            return _MEANINGS[name](self.held[arguments[0]], *arguments[1:])
        unknowns, rng = self.inputs.unknowns, self.inputs.rng
        if (name := name.removeprefix("the ")) not in unknowns:
            among = [False, True] if sort == "Bool" else self.window
            unknowns[name] = _at_random(partial(rng.choice, among))
        found = unknowns[name](*arguments)
        return bool(found) if sort == "Bool" else found

    def seen(self, value: Any, shape: Any = None, *, live: bool = False) -> Any:
        """A real value as a statement sees it."""
        kinds = options_of(shape)
        for kind in kinds if len(kinds) == 1 else filter(partial(fits, value), kinds):
            if type(kind) is type(value) is tuple and len(kind) == len(value):
                return tuple(map(partial(self.seen, live=live), value, kind))
            if isinstance(kind, Fields):
                return self._view(value, kind.fields)
            if isinstance(kind, Instance) and type(value) is kind.cls:
                return self._view(value, kind.fields)
            if isinstance(kind, type) and issubclass(kind, Oracle | Members):
                return kind(self.handle(getattr(value, "uncounted", value)))
        if type(value) is list and live:
            return _Current(self, value, nested="rows" in kinds)
        if type(value) is range and value[MOST_CALLS_AND_LINES:]:
            raise Undecided("a range is too long to look at")
        if type(value) is tuple and not (fits(value, Row) or fits(value, "rows")):
            return tuple(map(self.seen, value))
        if type(value) in (list, tuple, range):
            rows = (self.seen(x).handle if type(x) in (list, tuple) else x for x in value)
            nested = "rows" in kinds or any(type(x) in (list, tuple) for x in value)
            return Row(self.handle(tuple(rows)), nested=nested)
        if type(value) is dict:
            return _Table(value)
        if callable(value) or type(value) is frozenset:
            return self.seen(value, Oracle if callable(value) else Members)
        is_plain = value is None or isinstance(value, int | str | tuple)
        return value if is_plain else self._view(value, {})

    def _view(self, value: Any, shapes: dict[str, Any]) -> View:
        return View(type(value), lambda name: self.seen(getattr(value, name), shapes.get(name)))

    def counting(self, value: Any, shape: Any) -> Any:
        """An input whose oracles count their calls, and whose sources keep to their conditions."""
        kind: Any = next((kind for kind in options_of(shape) if fits(value, kind)), None)
        if type(kind) is tuple:
            return tuple(map(self.counting, value, kind))
        if isinstance(kind, Instance | Fields):
            for field, part in kind.fields.items():
                object.__setattr__(value, field, self.counting(getattr(value, field), part))
        if isinstance(kind, Source):
            return self._kept_to(kind, value)
        return _Counted(self, value, kind) if _is_oracle(kind) else value

    def _kept_to(self, kind: Source, source: Callable[..., Any]) -> Callable[..., Any]:
        def draw(*arguments: Any, **named: Any) -> Any:
            drawn = self.counting(source(*arguments, **named), kind.gives)
            with _traced(None):  # What the condition calls, the code does not.
                self.assume(kind.holds(self.seen(drawn, kind.gives)))
            return drawn

        return draw


def _at(row: Any, i: int) -> Any:
    return row[i] if -len(row) <= i < len(row) else 0


_MEANINGS: dict[str, Callable[..., Any]] = {
    **{"size": len, "at": _at},
    "union": lambda row, start, stop: reduce(or_, (_at(row, i) for i in range(start, stop)), 0),
    **dict.fromkeys(["value", "compare"], lambda f, *x: f(*x)),
    "member": lambda among, x: among(x) if callable(among) else x in among,
    "roll": lambda dice, turn, bound: int(dice(turn) * bound),
}


class _Counted:
    def __init__(self, example: Example, oracle: Callable[..., Any], kind: type[Oracle]) -> None:
        self._example, self.uncounted, self._kind = example, oracle, kind

    def __call__(self, *x: Any) -> Any:
        self._example.queries += 1
        self._example.asked.append((self._kind, x))
        return self.uncounted(*x)

    def random(self) -> Any:
        return self(self._example.queries)


class _Current(Row):
    def __init__(self, example: Example, of: list[Any], *, nested: bool) -> None:
        self._example, self._of, self.nested = example, of, nested

    @property
    def handle(self) -> Any:
        return self._example.seen(self._of).handle


class _Table:
    def __init__(self, of: dict[Any, Any]) -> None:
        self._of, self.has = of, of.__contains__

    def __getitem__(self, key: int) -> Any:
        return self._of.get(key, 0)


class _Misfit(Undecided):
    pass


class _Called(Stop):
    pass


class _Call:
    """What a statement gets as `run`: it calls the real function."""

    def __init__(self, example: Example, target: Any, arguments: list[Any]) -> None:
        self._example, self._target, self._arguments = example, target, arguments
        self._watched: dict[Any, list[Any]] = {}

    def __call__(self, *_: Any, returns: Any = int, watching: Any = (), **__: Any) -> Any:
        self._watched = {callee.__code__: [] for callee in watching}
        example, result = self._example, self._run()
        if isinstance(result, AttributeError) and isinstance(result.obj, SimpleNamespace):
            raise _Misfit(f"the code reads the field {result.name}, which the proof's shape lacks")
        require(not isinstance(result, Exception), f"it raises {shown(result)}")
        example.shown["result"] = shown(result)
        require(fits(result, returns), "the result has another shape than the proof declares")
        self._result = example.seen(result, returns)
        return self._result

    def watched(self, callee: Any, returns: Any = ...) -> Any:
        results = self._watched.get(callee.__code__, [])
        require(len(results) == 1, f"it does not call {callee.__name__} just once")
        require(returns is ... or fits(results[0], returns), "a watched result has another shape")
        return self._example.seen(results[0], returns)

    def raises(self, error: type) -> None:
        require(type(self._run()) is error, f"it does not raise {error.__name__}")

    def until(self, callee: Any) -> Any:
        try:
            self._run(callee)
        except _Called as called:
            names, given = called.args
            given = [getattr(x, "uncounted", x) for x in given]  # The code makes no such query.
            return by_name(names, [x if callable(x) else self._example.seen(x) for x in given])
        raise Pruned

    @property
    def returned(self) -> Any:
        return self._result

    def _run(self, callee: Any = None) -> Any:
        is_class = type(callee) is type
        stop = callee and (callee.__init__ if is_class else callee).__code__
        steps, caller = iter(range(MOST_CALLS_AND_LINES)), sys._getframe()

        def trace(frame: FrameType, event: str, returned: Any) -> Any:
            if next(steps, None) is None:
                raise Undecided("the function goes on for too long")
            if event == "call" and frame.f_code is stop and frame.f_back is not caller:
                names = stop.co_varnames[: stop.co_argcount + stop.co_kwonlyargcount]
                given = [frame.f_locals[name] for name in names]
                if not is_class or type(given[0]) is callee:  # Its heirs share its __init__.
                    raise _Called(names[is_class:], given[is_class:])
            if event == "return" and frame.f_code in self._watched:
                self._watched[frame.f_code].append(returned)
            return trace

        self._example.queries = 0
        try:
            with _traced(trace):
                return self._target(*self._arguments)
        except Exception as error:
            return error
        finally:
            self.queries = self._example.queries


def fits(value: Any, shape: Any) -> bool:
    """Whether a real value has a shape, in all its parts."""

    def is_one(kind: Any) -> bool:
        if type(kind) is type(value) is tuple:
            return len(kind) == len(value) and all(map(fits, value, kind))
        if kind is None or isinstance(kind, Exactly):
            return type(value) is type(due := kind and kind.record) and value == due
        if isinstance(kind, Instance | Fields):
            parts = (fits(getattr(value, name, ...), part) for name, part in kind.fields.items())
            is_one = value is not None if isinstance(kind, Fields) else type(value) is kind.cls
            return is_one and all(parts)
        if isinstance(kind, Source) or _is_oracle(kind):
            return callable(value)
        if kind in _ROWS:
            each, is_row = Row if kind == "rows" else int, isinstance(value, _ROWS[kind])
            return is_row and (type(value) is range or all(fits(x, each) for x in value))
        wide = {Members: Container, Table: dict}
        return isinstance(value, dict if isinstance(kind, Cache) else wide.get(kind, kind))

    return any(map(is_one, options_of(shape)))


def shown(value: Any) -> str:
    """A value in a witness. A function is shown by its docstring."""
    if isinstance(value, Exception):
        return describe_error(value)
    if callable(value := getattr(value, "uncounted", value)):
        return (value.__doc__ or "a function") if isroutine(value) else str(value)
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(shown, value))}]"
    if value is None or isinstance(value, int | str | frozenset | dict):
        return str(value)
    slots = (slot for cls in type(value).__mro__ for slot in vars(cls).get("__slots__", ()))
    names = [name for name in (*slots, *getattr(value, "__dict__", ())) if hasattr(value, name)]
    return f"{type(value).__name__}({', '.join(f'{k}={shown(getattr(value, k))}' for k in names)})"


def run_example(proof: Any, seed: int) -> tuple[bool, Json | None]:
    """Whether the inputs of a seed meet the hypotheses, and the failure if they then give one."""
    try:
        inputs = proof.inputs(Random(seed))
        made = {name: inputs.make(shape, name) for name, shape in proof.shapes.items()}
    except Exception:  # It calls constructors, and each of those has a proof of its own.
        return False, None
    for name, shape in proof.shapes.items():
        passed = inputs.passed(name) if Fields in map(type, options_of(shape)) else []
        if not all(fits(value, shape) for value in (made[name], *passed)):
            raise _Misfit(f"the code makes a value for {name} that has not the proof's shape")
    example, shapes = Example(inputs, proof.first_clause), proof.shapes.values()
    example.shown = {name: shown(value) for name, value in made.items()}
    arguments = [*map(example.counting, made.values(), shapes)]
    seen = [*map(partial(example.seen, live=True), arguments, shapes)]

    def state() -> None:
        proof.state(_Call(example, proof.target, arguments), *seen)
        for kind, query in example.asked:
            require(kind.takes(*query), f"the query {shown(query)} is outside the oracle's domain")

    failure = attempt(example, state)
    return example.asserted, failure and failure | {"seed": seed}


def run_examples(proof: Any, wanted: int, seed: int) -> Tally:
    """Run until `wanted` inputs have met the hypotheses, or one fails."""
    met, failure, why = 0, None, "none that was generated meets the hypotheses"
    for each in range(first := seed * 2**20, first + TRIES * wanted):
        try:
            is_met, failure = run_example(proof, each)
        except _Misfit as misfit:
            return Tally(undecided=str(misfit))
        except (Undecided, Fault) as stop:  # The code runs on, or the statement does not fit it.
            check_time()
            why = str(stop)
            break
        met += is_met
        if failure or met == wanted:
            break
    notes = {} if met or failure else {f"warning: it was run on no input in CPython: {why}": True}
    return Tally(work={"runs in CPython": met}, counterexample=failure, notes=notes)
