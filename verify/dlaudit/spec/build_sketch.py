"""Algorithm 8, Sketch, and what Lemma 4.4 promises of it. None is the paper's nil."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from dlaudit.engines.assertions import require
from dlaudit.engines.opaque import reveal, texts
from dlaudit.spec.contract import ANY_FUNCTION, MONOTONE, ON_MONOTONE_LISTS, Contract
from dlaudit.spec.find_rep import find_rep_queries
from dlaudit.spec.lists import is_block, is_sketch
from dltest.bits import Bits, Oracle, support

Sketch: TypeAlias = Sequence[Bits] | None
FOR_LEMMA_4_8 = "what Lemma 4.8 needs"


def has_both_values(f: Oracle, strings: Sequence[Bits]) -> bool:
    """Some string has the value 0, and some the value 1."""
    return any(f(x) == 0 for x in strings) and any(f(x) == 1 for x in strings)


def hypotheses(f: Oracle, strings: Sequence[Bits]) -> bool:
    """T holds only nonzero strings. The paper also asks for both values: one clause needs that."""
    return all(reveal(x) > 0 for x in strings)


def sketch_queries(size: int) -> int:
    """For each of `size` strings: its value, a share of the last check, and one round."""
    return 4 * size + size * (1 + find_rep_queries(size))


def queries(f: Oracle, strings: Sequence[Bits]) -> int:
    return sketch_queries(len(strings))


BUILD_SKETCH = Contract(hypotheses, queries)


@BUILD_SKETCH.clause(ANY_FUNCTION)
def it_is_nil_or_consistent(f: Oracle, strings: Sequence[Bits], sketch: Sketch) -> None:
    require(sketch is None or is_sketch(f, sketch), "the sketch is not consistent with f")


@BUILD_SKETCH.clause(ON_MONOTONE_LISTS, MONOTONE)
def it_is_not_nil(f: Oracle, strings: Sequence[Bits], sketch: Sketch) -> None:
    if sketch is None:
        require(not has_both_values(f, strings), "Sketch returned nil on a monotone list")


# Lemma 4.4 does not state the rest, but the proof of Lemma 4.8 uses it.


@BUILD_SKETCH.clause(FOR_LEMMA_4_8)
def it_is_made_of_the_strings(f: Oracle, strings: Sequence[Bits], sketch: Sketch) -> None:
    if sketch is None:
        return
    require(len(sketch) <= len(strings), "the sketch has more members than T has strings")
    covered = [0] * len(sketch)
    for x, homes in _homes(strings, sketch):
        _require_of(x, homes, "a string of T is in no member of the sketch")
        for i in homes:
            covered[i] |= x
    for member, whole in zip(map(reveal, sketch), covered, strict=True):
        is_union = whole == member
        _require_of(member, is_union, "a member of the sketch is not a union of strings of T")


@BUILD_SKETCH.clause(FOR_LEMMA_4_8, MONOTONE)
def no_string_is_placed_too_low(f: Oracle, strings: Sequence[Bits], sketch: Sketch) -> None:
    for x, homes in _homes(strings, sketch) if sketch else ():
        placed = any(is_block(f, sketch or (), x, i + 1) for i in homes)
        _require_of(x, placed, "a string of T is not in the member of its own block")


LEMMA_4_4 = BUILD_SKETCH.only(ANY_FUNCTION, ON_MONOTONE_LISTS)
OWED_TO = {FOR_LEMMA_4_8: "4.8"}
"""The result that a failure of a clause is charged to, where that is not the algorithm's own."""


def _homes(strings: Sequence[Bits], sketch: Sequence[Bits]) -> list[tuple[Bits, list[int]]]:
    """Each string, with the places of the members that hold all of it."""
    members, holding = [*map(reveal, sketch)], defaultdict[int, list[int]](list)
    for i, member in enumerate(members):
        for variable in support(member):
            holding[variable].append(i)
    return [
        (x, [i for i in holding[x.bit_length() - 1] if x | members[i] == members[i]])
        for x in map(reveal, strings)
    ]


def _require_of(string: Bits, condition: object, message: str) -> None:
    require(bool(condition), message, string=None if condition else texts(string)[0])
