"""Cases whose answer turns on the last element, at the sizes where words and arrays run out."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from random import Random
from typing import NamedTuple

from numpy.random import default_rng

from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.procedure import PAST_16_BITS, Procedure, Quantity
from dlaudit.conform.cases.values import NUMBER
from dlaudit.harness.large import around_powers
from dltest.bits import Bits, support, union, unit

SIZES = list(around_powers(1025))
N, WIDE_SIZES = "n", (4096, 2**16, 2**16 + 64)
WIDENED = 10
"""How many small cases are moved to the end of each n."""


class Edge(NamedTuple):
    """A case that has `size` of some quantity."""

    quantity: str
    size: int
    case: Case


def edge_cases(procedure: Procedure) -> Iterator[Edge]:
    """The smallest first. They are the same for every seed."""
    narrow = [case for q in procedure.quantities for case in _at(procedure, q, SIZES[0])]
    narrow = narrow[:: -(-len(narrow) // WIDENED)]
    beyond = {size for quantity in procedure.quantities for size in quantity.beyond}
    widths = {*SIZES, *WIDE_SIZES, *[PAST_16_BITS] * procedure.order}
    for size in sorted(widths | beyond):
        for quantity in procedure.quantities:
            is_skipped = quantity.dear and size > 257 and (size - 1).bit_count() > 1
            if size in quantity.beyond or (size in SIZES and not is_skipped):
                yield from (Edge(quantity.name, size, c) for c in _at(procedure, quantity, size))
        for number, case in enumerate(narrow if size in widths else ()):
            if case.n <= size:
                yield Edge(N, size, _widened(case, size, case.n // 2 if number % 3 == 2 else 0))
    yield from _huge_numbers(procedure, narrow)
    yield from _spread_out(procedure, narrow)


def _huge_numbers(procedure: Procedure, narrow: list[Case]) -> Iterator[Edge]:
    """A cap or a threshold that a narrow integer would turn into 0."""
    for place, (name, kind) in enumerate(procedure.parameters.items()):
        for value, case in product((2**16, 2**30) if kind is NUMBER else (), narrow):
            arguments = (*case.arguments[:place], value, *case.arguments[place + 1 :])
            yield Edge(name, value, replace(case, arguments=arguments))


def _spread_out(procedure: Procedure, narrow: list[Case]) -> Iterator[Edge]:
    """Variables that agree in their low bits, and so collide in a table or a packed key."""
    seeds = range(400 if procedure.order else 80)
    drawn = [Case(procedure, *procedure.random(Random(s), 4 + s % 8, 3 + s % 9)) for s in seeds]
    for stride, parts, cases in (
        (2**8, 2**8, drawn),
        (2**16, 4, drawn) if procedure.order else (2**16, 2, narrow[::3]),
    ):
        for case in cases:
            row = -(-case.n // parts)
            places = [i // row * stride + i % row for i in range(case.n)]
            wide = case.moved(places[-1] + 1, partial(_renamed, places))
            assert wide
            yield Edge("gap between variables", stride, wide)


def _renamed(places: list[int], x: Bits) -> Bits:
    return union(unit(places[i]) for i in support(x))


def _at(procedure: Procedure, quantity: Quantity, size: int) -> Iterator[Case]:
    return (Case(procedure, *shape) for shape in quantity.shapes(default_rng(size), size))


def _widened(case: Case, n: int, kept: int) -> Case:
    """All but the first `kept` variables move up, so that the last becomes the last of n."""
    wide = case.moved(n, lambda x: x & unit(kept) - 1 | x >> kept << kept + n - case.n)
    assert wide
    return wide
