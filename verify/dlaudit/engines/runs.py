"""One run of a claim under the path explorer or the SMT engine, and the rules that it must keep."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from itertools import chain, islice, product
from typing import Any, TypeAlias

from dlaudit.engines.assertions import Crashed, Fault, Pruned, Run, Stop, attempt, current, is_true
from dlaudit.engines.base import Json, Tally
from dlaudit.engines.conditions import hides_conditions, source_of
from dlaudit.engines.crashes import running_line
from dlaudit.engines.exact import exact, plain
from dlaudit.engines.solvers import Model
from dlaudit.engines.state import State
from dlaudit.engines.watching import WATCHES, asserts, watching
from dltest.oracles import show

Pick: TypeAlias = Callable[[int, int], int]
"""From the position of a choice and its number of options to the option taken."""

UNREACHED = "this require is vacuous: no case that meets the hypotheses reaches it"
DEAD_PREMISE = "this implies is vacuous: no case was found in which its premise is true"
EMPTY_RANGE = "this for_all or exists is vacuous: no case was found in which its range has a member"
NOTHING_JOINED = "this is vacuous: in every case it ranges over nothing"
NO_UNKNOWN = "this conclusion depends on no unknown, so as a formula it is vacuous"
REPEATED = (
    "this states one conclusion twice and no other: if a loop makes lambdas, each sees the last "
    "value of its variable"
)

_READERS: dict[str, dict[type, Callable[[Any], Any]]] = {
    "Bool": {bool: bool},
    "Int": {int: int, str: partial(int, base=16)},
    "Real": {int: Fraction, str: Fraction},
}
"""For each sort, how a witness may hold a value, and how the claim gets it."""


def placed(note: str) -> str:
    """A note about the line that is running. One line often has several premises and joins."""
    with_column = note in (DEAD_PREMISE, EMPTY_RANGE, NOTHING_JOINED)
    return f"{running_line(with_column=with_column)}: {note}"


class ClaimRun(Run):
    """A run that remembers a mistake, and keeps notes. `thorough` is as in `Settings`."""

    def __init__(self, seed: int = 0, pick: Pick | None = None, *, thorough: bool = False) -> None:
        super().__init__(seed)
        self.pick, self.thorough, self.choices = pick, thorough, 0
        self.notes: dict[str, bool] = {}
        self._joined: dict[int, object] = {}
        self._looped: dict[str, object] = {}
        self._numbered: list[str] = []

    def restart(self) -> None:
        """Be ready for the next path. The figures stay."""
        self.asserted, self.counted, self.choices = False, None, 0
        self.reached.clear()

    def choose(self, options: int) -> int:
        if self.pick is None:
            raise Fault("this engine does not explore choices: use an unknown, or cases=")
        self.choices += 1
        return self.pick(self.choices - 1, options)

    def numbered(self, name: str) -> str:
        self._numbered.append(name)
        return name if (count := self._numbered.count(name)) == 1 else f"{name}{count}"

    def saw(self, mistake: Stop | Exception) -> None:
        self.stopped = self.stopped or mistake

    def note(self, text: str, *, stands: bool = True) -> None:
        self.watched(placed(text), stands)

    def watched(self, note: str, stands: bool) -> None:
        self.notes[note] = stands and self.notes.get(note, True)

    def loops_again(self, name: str, iterator: object) -> bool:
        last, self._looped[name] = self._looped.get(name), iterator
        return last is iterator

    def concluding(self, condition: Any) -> None:
        self.note(UNREACHED, stands=False)

    def premise(self, condition: Any, *, is_range: bool = False) -> None:
        self.note(EMPTY_RANGE if is_range else DEAD_PREMISE, stands=not condition)

    def joining(self, source: Any, size: int, *, was_spent: bool) -> None:
        is_spent = was_spent or id(source) in self._joined
        if isinstance(source, Iterator):
            self._joined[id(source)] = source
        if is_spent and size == 0:
            raise Fault("this ranges over an iterator that is used up: make it a list")
        self.note(NOTHING_JOINED, stands=size == 0)

    def hand_in_notes(self, tally: Tally, *, is_met: bool) -> None:
        """A run that met no hypothesis withdraws no note, except on the Python that it ran."""
        kept = [] if is_met else [text for text in self.notes if not text.endswith(WATCHES)]
        tally.add_notes(self.notes | dict.fromkeys(kept, True))
        self.notes, self._joined = {}, {}


class Concrete(ClaimRun):
    """Gives each unknown the value that `values` has for it, or asks `model` and notes it there.

    `is_exact` is for a claim that uses `~` or `/` on its unknowns.
    """

    def __init__(
        self,
        seed: int,
        choices: Sequence[int] | None,
        values: Json,
        model: Model | None = None,
        *,
        is_exact: bool = False,
    ) -> None:
        super().__init__(seed, picking(choices))
        self.values, self._model, self._is_exact = values, model, is_exact
        self._objects: dict[tuple[str, Any], Any] = {}

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        arguments = tuple(map(plain, arguments))
        label = f"{name}({', '.join(map(str, arguments))})" if arguments else name
        if self._model and label not in self.values:
            found = self._model(f"_{name}", sort, arguments)
            self.values[label] = str(found) if sort == "Real" else found
        stored = self.values.get(label, sort != "Bool" and 0)
        if (read := _READERS[sort].get(type(stored))) is None or (
            sort == "Int" and type(stored) is str and "0x" not in stored
        ):
            raise Fault(f"the unknown {label} is of sort {sort}, and its value is not")
        value = read(stored)  # Equal values are one object, so that `is` shows its hand.
        return self.lifted(self._objects.setdefault((sort, value), value))

    def lifted(self, value: Any) -> Any:
        return exact(value) if self._is_exact else value


class Again(Concrete):
    """A run that is to confirm a pass. `on` says what it runs on."""

    on = ""

    def require(self, condition: Any, message: str, detail: Json) -> None:
        try:
            super().require(condition, message, detail)
        except Stop:
            if isinstance(self.stopped, Fault | Pruned):
                raise
            self.stopped = None
            raise self.disagreement(f'it finds "{message}"') from None

    def disagreement(self, what: str) -> Fault:
        """The mistake that voids the pass."""
        values = ", ".join(f"{name} = {show(value)}" for name, value in self.values.items())
        given = "; ".join(filter(None, [self.on, values[:200]])) or "the same input"
        hint = "keep nothing between runs, and do not use `is`, str or type on an unknown"
        return Fault(f"the claim passed, but when it runs again on {given}, {what}: {hint}")

    def confirm(self, body: Callable[[], None], *, must_conclude: bool) -> None:
        """Run the claim, and raise the `disagreement` if there is one."""
        try:
            failure = attempt(self, body)
        except Crashed:
            if must_conclude:
                raise
            return
        if must_conclude and (failure or not self.asserted):
            raise self.disagreement(f"it {failure['message'] if failure else 'concludes nothing'}")


def picking(choices: Sequence[int] | None) -> Pick | None:
    """Takes these choices, and prunes a run that they do not fit."""
    return None if choices is None else partial(_pick, choices)


def _pick(choices: Sequence[int], position: int, options: int) -> int:
    if position >= len(choices) or choices[position] not in range(options):
        raise Pruned
    return int(choices[position])


def bound_to(claim: Callable[..., object], case: Json) -> Callable[..., None]:
    """The claim as a function of f alone, or of nothing. Each call has its own copy of the case."""
    is_fixed = not any(isinstance(value, list | dict | tuple) for value in case.values())

    def body(*f: Any) -> None:
        result = claim(*f, **(case if is_fixed else _copied(case)))
        if result is not None:
            _returned(result)

    return body


def _returned(result: object) -> None:
    if plain(result) is not True:
        raise Fault(f"the claim returns {show(result)}: state each conclusion with require")
    current().note("it returns True, but a verdict belongs in require")


def _copied(data: Any) -> Any:
    if type(data) is dict:
        return {name: _copied(value) for name, value in data.items()}
    return type(data)(map(_copied, data)) if type(data) in (list, tuple) else data


@contextmanager
def checked_python(state: State, *, thorough: bool) -> Iterator[None]:
    """In a thorough run, watch the user's code, and give it an `all` and `any` that check items."""
    spaces = [function.__globals__ for function in state.functions if thorough]
    added = []
    for space, join in product(spaces, (all, any)):
        if join.__name__ not in space:
            space[join.__name__] = partial(_checked_join, join)
            added.append((space, join.__name__))
    try:
        with watching(state.functions if thorough else []):
            yield
    finally:
        for space, name in added:
            del space[name]


