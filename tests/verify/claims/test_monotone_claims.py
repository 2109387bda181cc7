import pytest

from dlaudit.claims.section4 import (
    corollary_4_16_heavy_type,
    each_type,
    lemma_4_8_scattered,
    lemma_4_10_max_index,
    lemma_4_13_feedback,
    lemma_4_18_type2,
    lemma_4_22_alternating,
    theorem_4_1_completeness,
    theorem_4_1_monotone_tester,
    theorem_4_1_soundness,
)
from dlaudit.harness import stages, unknown_function
from dlaudit.printed import monotone as printed
from dlaudit.spec import cycle_types
from dltest.constants import Size
from dltest.monotone import conditions, cycles, preprocess, tester
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.sketch import build_sketch, is_consistent, sort_into_intervals, take_rep
from planting import Plant

LOOSE = {  # Each makes a condition true of some monotone list.
    "4.17": (conditions.is_type1, "x.block - 2", "x.block - 1"),
    "4.19": (conditions.is_type3, "!= x.value", "== x.value"),
    "4.20": (conditions.is_type4, " & (view.duel(y, z) == y.value)", ""),
    "4.21": (conditions.is_type5, " & ones", ""),
}
BLIND = {  # Each makes a core miss what it looks for.
    "4.17": (cycles.find_type1, "y.value != b", "y.value == b"),
    "4.18": (cycles.find_type2, "q.mask(x.block - 1)", "q.mask(x.block + 1)"),
    "4.19": (cycles.find_type3, "q.mask(x.block - 1) | q.mask(x.block + 1)", "q.mask(x.block)"),
    "4.20": (cycles.find_type4, "p.members(block + 1)", "p.members(block)"),
    "4.21": (cycles.find_type5, "p.members(block - 1)", "p.members(block + 1)"),
}
WITH_EVERY_STAGE = "others"
SMALL = {"n": 3, "k": 2}

