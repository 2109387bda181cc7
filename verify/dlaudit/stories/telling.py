"""The two words in which a claim offers its story, and the replay's way to hear it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, ParamSpec, TypeAlias

from dlaudit.engines.assertions import Run, current

P = ParamSpec("P")
Lines: TypeAlias = Iterator[str]
"""What a narrator yields: the source of a `Prose` for each step, or for each `Given`."""


class Given(str):
    """A line about the input, and not about what happens to it."""


@dataclass
class Heard:
    """What a claim said last, which is what it said of the case on which it stopped."""

    narrate: Callable[[], Iterable[str]] = tuple
    repair: Callable[[], Any] | None = None
    run: Run | None = None


_LISTENERS: list[Heard] = []


def tell(narrator: Callable[P, Iterable[str]], *values: P.args, **named: P.kwargs) -> None:
    """If the claim stops here, `narrator` says why. It runs only afterwards, in a replay."""
    if _LISTENERS:
        _LISTENERS[-1].narrate = partial(narrator, *values, **named)
        _LISTENERS[-1].run = current()


def repair(claim: Callable[P, Any], *values: P.args, **named: P.kwargs) -> None:
    """Name the repaired claim on this input. It gets the witness's choices and unknowns too."""
    if _LISTENERS:
        _LISTENERS[-1].repair = partial(claim, *values, **named)


@contextmanager
def listening() -> Iterator[Heard]:
    """Hear what a claim that runs inside has to tell."""
    _LISTENERS.append(Heard())
    try:
        yield _LISTENERS[-1]
    finally:
        _LISTENERS.pop()
