"""Far functions that get past Sketch, so that a later stage of Algorithm 12 decides the whole run.

At any n that can be run, Sketch's sample holds whole cycles, and Sketch fails if it has to sort
them. Here it files them unexamined. As in `cycle_types`, f is the parity of a string's level.

Six marker variables have the levels 1, 2, 3, 4, 6 and 8. An *anchor* is half of a set of further
variables. One anchor has level 7. A union of several has level 5, and so have markers 6 and 8
together if no anchor is with them. Once markers 1 to 4 are sorted, FindRep therefore turns away
from a lone anchor and takes the strings of the cycles first. In most runs the sketch is

    1, 2, 3, 4, all the other 1-strings, 6, the last anchor, 8 with all the other 0-strings.

A string of level 0, 1, 2 or 6 is then in the block of that number. No string is in block 5, so L
stops there when it grows from the unused variables.
"""

from fractions import Fraction
from itertools import combinations

from numpy.random import Generator

from dltest.bits import Bits, key, union, unit
from dltest.instances.base import Builder, Instance, below, shuffled
from dltest.instances.cycle_types import Group, ring
from dltest.instances.members import weighted

MARKERS, BOTTOM = (1, 2, 3, 4, 6, 8), 9
MIN_N, MAX_EPS = 16, Fraction(1, 5)
_FEW, _MANY = 5, 16  # The variables that anchors are made of.


def _xor(low: int, big: tuple[int, ...] = ()) -> Group:
    """Two variables of level 1 that cancel, and leave the string to the pad, at level `low`.

    Only one string of the four meets a rejection condition, which is as few as can be.
    """
    strings = (low, ()), (1, (0,)), (1, (1,)), (low, (0, 1))
    return Group((1, 1), strings, padded=True, big_blocks=frozenset(big))


GROUPS = {
    "nil": Group((2, 2, 2, 2), ring(1, 2, 1, 2).strings),
    "type-1": _xor(6),
    "type-2": _xor(2, big=(1,)),
    "type-3": ring(1, 2, 1, 2, padded=True),
    "type-4": ring(2, 1, 0, 1),
    "type-5": ring(1, 2, 1, 2),
}


def anchored(group: Group, *, spread: bool = False, most: int | None = None) -> Builder:
    """One copy of a group, or with `spread` all that fit or `most`. They share eps for each string.

    The rest of the mass is half on the markers, a quarter on the anchors and a quarter on zero. A
    list fits all that along with three strings of each copy, so the distance is exactly eps.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        pad, *units = map(unit, shuffled(rng, n))
        markers = {level: units.pop() for level in MARKERS}
        # The anchors must outlast the strings of the cycles, so many copies need many of them.
        parts = [units.pop() for _ in range(min(n.bit_length() + 3, _MANY) if spread else _FEW)]
        anchors = [union(half) for half in combinations(parts, len(parts) // 2)]
        size = len(group.levels)
        copies = [units[i : i + size] for i in range(0, len(units) - size + 1, size)]
        copies = copies[: most if spread else 1]
        strings, special = [], {}
        masks = dict.fromkeys(sorted({*group.levels, *(level for level, _ in group.strings)}), 0)
        for copy in copies:
            for level, variable in zip(group.levels, copy, strict=True):
                masks[level] |= variable
            for level, positions in group.strings:
                strings.append(union(copy[p] for p in positions) | pad * group.padded)
                special[key(strings[-1])] = level
        masks[max(masks)] |= pad
        if group.big_blocks:  # The unused variables make this block big, and L grows to the next.
            masks[min(group.big_blocks)] |= union(units[size * len(copies) :])
        anchoring, last_two = union(parts), markers[6] | markers[8]
        frame = anchoring | union(markers.values())

        def f(x: Bits) -> int:
            held, level = (x & anchoring).bit_count(), _least(markers, x)
            if held > len(parts) // 2 or (not held and x & last_two == last_two):
                return min(level, 5) % 2
            if not x & last_two:
                rest = x & ~frame
                level = min(level, special.get(key(rest), _least(masks, rest)))
            return min(level, 7 if held else BOTTOM) % 2

        left = float(1 - 4 * eps)
        kinds = strings, list(markers.values()), anchors, [0]
        pick = weighted([float(4 * eps), left / 2, left / 4, left / 4])

        def sample(rng: Generator) -> Bits:
            kind = kinds[pick(rng)]
            return kind[below(rng, len(kind))]

        return Instance(n, f, sample, eps)

    return build


def _least(masks: dict[int, Bits], x: Bits) -> int:
    """The first level whose mask meets x."""
    for level, mask in masks.items():
        if x & mask:
            return level
    return BOTTOM
