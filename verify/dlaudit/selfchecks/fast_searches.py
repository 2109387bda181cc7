"""Lemma 4.18: what TestType-2's wrapper leaves out of Q, and how it counts under a threshold."""

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS
from dlaudit.claims.section4.placements import BOTH_WAYS, SCOPE, Placed, any_placement, placements
from dlaudit.claims.section4.stage_runs import rejects_samples
from dlaudit.engines.assertions import count, reach, require
from dlaudit.harness.large_samples import Haystack, big_for
from dlaudit.harness.sketches import block_sets
from dlaudit.printed import monotone as printed
from dlaudit.selfchecks import self_check
from dltest.bits import Bits, Oracle, unit
from dltest.monotone.atlas import Atlas
from dltest.monotone.cycles import find_type2, find_type5
from dltest.monotone.grouping import ByBlock
from dltest.monotone.tester import run_type2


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
    """TestType-2 rejects exactly when enough draws of P meet the printed condition with some y of
    Q. A threshold of one is the printed rule."""
    placed = any_placement(variables, blocks, first)
    wide = [unit(variables + 2) - unit(i) for i in range(variables)]
    samples = [0, *wide, *map(unit, range(variables)), wide[0]]
    for big in block_sets(blocks - 2):
        atlas = Placed(f, placed, big)
        meets = printed.reject_line("type-2", atlas.f, big)
        located = [atlas.locate(x) for x in samples if x]
        hits = sum(any(meets(x, y) for y in located) for x in located)
        _require_count(atlas, samples, hits)
        is_found = find_type2(atlas, samples, samples) is not None
        require(is_found == (hits > 0), "the core's default is not the printed rule", hits=hits)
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
    bounds={"rows": (3, 4), "columns": (3, 4)},
    cases=lambda rows, columns: (
        {"rows": r + 1, "columns": c + 1} for r in range(rows) for c in range(columns)
    ),
    reaches=BOTH_WAYS,
    covers=[find_type5, ByBlock],
)
def sorting_finds_every_4_cycle(f: Oracle, rows: int, columns: int) -> None:
    """Comparing rows that are next in size finds an alternating 4-cycle whenever there is one."""
    atlas = Placed(f, [1] * rows + [0] * columns, frozenset())
    atlas.compare("type-5", [unit(i) for i in range(rows + columns)], [])
