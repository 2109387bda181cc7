"""The path explorer: run real code against an oracle that has not chosen its function yet.

At each new query the explorer asks a decider which answers the class still allows, takes the first
and comes back for the other. When no path is left, every function of the class has been covered.
`choose` branches in the same way. Only the current path is kept, so memory follows the depth.
A path on which the claim makes an unknown, such as a weight, goes to the SMT engine.
"""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from dlaudit.engines.assertions import Fault, Run, Stop, attempt, current
from dlaudit.engines.base import Claim, Decider, Json, Settings, Tally, Verdict
from dlaudit.engines.deciders import Decide, Functions, decider_for
from dlaudit.engines.exact import any_size
from dlaudit.engines.functions import describe, in_words, oracle_of, simpler
from dlaudit.engines.runs import (
    Again,
    ClaimRun,
    Concrete,
    bound_to,
    checked_python,
    opening_tally,
    shrink,
)
from dlaudit.engines.smt import Formula, nearer_zero
from dlaudit.engines.state import State
from dlaudit.engines.symbolic import Symbolic
from dltest.bits import Bits

Step: TypeAlias = list[Any]
"""[query, or None for a choice; the value taken; the last value to take]."""

PATHS_PER_TASK, FORMULAS_PER_TASK = 4000, 500
WATCHED_PATHS = 8
"""How many paths of a task must show that they repeat their queries. A thorough run checks all."""
NOT_REPEATED = (
    "the claim does not repeat the queries and choices of its last run: keep no answer of f in a "
    "global variable, a cache or a default argument, and use no randomness"
)


class Tree(dict[Bits, int]):
    """The answers on the current path. Looking up a new query extends the path."""

    def __init__(self, decide: Decide, trail: list[Step]) -> None:
        super().__init__((x, value) for x, value, _ in trail if x is not None)
        self.decide = decide
        self.trail = [list(step) for step in trail]
        self.choices = [value for x, value, _ in trail if x is None]
        self._chosen = dict(self)  # Other answers follow from these: a decider needs no more.

    def __missing__(self, x: Bits) -> int:
        if not isinstance(x, int) or x < 0:
            error = TypeError(f"f was asked about {x!r:.60}, which is not a string")
            current().saw(error)
            raise error
        answers = self.decide(self._chosen, x)
        self[x] = first = answers[0]
        self.trail.append([x, first, answers[-1]])
        if first != answers[-1]:
            self._chosen[x] = first
        return first

    def choice(self, position: int, options: int) -> int:
        """The option taken at the claim's `position`-th choice."""
        if position == len(self.choices):
            self.trail.append([None, 0, options - 1])
            self.choices.append(0)
        return int(self.choices[position])

    def advance(self) -> bool:
        """Move to the next path. False when there is none."""
        trail = self.trail
        while trail:
            x, value, last = step = trail[-1]
            if value < last:
                step[1] = value + 1
                if x is None:
                    self.choices[-1] = value + 1
                else:
                    self[x] = self._chosen[x] = value + 1
                return True
            trail.pop()
            if x is None:
                self.choices.pop()
            else:
                del self[x]
                self._chosen.pop(x, None)
        return False

    def split(self) -> list[list[Step]]:
        """The paths still to walk, cut at the highest open branch into trails to resume from."""
        for depth, (x, value, last) in enumerate(self.trail):
            if value < last:
                above, below = self.trail[:depth], self.trail[depth + 1 :]
                middle = (value + last) // 2
                return [[*above, [x, value, middle], *below], [*above, [x, middle + 1, last]]]
        return [self.trail]


class _NeedsSolver(Stop):
    """The claim has made an unknown, so the rest of this path is a formula."""


class _Branching(ClaimRun):
    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        self.saw(stop := _NeedsSolver())
        raise stop


@dataclass(frozen=True)
class Paths:
    """Explore a claim over every function of a class, which it gets as its first argument.

    With `over=None` the claim takes no function, and only its choices branch.
    """

    over: Functions | None
    name: str = "paths"
    success: Verdict = Verdict.HOLDS

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        walk = _Walk(self.over, claim, case, settings)
        with walk.sizes, checked_python(walk.state, thorough=settings.thorough):
            return walk.explore()

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        walk = _Walk(self.over, claim, case, Settings(counterexample["seed"]))
        with walk.sizes:
            return walk.replay(counterexample)


