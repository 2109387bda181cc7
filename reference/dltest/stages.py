"""What the randomised procedures share: their setting, their samples and their answer."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

from numpy.random import Generator

from dltest.constants import Constants, Size, evaluate

T = TypeVar("T")
Draw: TypeAlias = Callable[[], T]


@dataclass(frozen=True)
class Setting:
    """Everything that a tester is given besides the oracle and the distribution."""

    n: int
    eps: float
    constants: Constants[Size]
    rng: Generator

    @cached_property
    def sizes(self) -> Constants[int]:
        """The constants at this n and eps."""
        return evaluate(self.constants, self.n, self.eps)

    def halved(self) -> "Setting":
        """The same setting at eps / 2."""
        return replace(self, eps=self.eps / 2)


class Decision(NamedTuple):
    """A procedure's answer and the stage that gave it. It is true when it accepts."""

    accept: bool
    stage: str

    def __bool__(self) -> bool:
        return self.accept


def draws(draw: Draw[T], count: int) -> Iterator[T]:
    """Independent samples, each drawn only when it is needed."""
    return (draw() for _ in range(count))


def at_least(count: int, events: Iterable[bool]) -> bool:
    """Whether `count` of the events happen. It reads no further once they have."""
    return sum(islice(filter(None, events), count)) == count


def vote(trial: Callable[[], Decision], needed: int, trials: int) -> Decision:
    """Accept if `needed` of `trials` runs do. The run that settles this gives the answer."""
    accepted = rejected = 0
    while True:
        decision = trial()
        accepted, rejected = accepted + decision.accept, rejected + (not decision.accept)
        if accepted >= needed or rejected > trials - needed:
            return decision
