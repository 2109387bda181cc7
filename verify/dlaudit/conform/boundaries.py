"""Fixed cases at the sizes where packed words run out, and at sizes that expose a linear scan.

Each has one decisive variable, which is in turn the first, a middle one and the last.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from dlaudit.conform.cases import Case
from dltest.bits import unit
from dltest.lists import DecisionList, Rule

WORD_SIZES = (31, 32, 33, 63, 64, 65, 127, 128, 129)
Shape: TypeAlias = Iterator[tuple[DecisionList, tuple[Any, ...]]]


def boundary_cases(procedure: str) -> Iterator[Case]:
    """The cases for a procedure, smallest first. The TestType cores have none."""
    for n in (*WORD_SIZES, 257, SHAPES[procedure][1]) if procedure in SHAPES else ():
        for decisive in 0, n // 2, n - 1:
            yield from cases_at(procedure, n, decisive)


def cases_at(procedure: str, n: int, decisive: int) -> Iterator[Case]:
    """The cases of one size with one decisive variable."""
    order = [(decisive + step) % n for step in range(n)]
    return (Case(procedure, arguments, f) for f, arguments in SHAPES[procedure][0](order))


def _monotone(order: list[int], outputs: Iterable[int]) -> DecisionList:
    """Rules for as many of the first variables of `order` as there are outputs, else 0."""
    rules = (Rule(i, 1, output) for i, output in zip(order, outputs, strict=False))
    return DecisionList(len(order), tuple(rules), 0)


def _alternating(order: list[int]) -> DecisionList:
    return _monotone(order, (place % 2 for place in range(len(order))))


def _find_rep(order: list[int]) -> Shape:
    yield _monotone(order, [1]), ([unit(i) for i in range(len(order))], [])


def _build_sketch(order: list[int]) -> Shape:
    n = len(order)
    yield _monotone(order, [1, 0, 1]), ([unit(i) for i in sorted(order[:4])],)
    if order[0] == 0:  # Sorting everything is dear, so it is done once for each size.
        scrambled = sorted(order, key=lambda i: i * 0.6180339887 % 1)
        yield _alternating(scrambled), ([unit(i) for i in range(n)],)


def _find_block(order: list[int]) -> Shape:
    variables = sorted(order)
    yield _alternating(variables), ([unit(i) for i in variables], unit(order[0]))


def _max_index(order: list[int]) -> Shape:
    n, x = len(order), unit(len(order)) - 1
    for big in set(), {1}:
        yield _monotone(order, [1, 1]), ([unit(order[1]), unit(order[2])], big, x, 2)
        # Block 1 is crowded, and all its variables but the first lose to the second of x.
        crowded = _monotone(order, [1, 0, *[1] * (n - 3)])
        if big or n <= 65:
            yield crowded, ([unit(order[2]), unit(order[-1])], big, x, n - 2)
    for f, (sketch, e) in _find_block(order):
        yield f, (sketch, {order[0] + 1}, e, 1)


def _index_search(order: list[int]) -> Shape:
    n, ones = len(order), unit(len(order)) - 1
    yield _monotone(order, [1]), (ones, 0)
    # The two variables opposite the decisive one flip f(r) together, and neither does alone.
    rules = Rule(order[0], 1, 1), Rule(order[n // 2], 0, 0), Rule(order[n // 2 - 1], 1, 1)
    yield DecisionList(n, rules, 0), (0, ones)


SHAPES: dict[str, tuple[Callable[[list[int]], Shape], int]] = {
    "find_rep": (_find_rep, 1025),
    "build_sketch": (_build_sketch, 640),
    "find_block": (_find_block, 1025),
    "max_index": (_max_index, 1025),
    "index_search": (_index_search, 2049),
}
