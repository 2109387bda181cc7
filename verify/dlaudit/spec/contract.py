"""What a lemma promises of an algorithm: hypotheses, named clauses and a bound on its queries.

A contract is plain Python. The bounded checks, the large cases and `conform` call it on values, and
a proof reads the same functions as formulas.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dlaudit.engines.assertions import charging, current, is_waived, require
from dlaudit.engines.deciders import Functions

ALL, MONOTONE, LISTS = Functions.ALL, Functions.MONOTONE_LISTS, Functions.DECISION_LISTS
ANY_FUNCTION, ON_MONOTONE_LISTS, QUERY_BOUND = "any function", "monotone lists", "query bound"
RUNAWAY = 100
"""Code that is known to break its bound is given up on at this many times the bound."""
FACTOR, SLACK = 3, 16
"""Others' code may make FACTOR times the reference's worst case in queries, and SLACK more."""


def allowed(worst: int) -> int:
    """The most queries where the reference's worst case is this. A variant diverts it."""
    return worst


class Clause(NamedTuple):
    """`judge` takes the oracle, the arguments and the answer. It binds for the functions `over`."""

    name: str
    over: Functions
    judge: Callable[..., None]


@dataclass(frozen=True)
class Contract:
    """`hypotheses` and `queries` take the oracle and the algorithm's other arguments.

    The first clause says what the algorithm returns at all. A clause about a class of functions
    adds to it, so on that class it fails whenever the first does.
    """

    hypotheses: Callable[..., bool]
    queries: Callable[..., int]
    """The most queries that the reference makes."""
    clauses: list[Clause] = field(default_factory=list)

    def clause(self, name: str, over: Functions = ALL) -> Callable[[Callable[..., None]], Clause]:
        """Decorates a function that states one clause with `require`."""

        def add(judge: Callable[..., None]) -> Clause:
            self.clauses.append(Clause(name, over, judge))
            return self.clauses[-1]

        return add

    def only(self, *names: str) -> "Contract":
        """The same with just these clauses, and its query bound."""
        return replace(self, clauses=[each for each in self.clauses if each.name in names])

    def run(
        self,
        algorithm: Callable[..., Any],
        f: Any,
        *arguments: Any,
        known: Functions,
        **context: Any,
    ) -> Any:
        """Run an algorithm on input that meets the hypotheses, judge it, and return its answer.

        `known` is a class that f is known to be in.
        """
        copies = [list(each) if type(each) is list else each for each in arguments]
        asked = Counted(f, self.queries(f, *arguments))
        answer = charging(self.clauses[0].name, algorithm, asked.__call__, *copies)
        asked.require_within()
        self.judge(f, *arguments, answer, known=known, **context)
        return answer

    def judge(self, *input_and_answer: Any, known: Functions = ALL, **context: Any) -> None:
        """Require each clause that binds. `context` goes to them as it is."""
        first, run = self.clauses[0], current()
        outer = run.clause
        for name, over, judge in self.clauses:
            # A monotone list is in every class.
            if (over is ALL or over is known or known is MONOTONE) and not is_waived(name):
                run.clause = name
                if over is not ALL and is_waived(first.name):
                    first.judge(*input_and_answer, **context)
                judge(*input_and_answer, **context)
        run.clause = outer


class Counted:
    """An oracle that breaks the query bound at the first call past `limit`."""

    __slots__ = ("_f", "calls", "limit")

    def __init__(self, f: Callable[..., Any], limit: int) -> None:
        self._f, self.calls = f, 0
        self.limit = RUNAWAY * (limit + 1) if is_waived(QUERY_BOUND) else allowed(limit)

    def __call__(self, *query: Any) -> Any:
        self.calls += 1
        if self.calls > self.limit:
            self.require_within()
        return self._f(*query)

    def require_within(self) -> None:
        """Conclude that the calls so far keep to the bound."""
        message = "it made more queries than its bound"
        if self.calls > self.limit:
            charging(QUERY_BOUND, require, False, message, bound=self.limit)
        elif not is_waived(QUERY_BOUND):
            current().asserted = True


def log2(size: int) -> int:
    """The ceiling of the base 2 logarithm."""
    return max(size - 1, 0).bit_length()
