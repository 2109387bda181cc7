"""Algorithm 11, MaxIndex, and what Lemma 4.10 promises of it. None is the paper's nil.

The lemma speaks of the FindBlock that MaxIndex calls. That is ours, unless `place` gives another.
"""

from collections.abc import Callable, Sequence, Set
from typing import TypeAlias

from dlaudit.engines.assertions import require
from dlaudit.engines.source.formulas import support, unit
from dlaudit.spec.contract import ANY_FUNCTION, MONOTONE, ON_MONOTONE_LISTS, Contract
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.find_rep import find_rep_queries
from dlaudit.spec.lists import beats_all, has_room, is_sketch
from dltest.bits import Bits, Oracle
from dltest.monotone.blocks import find_block

Sketch: TypeAlias = Sequence[Bits]
FindBlock: TypeAlias = Callable[[Oracle, Sketch, Bits], int]


def has_a_cap(sketch: Sketch, big: Set[int], cap: int) -> bool:
    """U has room for a variable, unless every block is big and so U is never used."""
    return cap >= 1 or (cap == 0 and all(block in big for block in range(len(sketch) + 2)))


def hypotheses(f: Oracle, sketch: Sketch, big: Set[int], x: Bits, cap: int) -> bool:
    """The sketch is consistent with f; x is a nonzero string; the cap is 1 or more, or else 0 with
    every block in L. `big` is L, and `cap` bounds |U|."""
    return is_sketch(f, sketch) and x > 0 and has_a_cap(sketch, big, cap)


def max_index_queries(k: int, weight: int, cap: int, is_big: bool) -> int:
    """The most queries on a sketch of k members and a string with `weight` variables."""
    placing, searching, tried = find_block_queries(k), find_rep_queries(weight), min(cap, weight)
    in_small = tried * (1 + searching) + tried * (placing + 2)
    return 1 + placing + (searching + placing + 1 if is_big else in_small)


def queries(
    f: Oracle, sketch: Sketch, big: Set[int], x: Bits, cap: int, place: FindBlock = find_block
) -> int:
    return max_index_queries(len(sketch), x.bit_count(), cap, place(f, sketch, x) in big)


MAX_INDEX = Contract(hypotheses, queries)


@MAX_INDEX.clause(ANY_FUNCTION)
def it_is_nil_or_matches(
    f: Oracle,
    sketch: Sketch,
    big: Set[int],
    x: Bits,
    cap: int,
    i: int | None,
    place: FindBlock = find_block,
) -> None:
    if i is not None:
        require(i in support(x), "the variable returned is not in x", returned=i)
        require(f(unit(i)) == f(x), "the variable returned has another value than x", returned=i)
        same_block = place(f, sketch, unit(i)) == place(f, sketch, x)
        require(same_block, "the variable returned is in another block than x", returned=i)


@MAX_INDEX.clause(ON_MONOTONE_LISTS, MONOTONE)
def it_finds_the_deciding_variable(
    f: Oracle,
    sketch: Sketch,
    big: Set[int],
    x: Bits,
    cap: int,
    i: int | None,
    place: FindBlock = find_block,
) -> None:
    """Of a good L this asks only what the proof uses: that the block of x has room for it."""
    require(i is not None, "MaxIndex returned nil on a monotone list")
    block = place(f, sketch, x)
    if i is not None and block not in big:
        wins = beats_all(f, i, x) or not has_room(f, sketch, x, block, cap)
        require(wins, "the variable returned loses to another of x", returned=i)
