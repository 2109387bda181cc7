"""Bugs in how Algorithms 6 to 17 are put together, and bugs that need a large input."""

import pytest

from dltest.monotone import blocks, cycles, grouping, preprocess, sketch, tester
from planting import Plant

SMALL = {"size": 129}

PLANTS = [
    Plant(
        "4.1/preprocess-law",
        preprocess.preprocess,
        "find_big_blocks(f, draw, setting, sketch)",
        "frozenset()",
    ),
    Plant("4.1/preprocess-large", preprocess.sketch_samples, "if x]", "if x][:100]", SMALL),
    Plant("4.1/stage-laws", tester.run_nil, "sizes.nil", "sizes.nil - 1"),
    Plant("4.1/stages", tester.run_stages, "STAGES.items()", "list(STAGES.items())[:4]"),
    Plant("4.1/stages", tester.run_stages, 'Decision(False, "nil")', 'Decision(True, "nil")'),
    Plant("4.1/nil-test-large", cycles.find_nil, "(ps)", "(list(ps)[:100])", SMALL),
    Plant(
        "4.1/large-lists",
        blocks.max_index,
        "e = VariablePool(x)",
        "e = VariablePool(x % 2**64 or 1)",
    ),
    Plant("4.3/large", sketch.find_rep, "union(ys)", "union(ys[:100])", SMALL),
    Plant("4.4/large", sketch.is_consistent, "len(sketch) >= 2", "50 > len(sketch) >= 2", SMALL),
    Plant("4.8/large", sketch.build_sketch, "union(interval)", "union(interval[:50])", SMALL),
    Plant(
        "4.5/large",
        blocks.find_block,
        "return rivals[lost] + 1",
        "return rivals[lost % 32] + 1",
        SMALL,
    ),
    Plant(
        "4.9/probes", preprocess.find_big_blocks, "integers(setting.n,", "integers(setting.n - 1,"
    ),
    Plant("4.9/rounds", preprocess.find_big_blocks, "sizes.neighbour_hits", "sizes.big_count"),
    Plant("4.9/large", preprocess.often_probed, "in variables", "in list(variables)[:100]", SMALL),
    Plant("4.10/large", blocks.max_index, "len(u) < cap", "len(u) < min(cap, 64)", SMALL),
    Plant("4.17/draws", tester.run_type1, "sizes.type1))", "sizes.type1 - 1))"),
    Plant(
        "4.17/large",
        grouping.ByBlock.__init__,
        "list(accumulate(map(self.mask, self.blocks), or_, initial=0))",
        "[0, *map(self.mask, self.blocks)]",
        SMALL,
    ),
    Plant("4.18/draws", tester.run_type2, "sizes.type2_q", "sizes.type2_p"),
    Plant("4.18/large", tester.run_type2, "distinct(ps)", "distinct(ps)[:100]", SMALL),
    Plant("4.19/draws", tester.run_type3, "sizes.type3))", "sizes.type3 - 1))"),
    Plant("4.19/large", cycles.find_type3, "for x in p:", "for x in p[:100]:", SMALL),
    Plant("4.20/draws", tester.run_type4, "sizes.type4", "sizes.type4 - 1"),
    Plant("4.20/large", cycles.find_type4, "in p.blocks", "in p.blocks[:100]", SMALL),
    Plant("4.21/draws", tester.run_type5, "find_type5", "find_type4"),
    Plant(
        "4.21/large",
        cycles._alternating_cycles,
        "enumerate(columns)",
        "enumerate(columns[:64])",
        SMALL,
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_planted_bug_is_caught(plant):
    plant.assert_caught()
