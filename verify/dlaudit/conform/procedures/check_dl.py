"""The core of Algorithm 21, CheckDL: from the set S to the strings that it gives to TestDL."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, cycle, islice, product
from random import Random

from numpy.random import Generator

from dlaudit.conform.cases.procedure import Given, Input, Procedure, Quantity, Shape
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import STRING, STRINGS
from dlaudit.harness.large_lists import check_dl_cases, seen_from
from dlaudit.spec import check_dl as spec
from dlaudit.spec.contract import ALL, LISTS
from dltest.bits import Bits, Oracle, distinct, unit
from dltest.general.check import choose_shifts
from dltest.lists import DecisionList, Rule


def _judge(given: Given, f: Oracle, r: Bits, queried: list[Bits]) -> None:
    """The clause about lists speaks of the rules of f, so it needs them written out."""
    known = LISTS if isinstance(f, DecisionList) else ALL
    spec.CHECK_DL.judge(f, r, queried, given.answer, known=known)


def _candidates(n: int, f: Oracle, r: Bits, queried: list[Bits]) -> list[list[Bits]] | None:
    if len(queried) > 20 or n > 300:
        return None
    others = spec.unlike_r(f, r, queried)
    seconds = distinct([*others, *(r ^ unit(i) for i in range(n) if f(r ^ unit(i)) != f(r))])
    return [[], *([z] for z in others), *map(list, product(others, seconds))]


def _small() -> Iterator[Input | Shape]:
    """The claim speaks of the rules of f, so lists are written out: each g on three variables."""
    sets = [[], [0], *map(list, combinations(range(1, 8), 2)), [*range(8)], [*range(7, 0, -1)]]
    yield from (Input(ALL, 2, (r, s)) for r in (0, 1) for s in ([0], [1], [1, 2], [3, 0, 2, 1]))
    for r, (bits, s) in zip(cycle(range(8)), product(product((0, 1), repeat=6), sets)):
        rules = map(Rule, range(3), bits[:3], (0, *bits[3:5]) if r % 2 else (1, *bits[3:5]))
        yield Shape(seen_from(r, 3, rules, bits[5]), (r, s))


def _long(length: str, rng: Generator, size: int) -> Iterator[Shape]:
    """The strings that fire after r are the last of their kind in S, or stand elsewhere in it."""
    cases = check_dl_cases(rng, 0, **{"a": 3, "b": 3, length: size})
    for f, r, s, _ in cases if size < 70 else islice(cases, 3, 8, 4):
        yield Shape(f, (r, s))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, min(n, 300), monotone=False)
    r, *strings = ladder.strings(rng, min(size, 20) + 1)
    return Shape(ladder.f, (r, [x ^ r for x in strings]))


CHECK_DL = Procedure(
    "check_dl_core",
    "claim-2",
    {"r": STRING, "queried": STRINGS},
    STRINGS,
    reference=lambda f, r, queried: [z for _, z in choose_shifts(f, r, queried)],
    legal=spec.CHECK_DL.hypotheses,
    worst=spec.queries,
    judge=_judge,
    candidates=_candidates,
    small=_small,
    quantities=[
        Quantity("strings in A", partial(_long, "a"), dear=True),
        Quantity("strings in B", partial(_long, "b"), dear=True),
        Quantity("intervals", partial(_long, "intervals"), dear=True),
    ],
    random=_random,
)
