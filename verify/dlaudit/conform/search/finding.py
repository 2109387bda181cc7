"""The search for a case that a procedure fails, and for its smallest form."""

import json
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import itemgetter
from random import Random

from dlaudit.conform.cases.case import Answers, Case, OpenCase
from dlaudit.conform.cases.procedure import Input, Procedure
from dlaudit.conform.search.edges import N, edge_cases
from dlaudit.conform.search.judge import REFERENCE, Breach, Judge, broken_promise, run
from dlaudit.conform.search.shrink import Shrinker
from dlaudit.conform.transport.calls import HANG, Call
from dlaudit.engines.base import Decider, Json
from dlaudit.engines.deciders import decider_for
from dlaudit.engines.paths import Tree

TIMED_SIZES = (17, 129, 1025)
LONGEST_HISTORY = 2 * 10**7
"""Characters of earlier calls that a saved failure may hold."""
REPEATS = 16
"""Calls on one input, to bring back a failure that may depend on chance."""
SAMPLED = 4
"""Calls of a randomised procedure on each cheap case."""
SHRINK_WORK, SHRINK_SECONDS, SHRINK_TIMEOUT = 100_000, 6.0, 0.25


@dataclass(frozen=True)
class Finding:
    """A breach on `case`, after calls on `before`. `recurs` says if a fresh start repeated it."""

    case: Case
    breach: Breach
    before: Sequence[Case] = ()
    recurs: bool = True


@dataclass
class Cost:
    """The queries and CPU seconds of some calls, beside ours. Time may be unknown."""

    queries: int = 0
    reference_queries: int = 0
    seconds: float | None = 0.0
    reference_seconds: float = 0.0

    def add(self, call: Call, ours: Call) -> None:
        self.queries += call.queries
        self.reference_queries += ours.queries
        self.reference_seconds += ours.seconds or 0
        is_known = self.seconds is not None and call.seconds is not None
        self.seconds = (self.seconds or 0) + (call.seconds or 0) if is_known else None


