"""Cutting a loop at an invariant, so that one pass through its body stands for all of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn, TypeAlias

from dlaudit.engines.source.core import Frame, Function, Loop, below
from dlaudit.engines.source.logic import Formula, parameters
from dlaudit.engines.source.path import Ended, Role, formula, path, refuse
from dlaudit.engines.source.renaming import renaming, variables_of
from dlaudit.engines.source.statements import admitted, annotations_of, named
from dlaudit.engines.source.values import (
    Changes,
    Items,
    View,
    any_value,
    fitted,
    is_number,
    number,
    parts_of,
    reachable,
    seen,
)
from dlaudit.engines.terms import sort_of

Facts: TypeAlias = Iterator[Any]


@dataclass(frozen=True)
class Invariant:
    """What a proof says of a loop. See `loop`."""

    header: str
    facts: Callable[..., Facts]
    measure: Formula | None = None
    changes: str = ""


def loop(
    header: str, *, measure: Formula | None = None, changes: str = ""
) -> Callable[[Callable[..., Facts]], Invariant]:
    """Make an invariant of a function that yields facts.

    Its parameters name variables of the code, or these: `queries`, the count so far; `entry`, the
    numbers and rows as the loop found them; and in a loop over a sequence `over`, that sequence,
    `done`, the number of passes made, and `made`, what a comprehension has so far. A variable that
    changes its shape, as from None to a number, needs an annotation.

    Args:
        header: some text from the loop's first line, such as "while".
        measure: a number that falls with each pass. A `while` needs one that is never negative.
        changes: the variables whose lists and objects the loop changes, with spaces between them.
    """
    return lambda facts: Invariant(header, named(facts), named(measure), changes)


def invariant_for(node: Loop, function: Function, given: Sequence[Invariant]) -> Invariant:
    """The one whose text comes first in its header. A wrong one proves nothing, as it is checked.

    A proof's only invariant also serves a function's only loop.
    """
    run, found = path(), [each for each in given if each.header in node.header]
    found.sort(key=lambda each: node.header.index(each.header))
    if len(given) == 1 and not run.has_cut:
        found += [*given] * (sum(isinstance(each, Loop) for each in below(function.body)) == 1)
    run.has_cut, chosen = True, found[0] if found else Invariant(node.header, _nothing)
    run.shared.has_loop[chosen.header] = True
    return chosen


def _nothing() -> Facts:
    yield True


def applied(function: Callable[..., Any], variables: dict[str, Any], optional: int = 0) -> Formula:
    """A function of a proof, ready to be called on the variables that its parameters name.

    Only the last `optional` may be unset. What is shown of a variable is not known of a default.
    """
    names, known = parameters(function), variables | {"queries": path().queries}
    for name in names[: len(names) - optional]:
        if name not in known:
            path().fail(f"`{function.__name__}` in the proof speaks of {name}, which is not set")
    given = {name: known[name] for name in names if name in known}
    return partial(admitted(function), **{name: seen(x) for name, x in given.items()})


class Cut:
    """Shows the invariant, then moves to the start of an arbitrary pass.

    Of the variables that the loop sets, any but a number is unset, unless the invariant gives it a
    shape. A `for` has `ghosts`, which its caller keeps up to date.
    """

    def __init__(
        self, invariant: Invariant, frame: Frame, assigned: set[str], ghosts: dict[str, Any]
    ) -> None:
        run, own = path(), frame.variables
        self._invariant, self._frame, self._ghosts, self._place = (
            invariant,
            frame,
            ghosts,
            run.place,
        )
        carried = [name for name in sorted(assigned & own.keys()) if not name.startswith(".")]
        made = {"made": "·made"} if "·made" in own else {}
        self._renamed = made | renaming(invariant.facts, frame, carried)
        found: dict[str, Any] = {}
        self._entry = View(
            None,
            lambda name: (
                found[name] if name in found else refuse(f"entry.{name}, which is not set")
            ),
        )
        for name, value in (self._variables() | {"queries": run.queries}).items():
            holders = [part for part in parts_of(value) if not isinstance(part, Items | tuple)]
            if not reachable((*holders,)):  # A view of one would go on to show its changes.
                found[name] = seen(value)
        shapes = {k: bool if sort_of(v) == "Bool" else int for k, v in own.items() if is_number(v)}
        for name, shape in annotations_of(invariant.facts).items():
            shapes[self._renamed.get(name, name)] = shape
        self._shapes = {name: shapes[name] for name in carried if name in shapes}
        try:
            self._require("when the loop starts")
        except TypeError as error:  # As when a variable has become another kind of value.
            refuse(f"this loop with the invariant `{invariant.facts.__name__}`: {error}")
        self._first = self._measured()

        names = invariant.changes + " made" * ("·made" in own)
        self._changes = Changes(names, self._variables())
        self._changes.forget()
        self._changes.watch()
        for name in assigned:
            own.pop(name, None)
        for name, shape in self._shapes.items():
            own[name] = any_value(shape, name)
        run.queries = run.fresh("queries")

    def _variables(self) -> dict[str, Any]:
        return variables_of(self._frame, self._renamed) | self._ghosts | {"entry": self._entry}

    def enter(self) -> None:
        """Know the invariant."""
        with path().playing(Role.HINTS):
            for fact in applied(self._invariant.facts, self._variables())():
                path().know(fact)
        self._measure = self._measured()
        if self._invariant.measure and self._ghosts:
            path().know(self._measure + self._ghosts["done"] <= self._first)

    def close(self) -> NoReturn:
        """At the end of the pass, show the invariant again and that the loop ends."""
        run = path()
        run.place = self._place
        self._changes.require_no_others()
        self._require("after a pass")
        if self._invariant.measure:
            falls = (self._measure >= 0) & (self._measured() < self._measure)
            run.oblige(falls, "the loop's measure does not fall")
        raise Ended

    def _measured(self) -> Any:
        measure = self._invariant.measure
        return number(formula(applied(measure, self._variables()))()) if measure else 0

    def _require(self, when: str) -> None:
        own, facts = self._frame.variables, self._invariant.facts
        for name, shape in self._shapes.items():
            own[name] = fitted(own.get(name, ...), shape, name)
            if own[name] is not None and not is_number(own[name]):
                refuse(f"a loop that sets {name} to something other than a number or None")
        with path().playing(Role.HINTS):
            for count, fact in enumerate(applied(facts, self._variables())(), 1):
                path().oblige(fact, f"fact {count} of {facts.__name__} fails {when}")
