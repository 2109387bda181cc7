"""One check in progress: its tasks in order, and the tally of those that have finished.

Tallies are added in the order of the cases, whatever the order in which workers return them, and
adding stops at the first counterexample. So the outcome is the same for any number of workers.
"""

import time
from dataclasses import dataclass, field, replace
from math import inf

from dlaudit.claims.declare import CITED, Check
from dlaudit.engines.base import Decider, Json, Settings, Tally
from dlaudit.runner.tasks import Task, fingerprint


@dataclass(frozen=True)
class Options:
    """The choices of a run. `bounds` overrides those of each check that allows the value."""

    deep: bool = False
    bounds: dict[str, int] = field(default_factory=dict)
    budget: float = 600.0
    seed: int = 0
    decider: Decider | None = None
    """None is both deciders within the default bounds, and greedy alone beyond them."""
    cross_check: bool = False
    export: bool = False


@dataclass(eq=False)
class Slot:
    """A task and what has become of it."""

    task: Task
    started: bool = False
    attempts: int = 0
    tally: Tally | None = None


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
        self.tally = Tally()
        self.tasks = self.reused = 0
        self.seconds = 0.0
        self._started = inf
        self._slots: list[Slot] = []
        self._cases = iter([] if check.engine is CITED else check.cases(**self.bounds))
        self._default_cases = list(check.cases(**check.bounds_at()))
        self._upcoming = self._next_case()

    @property
    def done(self) -> bool:
        """Whether the tally is complete."""
        return self.tally.is_final or (not self._slots and self._upcoming is None)

    @property
    def seconds_left(self) -> float:
        """What remains of the budget, which runs from the first task."""
        return self.options.budget - max(0.0, time.monotonic() - self._started)

    def next_slot(self) -> Slot | None:
        """Hand out the earliest task that is not running, if any could still matter."""
        if self.done:
            return None
        self._started = min(self._started, time.monotonic())
        for slot in self._slots:
            if slot.tally and slot.tally.is_final:
                return None
            if not slot.started:
                slot.started = True
                return slot
        if self._upcoming is None:
            return None
        self._slots.append(Slot(self._task(self._upcoming), started=True))
        self._upcoming = self._next_case()
        return self._slots[-1]

    def finish(self, slot: Slot, tally: Tally) -> None:
        """Take a task's tally, and queue the parts that it left."""
        if self.done:
            return
        slot.tally, after = tally, self._slots.index(slot) + 1
        self._slots[after:after] = [
            Slot(replace(slot.task, settings=replace(slot.task.settings, resume=part)))
            for part in tally.remaining
        ]
        while self._slots and (first := self._slots[0].tally) and not self.tally.is_final:
            self.tally.add(first)
            self.tasks += 1
            del self._slots[0]
        self.seconds = time.monotonic() - self._started

    def _next_case(self) -> Json | None:
        try:
            return next(self._cases, None)
        except (OverflowError, MemoryError):
            self.tally.undecided = "the bounds are too large to list the cases"
            return None

    def _task(self, case: Json) -> Task:
        options = self.options
        decider = Decider.BOTH if case in self._default_cases else Decider.GREEDY
        settings = Settings(
            options.seed, options.decider or decider, options.cross_check, options.export
        )
        return Task(self.check.id, case, settings, fingerprint())