PLANTS = [
    Plant("4.3/representative", take_rep, "| rest) == b", ") == b"),
    Plant("4.3/any-function", take_rep, "(start + stop) // 2", "start + 1"),
    Plant("4.4/succeeds", sort_into_intervals, "f(t[0].whole | t[1].whole)", "0"),
    Plant("4.4/any-function", is_consistent, "f(s | t) == f(s) != f(t)", "f(s) != f(t)"),
    Plant("4.4/sorted", sort_into_intervals, "distinct(strings)", "strings"),
    Plant("4.5/block", find_block, "rivals[won] + 1", "rivals[won] - 1"),
    Plant("4.5/any-function", find_block, "(lost + won) // 2", "lost + 1"),
    Plant("4.8/strings-are-kept", build_sketch, "union(interval)", "union(interval[:2])"),
    Plant("4.8/strings-are-placed", sort_into_intervals, "t[1 - b].whole", "0"),
    Plant("4.8/events-are-unsampled", build_sketch, "union(interval)", "interval[-1]"),
    Plant(
        "4.8/printed",
        lemma_4_8_scattered.sketches_are_scattered,
        "counts=True",
        "counts=False",
        {"log_n": 8},
    ),
    Plant("4.8/nonzero", preprocess.sketch_samples, "build_sketch(f, t)", "build_sketch(f, t[:2])"),
    Plant("4.8/union-bound", lemma_4_8_scattered.heavy_intervals_are_hit, "* 10 *", "* 5 *"),
    Plant("4.9/counters", preprocess.often_probed, ">= threshold", "> threshold"),
    Plant("4.9/growth", preprocess.neighbours, "(-1, 1)", "(-1, 1, 2)"),
    Plant("4.9/tails", Size.__call__, "** self.log_ratio", "** 0", {"log_n": 12}),
    Plant("4.9/good", preprocess.find_big_blocks, "sizes.growth_rounds", "1", {"trials": 10}),
    Plant("4.10/printed", printed.max_index_with_u, "(e or not guarded)", "e"),
    Plant("4.10/deciding-variable", max_index, " and f(z | e.whole) == b", ""),
    Plant("4.10/any-function", max_index, " if matches(z) else None", ""),
    Plant(
        "4.10/u-has-every-variable",
        lemma_4_10_max_index.u_collects_the_whole_block,
        "if z not in u]",
        "if z not in u and not u]",
        {"support": 3, "k": 2},
    ),
    Plant("4.10/u-has-the-top-variable", printed.max_index_with_u, "len(u) < cap", "len(u) < 1"),
    Plant(
        "4.13/acyclic-fits",
        lemma_4_13_feedback._acyclic_part,
        "place(x) < place(y)",
        "place(x) <= place(y)",
    ),
    Plant(
        "4.13/weights", lemma_4_13_feedback.far_means_heavy_feedback_sets, "(2 * nil >= eps) | ", ""
    ),
    Plant("4.15/six-types", cycle_types.local_types, "u.block - 2", "u.block - 3"),
    Plant("4.15/steps", unknown_function.UnknownBlocks.is_clear, "(-1, 0, 1)", "(0, 1)"),
    Plant(
        "4.16/arithmetic",
        corollary_4_16_heavy_type.one_share_is_large,
        "10 * masses[0]",
        "9 * masses[0]",
    ),
    Plant(
        "4.16/weights", corollary_4_16_heavy_type.far_means_one_heavy_type, "is_nil_heavy | ", ""
    ),
    Plant(
        "4.16/five-sets",
        corollary_4_16_heavy_type.the_five_sets_cover_the_distance,
        "maps.is_beside_big, ",
        "",
    ),
    *(Plant(f"{lemma}/never-met", *change) for lemma, change in LOOSE.items()),
    Plant(
        "4.17/one-sided",
        cycles.find_type1,
        "x.block - 2)):\n            if is_type1(atlas, x, y)",
        "x.block - 1)):\n            if y",
    ),
    Plant("4.19/one-sided", *LOOSE["4.19"]),
    Plant(
        "4.20/one-sided",
        cycles.find_type4,
        "x and z and is_type4(atlas, x, y, z)",
        "x and (z := x)",
    ),
    Plant(
        "4.21/one-sided",
        cycles.find_type5,
        "_alternating_cycles(atlas, p.members(block), p.members(block - 1)):\n"
        "            if is_type5(atlas, *cycle)",
        "[p.members(block) + p.members(block - 1)]:\n            if len(cycle) == 4",
    ),
    Plant("4.18/one-sided", conditions.is_type2, "x.block - 1", "x.block - 2"),
    Plant(
        "4.18/two-events",
        cycles.find_type2,
        "- 1)):\n            if is_type2(atlas, x, y)",
        "+ 1)):\n            if y",
    ),
    Plant("4.18/every-n", conditions.is_type2, "x.block - 1", "x.block + 1"),
    *(Plant(f"{lemma}/core-as-printed", *change) for lemma, change in BLIND.items()),
    *(Plant(f"{lemma}/condition-as-printed", *change) for lemma, change in LOOSE.items()),
    Plant("4.18/condition-as-printed", conditions.is_type2, "(x.block) & view", "(x.block) | view"),
    *(
        Plant(f"{lemma}/rejects", *BLIND[lemma], {"trials": 20})
        for lemma in BLIND
        if lemma != "4.21"
    ),
    Plant("4.21/rejects", tester.run_type5, "sizes.type5", "3", {"trials": 20}),
    *(
        Plant(f"{lemma}/query-growth", each_type.growth, "size.power for", "2 * size.power for")
        for lemma in BLIND
    ),
    Plant(
        "4.18/rejects-at-every-n",
        each_type.require_rejection,
        "evaluate(constants,",
        "evaluate(PRACTICAL,",
        {"trials": 600},
    ),
    Plant(
        "4.18/birthday-sizes",
        lemma_4_18_type2.the_sizes_meet_lemma_2_1,
        "PAPER, first, last",
        "PAPER, least, last",
    ),
    Plant("4.18/floored-sizes", Size.__call__, "self.floor(n, eps) if self.floor else 0", "0"),
    Plant("4.21/edge-rejects", Atlas.is_clear, "return not (", "return True or ("),
    Plant("4.21/clear-edge-rejects", stages.Placed.locate, "self._blocks[variable]", "variable"),
    Plant(
        "4.22/every-labelling",
        lemma_4_22_alternating.long_cycles_give_short_ones,
        "for i in range(k):",
        "for i in range(1, k):",
    ),
    Plant(
        "4.22/shortening",
        lemma_4_22_alternating.a_chord_shortens_the_cycle,
        "left(k), right(1)",
        "left(k), right(2)",
    ),
    Plant("4.1/sound", max_index, " if matches(z) else None", "", SMALL),
    Plant("4.1/sound-for-any-k", conditions.is_type1, "x.block - 2", "x.block - 4"),
    Plant("4.1/cycles-are-caught", conditions.is_type5, "x2.block + 1", "x2.block + 3"),
    *(
        Plant(
            f"4.1/without-{stage}",
            theorem_4_1_soundness.each_stage_is_spare,
            "    assume(maps.rejects(without, drawn))\n    _is_sound(maps, " + WITH_EVERY_STAGE,
            "    _is_sound(maps, list(CORES)",
            SMALL,
        )
        for stage in tester.STAGES
    ),
    Plant(
        "4.1/only-type-2",
        theorem_4_1_completeness.only_type2_rejects,
        "good=False",
        "good=True",
        {"n": 3},
    ),
    Plant("4.1/only-type-2-if-good", max_index, "len(u) < cap", "len(u) < 1"),
    Plant("4.1/error-rates", tester.run_stages, "(True,", "(False,", {"n": 8, "trials": 12}),
    Plant("4.1/error-rates", tester.run_stages, "STAGES.items()", "[]"),
    Plant(
        "4.1/query-growth",
        Size.__call__,
        "/ self.power.denominator",
        "/ self.power.denominator * 2",
    ),
    Plant("4.1/preprocess", preprocess.sketch_samples, " if x]", "]"),
    Plant(
        "4.1/far-from-constants",
        theorem_4_1_monotone_tester.far_from_constants_gives_both_values,
        "zero <= 1 - eps",
        "zero == 0",
    ),
    Plant(
        "4.1/far-from-four-lists",
        theorem_4_1_monotone_tester.far_from_four_lists_gives_both_values,
        "at_zero in (0, 1)",
        "at_zero in [0]",
    ),
    Plant(
        "4.1/nil-test-printed",
        theorem_4_1_monotone_tester.the_printed_nil_test_passes_lists,
        "found is not None",
        "found is not None or not x",
    ),
    Plant("4.1/nil-test", max_index, "matches(z) and", "not matches(z) and"),
    Plant(
        "4.1/conditions-are-defined",
        theorem_4_1_monotone_tester.max_index_is_always_a_variable,
        "assume(x != 0)",
        "assume(x == 1)",
    ),
    Plant("4.1/nil-rejects", cycles.find_nil, "atlas.locate_all(ps)", "pass"),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_planted_bug_is_caught(plant):
    plant.assert_caught()
