"""Functions whose distance from monotone lists is split among the stages of Algorithm 12.

Each stage then sees only a part of it, and no stage reads a cycle that passes through N(L). As in
`past_sketch`, f is the parity of a string's level, and anchors make Sketch file the cycles
unexamined. Here the markers have the levels 1 to some even k, then k + 2 and k + 4. One anchor has
level k + 3, or k + 2 beside a variable of a cycle. In most runs the sketch is

    1, ..., k, all the other 1-strings, k + 2 with the other 0-strings, the last anchor, k + 4.

A string of a cycle is then in the block of its level. Block 0 has the unused variables, so it is
big. L grows over block 1, whose marker is heavy, and N(L) is block 2. TestType-3 to 5 read no big
block, so their cycles lie along a ladder of small ones, a few to each rung.
"""

from bisect import bisect
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import accumulate, combinations, count
from math import lcm, log2
from operator import or_
from typing import NamedTuple

from numpy.random import Generator

from dltest.bits import Bits, key, union, unit
from dltest.errors import InputError
from dltest.instances import past_sketch
from dltest.instances.base import Builder, Instance, below, shuffled
from dltest.instances.cycle_types import Group
from dltest.instances.members import weighted

MIN_N = 48
_FIRST_RUNG, _MARKER_DRAWS = 6, 6


class Part(NamedTuple):
    """The share of the distance that one kind of cycle has, and how thinly it is spread.

    `spread` is the share of the spare variables that its copies take. With 0 there is one copy.
    """

    share: Fraction
    spread: float = 0


class Cycle(NamedTuple):
    """A group whose first `cost` variables belong to one copy. The copies share the rest."""

    group: Group
    cost: int
    on_ladder: bool = False

    @property
    def levels(self) -> set[int]:
        """The levels of its variables and of its strings."""
        return {*self.group.levels, *(level for level, _ in self.group.strings)}

    @property
    def first_cost(self) -> int:
        """What the first copy takes, with the shared variables and the markers of its rung."""
        return len(self.group.levels) + len(self.levels) * self.on_ladder


def _and(high: int, low: int, rest: int, *, padded: bool = False) -> Group:
    """Two strings of one value, whose union has the other."""
    return Group((high, low, rest), ((low, (0, 1)), (high, (0, 1, 2)), (rest, (1, 2))), padded)


CYCLES = {
    "type-1": Cycle(_and(0, 5, 5), 1),
    "type-2": Cycle(_and(0, 1, 1), 1),
    "neighbours": Cycle(_and(1, 2, 4), 1),
    "type-3": Cycle(_and(0, 1, 1, padded=True), 1, on_ladder=True),
    "type-4": Cycle(past_sketch.GROUPS["type-4"], 3, on_ladder=True),
    "type-5": Cycle(past_sketch.GROUPS["type-5"], 4, on_ladder=True),
    "nil": Cycle(past_sketch.GROUPS["nil"], 4, on_ladder=True),
}

HIDDEN = {
    "type-1": Part(Fraction(59, 100), spread=1),
    "type-2": Part(Fraction(30, 100)),
    "neighbours": Part(Fraction(11, 100)),
}


