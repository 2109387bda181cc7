"""What each deterministic procedure promises, in the form that the search needs."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import partial
from itertools import combinations, dropwhile, takewhile
from typing import Any

import dltest
from dlaudit.claims.shared import contracts
from dlaudit.claims.shared.contracts import is_block, is_sketch, prevails
from dlaudit.claims.shared.search_contract import index_search_contract, index_search_queries
from dlaudit.conform.cores import CORES
from dlaudit.engines.deciders import Functions
from dltest.bits import Bits, Oracle, union
from dltest.lists import DecisionList, Rule

FACTOR, SLACK = 3, 16
"""A procedure may make FACTOR times the reference's worst case in queries, and SLACK more."""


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
        return self.known is Functions.MONOTONE_LISTS


@dataclass(frozen=True)
class Promise:
    """Every function here takes f and then the procedure's arguments."""

    reference: Callable[..., Any]
    legal: Callable[..., bool]
    worst: Callable[..., int]
    """The most queries that the reference can make."""
    judge: Callable[..., None]
    """It takes a `Given` before f, and states the promise with `require`."""
    candidates: Callable[..., Iterable[Any]]
    """It takes n before f. Every acceptable answer is among these."""

    def bound(self, f: Oracle, *arguments: Any) -> int:
        """The most queries that an implementation may make."""
        return FACTOR * self.worst(f, *arguments) + SLACK


def _chains(n: int, f: Oracle, strings: Sequence[Bits]) -> Iterator[list[Bits] | None]:
    """Nil, and each sequence of unions of the strings in which every one prevails over the next."""
    subsets = (c for size in range(len(strings)) for c in combinations(strings, size + 1))
    unions = sorted(set(map(union, subsets)))
    chains = [[s] for s in unions]
    yield None
    for _ in strings[1:]:
        chains = [[*chain, s] for chain in chains for s in unions if prevails(f, chain[-1], s)]
        yield from chains


def _is_max_index_input(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> bool:
    in_range = all(0 <= block <= len(sketch) + 1 for block in big)
    return x > 0 and cap > 0 and in_range and is_sketch(f, sketch)


def _in_a_small_block(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits) -> bool:
    return any(is_block(f, sketch, x, b) for b in range(len(sketch) + 2) if b not in big)


def _max_index_worst(f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int) -> int:
    small = _in_a_small_block(f, sketch, big, x)
    return contracts.max_index_queries(len(sketch), x.bit_count(), cap, big=not small)


def _judge_max_index(
    given: Given, f: Oracle, sketch: list[Bits], big: Set[int], x: Bits, cap: int
) -> None:
    monotone = given.monotone
    if monotone and given.answer is None:  # The lemma rules out nil only where L is good.
        block = contracts.block_of(f, sketch, x)
        monotone = block in big or not contracts.overfull(f, sketch, x, block, cap)
    contracts.max_index_contract(given, f, sketch, big, x, cap, monotone=monotone, limit=0)


def _judge_index_search(given: Given, f: Oracle, r: Bits, y: Bits) -> None:
    """Lemma 5.2 speaks of the rules of f, and binds under each way to write them."""
    is_list = given.known is not Functions.ALL
    ways = [f]
    if isinstance(f, DecisionList):  # One trade can make room for another.
        ways += [_firing_last(_firing_last(f, one), other) for one, other in ((r, y), (y, r))]
    for written in ways:
        index_search_contract(given, written, r, y, n=given.n, is_list=is_list, limit=0)


def _firing_last(f: DecisionList, x: Bits) -> DecisionList:
    """The same function, written so that x gets as far down the list as it can.

    The last rules that matter can go in any order, and the very last can trade with the default.

    >>> print(_firing_last(DecisionList(2, [(0, 1, 1), (1, 1, 1)], 0), x=0b01))
    if x1 then 1, else if not x0 then 0, else 1
    """
    upward = list(dropwhile(lambda rule: rule.output == f.default, reversed(f.rules)))
    for last in takewhile(lambda rule: rule.output != f.default, upward):
        if x >> last.variable & 1 == last.when:
            others = (rule for rule in reversed(upward) if rule != last)
            traded = Rule(last.variable, 1 - last.when, f.default)
            return DecisionList(f.n, (*others, traded), last.output)
    return f


def _judge(contract: Callable[..., None], given: Given, f: Oracle, *arguments: Any) -> None:
    contract(given, f, *arguments, monotone=given.monotone, limit=0)


PROMISES = {
    "find_rep": Promise(
        dltest.find_rep,
        legal=lambda f, xs, ys: len(xs) > 0,
        worst=lambda f, xs, ys: contracts.find_rep_queries(len(xs)),
        judge=partial(_judge, contracts.find_rep_contract),
        candidates=lambda n, f, xs, ys: dict.fromkeys(xs),
    ),
    "build_sketch": Promise(
        dltest.build_sketch,
        legal=lambda f, strings: all(strings) and set(map(f, strings)) == {0, 1},
        worst=lambda f, strings: contracts.sketch_queries(len(strings)),
        judge=partial(_judge, contracts.sketch_contract),
        candidates=_chains,
    ),
    "find_block": Promise(
        dltest.find_block,
        legal=lambda f, sketch, x: is_sketch(f, sketch),
        worst=lambda f, sketch, x: contracts.find_block_queries(len(sketch)),
        judge=partial(_judge, contracts.find_block_contract),
        candidates=lambda n, f, sketch, x: range(len(sketch) + 2),
    ),
    "max_index": Promise(
        dltest.max_index,
        legal=_is_max_index_input,
        worst=_max_index_worst,
        judge=_judge_max_index,
        candidates=lambda n, *_: [None, *range(n)],
    ),
    "index_search": Promise(
        dltest.index_search,
        legal=lambda f, r, y: f(r) != f(y),
        worst=lambda f, r, y: index_search_queries((r ^ y).bit_count()),
        judge=_judge_index_search,
        candidates=lambda n, *_: [None, *range(n)],
    ),
    **{
        name: Promise(core.reference, core.legal, core.worst, core.judge, core.candidates)
        for name, core in CORES.items()
    },
}
