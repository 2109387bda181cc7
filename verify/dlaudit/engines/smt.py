"""The SMT engine: run a claim once on unknowns, and ask a solver about each of its conclusions."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from dlaudit.engines.assertions import Crashed, Fault, Run, attempt
from dlaudit.engines.base import Claim, Json, Settings, Tally, Verdict
from dlaudit.engines.paths import shrink
from dlaudit.engines.solvers import Model, cvc5_is_satisfiable, z3_model
from dlaudit.engines.terms import Term, not_, text_of

_STORED: dict[str, tuple[set[type], type]] = {
    "Bool": ({bool}, bool),
    "Int": ({int}, int),
    "Real": ({int, str}, Fraction),
}
"""For each sort, how a witness may hold a value, and how the claim gets it."""


class _Symbolic(Run):
    """Writes the claim down as SMT-LIB. A conclusion sees the hypotheses stated before it."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.goals: list[tuple[str, str]] = []
        self.branches: list[tuple[str, Any]] = []
        self._signatures: dict[str, str] = {}
        self._names: dict[str, str] = {}

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Term:
        signature = f"({' '.join(['Int'] * len(arguments))}) {sort}"
        if name not in self._signatures:
            if not isinstance(name, str) or {*name} & {*"|\\"}:
                raise Fault(f"the name of an unknown is text with no | or backslash, not {name!r}")
            self._signatures[name] = signature
            self.lines.append(f"(declare-fun |_{name}| {signature})")
        if self._signatures[name] != signature:
            raise Fault(f"the unknown {name} has two signatures")
        parts = " ".join([f"|_{name}|", *(text_of(argument, "Int") for argument in arguments)])
        return Term(f"({parts})" if arguments else parts, sort)

    def define(self, text: str, sort: str) -> str:
        if text not in self._names:
            self._names[text] = name = f"t{len(self.lines)}"
            self.lines.append(f"(define-fun {name} () {sort} {text})")
        return self._names[text]

    def assume(self, condition: Any) -> None:
        self.lines.append(f"(assert {text_of(condition, 'Bool')})")

    def require(self, condition: Any, message: str, detail: Json) -> None:
        self.goals.append((message, self.script(not_(condition))))

    def reach(self, label: str, condition: Any) -> None:
        self.branches.append((label, condition))

    def script(self, condition: Any) -> str:
        """Ask whether the condition can hold with the hypotheses so far."""
        goal = f"(assert {text_of(condition, 'Bool')})"
        return "\n".join(["(set-logic ALL)", *self.lines, goal, "(check-sat)\n"])


class _Concrete(Run):
    """Gives each unknown the value that `values` has for it, or asks `model` and notes it there."""

    def __init__(self, values: Json, model: Model | None = None) -> None:
        super().__init__()
        self._values, self._model = values, model

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        label = f"{name}({', '.join(map(str, arguments))})" if arguments else name
        if self._model and label not in self._values:
            found = self._model(f"_{name}", sort, arguments)
            self._values[label] = str(found) if sort == "Real" else found
        stored, read = _STORED[sort]
        if label in self._values and type(self._values[label]) not in stored:
            raise Fault(f"the unknown {label} is of sort {sort}, and its value is not")
        return read(self._values.get(label, 0))


@dataclass(frozen=True)
class Smt:
    """Decide a claim over unknowns. It earns `PROVED` only if its formula has no bound in it."""

    success: Verdict
    name: str = "smt"

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        run, tally = _Symbolic(), Tally()
        if failure := attempt(run, partial(claim, **case)):
            raise Fault(f"the formula could not be built: it {failure['message']}")
        tally.figures = run.figures
        solve = partial(_solve, settings, tally)
        for message, script in run.goals:
            if model := solve(f"a case where {message}", script):
                values: Json = {}
                attempt(_Concrete(values, model), partial(claim, **case))
                replay = partial(self.replay, claim, case)
                tally.counterexample = shrink({"values": values}, _nearer_zero, replay)
                tally.cases = 1
                return tally
        if solve("a case that meets the hypotheses", run.script(True)):
            tally.cases = len(run.goals)
            for label, condition in run.branches:
                if label not in tally.reached and solve(f"branch: {label}", run.script(condition)):
                    tally.reached.append(label)
        return tally

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        failure = attempt(_Concrete(counterexample["values"]), partial(claim, **case))
        if failure and failure.get("crash"):  # The hypotheses may not have been stated yet.
            raise Crashed(f"on these values the claim {failure['message']}")
        return failure


def _solve(settings: Settings, tally: Tally, sought: str, script: str) -> Model | None:
    model = z3_model(script)
    status = "sat" if model else "unsat"
    tally.add(Tally(work={"z3 obligations": 1}))
    if settings.cross_check:
        if cvc5_is_satisfiable(script) != bool(model):
            raise Fault(f"Z3 and cvc5 disagree on whether there is {sought}: Z3 says {status}")
        tally.add(Tally(work={"cvc5 obligations": 1}))
    if settings.export:
        tally.scripts.append(f"; Sought: {sought}\n(set-info :status {status})\n{script}")
    return model


def _nearer_zero(counterexample: Json) -> Iterator[Json]:
    """An unknown that is left out is 0, or false."""
    values = counterexample["values"]
    yield from ({"values": {k: v for k, v in values.items() if k != label}} for label in values)
    for label, value in values.items():
        if type(value) is int and abs(value) > 1:
            yield {"values": values | {label: int(Fraction(value, 2))}}
            if abs(value) <= 16:
                yield {"values": values | {label: value - (1 if value > 0 else -1)}}
