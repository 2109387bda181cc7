"""A statement that is proved once, and from then on stands in for its function."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from inspect import get_annotations
from itertools import product
from random import Random
from types import NoneType
from typing import Any

from dlaudit.engines.assertions import Fault, Stop, Undecided, check_time, require
from dlaudit.engines.base import Claim, Json, Settings, Tally, Verdict
from dlaudit.engines.source import pinned, summaries
from dlaudit.engines.source.callees import all_named, can_call
from dlaudit.engines.source.core import Jumped, is_last
from dlaudit.engines.source.deciding import decide
from dlaudit.engines.source.hypotheses import words_of
from dlaudit.engines.source.integers import laws
from dlaudit.engines.source.interpreter import (
    Closure,
    Interpreter,
    Method,
    Primitive,
    body_of,
    is_fixed,
    lowering,
)
from dlaudit.engines.source.library import drained
from dlaudit.engines.source.logic import (
    Dice,
    Formula,
    Members,
    Oracle,
    handles,
    kind_of,
    parameters,
)
from dlaudit.engines.source.loops import Invariant, applied
from dlaudit.engines.source.lowering import read_once, text_for
from dlaudit.engines.source.packages import Packages
from dlaudit.engines.source.path import Ended, Role, formula, path, place, place_of, refuse, symbol
from dlaudit.engines.source.reading import is_record_class, require_plain_names
from dlaudit.engines.source.renaming import missing, renaming, variables_of
from dlaudit.engines.source.running import Inputs, run_example, run_examples
from dlaudit.engines.source.statements import admitted, named, naming, taken
from dlaudit.engines.source.values import (
    Cache,
    Changes,
    Exactly,
    Fields,
    Instance,
    Int,
    Items,
    Object,
    Recalled,
    Source,
    Stream,
    any_value,
    by_name,
    caches,
    fitted,
    is_seen_as,
    number,
    options_of,
    parts_of,
    reachable,
    require_separate,
    seen,
)
from dlaudit.engines.source.words import WORDS
from dlaudit.engines.terms import NotAValue, text_of
from dltest.errors import InputError

WENT_THROUGH = "it went through, so the engine or the inputs are at fault"
RUNS = 3, 60
"""How many inputs a proof is run on if it goes through, and if it does not."""
_OPTIONS = [*product([str], [tuple, list], [dict, NoneType])]


class _Inside(Stop):
    """The rest of a statement is about the steps of a run, which a caller does not see."""


@dataclass(frozen=True, eq=False)
class Proof:
    """A statement about `target`, or about no code if that is None, with the engine to prove it.

    It can use only the proofs in `uses`. Those were made before it, so there is no circle.
    """

    id: str
    statement: Claim
    target: Any = None
    uses: tuple["Proof", ...] = ()
    if_it_returns: bool = False
    """Whether it leaves open that the function returns. See `summaries`."""
    needs: Sequence[str] = ()
    """The clauses of those proofs on which all of this one rests."""
    promises: Sequence[str] = ()
    """The clauses that it shows apart. Each rests on the clause of the same name in `uses`."""
    inputs: Callable[[Random], Inputs] = Inputs
    """What it is also run on, in CPython."""
    clauses: Sequence[str] = ()
    """The clauses of its result that it decides."""
    catching: tuple[type[Exception], ...] = ()
    """The errors that its function handles. It is assumed that no input raises one."""
    covers: Sequence[Any] = ()
    """The shipped functions that it speaks for, beside `target`, which may only call them."""
    name: str = "source"
    success: Verdict = Verdict.PROVED
    words = ("result",)

    def __call__(self, *arguments: Any) -> None:
        """Use a statement about no code: show its hypotheses, and know its conclusions."""
        if self.target:
            raise Fault(f"{self.id} is about a function, and is used where the code calls it")
        if not all(is_seen_as(*pair) for pair in zip(arguments, self.shapes.values(), strict=True)):
            raise Fault(f"{self.id} is used on other kinds of value than it speaks of")
        for handle in handles(*(x for x in arguments if isinstance(x, NotAValue))):
            text_of(handle, "Int")  # The lemma was proved of no other.
        if path().role is not Role.USE:
            self._use(*seen(arguments))

    def result(self, *arguments: Any) -> Any:
        """What the function returns, if that is an `Int` and it changes nothing.

        No code that the engine reads has any other input, so this depends on the arguments alone.
        """
        if path().window:
            return self.target(*map(path().real, arguments))
        path().reserve(self.id, (self, [*map(kind_of, arguments)]))
        return symbol(f"result of {self.id}", "Int")(*handles(*arguments))

    def stand_in(self, *arguments: Any) -> Any:
        """Take the place of a call of the function."""
        call = Call(self, arguments)
        self._use(call, *seen((*call._arguments.values(),), live=True))
        return call._result()

    def _use(self, *arguments: Any) -> None:
        run = path()
        if self not in run.usable:
            raise Undecided(f"it uses {self.id}, which is not in its `uses`")
        if self.if_it_returns and not run.is_partial:
            raise Undecided(f"it uses {self.id}, which has if_it_returns, so it needs that too")
        run.used.add(self)
        with run.playing(Role.USE), suppress(_Inside):
            self.state(*arguments)

    def state(self, *arguments: Any) -> None:
        """Give the hypotheses and the conclusions, in order to prove them or to use them."""
        stated(admitted(self.statement), *arguments)

    @property
    def basis(self) -> str:
        return "code" if self.target else "mathematics"

    @property
    def first_clause(self) -> str | None:
        """The name of the clause that holds whatever is not in `promises`, if it has one."""
        return None

    @property
    def shapes(self) -> dict[str, Any]:
        """The shape of each argument, from the annotations of the statement."""
        shapes = get_annotations(self.statement, eval_str=True)
        names = parameters(self.statement)[bool(self.target) :]
        return {name: shapes.get(name, ...) for name in names}

    def _caught(self) -> dict[type[Exception], None]:
        below = (error for used in self.uses for error in used._caught())
        return dict.fromkeys([*self.catching, *below])

    def _prove(self) -> None:
        run = path()
        run.is_partial, run.needs, run.promises = self.if_it_returns, self.needs, self.promises
        run.usable, run.place, run.words = self.uses, place_of(self.statement), WORDS
        run.begin_with(laws)
        for code in filter(None, [self.target, *self.covers]):
            run.once(require_plain_names, code)
        arguments = tuple(any_value(shape, name) for name, shape in self.shapes.items())
        for kind in _kinds((*self.shapes.values(),)):
            if isinstance(kind, Source) and kind.holds is not Source.holds:
                _assume_of(kind.holds, kind.gives)
        call = [Call(self, arguments)] if self.target else []
        try:
            self.state(*call, *seen(arguments, live=True))
        finally:
            for function in run.called:  # Its names must mean what their files say.
                run.once(_read_all, function)
            if Packages.so_far().are_several():  # A used proof has searched only its own.
                run.once(_read_all_that_is_used, self)
        for error in run.once(Proof._caught, self):
            run.shared.hypotheses[f"no input raises {error.__name__}"] = None
        for line in run.unread.values():
            raise Fault(f"nothing reads an iterator, so what it states is lost ({place(*line)})")
        if call and not call[0].has_run:
            raise Fault(f"{self.id} never runs its function")

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        if claim is not self.statement:
            raise Fault(f"{self.id} proves another statement than its check describes")
        named = *self.clauses, *self.promises
        owed = {name: name if name in self.promises else None for name in named}
        tally = decide(self._prove, self.uses, settings, owed, self.covers)
        if self.target:
            tally.add(run_examples(self, RUNS[bool(tally.undecided)], settings.seed))
        if tally.counterexample:
            tally.counterexample["detail"]["proof"] = tally.undecided or WENT_THROUGH
        return tally

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        if not self.target or "seed" not in counterexample:
            raise InputError(f"a witness of {self.id} needs a seed, and a proof that reads code")
        return run_example(self, counterexample["seed"])[1]


def stated(function: Formula, *arguments: Any) -> None:
    """Call a statement, a clause or a `then`. A condition that it returned would be lost."""
    if function(*arguments) is not None:
        raise Fault("a part of a proof that returns or yields a value states nothing: use require")


def _assume_of(holds: Formula, shape: Any) -> None:
    """Hear of a function that is taken to be true of some values. It is read on one at once."""
    formula(taken(holds, "a bound argument"))(seen(any_value(shape, "any")))
    path().assuming(words_of(named(holds.func if isinstance(holds, partial) else holds)))


def _formulas(keeps: dict[type, Formula] | None) -> dict[type, Formula]:
    return {kind: formula(admitted(holds)) for kind, holds in (keeps or {}).items()}


class _Made(NotAValue):
    """A function that the code has made, as a statement gets it. It is shown to return."""

    def __init__(self, closure: Closure, covered: dict[Any, Any]) -> None:
        self._closure, self._reader = closure, Interpreter(covered=covered)

    def __call__(self, *arguments: Any) -> Any:
        with path().exactly():
            return seen(_guarded(self._reader.call, self._closure, [*map(number, arguments)]))


def _guarded(step: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return step(*arguments)
    except Jumped as jump:
        if jump.kind == "raise":
            path().fail("an exception is raised")
        raise


def _kinds(shape: Any) -> Iterator[Any]:
    """The options of a shape, and those of all its parts."""
    for kind in options_of(shape):
        yield kind
        parts = kind.fields.values() if isinstance(kind, Instance | Fields) else ()
        for part in kind if type(kind) is tuple else parts:
            yield from _kinds(part)
        if isinstance(kind, Source):
            yield from _kinds(kind.gives)


def _returned(value: Any, shape: Any, what: str) -> Any:
    """What a cache holds is shown only where it is an argument."""
    found = fitted(value, shape, what)
    return refuse("a cache in a result") if any(caches(found, shape)) else found


def _is_being_made(value: Any) -> bool:
    """With `if_it_returns`, whether a value holds an object that can still change."""
    objects = (part for part in reachable(value) if isinstance(part, Object))
    return path().is_partial and any(each.changeable is None for each in objects)


def _require_seen(callee: Any) -> None:
    if pinned.name_of(body_of(callee)):
        refuse(f"the calls of {callee.__name__}, which other trusted helpers make unseen")


def _behind(used: Proof, callee: Any = None) -> tuple[Any, ...]:
    """Where a stand-in's code starts: at its function, and at the methods of its arguments."""
    kinds = [*_kinds((*used.shapes.values(),))]
    classes = [kind.cls for kind in kinds if isinstance(kind, Instance | Cache)]
    records = [
        k.record if isinstance(k, Exactly) else k
        for k in kinds
        if is_record_class(k) or isinstance(k, Exactly)
    ]
    body = lowering(used.target) if callee and used.target is callee else used.target
    return body, *classes, *records