@dataclass
class Search:
    """The cases that one procedure has passed, the sizes that they reached, and their cost."""

    judge: Judge
    procedure: Procedure
    seed: int = 0
    paths: int = 0
    large: int = 0
    reached: dict[str, int] = field(default_factory=dict)
    whole: Cost = field(default_factory=Cost)
    growth: defaultdict[int, Cost] = field(default_factory=lambda: defaultdict(Cost))

    @property
    def is_randomised(self) -> bool:
        """Whether two calls so far have differed on the same input and answers."""
        return self.procedure.name in self.judge.randomised

    def record(self) -> Json:
        """All that as JSON."""
        return {
            "small_cases": self.paths,
            "randomised": self.is_randomised,
            "large_cases": self.large,
            "queries": self.whole.queries,
            "reference_queries": self.whole.reference_queries,
            "reached": self.reached,
            "growth": [{"size": size, **vars(cost)} for size, cost in self.growth.items()],
        }

    def try_small(self) -> Finding | None:
        """Run each small input with every function of its class.

        The paths of a randomised procedure cannot be listed. Once it is seen to be one, the search
        starts again on a sample of the functions.
        """
        if not self.is_randomised and (finding := self._try_inputs(sampled=False)):
            return finding
        return self._try_inputs(sampled=True) if self.is_randomised else None

    def _try_inputs(self, *, sampled: bool) -> Finding | None:
        rng = Random(self.seed)
        for small in self.procedure.small():
            if not isinstance(small, Input):
                cases: Iterable[Case | OpenCase] = [Case(self.procedure, *small)]
            else:
                cases = self._sample(small, rng) if sampled else self._paths(small)
            earlier = None
            for case in cases:
                if breach := self.judge.examine(case, SAMPLED if sampled else 1, earlier):
                    return self._settle(case, breach)
                self.paths, earlier = self.paths + 1, self.judge.latest
                if self.is_randomised and not sampled:
                    return None
        return None

    def _paths(self, small: Input) -> Iterable[OpenCase]:
        over, n, arguments = small
        tree, more = Tree(decider_for(over, Decider.GREEDY, n), []), True
        case = OpenCase(self.procedure, arguments, n, over, tree)
        while more:
            if self.procedure.legal(case.f, *arguments):
                yield case
            more = tree.advance()

    def _sample(self, small: Input, rng: Random) -> Iterator[OpenCase]:
        """A function for each path of the reference. Other queries get any answer that fits."""
        decide = decider_for(small.over, Decider.GREEDY, small.n)
        answers: Answers = Answers(lambda x: rng.choice(decide(answers, x)))
        for case in self._paths(small):
            broken_promise(case, run(REFERENCE, case).answer)  # What the contract asks counts too.
            answers.clear()
            answers.update(case.answers)
            yield replace(case, answers=answers)

    def try_edges(self) -> Finding | None:
        """Run the cases of each quantity. A size is reached once all its cases have passed."""
        timeout = self.judge.implementation.timeout
        for (name, size), edges in groupby(edge_cases(self.procedure), key=itemgetter(0, 1)):
            timed = [self.growth[size]] if name != N and size in TIMED_SIZES else []
            # A plain loop over tuples may be slow at these sizes, and is no hang.
            with self._waiting(timeout * min(max(size / 128, 1), 8)):
                if finding := self.try_large((edge.case for edge in edges), *timed):
                    return finding
            self.reached[name] = size
        return None

    def try_large(self, cases: Iterable[Case | OpenCase], *costs: Cost) -> Finding | None:
        """Run cases as they are. The cheap ones run again, to see if anything varies."""
        for case in cases:
            ours = run(REFERENCE, case)
            is_cheap = ours.queries < 100 and case.n < 1000
            repeats = SAMPLED if self.is_randomised else 2
            if breach := self.judge.examine(case, repeats if is_cheap else 1):
                return self._settle(case, breach)
            self.large += 1
            for cost in self.whole, *costs:
                cost.add(self.judge.latest, ours)
        return None

    def _settle(self, failing: Case | OpenCase, breach: Breach) -> Finding:
        """Shrink a failure, and find out which earlier calls it needs, if any."""
        found, history = Finding(failing.concrete(), breach), list(self.judge.history)
        if breach.kind != HANG:  # Waiting for a hang a second time would tell us little.
            if not (again := recur(self.judge, found)):
                return self._after_history(found, history)
            found = replace(found, breach=again)
        small = replace(found, case=self._shrunk(found))
        again = recur(self.judge, small) if small.case != found.case else None
        return replace(small, breach=again) if again and found.breach.same_as(again) else found

    def _shrunk(self, found: Finding) -> Case:
        judge, kind = self.judge, found.breach.kind
        most, deadline = judge.spent + SHRINK_WORK, time.monotonic() + SHRINK_SECONDS
        repeats = REPEATS if self.is_randomised else 1
        with self._waiting(
            min(judge.implementation.timeout, SHRINK_TIMEOUT if kind == HANG else 1)
        ):
            return Shrinker(
                found.case,
                fails=lambda case: found.breach.same_as(judge.examine(case, repeats)),
                tired=lambda: judge.spent > most or time.monotonic() > deadline,
            ).run()

    @contextmanager
    def _waiting(self, seconds: float) -> Iterator[None]:
        implementation = self.judge.implementation
        timeout, implementation.timeout = implementation.timeout, seconds
        try:
            yield
        finally:
            implementation.timeout = timeout

    def _after_history(self, found: Finding, history: Sequence[Case | OpenCase]) -> Finding:
        """Halve the earlier calls for as long as one half still brings the failure back."""
        calls: list[Case] = []
        room = LONGEST_HISTORY
        for case in (case.concrete() for case in reversed(history)):
            if (room := room - len(json.dumps(case.dump()))) < 0:
                break
            calls.insert(0, case)
        best, options = replace(found, recurs=False), [calls, calls[-32:]]
        while options and (before := options.pop()):
            if again := recur(self.judge, replace(found, before=before)):
                best, half = Finding(found.case, again, before), len(before) // 2
                options = [before[:half], before[half:]] if half else []
        return best


def recur(judge: Judge, finding: Finding) -> Breach | None:
    """Run a finding from a fresh start, and return the breach that it shows now."""
    judge.restart()
    for case in finding.before:
        if case.procedure.name in judge.implementation.names:
            judge.examine(case)
    cheap = finding.breach.calls[0].queries < 1000
    return judge.examine(finding.case, REPEATS if cheap else 2)
