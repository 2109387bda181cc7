"""Theorem 4.1's running time: the stages do no work that the printed lines can do without."""

from dlaudit.claims.section4.stage_runs import rejects_samples
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large_samples import Haystack
from dlaudit.harness.stand_ins import Script, sizes_with, watching
from dlaudit.selfchecks import self_check
from dltest.bits import union
from dltest.monotone import conditions, cycles
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.tester import run_type2

_BLOCKS = range(9)


@self_check(
    "4.1/no-idle-tuples",
    scope="TestType-1, 2, 4 and 5; a sketch of 7; a violation or none, among near misses; three L",
    reaches=["rejects", "accepts"],
    covers=[cycles.find_type1, cycles.find_type2, cycles.find_type4, cycles.find_type5],
)
def only_a_violation_is_tried() -> None:
    """Grouping finds the violation. The condition is evaluated on no other tuple of samples."""
    number, big = choose([1, 2, 4, 5]), choose([(), (3,), _BLOCKS])
    stage, f = f"type-{number}", Haystack(generator("tuples"), 7, 0, hay=9, needles=6)
    hay = [f.hay(block) for block in _BLOCKS]
    samples = [*hay, *(union(hay[block:]) for block in _BLOCKS)]
    if big is not _BLOCKS:  # In a big block this near miss would be a nil.
        samples += f.needle("type-1", 6, gap=2)
    samples += f.needle(stage, 4) * choose([0, 1])
    with watching(getattr(conditions, f"is_type{number}")) as tried:
        found = rejects_samples(stage, Atlas(f, f.sketch, big, cap=9), samples)
    require([call.result for call in tried] == [True] * found, "other tuples are tried")
    reach("rejects" if found else "accepts")


@self_check(
    "4.1/located-once",
    scope="a sample in each of 9 blocks, drawn three times",
    covers=[Atlas.locate_all, Atlas.block],
)
def a_repeat_costs_no_search() -> None:
    """FindBlock and MaxIndex are not run again on a sample that has been located."""
    f = Haystack(generator("repeats"), 7, 0, hay=9)
    samples, atlas = [f.hay(block) for block in _BLOCKS], Atlas(f, f.sketch, (), cap=9)
    once = atlas.locate_all(samples)
    with watching(find_block) as searches:
        is_same = atlas.locate_all(samples * 2) == once and [*map(atlas.block, samples)] == [
            *_BLOCKS
        ]
    require(is_same and not searches, "a repeat is searched for, or is kept")


@self_check(
    "4.18/only-what-can-matter",
    scope="P in block 4 of 9 and Q in all, each sample drawn once or three times; four L",
    covers=[run_type2],
)
def type_2_looks_only_above_p() -> None:
    """TestType-2 draws Q only if P meets a big block below a big one, and then runs MaxIndex only
    on the members of Q in that one. Repeats cost no search."""
    big, f = choose([(), (3,), (4,), _BLOCKS]), Haystack(generator("above"), 7, 0, hay=10)
    x, qs, searched = f.hay(4), [f.hay(block) for block in _BLOCKS], []
    for times in 1, 3:
        sizes = sizes_with(type2_p=times, type2_q=9 * times)
        draw = Script([x] * times + qs * times)
        with watching(max_index) as located, watching(find_block) as searches:
            run_type2(Atlas(f, f.sketch, big, cap=9), draw, sizes)
        due = ({x, qs[3]}, 10 * times) if big is _BLOCKS else (set(), times)
        require(({call.arguments["x"] for call in located}, draw.drawn) == due, "it does more")
        searched.append(len(searches))
    require(searched[0] == searched[1], "a repeat is searched for")