def _checked_join(join: Callable[[Iterable[Any]], bool], items: Iterable[Any]) -> bool:
    (source, was_spent), size = source_of(items), 0

    def each() -> Iterator[Any]:
        nonlocal size
        for item in items:
            size += 1
            yield is_true(item) if type(item) is not bool and hides_conditions(item) else item

    result = join(each())
    if join is all and current().thorough:
        current().joining(source, size, was_spent=was_spent)
    return result


def opening_tally(state: State) -> Tally:
    """A tally in which each conclusion counts as unreached until a run gets there."""
    requires = [f"{place}: {UNREACHED}" for place in state.conclusions()]
    return Tally(notes=dict.fromkeys(requires + asserts(state.functions), True))


def shrink(
    start: Json, neighbours: Callable[[Json], Iterator[Json]], replay: Callable[[Json], Json | None]
) -> Json:
    """Replay a counterexample, then move to a simpler neighbour while the same failure recurs."""
    failure = replay(start)
    if failure is None:
        hint = "; does the claim keep state, or need an irrational number?"
        raise Fault(f"a counterexample does not replay: {start}{hint}")
    tried = 0  # Neighbours that failed before a move mostly fail after it, so they come last.
    while True:
        later, earlier = enumerate(neighbours(start)), enumerate(neighbours(start))
        for place, neighbour in chain(islice(later, tried, None), islice(earlier, tried)):
            try:
                again = replay(neighbour)
            except Crashed:
                continue
            if again and again["message"] == failure["message"]:
                start, failure, tried = neighbour, again, place
                break
        else:
            return start | failure
