"""What makes Algorithm 12 fast: structures and searches that spare work and change no answer."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, combinations
from typing import Any

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, up_to
from dlaudit.claims.section4.algorithms_13_to_17_cores import (
    BOTH_WAYS,
    SCOPE,
    any_placement,
    placements,
)
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.base import Claim
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, spread, string_of
from dlaudit.harness.large_samples import Haystack, big_for
from dlaudit.harness.sketches import block_sets
from dlaudit.harness.stages import Placed, rejects_samples
from dlaudit.harness.stand_ins import Script, sizes_with, watching
from dlaudit.selfchecks import self_check
from dlaudit.spec.type2 import TYPE_2
from dltest.bits import Bits, Oracle, support, union, unit
from dltest.monotone import conditions, cycles
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.cycles import find_type2, find_type5
from dltest.monotone.grouping import ByBlock
from dltest.monotone.pool import UnionPool
from dltest.monotone.tester import run_type2
from dltest.monotone.variables import VariablePool

_BLOCKS = range(9)


def _pool_check(
    id: str, bound: str, values: tuple[int, int], scope: str, pool: type
) -> Callable[[Claim], Claim]:
    """Declare a check of small pools up to `bound`, and of two large ones. Those get a `size`."""

    def cases(size: int, **small: int) -> Iterator[Any]:
        large = {"size": min(size, 65), "n": WIDE}, {"size": size, "n": 0}
        return chain(up_to(**{bound: 0})(**small), large)

    return self_check(
        id,
        scope=f"{scope}, every order of deletion, every stretch; one seeded order for {{size}} "
        f"strings, and for 65 that are spread over {WIDE:,} variables",
        bounds={bound: values, "size": (1025, 4097)},
        legal={bound: (0, None), "size": (1, 2**13 + 1)},
        cases=cases,
        covers=[pool],
        aliases=[f"{id}-large"],
    )


@_pool_check("4.4/union-pool", "strings", (6, 8), "up to {strings} strings", UnionPool)
def the_tree_acts_as_a_list(strings: int = 0, size: int = 0, n: int = 0) -> None:
    """The tree that makes Sketch fast gives the unions that a plain list would."""
    variables = spread(seeded(size, n), size, n) if size else range(strings)
    _require_as_a_list(UnionPool([*map(unit, variables)]), variables, is_large=size > 0)


@_pool_check("4.10/variable-pool", "n", (6, 7), "every x with n <= {n}", VariablePool)
def the_mask_acts_as_a_list(n: int, size: int = 0) -> None:
    """The mask that stands for E acts as a list of the strings e_i would."""
    variables = sorted(spread(seeded(size, n), size, n)) if size else support(choose(range(2**n)))
    _require_as_a_list(VariablePool(string_of(variables)), variables, is_large=size > 0)


def _require_as_a_list(pool: UnionPool, variables: Sequence[int], is_large: bool) -> None:
    """Empty the pool beside a list of the strings e_i, in every order or in a random one."""
    plain, rng = [*map(unit, variables)], generator("deletions") if is_large else None
    while True:
        require((pool.size, pool.whole) == (len(plain), union(plain)), "the whole union is wrong")
        if not plain:
            return
        ends: Any = range(len(plain) + 1)
        ends = sorted(rng.choice(len(ends), 2, replace=False).tolist()) if rng else ends
        for start, stop in combinations(ends, 2):
            require(pool.union(start, stop) == union(plain[start:stop]), "a union is wrong")
        position = int(rng.integers(len(plain))) if rng else choose(range(len(plain)))
        require(pool.pop(position) == plain[position], "the wrong string was removed")
        plain[position] = plain[-1]
        plain.pop()


@self_check(
    "4.1/no-idle-tuples",
    scope="TestType-1, 2, 4 and 5; a sketch of 7; a violation or none, among near misses; three L",
    reaches=["rejects", "accepts"],
    covers=[cycles.find_type1, find_type2, cycles.find_type4, find_type5, Atlas.locate_all],
    aliases=["4.1/located-once"],
)
def only_a_violation_is_tried() -> None:
    """Grouping finds the violation, and the condition is evaluated on no other tuple of samples.
    FindBlock and MaxIndex are not run again on a sample that has been located."""
    number, big = choose([1, 2, 4, 5]), choose([(), (3,), _BLOCKS])
    stage, f = f"type-{number}", Haystack(generator("tuples"), 7, 0, hay=9, needles=6)
    hay, atlas = [f.hay(block) for block in _BLOCKS], Atlas(f, f.sketch, big, cap=9)
    samples = [*hay, *(union(hay[block:]) for block in _BLOCKS)]
    if big is not _BLOCKS:  # In a big block this near miss would be a nil.
        samples += f.needle("type-1", 6, gap=2)
    samples += f.needle(stage, 4) * choose([0, 1])
    with watching(getattr(conditions, f"is_type{number}")) as tried:
        found = rejects_samples(stage, atlas, samples)
    require([call.result for call in tried] == [True] * found, "other tuples are tried")
    reach("rejects" if found else "accepts")
    once = atlas.locate_all(hay)
    with watching(find_block) as searches:
        again = atlas.locate_all(hay * 2), [*map(atlas.block, hay)]
    require(again == (once, [*_BLOCKS]) and not searches, "a repeat is searched for, or is kept")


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


@self_check(
    "4.18/count",
    engine=ALL_FUNCTIONS,
    scope=SCOPE + "; each variable alone and with all later ones, a repeat and the zero string",
    bounds={"variables": (3, 4), "blocks": (4, 5)},
    legal={"variables": (3, 64), "blocks": (3, 16)},
    cases=placements,
    reaches=["no hit", "one hit", "several hits"],
    covers=[run_type2, find_type2],
)
def each_violating_draw_counts_once(f: Oracle, variables: int, blocks: int, first: int) -> None:
    """TestType-2 rejects just when enough draws of P meet the printed condition with a y of Q."""
    placed = any_placement(variables, blocks, first)
    wide = [unit(variables + 2) - unit(i) for i in range(variables)]
    samples = [0, *wide, *map(unit, range(variables)), wide[0]]
    for big in block_sets(blocks - 2):
        atlas = Placed(f, placed, big)
        meets = partial(TYPE_2.reject_line, atlas.f, big)
        located = [atlas.locate(x) for x in samples if x]
        hits = sum(any(meets(x, y) for y in located) for x in located)
        _require_count(atlas, samples, hits)
        reach(["no hit", "one hit", "several hits"][min(hits, 2)])


@self_check("4.18/count-large", **at_scale("{size} violating draws", [run_type2, find_type2]))
def many_draws_are_counted(size: int, n: int) -> None:
    """The count is exact for a threshold in the hundreds, over distinct samples and repeats."""
    f = Haystack(seeded(size, n), 5, n, needles=size)
    needles = [x for _ in range(size // 3) for x in f.needle("type-2", 4)]
    repeats = [needles[0]] * (size - size // 3)
    _require_count(Atlas(f, f.sketch, big_for("type-2", 5), cap=4), repeats + needles, size)


def _require_count(atlas: Atlas, samples: list[Bits], hits: int) -> None:
    count()
    reached = hits == 0 or rejects_samples("type-2", atlas, samples, hits)
    require(reached, "it accepts at the threshold", hits=hits)
    passed = rejects_samples("type-2", atlas, samples, hits + 1)
    require(not passed, "it rejects below the threshold", hits=hits)


@self_check(
    "4.21/nested-rows",
    engine=ALL_FUNCTIONS,
    scope="every table of duels between two blocks, up to {rows} by {columns}",
    bounds={"rows": (3, 4), "columns": (3, 3)},
    cases=lambda rows, columns: (
        {"rows": r + 1, "columns": c + 1} for r in range(rows) for c in range(columns)
    ),
    reaches=BOTH_WAYS,
    covers=[find_type5, ByBlock],
)
def sorting_finds_every_4_cycle(f: Oracle, rows: int, columns: int) -> None:
    """Comparing rows that are next in size finds an alternating 4-cycle whenever there is one."""
    atlas = Placed(f, [1] * rows + [0] * columns)
    atlas.judge("type-5", [frozenset()], [unit(i) for i in range(rows + columns)], [])
