"""Which answers a function of a class could still give, after a transcript of earlier ones."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import TypeAlias

from dlaudit.engines.assertions import Fault, current
from dlaudit.engines.base import Decider
from dltest.bits import Bits

Answers: TypeAlias = tuple[int, ...]
Decide: TypeAlias = Callable[[Mapping[Bits, int], Bits], Answers]


class Functions(StrEnum):
    """A class of Boolean functions that the explorer can range over."""

    MONOTONE_LISTS = "monotone"
    DECISION_LISTS = "dl"
    ALL = "all"


def decider_for(over: Functions, decider: Decider, n: int | None) -> Decide:
    """Build a decider. Only general lists need n."""
    if over is Functions.ALL:
        return lambda transcript, x: (0, 1)
    decide: Decide = greedy
    if decider is not Decider.GREEDY:
        from dlaudit.engines.ranks import shared_solver

        decide = shared_solver() if decider is Decider.Z3 else _in_lockstep(shared_solver(), greedy)
    if over is Functions.MONOTONE_LISTS:
        return decide
    if n is None:
        raise Fault("a case over decision lists must give n")
    return _on_literals(decide, n)


def greedy(transcript: Mapping[Bits, int], x: Bits) -> Answers:
    """Rivest's consistency test for monotone lists, asked about both answers to x at once.

    Set aside the rows that a rule on a variable outside x can explain. When no such rule is left,
    the next one fires on x, and it may answer b if no remaining row with that variable is not b.
    The rest can then be explained, since the transcript could.
    """
    if not x:
        return 0, 1
    rows, outside, explained = transcript.items(), ~x, 0
    while True:
        zeros = ones = 0
        for row, answer in rows:
            if not row & explained:
                if answer:
                    ones |= row
                else:
                    zeros |= row
        pure = (zeros ^ ones) & outside
        if not pure:
            return (1,) if x & ones == x else (0,) if x & zeros == x else (0, 1)
        explained |= pure


def _in_lockstep(first: Decide, second: Decide) -> Decide:
    """Ask both at every query, so that they walk the same paths or stop the run."""

    def decide(transcript: Mapping[Bits, int], x: Bits) -> Answers:
        one, other = first(transcript, x), second(transcript, x)
        if one != other:
            raise Fault(f"the deciders disagree on {x} after {dict(transcript)}: {one} and {other}")
        return one

    return decide


def _on_literals(decide: Decide, n: int) -> Decide:
    """A decision list is a monotone list over the 2n literals."""
    everything = (1 << n) - 1

    def literals(x: Bits) -> Bits:
        if x > everything:
            error = ValueError(f"f was asked about {x}, which is not a string on n = {n} variables")
            current().saw(error)
            raise error
        return x | (x ^ everything) << n

    return lambda transcript, x: decide(
        {literals(row): answer for row, answer in transcript.items()}, literals(x)
    )