def _read_all(start: Any) -> list[Any]:
    return [*all_named(start)]


def _read_all_that_is_used(proof: Proof) -> list[Any]:
    return _read_all([_behind(used) for used in proof.uses if used.target])


def _hiding(watched: tuple[Proof, Any]) -> Proof | None:
    """A stand-in that could call a function."""
    proof, callee = watched
    return next((used for used in proof.uses if can_call(_behind(used, callee), callee)), None)


class Call(NotAValue):
    """The first argument of a statement about a function. Calling it runs that function, once."""

    words = ("queries", "returned", "watched", "raises", "until")

    def __init__(self, proof: Proof, arguments: tuple[Any, ...]) -> None:
        shapes, body = proof.shapes, body_of(proof.target)
        if len(arguments) != len(shapes):
            refuse(f"a call with other arguments than {proof.id} speaks of")
        names = lowering(body).parameters[type(proof.target) is type :]
        once = path().once(read_once, body)
        self._once = [name in once for name in names]
        self._arguments = {}
        for (name, shape), value, is_once in zip(
            shapes.items(), arguments, self._once, strict=False
        ):
            value = drained(value) if is_once and isinstance(value, Stream) else value
            self._arguments[name] = fitted(value, shape, f"the argument {name}")
        if len(self._arguments) < len(shapes):
            refuse(f"{proof.id}, which speaks of more arguments than its function has")
        require_separate(*self._arguments.values())
        self._queries: Any = None
        self._proof, self._results, self._watched = proof, list[Any](), dict[Any, list[Any]]()
        self.has_run = False

    @property
    def queries(self) -> Any:
        """How many calls the function made to its oracles."""
        if self._queries is None:
            raise Fault("the queries are counted only once `run()` has returned")
        return seen(self._queries)

    @naming
    def __call__(
        self,
        *invariants: Invariant,
        returns: Any = Int,
        changes: str = "",
        keeps: dict[type, Formula] | None = None,
        then: Callable[..., None] | None = None,
        watching: tuple[Any, ...] = (),
    ) -> Any:
        """Run the function and give its result.

        Args:
            invariants: those of its loops, and of the loops of callees that have no proof.
            returns: the shape of the result.
            changes: the arguments that it changes, or fields of them, with spaces between them.
            keeps: with `if_it_returns`, the fact to keep of a number, or of a record of a class,
                while it is in a collection. It is also what a `Cache` is assumed to hold.
            then: hints for when it returns. The parameters name its variables or `result`.
            watching: functions that it calls at most once, and not in a loop. See `watched`.
        """
        if (type(changes), type(watching), type(keeps)) not in _OPTIONS:
            raise Fault("`changes` is text, `watching` is a tuple, and `keeps` is a dict")
        if not all(type(each) is Invariant for each in invariants):
            raise Fault("`run` takes as an invariant only what @loop has made")
        run, changed = path(), Changes(changes, self._arguments)
        if (changes and run.is_partial) or (invariants and self._proof.if_it_returns):
            refuse("invariants, or a change to an argument, with if_it_returns")
        if run.role is Role.USE:
            result = self._stand_in(returns, changed if changes else None, _formulas(keeps))
        else:
            changed.require_one_owner((*self._arguments.values(),))
            changed.watch()
            reader = self._reader(invariants, keeps, changed)
            for callee in dict.fromkeys(watching):
                self._watch(reader, callee)
            result = _returned(self._read(reader), returns, "the result")
            if any(type(x) is Recalled and x.kind is not tuple for x in reachable(result)):
                refuse("a result that has been in a collection, and so could be an input's list")
            changed.require_no_others()
            require_separate(result, *self._arguments.values())
            self._queries, run.keeps = run.queries, {}  # The statement may now rebind their names.
            if then:
                optional, last = len(then.__defaults__ or ()), reader.last
                assert last  # The function has returned.
                renamed = renaming(then, last)
                run.shared.lost |= dict.fromkeys(x for x in missing(then, last) if x not in renamed)
                variables = variables_of(last, renamed)
                with run.playing(Role.HINTS):
                    stated(applied(then, variables | {"result": result}, optional))
        self._results.append(result)
        return seen(result)

    def _watch(self, reader: Interpreter, callee: Any) -> None:
        """Keep what the call of `callee` returns. None may be hidden, in a loop or a stand-in."""
        _require_seen(callee)
        if type(callee) is type:
            refuse(f"the calls of the class {callee.__name__}, which its own methods could make")
        if used := path().once(_hiding, (self._proof, callee)):
            refuse(f"the one call of {callee.__name__}, which {used.id} may also make")
        call = reader.contracts.get(callee) or (lambda *given: reader.read(callee, [*given], {}))
        calls, results = list[None](), self._watched.setdefault(callee, [])

        def noting(*arguments: Any) -> Any:
            if calls or path().passes:
                refuse(f"the one call of {callee.__name__}, since there may be more")
            calls.append(None)
            results.append(result := call(*arguments))
            if (reachable(result) and not path().is_partial) or _is_being_made(result):
                refuse(f"a result of {callee.__name__} that could change later")
            return result

        reader.contracts[callee] = noting

    @naming
    def watched(self, callee: Any, returns: Any = ...) -> Any:
        """Conclude that a function in `watching` was called once, and give what it returned.

        That has the shape `returns`, if one is given. A proof that uses this one learns nothing
        from here on.
        """
        self._result()
        if path().role is Role.USE:
            raise _Inside
        (result,) = self._watched.get(callee) or path().fail("no watched call returns")
        return seen(result if returns is ... else _returned(result, returns, "a watched result"))

    @naming
    def raises(self, error: type[Exception]) -> None:
        """Run the function and all its callees, and conclude that it raises exactly this error."""
        if self._proof.if_it_returns:
            refuse("`raises` with if_it_returns, which leaves Python's own errors open")
        reader = self._reader((), None, Changes("", {}), stands_in=False)
        try:
            reader.read(self._proof.target, self._given(), {})
        except Jumped as jump:
            if jump.value.cls is error:
                require(True, "it raises the error")
                return
        except Undecided:  # What cannot be read must be out of reach, like a return.
            check_time()
        path().fail(f"it goes on without raising {error.__name__}")

    @naming
    def until(self, callee: Any) -> Any:
        """Run the function up to its first call of `callee`, and give all its parameters by name.

        The function must return that call's result at once. A function among the arguments can
        then be called, and is shown to return even with `if_it_returns`. Nothing is said of a run
        that makes no such call.
        """
        _require_seen(callee)
        path().shared.hypotheses[f"the run gets as far as {callee.__name__}"] = None
        reader = self._reader((), None, Changes("", {}), stands_in=False)

        def stop(*arguments: Any) -> None:
            if not is_last(reader.site, lowering(body_of(self._proof.target))):
                refuse(f"a call of {callee.__name__} after which the function goes on")
            functions = (
                x for x in parts_of(arguments) if isinstance(x, Closure | Method | Primitive)
            )
            if not all(is_fixed(x, set()) for x in functions):
                refuse(f"a function for {callee.__name__} that can reach something that changes")
            raise Jumped("stop", arguments)

        reader.contracts[callee] = stop
        reader.covered.pop(body_of(callee), None)  # It is not read, and so not spoken for.
        try:
            self._read(reader)
        except Jumped as jump:
            function, made = lowering(body_of(callee)), partial(_Made, covered=reader.covered)
            names = function.parameters[type(callee) is type :]
            rest = (reader.constant(function.defaults[name]) for name in names[len(jump.value) :])
            given = [made(x) if isinstance(x, Closure) else seen(x) for x in (*jump.value, *rest)]
            return by_name(names, given)
        raise Ended

    @property
    def returned(self) -> Any:
        """The result, as the statement sees it."""
        return seen(self._result())

    def _result(self) -> Any:
        if not self._results:
            raise Fault(f"{self._proof.id} has a result only once `run()` has returned")
        return self._results[0]

    def _reader(
        self, invariants: Any, keeps: Any, changed: Changes, *, stands_in: bool = True
    ) -> Interpreter:
        run, proof = path(), self._proof
        if run.role is not Role.HYPOTHESES:
            raise Fault("a proof runs its function once, and only `run()` stands in for a call")
        self.has_run = True
        for _, held in self._caches() if proof.if_it_returns else ():
            if held.cls in (keeps or {}):
                _assume_of(keeps[held.cls], held.cls)
        run.role, run.keeps = Role.CONCLUSIONS, _formulas(keeps)
        for invariant in invariants:
            run.shared.has_loop.setdefault(invariant.header, False)
        changed.confine((*self._arguments.values(),))
        streams = sum(isinstance(each, Stream) for each in self._given())
        if streams and (streams > 1 or changed.names or self._caches()):
            refuse("what may be an iterator, beside another input that changes: see Sequence")
        contracts = {p.target: p.stand_in for p in proof.uses if p.target and stands_in}
        contracts |= {text_for(target): stand_in for target, stand_in in contracts.items()}
        covered = {body_of(each): each for each in (proof.target, *proof.covers)}
        if not proof.if_it_returns:
            return Interpreter(invariants, contracts, proof.catching, covered)
        for cache in self._caches():
            summaries.open_cache(cache[1])
        return summaries.Summariser((), contracts, proof.catching, covered)

    def _given(self) -> list[Any]:
        """The arguments. A sequence is an iterator wherever the code's annotation allows one."""
        pairs = zip(self._arguments.values(), self._once, strict=False)
        return [Stream(x) if is_once and isinstance(x, Items) else x for x, is_once in pairs]

    def _read(self, reader: Interpreter) -> Any:
        return _guarded(reader.read, self._proof.target, self._given(), {})

    def _caches(self) -> list[tuple[Any, Cache]]:
        """The dict among the arguments, if there is one, with its shape."""
        found = [
            pair
            for value, shape in zip(
                self._arguments.values(), self._proof.shapes.values(), strict=True
            )
            for pair in caches(value, shape)
        ]
        return found if len(found) < 2 else refuse("two caches among the arguments")

    def _stand_in(self, returns: Any, changed: Changes | None, keeps: dict[type, Formula]) -> Any:
        run, proof, arguments = path(), self._proof, (*self._arguments.values(),)
        if self._results:
            raise Fault("a proof runs its function once")
        if _is_being_made(arguments):
            refuse(f"an object that is still being made, as an argument for {proof.id}")
        if changed:
            changed.forget()
        for value, cache in self._caches() if proof.if_it_returns else ():
            summaries.lend(value, cache.cls, keeps)
        is_flat = all(
            is_seen_as(x, int) or isinstance(x, Items | Oracle | Members) for x in arguments
        )
        can_query = any(isinstance(part, Oracle) for part in parts_of(arguments))
        if any(isinstance(part, Dice) for part in parts_of(arguments)):
            refuse(f"{proof.id} in the place of a call, since it counts its own rolls")
        self._queries = run.fresh("queries") if can_query or proof.if_it_returns else 0
        run.queries += self._queries
        if returns is Int and is_flat and not changed:
            return proof.result(*map(seen, arguments))
        return any_value(returns, "result")
