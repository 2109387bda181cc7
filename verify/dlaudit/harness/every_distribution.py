"""Every distribution on a finite set: a solver's unknown for the weight of each point."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import cache, reduce
from typing import Any

from dlaudit.engines.assertions import Fault, assume, current
from dlaudit.engines.base import Decider
from dlaudit.engines.deciders import Functions, decider_for
from dlaudit.engines.exact import plain
from dlaudit.engines.paths import Paths, Tree
from dlaudit.engines.terms import (
    NotAValue,
    Term,
    all_of,
    as_condition,
    ite,
    listed,
    not_,
    real,
    sort_of,
)
from dltest.bits import Bits, union


class Distribution(NotAValue):
    """Any distribution on `points`. `D[x]` is the weight of x, and in a witness it is `D(x)`."""

    def __init__(self, points: Iterable[Hashable]) -> None:
        name = current().numbered("D")
        self._weights: dict[Any, Any] = {x: real(f"{name}({x!r})") for x in dict.fromkeys(points)}
        weights = self._weights.values()
        assume(all_of(weight >= 0 for weight in weights) & (sum(weights) == 1))

    def __getitem__(self, point: Hashable) -> Any:
        return self._weights[point]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._weights)

    def mass(self, event: Callable[[Any], Any] | Iterable[Hashable]) -> Any:
        """The weight of a set of the points, or of those at which a function is true."""
        if not callable(event):
            chosen = listed(event)
            if any(type(x) is bool or x not in self._weights for x in chosen):
                raise Fault("mass takes some of the distribution's points, or a function of one")
            event = set(chosen).__contains__
        weights = [ite(as_condition(event(x)), weight, 0) for x, weight in self._weights.items()]
        return sum(weights, 0 * next(iter(self._weights.values())))  # Even no mass is a term.

    def distance(self, f: Callable[[Bits], Any], to: Paths) -> Any:
        """The least mass on which f differs from one of `MONOTONE_LISTS` or `DECISION_LISTS`."""
        if getattr(to, "over", None) not in (Functions.MONOTONE_LISTS, Functions.DECISION_LISTS):
            raise Fault("the distance is to MONOTONE_LISTS or to DECISION_LISTS")
        ones = {x: _is_one(f(x)) for x in self}
        tables = _tables(to.over, tuple(self))
        if not any(isinstance(value, Term) for value in ones.values()):
            errors = _minimal([{x for x in self if ones[x] != (x in table)} for table in tables])
            return reduce(_lesser, (self.mass(wrong.__contains__) for wrong in errors))

        def error(table: Collection[Bits]) -> Any:
            return self.mass(lambda x: not_(ones[x]) if x in table else ones[x])

        return reduce(_lesser, map(error, tables))


def _is_one(value: Any) -> Any:
    value = plain(value)
    return value if sort_of(value) == "Bool" else value == 1


def _lesser(a: Any, b: Any) -> Any:
    return ite(a <= b, a, b)


def _minimal(sets: Sequence[set[Bits]]) -> list[set[Bits]]:
    """Those of the sets that hold no other."""
    kept: list[set[Bits]] = []
    for each in sorted(sets, key=len):
        kept += [] if any(other <= each for other in kept) else [each]
    return kept


@cache
def _tables(over: Functions, strings: tuple[Bits, ...]) -> list[frozenset[Bits]]:
    """For each way in which a list of the class can label the strings, those that get 1."""
    tree = Tree(decider_for(over, Decider.GREEDY, union(strings).bit_length()), [])
    tables = [frozenset(x for x in strings if tree[x])]
    while tree.advance():
        tables.append(frozenset(x for x in strings if tree[x]))
    return tables
