"""One check in progress: its tasks in order, and the tally of those that have finished.

Tallies are added in the order of the cases, whatever the order in which workers return them, and
adding stops at the first counterexample. So the outcome is the same for any number of workers.

A failure that is charged to one clause says nothing of the others. The check then starts again with
that clause waived. It does not if its result has no clause of that name, since the clauses that the
check decides may then be the same thing under other names.
"""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from math import inf

from dlaudit.claims.declare import CITED, Check
from dlaudit.engines.assertions import Stop, Undecided
from dlaudit.engines.base import Decider, Json, Settings, Tally, Verdict
from dlaudit.engines.crashes import located
from dlaudit.engines.exact import any_size, portable
from dlaudit.runner.own import Source
from dlaudit.runner.tasks import Task, fingerprint
from dltest.oracles import describe_error, show

MOST_DEFAULT_CASES = 100_000


@dataclass(frozen=True)
class Options:
    """The choices of a run. `bounds` overrides those of each check that allows the value."""

    deep: bool = False
    bounds: dict[str, int] = field(default_factory=dict)
    budget: float = 600.0
    lean_budget: float = 3600.0
    """The budget of a proof in Lean, which takes in its build."""
    seed: int = 0
    decider: Decider | None = None
    """None is both deciders within the default bounds, and greedy alone beyond them."""
    cross_check: bool = False
    export: bool = False
    fail_fast: bool = False
    """Whether a check ends at its first failure, even if other clauses are still open."""
    source: Source | None = None
    """The file of the checks that are a user's own."""
    variant: Source | None = None
    """The file whose procedures and constants stand in for ours."""


@dataclass(eq=False)
class Slot:
    """A task and what has become of it."""

    task: Task
    started: bool = False
    attempts: int = 0
    sent: float = 0.0
    tally: Tally | None = None


def key_of(case: Json) -> str:
    """Text that tells cases apart."""
    return json.dumps(portable(case), sort_keys=True)


class Unlisted(Exception):
    """The cases of a check cannot be listed. The tally says why."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally


def cases_of(check: Check, bounds: dict[str, int]) -> Iterator[Json]:
    """The cases of a check, each of which is JSON."""
    try:
        for case in check.cases(**bounds):
            if not isinstance(case, dict):
                raise TypeError(f"a case is a dict of arguments, not {show(case)}")
            with any_size():
                json.dumps(case, sort_keys=True, allow_nan=False)
            yield case
    except (Unlisted, Undecided):
        raise
    except (OverflowError, MemoryError):
        raise Unlisted(Tally(undecided="the bounds are too large to list the cases")) from None
    except (Exception, SystemExit, Stop) as error:
        cause = f"listing the cases raised {describe_error(error)}"
        raise Unlisted(Tally(fault=located(cause, error, check.own))) from None


class Job:
    """The state of one check."""

    def __init__(self, check: Check, options: Options) -> None:
        self.check, self.options = check, options
        defaults = check.bounds_at(deep=options.deep)
        self.bounds = defaults | {
            name: value
            for name, value in options.bounds.items()
            if name in defaults and check.allows(name, value)
        }
        self.passes: list[Tally] = []
        """The passes over the cases. Each but the last was ended by the failure of a clause."""
        self.reused = 0
        self.seconds = 0.0
        self.started = inf
        """When the first task was handed out."""
        self.excused = 0.0
        """The longest that a task waited, as for a child to start. The budget leaves it out."""
        self._start_a_pass()
        usual = islice(self._listed(check.bounds_at()), MOST_DEFAULT_CASES)
        self._default_cases = {key_of(case) for case in usual}

    def _start_a_pass(self) -> None:
        self.tally, self._slots = Tally(), list[Slot]()
        self.passes.append(self.tally)
        self._cases = self._listed(self.bounds) if self.check.engine != CITED else iter([])
        self._upcoming = next(self._cases, None)

    @property
    def done(self) -> bool:
        """Whether the tally is complete."""
        return self.tally.is_final or (not self._slots and self._upcoming is None)

    @property
    def seconds_left(self) -> float:
        """What remains of the budget, which runs from the first task."""
        budget = self.options.lean_budget if self.check.needs_lean else self.options.budget
        return budget - max(0.0, time.monotonic() - self.started - self.excused)

    def next_slot(self) -> Slot | None:
        """Hand out the earliest task that is not running, if any could still matter."""
        if self.done:
            return None
        self.started = min(self.started, time.monotonic())
        for slot in self._slots:
            if slot.tally and slot.tally.is_final:
                return None
            if not slot.started:
                slot.started = True
                return slot
        if self._upcoming is None:
            return None
        self._slots.append(Slot(self._task(self._upcoming), started=True))
        self._upcoming = next(self._cases, None)
        return self._slots[-1]

    def finish(self, slot: Slot, tally: Tally) -> None:
        """Take a task's tally, and queue the parts that it left."""
        if self.done or slot not in self._slots:
            return
        slot.tally, after = tally, self._slots.index(slot) + 1
        self._slots[after:after] = [
            Slot(replace(slot.task, settings=replace(slot.task.settings, resume=part)))
            for part in tally.remaining
        ]
        while self._slots and (first := self._slots[0].tally) and not self.tally.is_final:
            self.tally.add(first)
            del self._slots[0]
        self.seconds = time.monotonic() - self.started
        goes_on = self.check.expected is not Verdict.REFUTED and not self.options.fail_fast
        if self.tally.clause and goes_on and self.tally.clause in self.check.known_clauses:
            self._start_a_pass()

    def _listed(self, bounds: dict[str, int]) -> Iterator[Json]:
        try:
            yield from cases_of(self.check, bounds)
        except Unlisted as why:
            self.tally.add(why.tally)

    def _task(self, case: Json) -> Task:
        options, is_default = self.options, key_of(case) in self._default_cases
        decider = options.decider or (Decider.BOTH if is_default else Decider.GREEDY)
        waived = [str(tally.clause) for tally in self.passes[:-1]]
        settings = Settings(options.seed, decider, options.cross_check, options.export, [], waived)
        settings = replace(settings, thorough=self.check.own is not None)
        source = options.source if self.check.own else options.variant
        return Task(self.check.id, case, settings, fingerprint(), source)
