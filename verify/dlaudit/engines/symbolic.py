"""A run that writes its claim down as SMT-LIB."""

from collections.abc import Callable
from typing import Any

from dlaudit.engines.assertions import Fault, Pruned, is_true
from dlaudit.engines.base import Json, Settings
from dlaudit.engines.runs import (
    DEAD_PREMISE,
    EMPTY_RANGE,
    NO_UNKNOWN,
    REPEATED,
    ClaimRun,
    Pick,
    placed,
)
from dlaudit.engines.terms import Term, apply, is_always_true, not_, text_of
from dltest.oracles import show


class Symbolic(ClaimRun):
    """A conclusion sees the hypotheses that were stated before it.

    With `unrolled` the run assumes that no quantifier has a longer range, and writes each one out.
    That formula has no quantifier, so a solver finds its models easily. It proves nothing.
    """

    def __init__(self, settings: Settings, pick: Pick | None, unrolled: int | None) -> None:
        super().__init__(settings.seed, pick, thorough=settings.thorough)
        self.goals: list[tuple[str, str, int]] = []
        """Each with its message, its script, and how many of `unknowns` that declares."""
        self.branches: list[tuple[str, Any]] = []
        self.premises: dict[str, list[Any]] = {}
        """By the note that they get if none of them can hold."""
        self.unknowns: dict[str, str] = {}
        """The sort of each unknown, and of each function where it is applied."""
        self.has_quantifiers = False
        self._unrolled = unrolled
        self._lines: list[str] = []
        self._signatures: dict[str, str] = {}
        self._names: dict[str, str] = {}
        self._made: set[str] = set()
        self._concluded: dict[str, str] = {}
        """The first term that each line concluded."""
        self._guards: list[Term] = []
        """That the variable of each open quantifier is in its range."""

    @property
    def _is_bound(self) -> bool:
        return bool(self._guards) and not self._unrolled

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Term:
        signature = f"({' '.join(['Int'] * len(arguments))}) {sort}"
        if name not in self._signatures:
            if not isinstance(name, str) or not name.isprintable() or {*name} & {*"|\\"}:
                raise Fault(f"an unknown's name is printable, with no | or backslash, not {name!r}")
            self._signatures[name] = signature
            self._lines.append(f"(declare-fun |_{name}| {signature})")
        if self._signatures[name] != signature:
            raise Fault(f"the unknown {name} has two signatures")
        parts = " ".join([f"|_{name}|", *(text_of(argument, "Int") for argument in arguments)])
        text = f"({parts})" if arguments else parts
        if not self._is_bound:
            self.unknowns[text] = sort
        return Term(text, sort)

    def making(self, name: str) -> None:
        if name in self._made:
            self.note(f"the unknown {show(name)} is made twice, and one name is one unknown")
        self._made.add(name)

    def define(self, text: str, sort: str) -> str:
        """A name for a long term, unless it may hold the variable of a quantifier."""
        if text not in self._names and not self._is_bound:
            self._names[text] = name = f"t{len(self._lines)}"
            self._lines.append(f"(define-fun {name} () {sort} {text})")
        return self._names.get(text, text)

    def quantified(self, start: Any, stop: Any, body: Callable[[Term], Any]) -> Term:
        """That `body` holds from `start` up to `stop`, one of which is a term."""
        self.has_quantifiers = True

        def at(i: Any) -> str:
            self._guards.append(guard := (start <= i) & (i < stop))
            holds = text_of(body(i), "Bool")
            self._guards.pop()
            return f"(=> {text_of(guard)} {holds})"

        if not self._unrolled:
            name = f"i{len(self._guards)}"
            return Term(f"(forall (({name} Int)) {at(Term(name, 'Int'))})", "Bool")
        self._lines.append(f"(assert {text_of(stop - start <= self._unrolled)})")
        each = (Term(at(start + step), "Bool") for step in range(self._unrolled))
        return apply("and", tuple(each))

    def assume(self, condition: Any) -> None:
        if isinstance(condition := self._stated(condition, concluded=False), Term):
            self._lines.append(f"(assert {text_of(condition, 'Bool')})")
        elif not condition:
            self._end()

    def require(self, condition: Any, message: str, detail: Json) -> None:
        condition = self._stated(condition, concluded=True)
        self.goals.append((message, self.script(not_(condition)), len(self.unknowns)))
        if condition is False:
            self._end()

    def reach(self, label: str, condition: Any) -> None:
        self.branches.append((label, self._stated(condition, concluded=False)))

    def concluding(self, condition: Any) -> None:
        super().concluding(condition)
        if self.pick is None:
            self.note(NO_UNKNOWN, stands=is_always_true(condition))
        if isinstance(condition, Term):
            if (note := placed(REPEATED)) in self._concluded:
                self.watched(note, self._concluded[note] == condition.text)
            self._concluded.setdefault(note, condition.text)

    def premise(self, condition: Any, *, is_range: bool = False) -> None:
        if not self._is_bound:
            known = condition if isinstance(condition, Term) else bool(condition)
            premise = apply("and", (True, known, *self._guards))
            note = placed(EMPTY_RANGE if is_range else DEAD_PREMISE)
            self.premises.setdefault(note, []).append(premise)

    def script(self, condition: Any) -> str:
        """Ask whether the condition can hold with the hypotheses so far."""
        goal = f"(assert {text_of(condition, 'Bool')})"
        return "\n".join(["(set-logic ALL)", *self._lines, goal, "(check-sat)\n"])

    def _stated(self, condition: Any, *, concluded: bool) -> Any:
        if self._guards:
            raise Fault("the body of for_all or exists returns a condition, and states nothing")
        return condition if isinstance(condition, Term) else is_true(condition, concluded=concluded)

    def _end(self) -> None:
        self._lines.append("(assert false)")
        self.stopped = self.stopped or Pruned()
        raise self.stopped