class _Walk:
    """One task of the explorer. A point is a path made real: its choices, and a function."""

    def __init__(
        self, over: Functions | None, claim: Claim, case: Json, settings: Settings
    ) -> None:
        self._over, self._n, self._settings = over, case.get("n"), settings
        self._body, self.state = bound_to(claim, case), State(claim, lasting=settings.thorough)
        self._tally = opening_tally(self.state) if settings.thorough else Tally()
        self.sizes = any_size() if self.state.functions else nullcontext()
        """A user's claim may print any integer. Ours test the code under Python's usual limit."""
        self._asked: set[Bits] = set()
        self._concluded, self._most_paths = 0, PATHS_PER_TASK

    def explore(self) -> Tally:
        settings, tally, over = self._settings, self._tally, self._over or Functions.ALL
        tree = self._tree = Tree(decider_for(over, settings.decider, self._n), settings.resume)
        run = _Branching(settings.seed, tree.choice, thorough=settings.thorough)
        reached, paths = set[str](), 0
        while True:
            found = self._follow(run, paths)
            paths += 1
            reached |= run.reached
            if found is not None:
                tally.counterexample = shrink(self._point() | found, self._neighbours, self.replay)
            if found is not None or not tree.advance():
                break
            if paths >= self._most_paths:
                tally.remaining = tree.split()
                break
        tally.reached = sorted({*reached, *tally.reached})
        tally.figures |= run.figures
        if over is not Functions.ALL:
            deciders = ["z3", "greedy"] if settings.decider is Decider.BOTH else [settings.decider]
            tally.work |= {f"{decider} paths": paths for decider in deciders}
        return tally

    def _follow(self, run: _Branching, earlier: int) -> Json | None:
        """Run the current path. If it fails, return what its point lacks to be a counterexample."""
        tree, is_watched = self._tree, run.thorough or earlier < WATCHED_PATHS
        # Each path has an f of its own, so that a cache keyed on f cannot join two.
        f = partial(self._watched if is_watched else tree.__getitem__)
        path = partial(self._body, f) if self._over else self._body
        run.restart()
        try:
            found: Json | None = {} if attempt(run, path) else None
        except _NeedsSolver:
            found = self._solved(run, path)
        else:
            if found is None and self._is_due(run, earlier):
                self._confirm(run)
        if is_watched:
            if found is None and (len(self._asked), run.choices) != (len(tree), len(tree.choices)):
                raise Fault(NOT_REPEATED)
            self._asked.clear()
        self._tally.cases += run.cases
        self._concluded += run.asserted
        if run.notes:
            run.hand_in_notes(self._tally, is_met=run.asserted)
        return found

    def _watched(self, x: Bits) -> int:
        answer = self._tree[x]
        self._asked.add(x)
        return answer

    def _solved(self, run: _Branching, path: Callable[[], None]) -> Json | None:
        """Walk a path that has unknowns to its end, and decide it as a formula."""
        run.restart()
        with self.state.fresh(uncached=True):
            attempt(walk := Symbolic(self._settings, self._tree.choice, None), path)
        run.choices, run.notes, self._most_paths = walk.choices, {}, FORMULAS_PER_TASK
        is_sampled = _is_sampled(self._tally.cases)
        values = self._formula(self._point()).counterexample(is_sampled=is_sampled)
        return None if values is None else {"values": values}

    def _is_due(self, run: Run, earlier: int) -> bool:
        """Whether a path that did not fail is to be run again."""
        if not run.thorough:
            return (
                not self._concluded
                and run.asserted
                and bool(self._over)
                and not self._settings.resume
            )
        return bool(self._over or earlier) and _is_sampled(
            self._concluded if run.asserted else earlier
        )

    def _confirm(self, first: Run) -> None:
        """Run a path again, on a real function and from fresh state."""
        point = self._point()
        again = Again(point["seed"], point["choices"], {})
        again.on = f"f = {in_words(point['function'])[:200]}" if self._over else ""
        with self.state.fresh():
            again.confirm(self._on(point), must_conclude=first.asserted)
        if again.reached != first.reached:
            raise again.disagreement("it takes other branches")

    def replay(self, point: Json) -> Json | None:
        if "values" in point:
            return self._formula(point).replay(point)
        with self.state.fresh():
            return attempt(Concrete(point["seed"], point["choices"], {}), self._on(point))

    def _point(self) -> Json:
        function = {"function": describe(self._tree, self._over, self._n)} if self._over else {}
        return {"seed": self._settings.seed, "choices": list(self._tree.choices), **function}

    def _on(self, point: Json) -> Callable[[], None]:
        over = self._over
        return partial(self._body, oracle_of(point["function"], over)) if over else self._body

    def _formula(self, point: Json) -> Formula:
        return Formula(self._on(point), self.state, self._settings, self._tally, point["choices"])

    def _neighbours(self, point: Json) -> Iterator[Json]:
        if self._over:
            yield from (point | {"function": function} for function in simpler(point["function"]))
        yield from nearer_zero(point)


def _is_sampled(earlier: int) -> bool:
    """Whether a thorough run confirms a path, after this many others like it."""
    return earlier < 32 or earlier % 37 == 0
