"""The hypotheses that Section 4's lemmas share, as ranges for the path explorer."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from dlaudit.engines.assertions import assume
from dlaudit.engines.opaque import opaque
from dlaudit.spec.lists import is_sketch, prevails
from dltest.bits import Bits, Oracle, unit


def any_sketch(f: Oracle, k: int, *, after: int = 0) -> list[Bits]:
    """Every consistent sketch of k members, as opaque strings on the variables from `after` on."""
    sketch = opaque(range(after, after + k))
    assume(is_sketch(f, sketch))
    return sketch


def unit_sketch(f: Oracle, k: int) -> list[Bits]:
    """The first k variables as plain strings, with the hypothesis that they are a sketch for f."""
    sketch = [unit(i) for i in range(k)]
    assume(is_sketch(f, sketch))
    return sketch


def chains(f: Oracle, strings: Sequence[Bits]) -> Iterator[list[Bits]]:
    """Every consistent sketch that can be made of the strings, if f is a monotone list."""
    level = [[s] for s in strings]
    while level := [[*c, s] for c in level for s in strings if prevails(f, c[-1], s)]:
        yield from level


@cache
def block_sets(k: int) -> list[frozenset[int]]:
    """Every set of blocks of a sketch with k members."""
    return [frozenset(big) for size in range(k + 3) for big in combinations(range(k + 2), size)]