class _Layout:
    """The variables given out so far, and the levels of those and of the strings made of them."""

    def __init__(self, units: list[Bits]) -> None:
        self.units, self.pad, self.top = units, units.pop(), _FIRST_RUNG - 1
        self.masks: dict[tuple[int, int, int], Bits] = {}  # By priority, which ends in the level.
        self.special: dict[bytes, int] = {}

    def take(self, many: int) -> list[Bits]:
        return [self.units.pop() for _ in range(many)]

    def add(self, name: str, variables: int, room: int) -> list[Bits]:
        """The strings of as many copies as `variables` pay for, with `room` in a rung's block."""
        cycle, strings = CYCLES[name], []
        group, own = cycle.group, cycle.group.levels[: cycle.cost]
        width = max(1, room // max(map(own.count, own))) if cycle.on_ladder else variables
        for number in count():
            variables -= cycle.cost if number % width else cycle.first_cost
            if variables < 0:
                break
            if number % width == 0:
                shift = self.top + 1 - min(cycle.levels) if cycle.on_ladder else 0
                self.top = max(self.top, max(cycle.levels) + shift)
                shared = self.take(len(group.levels) - cycle.cost)
            copy = self.take(cycle.cost) + shared
            # In a rung of type 5 an earlier copy prevails, or two copies would make a new cycle.
            rank = number if name == "type-5" else 0
            for level, variable in zip(group.levels, copy, strict=True):
                priority = shift, rank, level + shift
                self.masks[priority] = self.masks.get(priority, 0) | variable
            for level, positions in group.strings:
                strings.append(union(copy[p] for p in positions) | self.pad * group.padded)
                self.special[key(strings[-1])] = level + shift
        return strings


def mixed(parts: Mapping[str, Part]) -> Builder:
    """The `CYCLES` of each name, whose copies share that part of eps for each of their strings.

    No monotone list fits a copy, and one fits all but a string of each, so the distance is
    exactly eps. The markers are light, but for the first. The anchors have the rest of the mass.
    """
    shares, spreads = [p.share for p in parts.values()], [p.spread for p in parts.values()]
    if not parts.keys() <= CYCLES.keys():
        raise InputError(f"a mixture's parts are among {', '.join(CYCLES)}")
    if sum(shares) != 1 or min(shares + spreads) < 0 or sum(spreads) > 1 + 1e-9:
        raise InputError("a mixture's shares must add up to 1, and its spreads to at most 1")

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        layout = _Layout(list(map(unit, shuffled(rng, n))))
        many = min(n.bit_length() + 4, 16)  # The anchors must outlast the strings of the cycles.
        spare = n - many - _FIRST_RUNG - 4 - sum(CYCLES[name].first_cost for name in parts)
        if spare < 0:
            raise InputError(f"this mixture does not fit in {n} variables")
        if eps > past_sketch.MAX_EPS:
            raise InputError(f"a mixture needs eps at most {past_sketch.MAX_EPS}")
        anchoring, kinds = layout.take(many), []
        # A third of the variables that make a block big under `PRACTICAL`.
        room = int(max(0.2 * log2(n), 2) / eps * n ** (1 / 6) / 1.5 / 3)
        for name, (share, spread) in parts.items():
            strings = layout.add(name, CYCLES[name].first_cost + int(spread * spare), room)
            kinds.append((strings, eps * share * len(CYCLES[name].group.strings)))
        k = layout.top // 2 * 2 + 2
        markers = layout.take(k + 2)
        layout.masks[0, 0, 0] = layout.masks.get((0, 0, 0), 0) | union(layout.units)
        left = 1 - sum(mass for _, mass in kinds) - eps / 2
        light = min(eps * _MARKER_DRAWS * (k + 1) / max(80, int(1.5 * n ** (11 / 12))), left / 2)
        anchors = list(map(union, combinations(anchoring, many // 2)))
        kinds += [(markers[:1], eps / 2), (markers[1:], light), (anchors, left - light)]
        scale = lcm(*(mass.denominator for _, mass in kinds))
        pick = weighted([int(mass * scale) for _, mass in kinds])

        def sample(rng: Generator) -> Bits:
            strings, _ = kinds[pick(rng)]
            return strings[below(rng, len(strings))]

        return Instance(n, _function(layout, markers, union(anchoring)), sample, eps)

    return build


def _function(layout: _Layout, markers: list[Bits], anchoring: Bits) -> Callable[[Bits], int]:
    k, gate, gates = len(markers) - 2, markers[-2], union(markers[-2:])
    marked = _first(markers, [*range(1, k + 1), k + 2, k + 4, k + 5])
    order, special = sorted(layout.masks), layout.special
    natural = _first([layout.masks[p] for p in order], [*(p[-1] for p in order), k + 5])
    cycling, half = union(layout.masks.values()) | layout.pad, anchoring.bit_count() // 2

    def f(x: Bits) -> int:
        held, level, rest = (x & anchoring).bit_count(), marked(x), x & cycling
        if held > half or (not held and x & gates == gates):
            return min(level, k + 1) % 2
        if held:
            return min(level, k + 2 if rest else k + 3) % 2
        if rest and not x & gate:
            level = min(level, special[name] if (name := key(rest)) in special else natural(rest))
        return level % 2

    return f


def _first(masks: list[Bits], levels: list[int]) -> Callable[[Bits], int]:
    """The level of the first mask that a string meets, or the last level if it meets none."""
    prefixes = list(accumulate(masks, or_))
    return lambda x: levels[bisect(prefixes, False, key=lambda mask: x & mask != 0)]
