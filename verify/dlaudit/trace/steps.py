"""The record of a run: a tree of steps, whose size does not grow with the input."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TypeAlias, TypeVar, cast

from dltest.bits import Bits, support, to_text

Step: TypeAlias = dict[str, Any]  # docs/testing.md lists its fields.
T = TypeVar("T")

SHOWN = 8  # The most draws, members or variables that a list holds.
_WRITTEN_OUT = 32  # Longer strings are given by their variables.


class Spent(Protocol):
    """The calls made so far to the user's two functions."""

    queries: int
    samples: int


class Trace:
    """The `steps` of one run on n variables or vertices."""

    def __init__(self, n: int, spent: Spent) -> None:
        self.n, self._spent = n, spent
        self.steps: list[Step] = []
        self._open = [self.steps]

    @contextmanager
    def step(self, stage: str, algorithm: int | None, title: str) -> Iterator[Step]:
        """Record a step, which holds those that start inside it. It is "stopped" until it ends."""
        step: Step = {"stage": stage, "algorithm": algorithm, "title": title, "runs": 1}
        step |= {"result": "stopped", "queries": 0, "samples": 0}
        queries, samples = self._spent.queries, self._spent.samples
        self._open.append([])
        try:
            yield step
        finally:
            step["queries"] = self._spent.queries - queries
            step["samples"] = self._spent.samples - samples
            step["steps"] = self._open.pop()
            _append(self._open[-1], step)

    @property
    def inside(self) -> list[Step]:
        """The steps so far within the one that is being recorded."""
        return self._open[-1]

    def close(self, stage: str, title: str, result: str) -> None:
        """Add a last step, with all the calls that no other has."""
        with self.step(stage, None, title) as step:
            step["result"] = result
        for unit in "queries", "samples":
            step[unit] = getattr(self._spent, unit) - sum(other[unit] for other in self.steps)

    def drawing(self, step: Step, draw: Callable[[], T], name: str = "draws") -> Callable[[], T]:
        """`draw`, with its samples counted in `step[name]` and the first few kept."""
        return lambda: self._note(step, name, draw())

    def reading(self, step: Step, samples: Iterable[T], name: str = "draws") -> Iterator[T]:
        """The same for samples that are drawn as they are read. None is read early."""
        return (self._note(step, name, sample) for sample in samples)

    def string(self, x: Bits) -> str:
        """`x` with variable 0 first or, if that is long, its first few variables.

        >>> Trace(4, None).string(0b0011), Trace(99, None).string(2**70 - 2**60)
        ('1100', '{60,61,62,63,+6}')
        """
        if self.n <= _WRITTEN_OUT:
            return to_text(x, self.n)
        ones = support(x)
        more = [f"+{len(ones) - 4}"] if len(ones) > 4 else []
        return "{" + ",".join([*map(str, ones[:4]), *more]) + "}"

    def _note(self, step: Step, name: str, sample: T) -> T:
        drawn = step.setdefault(name, {"count": 0, "first": []})
        drawn["count"] += 1
        if drawn["count"] <= SHOWN:
            of_strings = name in ("draws", "strings")
            drawn["first"].append(self.string(cast(Bits, sample)) if of_strings else sample)
        return sample


def some(items: Iterable[T], show: Callable[[T], Any] = lambda item: item) -> dict[str, Any]:
    """How many items there are, and the first few."""
    listed = list(items)
    return {"count": len(listed), "first": [show(item) for item in listed[:SHOWN]]}


def _append(steps: list[Step], step: Step) -> None:
    """Of a stage that repeats, keep the last run whole, and only the totals of those before."""
    if steps and steps[-1]["stage"] == step["stage"]:
        last = steps.pop()
        if not (steps and steps[-1]["stage"] == step["stage"]):
            names = {name: step[name] for name in ("stage", "algorithm", "title")}
            totals = {"runs": 0, "result": "earlier", "queries": 0, "samples": 0}
            steps.append({**names, **totals, "results": Counter(), "steps": []})
        for unit in "runs", "queries", "samples":
            steps[-1][unit] += last[unit]
        steps[-1]["results"][last["result"]] += 1
    steps.append(step)
