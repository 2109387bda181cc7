"""Cutting a loop at an invariant, so that one pass through its body stands for all of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from inspect import get_annotations
from types import SimpleNamespace
from typing import Any, NoReturn, TypeAlias

from dlaudit.engines.source.logic import Formula
from dlaudit.engines.source.path import Ended, path
from dlaudit.engines.source.values import Changes, any_value, fitted, is_number, number, seen
from dlaudit.engines.terms import sort_of

Facts: TypeAlias = Iterator[Any]
Invariant: TypeAlias = Callable[..., Facts]


@dataclass(frozen=True)
class Loop:
    """What a proof says of a loop. See `loop`."""

    header: str
    invariant: Invariant
    measure: Formula | None
    changes: str


def loop(
    header: str, *, measure: Formula | None = None, changes: str = ""
) -> Callable[[Invariant], Loop]:
    """Make an invariant of a function that yields facts.

    Its parameters name variables of the code, or these: `queries`, the count so far; `entry`, all
    of them as the loop found them; and in a loop over a sequence `over`, that sequence, `done`, the
    number of passes made, and `made`, what a generator has yielded. A variable that changes its
    shape, as from None to a number, needs an annotation.

    Args:
        header: some text from the loop's first line, such as "while".
        measure: for `while`, a number that falls with each pass and is never negative before one.
        changes: the variables whose lists and objects the loop changes, with spaces between them.
    """
    return lambda invariant: Loop(header, invariant, measure, changes)


def applied(function: Callable[..., Any], variables: dict[str, Any]) -> Any:
    """Call a function of a proof on the variables that its parameters name."""
    code, known = function.__code__, variables | {"queries": path().queries}
    names = code.co_varnames[: code.co_argcount]
    for name in names[: len(names) - len(function.__defaults__ or ())]:
        if name not in known:
            path().fail(f"the proof speaks of {name}, which is not set")
    return function(**{name: seen(known[name]) for name in names if name in known})


class Cut:
    """Shows the invariant, then moves to the start of an arbitrary pass.

    `variables` gives all that is in scope. `own` is where the loop keeps those that it sets, which
    are `assigned`. Any of them but a number is unset, unless the invariant gives it a shape.
    """

    def __init__(
        self,
        loop: Loop,
        variables: Callable[[], dict[str, Any]],
        own: dict[str, Any],
        assigned: set[str],
    ) -> None:
        run = path()
        self._loop, self._own, self._place = loop, own, run.place
        entry = SimpleNamespace(**{k: seen(v) for k, v in variables().items()})
        entry.queries = run.queries
        self._variables: Callable[[], dict[str, Any]] = lambda: variables() | {"entry": entry}
        numbers = {k: bool if sort_of(v) == "Bool" else int for k, v in own.items() if is_number(v)}
        shapes = numbers | get_annotations(loop.invariant, eval_str=True)
        self._shapes = {
            name: shapes[name] for name in sorted(assigned & own.keys() & shapes.keys())
        }
        self._require("when the loop starts")

        self._changes = Changes(loop.changes, variables())
        self._changes.forget()
        self._changes.watch()
        for name in assigned:
            own.pop(name, None)
        for name, shape in self._shapes.items():
            own[name] = any_value(shape, name)
        run.queries = run.fresh("queries")

    def enter(self) -> None:
        """Know the invariant."""
        for fact in applied(self._loop.invariant, self._variables()):
            path().know(fact)
        self._measure = self._measured() if self._loop.measure else 0

    def close(self) -> NoReturn:
        """At the end of the pass, show the invariant again and that the loop ends."""
        run = path()
        run.place = self._place
        self._changes.require_no_others()
        self._require("after a pass")
        if self._loop.measure:
            falls = (self._measure >= 0) & (self._measured() < self._measure)
            run.oblige(falls, "the loop's measure does not fall")
        raise Ended

    def _measured(self) -> Any:
        assert self._loop.measure
        return number(applied(self._loop.measure, self._variables()))

    def _require(self, when: str) -> None:
        for name, shape in self._shapes.items():
            self._own[name] = fitted(self._own.get(name, ...), shape, name)
            if self._own[name] is not None and not is_number(self._own[name]):
                path().refuse(f"a loop that sets {name} to something other than a number or None")
        facts = applied(self._loop.invariant, self._variables())
        for count, fact in enumerate(facts, 1):
            path().oblige(fact, f"fact {count} of {self._loop.invariant.__name__} fails {when}")
