"""The cores and conditions of Algorithms 13 to 17 against the printed lines, for arbitrary f."""

from collections.abc import Iterator, Sequence
from functools import partial

from dlaudit.claims.declare import ALL_FUNCTIONS
from dlaudit.claims.section4.stages import CONDITIONS, CORES, each_type
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.opaque import texts
from dlaudit.harness.sketches import block_sets
from dlaudit.printed import monotone as printed
from dltest.bits import Bits, Oracle, unit
from dltest.monotone.atlas import Atlas, Located

BOTH_WAYS = ["rejects", "accepts"]


class Placed(Atlas):
    """An atlas with each variable's block given. A string's first variable decides it."""

    def __init__(self, f: Oracle, blocks: Sequence[int], big: frozenset[int]) -> None:
        self._blocks, self._given, self._parity, self._big = blocks, f, f(0), big
        super().__init__(self._consistent, (), big, cap=0)

    def _consistent(self, x: Bits) -> int:
        """Duels are free. Any other value follows from the block, as Lemma 4.10 promises."""
        return self._given(x) if x.bit_count() == 2 else self.locate(x).value

    def block(self, x: Bits) -> int:
        return self.locate(x).block if x else max(self._blocks)

    def locate(self, x: Bits) -> Located:
        variable = (x & -x).bit_length() - 1
        block = self._blocks[variable]
        return Located(x, (block + self._parity) % 2, block, variable)

    def compare(self, stage: str, ps: list[Bits], qs: list[Bits]) -> None:
        """Require the shipped core to agree with the printed line."""
        p, q = ([self.locate(x) for x in samples if x] for samples in (ps, qs))
        due = printed.rejects(stage, self.f, self._big, p, q)
        found = CORES[stage](self, iter(ps), iter(qs))
        count()
        if bool(found) != due:
            detail = {
                "blocks": self._blocks,
                "L": sorted(self._big),
                "P": texts(*ps),
                "Q": texts(*qs),
            }
            require(False, "the core and the printed line differ", printed_rejects=due, **detail)
        require(set(found or ()) <= {*p, *q}, "the core blames a sample that was not drawn")
        reach("rejects" if found else "accepts")


def placements(variables: int, blocks: int) -> Iterator[Json]:
    return ({"variables": variables, "blocks": blocks, "first": b} for b in range(blocks))


def any_placement(variables: int, blocks: int, first: int) -> list[int]:
    return [first, *(choose(range(blocks)) for _ in range(variables - 1))]


_as_printed = partial(
    each_type,
    ALL_FUNCTIONS,
    cases=placements,
    legal={"variables": (2, 20), "blocks": (1, 20)},
    part="proof",
    subject="fidelity",
    reaches=BOTH_WAYS,
)
SCOPE = "every function; {variables} deciding variables in blocks below {blocks}, every L"


@_as_printed(
    scope=SCOPE + "; one sample with any of them, in P or in Q, and repeats and the zero string",
    bounds={"variables": (3, 4), "blocks": (4, 5)},
)
def pairs_are_found(f: Oracle, variables: int, blocks: int, first: int, stage: str) -> None:
    """The core rejects exactly when some pair of samples meets the printed condition."""
    placed = any_placement(variables, blocks, first)
    units, padding = [unit(i) for i in range(variables)], unit(variables) | unit(variables + 1)
    for big in block_sets(blocks - 2):
        atlas = Placed(f, placed, big)
        for others in range(2 ** (variables - 1)):
            wide = 1 | others << 1 | padding
            atlas.compare(stage, [0, units[-1], wide, wide], [*units, 0])
            atlas.compare(stage, units, [wide, units[1]])


@_as_printed(scope=SCOPE, bounds={"variables": (4, 5), "blocks": (4, 5)})
def tuples_are_found(f: Oracle, variables: int, blocks: int, first: int, stage: str) -> None:
    """The core rejects exactly when some tuple of samples meets the printed condition."""
    placed = any_placement(variables, blocks, first)
    for big in block_sets(blocks - 2):
        Placed(f, placed, big).compare(stage, [0, *map(unit, range(variables)), 1], [])


@each_type(
    ALL_FUNCTIONS,
    scope="every function; one tuple of samples in blocks below {blocks}, every L",
    bounds={"blocks": (4, 6)},
    legal={"blocks": (1, 20)},
    cases=lambda blocks: ({"blocks": blocks, "first": b} for b in range(blocks)),
    part="proof",
    subject="fidelity",
    reaches=BOTH_WAYS,
)
def the_condition_is_the_printed_line(f: Oracle, blocks: int, first: int, stage: str) -> None:
    """The shipped condition, which the proof for every n is about, is the printed reject line."""
    condition, arity = CONDITIONS[stage]
    placed = any_placement(arity, blocks, first)
    # Two spare variables keep the first string apart from the duels.
    strings = [choose([0b01, 0b11]) | 0b11 << arity, *map(unit, range(1, arity))]
    for big in block_sets(blocks - 2):
        atlas = Placed(f, placed, big)
        samples = list(map(atlas.locate, strings))
        due = printed.reject_line(stage, atlas.f, big)(*samples)
        count()
        same = condition(atlas, *samples) == due
        require(same, "the condition and the printed line differ", blocks=placed, L=sorted(big))
        reach("rejects" if due else "accepts")
