"""A case: a procedure's arguments with a concrete function."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from dlaudit.conform.signatures import SIGNATURES, STRINGS, Signature
from dlaudit.conform.values import Malformed
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.engines.functions import describe_list
from dltest.bits import Bits, Oracle, key
from dltest.lists import DecisionList, fit

MOST_VARIABLES = 2**14


@dataclass(frozen=True)
class Case:
    """The function is the list `rules`, but for the other value on each of `exceptions`."""

    procedure: str
    arguments: tuple[Any, ...]
    rules: DecisionList
    exceptions: tuple[Bits, ...] = ()

    @property
    def signature(self) -> Signature:
        return SIGNATURES[self.procedure]

    @property
    def n(self) -> int:
        return self.rules.n

    @cached_property
    def f(self) -> Oracle:
        rules, exceptions = self.rules, set(map(key, self.exceptions))
        return (lambda x: rules(x) ^ (key(x) in exceptions)) if exceptions else rules

    @cached_property
    def known(self) -> Functions:
        """The smallest class that the function is visibly in."""
        if self.exceptions:
            return Functions.ALL
        return Functions.MONOTONE_LISTS if self.rules.is_monotone else Functions.DECISION_LISTS

    def concrete(self) -> "Case":
        """A case is its own concrete form."""
        return self

    def dump(self) -> Json:
        """The case as JSON."""
        exceptions = STRINGS.dump(self.exceptions, self.n)
        return {
            "procedure": self.procedure,
            "function": describe_list(self.rules) | {"exceptions": exceptions},
            "arguments": self.signature.arguments.dump(self.arguments, self.n),
        }

    @classmethod
    def load(cls, stored: Json) -> Self:
        """Read what `dump` wrote."""
        function, signature = stored["function"], SIGNATURES[stored["procedure"]]
        if type(n := function["n"]) is not int or not 1 <= n <= MOST_VARIABLES:
            raise Malformed(f"n must be from 1 to {MOST_VARIABLES}")
        rules = DecisionList(n, function["rules"], function["default"])
        exceptions = tuple(STRINGS.load(function["exceptions"], n))
        arguments = signature.arguments.load(stored["arguments"], n)
        return cls(signature.name, arguments, rules, exceptions)


@dataclass(frozen=True)
class OpenCase:
    """A case whose function is chosen as it is asked: `answers` fills itself when looked up."""

    procedure: str
    arguments: tuple[Any, ...]
    n: int
    known: Functions
    answers: dict[Bits, int]

    @property
    def f(self) -> Oracle:
        return self.answers.__getitem__

    def concrete(self) -> Case:
        """The case with a function of the class `known` that gives the answers so far."""
        monotone = self.known is not Functions.DECISION_LISTS
        if rules := fit(self.answers.items(), self.n, monotone=monotone):
            return Case(self.procedure, self.arguments, rules)
        ones = tuple(sorted(x for x, y in self.answers.items() if y))
        return Case(self.procedure, self.arguments, DecisionList(self.n, (), 0), ones)


class Answers(dict[Bits, int]):
    """The answers of an oracle so far. It is asked once about each string."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle

    def __missing__(self, x: Bits) -> int:
        y = self[x] = self.oracle(x)
        return y
