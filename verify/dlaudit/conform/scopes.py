"""The small inputs on which the path explorer covers every function of a class.

Foreign code may look inside a string, so these are real strings: all of them on a few variables,
overlaps and the zero string included, and longer rows of strings with a variable each.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

from dlaudit.engines.deciders import Functions
from dltest.bits import Bits, unit
from dltest.monotone.atlas import Located

MONOTONE, LISTS, ALL = Functions.MONOTONE_LISTS, Functions.DECISION_LISTS, Functions.ALL


class Input(NamedTuple):
    """Arguments on n variables, to be tried with every function of the class `over`."""

    over: Functions
    n: int
    arguments: tuple[Any, ...]


def _units(start: int, stop: int) -> list[Bits]:
    return [unit(i) for i in range(start, stop)]


def _find_rep() -> Iterator[Input]:
    for size, others in product(range(1, 9), range(3)):
        for over in MONOTONE, ALL:
            yield Input(over, size + others, (_units(0, size), _units(size, size + others)))
    for size, y in product((1, 2, 3), range(8)):
        for xs in (permutations if size < 3 else combinations)(range(8), size):
            yield Input(MONOTONE, 3, (list(xs), [y] if y else []))


def _build_sketch() -> Iterator[Input]:
    for size in 2, 3, 4:
        yield from (Input(over, size, (_units(0, size),)) for over in (MONOTONE, ALL))
        for strings in combinations(range(1, 8), size):
            yield Input(MONOTONE, 3, (list(strings),))
            yield from [Input(ALL, 3, (list(strings),))] * (size < 4)


def _find_block() -> Iterator[Input]:
    for k in range(2, 9):
        for x in 0, *_units(0, k + 1):
            yield from (Input(over, k + 1, (_units(0, k), x)) for over in (MONOTONE, ALL))
    for k, x in product((2, 3), range(8)):
        yield from (Input(MONOTONE, 3, (list(s), x)) for s in permutations(range(1, 8), k))


def _max_index() -> Iterator[Input]:
    # Each block is big in one of these and small in the other, unlike its neighbours.
    bigs = {0, 2}, {1, 3}
    for (k, weight), big in product([(2, 1), (2, 2), (3, 1), (2, 3), (3, 2), (2, 4)], bigs):
        sketch, x = _units(0, k), unit(weight) - 1 << k
        for cap in range(1 if weight < 4 else weight, weight + 1):
            yield Input(MONOTONE, k + weight, (sketch, big, x, cap))
        if weight < 3:
            yield Input(ALL, k + weight, (sketch, big, x, 2))
    for first, second, x, big in product((0b001, 0b011, 0b111), range(1, 8), range(1, 8), bigs):
        yield Input(MONOTONE, 3, ([first, second], big, x, 3))


def _index_search() -> Iterator[Input]:
    for n in 1, 2, 3:
        for r, y in permutations(range(unit(n)), 2):
            yield from (Input(over, n, (r, y)) for over in (LISTS, ALL))
    yield from (Input(LISTS, 4, (r, r ^ 0b1111)) for r in (0, 0b0110))
    yield from (Input(ALL, n, (0, unit(n) - 1)) for n in range(4, 9))


def _sample(variable: int, block: int, extra: Bits = 0) -> Located:
    return Located(unit(variable) | extra, block % 2, block, variable)


def _pairs() -> Iterator[Input]:
    """One sample in P and one in Q. Variable 2 keeps a sample apart from the duel of the two."""
    bigs = [set(c) for size in range(3) for c in combinations(range(5), size)]
    for big, first, second in product(bigs, range(4), range(4)):
        for in_p, in_q in (0, 0), (0b010, 0), (0b110, 0), (0, 0b101):
            yield Input(ALL, 3, (big, [_sample(0, first, in_p)], [_sample(1, second, in_q)]))


def _rows(size: int, blocks: range) -> Iterator[Input]:
    """`size` samples, with every choice of blocks and at most one big block."""
    for big in [set(), *({block} for block in range(blocks.stop + 2))]:
        for chosen in product(blocks, repeat=size):
            yield Input(ALL, size, (big, [_sample(i, block) for i, block in enumerate(chosen)]))


SCOPES: dict[str, Callable[[], Iterator[Input]]] = {
    "find_rep": _find_rep,
    "build_sketch": _build_sketch,
    "find_block": _find_block,
    "max_index": _max_index,
    "index_search": _index_search,
    "type1_core": _pairs,
    "type2_core": _pairs,
    "type3_core": _pairs,
    "type4_core": lambda: _rows(3, range(4)),
    "type5_core": lambda: _rows(4, range(3)),
}
