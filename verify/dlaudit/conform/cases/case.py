"""A case: a procedure's arguments with a function or a tournament."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from dlaudit.conform.cases.procedure import Procedure, tournament
from dlaudit.conform.cases.values import NAMES, STRING, STRINGS, Malformed, Many, Move
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.engines.functions import describe_list
from dlaudit.spec.contract import ALL, LISTS, MONOTONE
from dltest.bits import Bits, Oracle, distinct, key, support, unit
from dltest.lists import DecisionList, fit

MOST_VARIABLES = 2**18


@dataclass(frozen=True)
class Case:
    """A `Shape` for a procedure."""

    procedure: Procedure
    rules: DecisionList
    arguments: tuple[Any, ...]
    exceptions: tuple[Bits, ...] = ()

    @property
    def n(self) -> int:
        return self.rules.n

    @cached_property
    def f(self) -> Callable[..., Any]:
        """The oracle: f, or `less`."""
        if self.procedure.order:
            turned = {(u, v) for x in self.exceptions for u in support(x) for v in support(x)}
            return lambda u, v: (u < v) != ((u, v) in turned)
        rules, exceptions = self.rules, set(map(key, self.exceptions))
        return (lambda x: rules(x) ^ (key(x) in exceptions)) if exceptions else rules

    @cached_property
    def known(self) -> Functions:
        """The smallest class that the function is visibly in."""
        return ALL if self.exceptions else MONOTONE if self.rules.is_monotone else LISTS

    @property
    def is_legal(self) -> bool:
        """Whether the promise covers it."""
        return self.procedure.legal(self.f, *self.arguments)

    def concrete(self) -> "Case":
        """A case is its own concrete form."""
        return self

    def kept(self) -> "Case":
        """It never changes."""
        return self

    def moved(self, n: int, move: Move) -> "Case | None":
        """The case on renamed variables. What loses its variables goes; None if it cannot."""
        arguments = []
        for kind, value in zip(self.procedure.parameters.values(), self.arguments, strict=True):
            arguments.append(move(value) if kind is STRING else kind.moved(value, move))
        places = (move(unit(rule.variable)).bit_length() - 1 for rule in self.rules.rules)
        pairs = zip(self.rules.rules, places, strict=True)
        rules = tuple(rule._replace(variable=place) for rule, place in pairs if place >= 0)
        exceptions = distinct(map(move, self.exceptions))
        if self.procedure.order:
            exceptions = [x for x in exceptions if x.bit_count() == 2]
        if n < 1 or None in arguments:
            return None
        listed = DecisionList(n, rules, self.rules.default)
        return Case(self.procedure, listed, tuple(arguments), tuple(exceptions))

    def dump(self) -> Json:
        """The case as JSON."""
        if self.procedure.order:
            oracle = {"order": {"n": self.n, "reversed": list(map(support, self.exceptions))}}
        else:
            exceptions = STRINGS.dump(self.exceptions, self.n)
            oracle = {"function": describe_list(self.rules) | {"exceptions": exceptions}}
        arguments = self.procedure.arguments.dump(self.arguments, self.n)
        return {"procedure": self.procedure.name, **oracle, "arguments": arguments}

    @classmethod
    def load(cls, procedure: Procedure, stored: Json) -> Self:
        """Read what `dump` wrote."""
        oracle = stored["order" if procedure.order else "function"]
        if type(n := oracle["n"]) is not int or not 1 <= n <= MOST_VARIABLES:
            raise Malformed(f"n must be from 1 to {MOST_VARIABLES}")
        if procedure.order:
            turned = Many(NAMES).load(oracle["reversed"], n)
            if any(len(set(pair)) != 2 for pair in turned):
                raise Malformed("what is reversed must be pairs of vertices")
            rules, _, exceptions = tournament(n, turned)
        else:
            rules = DecisionList(n, oracle["rules"], oracle["default"])
            exceptions = tuple(STRINGS.load(oracle["exceptions"], n))
        return cls(procedure, rules, procedure.arguments.load(stored["arguments"], n), exceptions)


@dataclass(frozen=True)
class OpenCase:
    """A case whose function is chosen as it is asked: `answers` fills itself when looked up."""

    procedure: Procedure
    arguments: tuple[Any, ...]
    n: int
    known: Functions
    answers: dict[Bits, int]

    @property
    def f(self) -> Callable[..., Any]:
        if self.procedure.order:
            return lambda u, v: (u < v) != self.answers[unit(u) | unit(v)]
        return self.answers.__getitem__

    def concrete(self) -> Case:
        """The case with a function of the class `known` that gives the answers so far."""
        rows, monotone = self.answers.items(), self.known is not LISTS
        if not self.procedure.order and (rules := fit(rows, self.n, monotone=monotone)):
            return Case(self.procedure, rules, self.arguments)
        ones = tuple(sorted(x for x, y in rows if y))
        return Case(self.procedure, DecisionList(self.n, (), 0), self.arguments, ones)

    def kept(self) -> "OpenCase":
        """A copy that later answers leave alone."""
        return replace(self, answers=dict(self.answers))


class Answers(dict[Bits, int]):
    """The answers of an oracle so far. It is asked once about each string."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle

    def __missing__(self, x: Bits) -> int:
        y = self[x] = self.oracle(x)
        return y
