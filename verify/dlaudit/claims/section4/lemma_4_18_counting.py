"""Lemma 4.18: what TestType-2's wrapper leaves out of Q, and how it counts under a threshold."""

from dlaudit.claims.declare import ALL_FUNCTIONS, claim
from dlaudit.claims.shared.at_scale import at_scale, seeded
from dlaudit.claims.shared.hypotheses import block_sets
from dlaudit.claims.shared.large_samples import Haystack, big_for
from dlaudit.claims.shared.placements import SCOPE, Placed, any_placement, placements
from dlaudit.claims.shared.stage_runs import rejects_samples
from dlaudit.engines.assertions import count, reach, require
from dlaudit.printed import monotone as printed
from dltest.bits import Bits, Oracle, unit
from dltest.monotone.atlas import Atlas
from dltest.monotone.cycles import find_type2
from dltest.monotone.tester import run_type2


@claim(
    "4.18/count",
    ALL_FUNCTIONS,
    scope=SCOPE + "; each variable alone and with all later ones, a repeat and the zero string",
    bounds={"variables": (3, 4), "blocks": (4, 5)},
    legal={"variables": (3, 64), "blocks": (3, 16)},
    cases=placements,
    part="proof",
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


@claim("4.18/count-large", **at_scale("{size} violating draws", [run_type2, find_type2]))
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
