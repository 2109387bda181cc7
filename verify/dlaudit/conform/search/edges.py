"""Cases whose answer turns on the last element, at the sizes where words and arrays run out."""

from collections.abc import Iterator
from typing import NamedTuple

from numpy.random import default_rng

from dlaudit.claims.shared.large import around_powers
from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.procedure import PAST_16_BITS, Procedure, Quantity
from dltest.bits import unit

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


def _at(procedure: Procedure, quantity: Quantity, size: int) -> Iterator[Case]:
    return (Case(procedure, *shape) for shape in quantity.shapes(default_rng(size), size))


def _widened(case: Case, n: int, kept: int) -> Case:
    """All but the first `kept` variables move up, so that the last becomes the last of n."""
    wide = case.moved(n, lambda x: x & unit(kept) - 1 | x >> kept << kept + n - case.n)
    assert wide
    return wide
