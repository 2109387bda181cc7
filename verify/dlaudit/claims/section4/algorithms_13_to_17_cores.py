"""The cores and conditions of Algorithms 13 to 17 against their reject lines, for arbitrary f."""

from collections.abc import Iterator
from functools import partial

from dlaudit.claims.declare import ALL_FUNCTIONS
from dlaudit.claims.section4.each_type import LEMMAS, of_its_type
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.harness.sketches import block_sets
from dlaudit.harness.stages import CONDITIONS, TYPES, Placed
from dltest.bits import Oracle, unit

BOTH_WAYS = ["rejects", "accepts"]
SCOPE = "every function; {variables} deciding variables in blocks below {blocks}, every $L$"


def placements(variables: int, blocks: int) -> Iterator[Json]:
    return ({"variables": variables, "blocks": blocks, "first": b} for b in range(blocks))


def any_placement(variables: int, blocks: int, first: int) -> list[int]:
    return [first, *(choose(range(blocks)) for _ in range(variables - 1))]


def pairs_are_found(f: Oracle, variables: int, blocks: int, first: int, stage: str) -> None:
    """The core rejects exactly when some pair of samples meets the printed condition."""
    atlas = Placed(f, any_placement(variables, blocks, first))
    units, padding = [unit(i) for i in range(variables)], unit(variables) | unit(variables + 1)
    for others in range(2 ** (variables - 1)):
        wide = 1 | others << 1 | padding
        atlas.judge(stage, block_sets(blocks - 2), [0, units[-1], wide, wide], [*units, 0])
        atlas.judge(stage, block_sets(blocks - 2), units, [wide, units[1]])


def tuples_are_found(f: Oracle, variables: int, blocks: int, first: int, stage: str) -> None:
    """The core rejects exactly when some tuple of samples meets the printed condition."""
    atlas = Placed(f, any_placement(variables, blocks, first))
    atlas.judge(stage, block_sets(blocks - 2), [0, *map(unit, range(variables)), 1], [])


def the_condition_is_the_printed_line(f: Oracle, blocks: int, first: int, stage: str) -> None:
    """The shipped condition, which the proof for every $n$ is about, is the printed reject line."""
    condition, line, arity = CONDITIONS[stage], TYPES[stage].reject_line, len(TYPES[stage].sources)
    atlas = Placed(f, placed := any_placement(arity, blocks, first))
    # Two spare variables keep the first string apart from the duels.
    strings = [choose([0b01, 0b11]) | 0b11 << arity, *map(unit, range(1, arity))]
    samples = list(map(atlas.locate, strings))
    for big in block_sets(blocks - 2):
        atlas.big_blocks = big
        due = line(atlas.f, big, *samples)
        same = condition(atlas, *samples) == due
        reach("rejects" if due else "accepts")
        if not same:
            break
    count(len(block_sets(blocks - 2)))
    require(same, "the condition and the printed line differ", blocks=placed, L=sorted(big))


_as_printed = partial(
    of_its_type, engine=ALL_FUNCTIONS, part="proof", subject="fidelity", reaches=BOTH_WAYS
)
_core = partial(_as_printed, cases=placements, legal={"variables": (2, 20), "blocks": (1, 20)})

for _stage, _lemma in LEMMAS.items():
    if len(TYPES[_stage].sources) == 2:
        _core(
            f"{_lemma}/core-as-printed",
            scope=f"{SCOPE}; one sample with any of them, in $P$ or in $Q$, and repeats and the "
            "zero string",
            bounds={"variables": (3, 4), "blocks": (4, 5)},
        )(pairs_are_found)
    else:
        _core(
            f"{_lemma}/core-as-printed", scope=SCOPE, bounds={"variables": (4, 5), "blocks": (4, 4)}
        )(tuples_are_found)
    _as_printed(
        f"{_lemma}/condition-as-printed",
        scope="every function; one tuple of samples in blocks below {blocks}, every $L$",
        bounds={"blocks": (4, 5)},
        legal={"blocks": (1, 20)},
        cases=lambda blocks: ({"blocks": blocks, "first": b} for b in range(blocks)),
    )(the_condition_is_the_printed_line)
