"""Far functions whose cycles are of one type of Definition 4.14, for a sketch that comes with them.

Five marker variables, at levels 1 to 5, form the sketch. The other variables form groups and have
levels too. f(x) is the parity of the least level in x, which would be a monotone list, except that
the strings of D have levels of their own. Those of a group fit no list until one is dropped.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from numpy.random import Generator

from dltest.bits import Bits, key, union, unit
from dltest.instances.base import Builder, Instance, below, shuffled

MARKERS, BOTTOM = 5, 6
MIN_N = MARKERS + 1 + 4


@dataclass(frozen=True)
class Sketched(Instance):
    """An instance with the sketch and the big blocks under which its cycles have their type."""

    sketch: tuple[Bits, ...] = ()
    big_blocks: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Group:
    """The levels of a group's variables, and each of its strings as (level, positions)."""

    levels: tuple[int, ...]
    strings: tuple[tuple[int, tuple[int, ...]], ...]
    padded: bool = False  # Every string also holds one shared variable, so it is not a duel.
    big_blocks: frozenset[int] = frozenset()


def ring(*levels: int, padded: bool = False, big: tuple[int, ...] = ()) -> Group:
    """Four variables, each of which prevails over the next in the string that holds both."""
    strings = tuple((levels[u], (u, v)) for u, v in pairwise((0, 1, 2, 3, 0)))
    return Group(levels, strings, padded, frozenset(big))


GROUPS = {
    "nil": Group((2, 2), ((2, (0,)), (2, (1,)), (3, (0, 1)))),
    "type-1": ring(1, 2, 3, 4),
    "type-2": ring(2, 3, 2, 3, big=(2, 3)),
    "type-3": ring(2, 3, 2, 3, padded=True),
    "type-4": ring(3, 2, 1, 2),
    "type-5": ring(2, 3, 2, 3),
}


def repeated(group: Group) -> Builder:
    """As many copies of a group as fit, sharing a mass of eps for each string of the group."""

    def build(n: int, eps: Fraction, rng: Generator) -> Sketched:
        pad, *units = map(unit, shuffled(rng, n))
        sketch, size = tuple(units[:MARKERS]), len(group.levels)
        masks = {level: sketch[level - 1] for level in range(1, BOTTOM)}
        strings: list[Bits] = []
        special: dict[bytes, int] = {}
        for start in range(MARKERS, len(units) - size + 1, size):
            for position, level in enumerate(group.levels):
                masks[level] |= units[start + position]
            for level, positions in group.strings:
                strings.append(union(units[start + p] for p in positions) | pad * group.padded)
                special[key(strings[-1])] = level
        markers, mass = union(sketch), float(eps * len(group.strings))

        def least(x: Bits) -> int:
            return next((level for level, mask in masks.items() if x & mask), BOTTOM)

        def f(x: Bits) -> int:
            rest = x & ~markers
            return min(least(x & markers), special.get(key(rest)) or least(rest)) % 2

        def sample(rng: Generator) -> Bits:
            return strings[below(rng, len(strings))] if rng.random() < mass else 0

        return Sketched(n, f, sample, eps, sketch, group.big_blocks)

    return build
