"""The search for a case that a deterministic procedure fails, and for its smallest form."""

import time
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from dlaudit.conform.calls import HANG
from dlaudit.conform.cases import Case, OpenCase
from dlaudit.conform.judge import DETERMINISM, REFERENCE, Breach, Judge, run
from dlaudit.conform.promises import PROMISES
from dlaudit.conform.scopes import Input
from dlaudit.conform.shrink import Shrinker
from dlaudit.engines.base import Decider
from dlaudit.engines.deciders import decider_for
from dlaudit.engines.paths import Tree

REMEMBERED = 32
"""The earlier calls that are kept, in case a failure depends on them."""
REPEATS = 16
"""Calls on one input, when looking for a difference between them."""
SHRINK_WORK, SHRINK_SECONDS, SHRINK_TIMEOUT = 100_000, 6.0, 0.25


@dataclass(frozen=True)
class Finding:
    """A breach on `case`, after calls on `before`. `recurs` says if a fresh start repeated it."""

    case: Case
    breach: Breach
    before: Sequence[Case] = ()
    recurs: bool = True


@dataclass
class Search:
    """The cases that one procedure has passed, and its queries on the large ones beside ours."""

    judge: Judge
    paths: int = 0
    large: int = 0
    queries: int = 0
    reference_queries: int = 0
    _history: deque[Case | OpenCase] = field(default_factory=lambda: deque(maxlen=REMEMBERED))

    def explore(self, procedure: str, inputs: Iterable[Input]) -> Finding | None:
        """Run each input with every function of its class."""
        for over, n, arguments in inputs:
            tree, earlier = Tree(decider_for(over, Decider.GREEDY, n), []), None
            case, more = OpenCase(procedure, arguments, n, over, tree), True
            while more:
                if PROMISES[procedure].legal(case.f, *arguments):
                    if breach := self.judge.examine(case, earlier=earlier):
                        return self._settle(case, breach)
                    self._history.append(replace(case, answers=dict(tree)))
                    self.paths, earlier = self.paths + 1, self.judge.latest
                more = tree.advance()
        return None

    def try_large(self, cases: Iterable[Case | OpenCase]) -> Finding | None:
        """Run cases as they are. The cheap ones run twice, to show that nothing varies."""
        for case in cases:
            ours = run(REFERENCE, case).queries
            if breach := self.judge.examine(case, repeats=2 if ours < 100 else 1):
                return self._settle(case, breach)
            self._history.append(case)
            self.large += 1
            self.queries += self.judge.latest.queries
            self.reference_queries += ours
        return None

    def _settle(self, failing: Case | OpenCase, breach: Breach) -> Finding:
        """Shrink a failure, and find out which earlier calls it needs, if any."""
        found = Finding(failing.concrete(), breach)
        if breach.kind != HANG:  # Waiting for a hang a second time would tell us little.
            if not (again := recur(self.judge, found)):
                return self._after_history(found)
            found = replace(found, breach=again)
        small = replace(found, case=self._shrunk(found))
        again = recur(self.judge, small) if small.case != found.case else None
        return replace(small, breach=again) if again and found.breach.same_as(again) else found

    def _shrunk(self, found: Finding) -> Case:
        judge, implementation = self.judge, self.judge.implementation
        most, deadline = judge.spent + SHRINK_WORK, time.monotonic() + SHRINK_SECONDS
        repeats, timeout = (
            REPEATS if found.breach.kind == DETERMINISM else 1,
            implementation.timeout,
        )
        implementation.timeout = min(timeout, SHRINK_TIMEOUT if found.breach.kind == HANG else 1)
        try:
            return Shrinker(
                found.case,
                fails=lambda case: found.breach.same_as(judge.examine(case, repeats)),
                tired=lambda: judge.spent > most or time.monotonic() > deadline,
            ).run()
        finally:
            implementation.timeout = timeout

    def _after_history(self, found: Finding) -> Finding:
        """Halve the earlier calls for as long as one half still brings the failure back."""
        best, options = replace(found, recurs=False), [[case.concrete() for case in self._history]]
        while options and (before := options.pop()):
            if again := recur(self.judge, replace(found, before=before)):
                best, half = Finding(found.case, again, before), len(before) // 2
                options = [before[:half], before[half:]] if half else []
        return best


def recur(judge: Judge, finding: Finding) -> Breach | None:
    """Run a finding from a fresh start, and return the breach that it shows now."""
    judge.implementation.reset()
    for case in finding.before:
        judge.examine(case)
    cheap = finding.breach.calls[0].queries < 1000
    return judge.examine(finding.case, REPEATS if cheap else 2)
