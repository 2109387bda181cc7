"""Judging what a procedure does on one case."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from dlaudit.conform.cases.case import Case, OpenCase
from dlaudit.conform.cases.procedure import Given
from dlaudit.conform.procedures import PROCEDURES
from dlaudit.conform.transport.calls import RUNAWAY, Call, Checked, Implementation
from dlaudit.conform.transport.local import Local
from dlaudit.engines.assertions import Fault, Run, attempt
from dlaudit.engines.base import Json
from dlaudit.spec.contract import FACTOR, SLACK

QUERIES, IDENTITY, PROMISE = "queries", "identical", "promise"
OVERRUN = 2000
"""Queries answered past the bound, so that the message can give the real count."""

REMEMBERED = 1100
"""The earlier calls that are kept, in case a failure depends on them. A 10-bit stamp wraps."""

REFERENCE = Local({name: each.reference for name, each in PROCEDURES.items()}, timeout=0)


@dataclass(frozen=True)
class Breach:
    """A broken promise, with the calls that show it."""

    kind: str
    reason: str
    calls: Sequence[Call]
    detail: Json = field(default_factory=dict)
    clause: str | None = None

    def same_as(self, other: "Breach | None") -> bool:
        """Whether the other breaks the same promise, though its numbers may differ."""
        if other is None or other.kind != self.kind:
            return False
        return self.kind != PROMISE or other.reason == self.reason


@dataclass
class Judge:
    """Holds an implementation to the promises, and perhaps to the reference's answers or steps.

    `latest` is the last call made, `history` has a case for each recent one, and `spent` measures
    the work so far. `randomised` names the procedures that have acted in two ways on one input.
    """

    implementation: Implementation
    identical: bool = False
    same_answers: bool = False
    latest: Call = field(default_factory=Call)
    history: deque[Case | OpenCase] = field(default_factory=lambda: deque(maxlen=REMEMBERED))
    spent: int = 0
    randomised: set[str] = field(default_factory=set)

    def restart(self) -> None:
        """Go back to before the first call."""
        self.implementation.reset()
        self.history.clear()

    def examine(
        self, case: Case | OpenCase, repeats: int = 1, earlier: Call | None = None
    ) -> Breach | None:
        """Call the procedure `repeats` times on a legal case. Each call must keep the promise.

        `earlier` is a call with the same arguments, though perhaps with another function.
        """
        bound = case.procedure.bound(case.f, *case.arguments)
        for repeat in range(repeats):
            call = self.latest = run(self.implementation, case, bound + OVERRUN)
            self.spent += call.queries + 10 + case.n // 8
            if breach := _unfinished(call, bound):
                return breach
            if differs := earlier and parting(earlier, call):
                self.randomised.add(case.procedure.name)
            if (repeat == 0 or differs) and (breach := self._wrong(case, call)):
                return breach
            earlier = call
        self.history.extend([case.kept()] * repeats)
        return None

    def _wrong(self, case: Case | OpenCase, call: Call) -> Breach | None:
        if failure := broken_promise(case, call.answer):
            clause = failure.get("clause")
            return Breach(PROMISE, failure["message"], [call], failure["detail"], clause)
        if self.identical or self.same_answers:
            ours = run(REFERENCE, case)
            answers = None if ours.answer == call.answer else "the answer"
            if step := parting(ours, call) if self.identical else answers:
                return Breach(IDENTITY, f"it parts from the reference at {step}", [call, ours])
        return None


def run(implementation: Implementation, case: Case | OpenCase, most: int = 10**9) -> Call:
    """One call on a case, stopped after `most` queries."""
    oracles = Checked(case.n, case.f, most)
    return implementation.call(case.procedure, case.arguments, oracles)


def broken_promise(case: Case | OpenCase, answer: Any) -> Json | None:
    """What the audit's contract has against an answer, if anything."""
    given = Given(answer, case.n, case.known)
    contract = partial(case.procedure.judge, given, case.f, *case.arguments)
    failure = attempt(Run(), contract)
    if failure and failure.get("crash"):
        raise Fault(f"the contract of {case.procedure.name} {failure['message']}")
    return failure


def acceptable(case: Case) -> Iterator[Any] | None:
    """Every answer that keeps the promise, or None if they are too many to list."""
    if (candidates := case.procedure.candidates(case.n, case.f, *case.arguments)) is None:
        return None
    return (answer for answer in candidates if not broken_promise(case, answer))


def parting(one: Call, other: Call) -> str | None:
    """Where two calls with the same arguments first act differently on the same answers."""
    for number, (row, other_row) in enumerate(zip(one.asked, other.asked, strict=False), 1):
        if row != other_row:
            return f"query {number}" if row[:-1] != other_row[:-1] else None
    if one.queries != other.queries:
        return f"query {min(one.queries, other.queries) + 1}"
    return None if one.answer == other.answer else "the answer"


def _unfinished(call: Call, bound: int) -> Breach | None:
    if call.queries > bound:
        stopped = call.mishap and call.mishap.kind == RUNAWAY
        made = f"{'over ' if stopped else ''}{call.queries:,}"
        allowed = (
            f"{bound:,} are allowed here, where dltest needs at most {(bound - SLACK) // FACTOR:,}"
        )
        return Breach(QUERIES, f"it made {made} queries; {allowed}", [call])
    return Breach(call.mishap.kind, call.mishap.reason, [call]) if call.mishap else None
