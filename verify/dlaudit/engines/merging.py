"""Turn real code into a formula: walk each of its paths, and merge the results with `ite`."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache, partial
from itertools import starmap
from typing import Any, TypeAlias

from dlaudit.engines.assertions import check_time
from dlaudit.engines.terms import ite, text_of

Branch: TypeAlias = Callable[[Any], bool]
"""Answers a question, which is any hashable value, on the current path."""


@dataclass(frozen=True)
class Fork:
    """A question, and the places in the same list of what follows on each answer."""

    question: Hashable
    yes: int
    no: int


class _Answers(dict[Hashable, bool]):
    def __missing__(self, question: Hashable) -> bool:
        return self.setdefault(question, True)


def paths_of(code: Callable[[Branch], tuple[Any, ...]]) -> list[Any]:
    """The forks of deterministic `code` and what it returns, each once. The last is its start."""
    answers, places = _Answers(), dict[Any, int]()

    def walk() -> int:
        check_time()
        given = len(answers)
        place = places.setdefault(code(answers.__getitem__), len(places))
        while len(answers) > given:
            question = next(reversed(answers))
            answers[question] = False
            if (no := walk()) != place:
                place = places.setdefault(Fork(question, place, no), len(places))
            del answers[question]
        return place

    walk()
    return list(places)


def merged(paths: list[Any], condition: Callable[[Any], Any]) -> tuple[Any, ...]:
    """What the code returns, as terms in the `condition` for which each question stands."""
    results, condition = list[tuple[Any, ...]](), cache(condition)
    for step in paths:
        if isinstance(step, Fork):
            either = partial(_either, condition(step.question))
            step = tuple(starmap(either, zip(results[step.yes], results[step.no], strict=True)))
        results.append(step)
    return results[-1]


def _either(condition: Any, a: Any, b: Any) -> Any:
    return a if a is b or text_of(a) == text_of(b) else ite(condition, a, b)
