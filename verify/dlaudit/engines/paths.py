"""The path explorer: run real code against an oracle that has not chosen its function yet.

At each new query the explorer asks a decider which answers the class still allows, takes the first
and comes back for the other. When no path is left, every function of the class has been covered.
`choose` branches in the same way. Only the current path is kept, so memory follows the depth.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from dlaudit.engines.assertions import Fault, Run, Stop, attempt, current
from dlaudit.engines.base import Claim, Decider, Json, Settings, Tally, Verdict
from dlaudit.engines.deciders import Decide, Functions, decider_for
from dlaudit.engines.exact import any_size
from dlaudit.engines.functions import describe, in_words, oracle_of, simpler
from dlaudit.engines.runs import Again, ClaimRun, Concrete, bound_to, opening_tally, shrink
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

    @any_size()
    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        over, n, thorough = self.over or Functions.ALL, case.get("n"), settings.thorough
        tree = Tree(decider_for(over, settings.decider, n), settings.resume)
        body, state, ask = bound_to(claim, case), State(claim), tree.__getitem__
        tally, reached, paths = opening_tally(state) if thorough else Tally(), set[str](), 0
        run = _Branching(settings.seed, tree.choice, thorough=thorough)
        asked, concluded, has_unknowns = set[Bits](), 0, False

        def watched(x: Bits) -> int:
            answer = ask(x)
            asked.add(x)
            return answer

        while True:
            run.restart()
            is_watched = thorough or paths < WATCHED_PATHS
            # Each path has an f of its own, so that a cache keyed on f cannot join two.
            path = partial(body, partial(watched if is_watched else ask)) if self.over else body
            values = failure = None
            try:
                failure = attempt(run, path)
            except _NeedsSolver:
                has_unknowns, run.notes = True, {}
                run.restart()
                with state.fresh(uncached=True):  # This walks the path to its end.
                    attempt(walk := Symbolic(settings, tree.choice, None), path)
                run.choices, cases = walk.choices, tally.cases
                formula = self._formula(
                    body, state, settings, tally, self._point(tree, settings, n)
                )
                values = formula.counterexample(is_sampled=_is_sampled(concluded))
                concluded += tally.cases > cases
            paths += 1
            if is_watched:
                if not failure and (len(asked), run.choices) != (len(tree), len(tree.choices)):
                    raise Fault(NOT_REPEATED)
                asked.clear()
            if run.asserted:
                tally.cases += run.cases
                is_due = (
                    _is_sampled(concluded) if thorough else not concluded and not settings.resume
                )
                if is_due and not failure and (self.over or (thorough and paths > 1)):
                    self._confirm(body, state, self._point(tree, settings, n), run)
                concluded += 1
            reached |= run.reached
            if run.notes:
                run.hand_in_notes(tally, is_met=run.asserted)
            if is_refuted := bool(failure) or values is not None:
                start = self._point(tree, settings, n) | ({} if failure else {"values": values})
                replay = partial(self.replay, claim, case)
                tally.counterexample = shrink(start, self._neighbours, replay)
            if is_refuted or not tree.advance():
                break
            if paths >= (FORMULAS_PER_TASK if has_unknowns else PATHS_PER_TASK):
                tally.remaining = tree.split()
                break
        tally.reached = sorted({*reached, *tally.reached})
        tally.figures |= run.figures
        if over is not Functions.ALL:
            deciders = ["z3", "greedy"] if settings.decider is Decider.BOTH else [settings.decider]
            tally.work |= {f"{decider} paths": paths for decider in deciders}
        return tally

    @any_size()
    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        body, settings = bound_to(claim, case), Settings(counterexample["seed"])
        if "values" in counterexample:
            formula = self._formula(body, State(claim), settings, Tally(), counterexample)
            return formula.replay(counterexample)
        run = Concrete(settings.seed, counterexample["choices"], {})
        return attempt(run, self._on(body, counterexample))

    def _point(self, tree: Tree, settings: Settings, n: int | None) -> Json:
        """The choices of the current path, and a real function that gives its answers."""
        function = {"function": describe(tree, self.over, n)} if self.over else {}
        return {"seed": settings.seed, "choices": list(tree.choices), **function}

    def _on(self, body: Callable[..., None], point: Json) -> Callable[[], None]:
        return partial(body, oracle_of(point["function"], self.over)) if self.over else body

    def _formula(
        self, body: Callable[..., None], state: State, settings: Settings, tally: Tally, point: Json
    ) -> Formula:
        return Formula(self._on(body, point), state, settings, tally, point["choices"])

    def _confirm(self, body: Callable[..., None], state: State, point: Json, first: Run) -> None:
        """Run a path that passed again, on a real function and from fresh state."""
        again = Again(point["seed"], point["choices"], {})
        again.on = f"f = {in_words(point['function'])[:200]}" if self.over else ""
        with state.fresh():
            again.confirm(self._on(body, point), must_conclude=True)
        if again.reached != first.reached:
            raise again.disagreement("it takes other branches")

    def _neighbours(self, counterexample: Json) -> Iterator[Json]:
        if self.over:
            for function in simpler(counterexample["function"]):
                yield counterexample | {"function": function}
        yield from nearer_zero(counterexample)


def _is_sampled(earlier: int) -> bool:
    """Whether to confirm the pass of a path, after this many others in the task."""
    return earlier < 32 or earlier % 37 == 0
