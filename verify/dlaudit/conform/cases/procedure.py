"""All that `conform` knows of a procedure. Each file of `procedures` fills in one of these."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

from numpy.random import Generator

from dlaudit.conform.cases.values import COMPARISON, ROW, Kind, Record
from dlaudit.engines.deciders import Functions
from dlaudit.harness import large
from dlaudit.spec.contract import FACTOR, MONOTONE, SLACK, Contract
from dltest.bits import Bits, union, unit
from dltest.lists import DecisionList

PAST_16_BITS = 2**16 + 1


@dataclass(frozen=True, eq=False)
class Signature:
    """A name, and the result of the paper that it answers to.

    `parameters` leaves out the oracles and n. With `order` the oracle is `less` and not `f`.
    `tests` is the class of a whole tester.
    """

    name: str
    result: str
    parameters: Mapping[str, Kind]
    answer: Kind
    order: bool = False
    tests: str | None = None

    @property
    def arguments(self) -> Record:
        """The kind of all the parameters together."""
        return Record(self.parameters)

    @property
    def query(self) -> Record:
        """The kind of a query with its answer."""
        return COMPARISON if self.order else ROW

    @property
    def cited(self) -> str:
        """The result, as a message names it."""
        if self.result.startswith("claim-"):
            return self.result.replace("claim-", "Claim ")
        return f"{'Theorem' if self.tests else 'Lemma'} {self.result}"


class Input(NamedTuple):
    """Arguments on n variables, to be tried with every function of the class `over`."""

    over: Functions
    n: int
    arguments: tuple[Any, ...]


class Shape(NamedTuple):
    """Arguments with one function: the list `rules`, with the other value on `exceptions`.

    For a tournament there are no rules: u < v comes first, unless e_u | e_v is an exception.
    """

    rules: DecisionList
    arguments: tuple[Any, ...]
    exceptions: tuple[Bits, ...] = ()


class Quantity(NamedTuple):
    """Something that an implementation stores, and cases whose answer turns on the last of `size`.

    They run round each power of two from 8 to 1,024, and at the sizes `beyond`. Past 257, a `dear`
    one runs only just above each power.
    """

    name: str
    shapes: Callable[[Generator, int], Iterable[Shape]]
    beyond: Sequence[int] = ()
    dear: bool = False


@dataclass(frozen=True)
class Given:
    """An answer to judge, with what is known of the function that it is about."""

    answer: Any
    n: int
    known: Functions

    def __call__(self, *_: object) -> Any:
        """Stand in for the procedure, whose queries were counted when it ran."""
        return self.answer

    @property
    def monotone(self) -> bool:
        return self.known is MONOTONE


@dataclass(frozen=True, eq=False, kw_only=True)
class Procedure(Signature):
    """A deterministic procedure. The first five functions take the oracle and its arguments."""

    reference: Callable[..., Any]
    legal: Callable[..., bool]
    worst: Callable[..., int]
    """The most queries that the reference can make."""
    judge: Callable[..., None]
    """It takes a `Given` first, and states the promise with `require`."""
    candidates: Callable[..., Iterable[Any] | None]
    """It takes n first. Every acceptable answer is among these. None if they are too many."""
    small: Callable[[], Iterable[Input | Shape]]
    """Foreign code may look inside a string, so these are real ones, which overlap or are zero."""
    quantities: Sequence[Quantity]
    random: Callable[[Random, int, int], Shape]
    """A case for an n of 4 or more and a size of 2 or more."""
    noisy: bool = True
    """Whether some random cases should have answers flipped."""

    def bound(self, f: Callable[..., Any], *arguments: Any) -> int:
        """The most queries that an implementation may make."""
        return FACTOR * self.worst(f, *arguments) + SLACK


def judged_by(contract: Contract, **context: Any) -> Callable[..., None]:
    """The `judge` of a procedure whose contract applies as it stands."""
    return lambda given, *input: contract.judge(*input, given.answer, known=given.known, **context)


def units(start: int, stop: int) -> list[Bits]:
    """A string for each of these variables."""
    return [unit(i) for i in range(start, stop)]


def shape_of(case: large.Case) -> Shape:
    """One of the audit's large cases, on `Layers` with at most one value flipped."""
    f: Any = case.f
    f, exceptions = (f, ()) if case.known is MONOTONE else (f.layers, (f.string,))
    n = 1 + max(map(max, filter(None, f.layers)))
    arguments = (set(x) if isinstance(x, frozenset) else x for x in case.arguments)
    return Shape(f.as_list(n), tuple(arguments), exceptions)


def tournament(n: int, turned: Iterable[tuple[int, int]], *arguments: Any) -> Shape:
    """The natural order on n vertices, with some pairs turned round."""
    pairs = tuple(union(map(unit, pair)) for pair in turned)
    return Shape(DecisionList(n, (), 0), arguments, pairs)
