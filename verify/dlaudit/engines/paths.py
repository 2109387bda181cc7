"""The path explorer: run real code against an oracle that has not chosen its function yet.

At each new query the explorer asks a decider which answers the class still allows, takes the first
and comes back for the other. When no path is left, every function of the class has been covered.
`choose` branches in the same way. Only the current path is kept, so memory follows the depth.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, TypeAlias

from dlaudit.engines.assertions import Crashed, Fault, Pruned, Run, attempt
from dlaudit.engines.base import Claim, Decider, Json, Settings, Tally, Verdict
from dlaudit.engines.deciders import Decide, Functions, decider_for
from dlaudit.engines.functions import describe, oracle_of, simpler
from dltest.bits import Bits

Step: TypeAlias = list[Any]
"""[query, or None for a choice; the value taken; the last value to take]."""

PATHS_PER_TASK = 4000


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
            raise TypeError(f"f was asked about {x!r:.60}, which is not a string")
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


class _Branching(Run):
    """A run whose choices come from `pick(position, options)`."""

    def __init__(self, seed: int, pick: Callable[[int, int], int]) -> None:
        super().__init__(seed)
        self._pick, self._position = pick, -1

    def restart(self) -> None:
        """Be ready for the next path. The figures stay."""
        self.asserted, self.counted, self._position = False, None, -1
        self.reached.clear()

    def choose(self, options: int) -> int:
        self._position += 1
        return self._pick(self._position, options)


@dataclass(frozen=True)
class Paths:
    """Explore a claim over every function of a class, which it gets as its first argument.

    With `over=None` the claim takes no function, and only its choices branch.
    """

    over: Functions | None
    name: str = "paths"
    success: Verdict = Verdict.HOLDS

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        over = self.over or Functions.ALL
        tree = Tree(decider_for(over, settings.decider, case.get("n")), settings.resume)
        body = partial(claim, **case)
        ask = tree.__getitem__
        tally, reached, paths = Tally(), set[str](), 0
        run = _Branching(settings.seed, tree.choice)
        while True:
            run.restart()
            # Each path has an f of its own, so that a cache keyed on f cannot join two.
            failure = attempt(run, partial(body, partial(ask)) if self.over else body)
            paths += 1
            tally.cases += run.cases
            reached |= run.reached
            if failure:
                tally.counterexample = self._shrunk(claim, case, tree, settings.seed)
            if failure or not tree.advance():
                break
            if paths == PATHS_PER_TASK:
                tally.remaining = tree.split()
                break
        tally.reached, tally.figures = sorted(reached), run.figures
        if over is not Functions.ALL:
            deciders = ["z3", "greedy"] if settings.decider is Decider.BOTH else [settings.decider]
            tally.work = {f"{decider} paths": paths for decider in deciders}
        return tally

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        choices = counterexample["choices"]

        def pick(position: int, options: int) -> int:
            if position >= len(choices) or choices[position] not in range(options):
                raise Pruned
            return int(choices[position])

        oracle = [oracle_of(counterexample["function"], self.over)] if self.over else []
        return attempt(_Branching(counterexample["seed"], pick), partial(claim, *oracle, **case))

    def _shrunk(self, claim: Claim, case: Json, tree: Tree, seed: int) -> Json:
        """Turn the failing path into a concrete function, as simple as still fails."""
        start: Json = {"seed": seed, "choices": list(tree.choices)}
        if self.over:
            start["function"] = describe(tree, self.over, case.get("n"))
        return shrink(start, self._neighbours, partial(self.replay, claim, case))

    def _neighbours(self, counterexample: Json) -> Iterator[Json]:
        if self.over:
            for function in simpler(counterexample["function"]):
                yield counterexample | {"function": function}


def shrink(
    start: Json, neighbours: Callable[[Json], Iterator[Json]], replay: Callable[[Json], Json | None]
) -> Json:
    """Replay a counterexample, then move to a simpler neighbour while the same failure recurs."""
    failure = replay(start)
    if failure is None:
        hint = "; does the claim keep state, or need an irrational number?"
        raise Fault(f"a counterexample does not replay: {start}{hint}")
    tried = 0  # Neighbours that failed before a move mostly fail after it, so they come last.
    while True:
        later, earlier = enumerate(neighbours(start)), enumerate(neighbours(start))
        for place, neighbour in chain(islice(later, tried, None), islice(earlier, tried)):
            try:
                again = replay(neighbour)
            except Crashed:
                continue
            if again and again["message"] == failure["message"]:
                start, failure, tried = neighbour, again, place
                break
        else:
            return start | failure
