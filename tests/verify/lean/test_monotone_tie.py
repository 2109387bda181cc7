"""A bug in any stage of MonotoneDL voids the proofs about its model."""

from dataclasses import replace

from dlaudit.claims import lean_checks
from dlaudit.harness import monotone_model
from dlaudit.runner.outcome import run_here
from dltest import constants, run
from dltest.monotone import atlas, blocks, conditions, cycles, pool, preprocess, sketch, tester

BUGS = [
    (sketch.take_rep, "(start + stop) // 2", "(start + stop + 1) // 2"),
    (pool.UnionPool.pop, "self._store(leaf, self._tree[last])", "pass"),
    (sketch.sort_into_intervals, "b = 0 if t[0].size else 1", "break"),
    (sketch.is_consistent, "f(s | t) == f(s) != f(t)", "f(s) != f(t)"),
    (preprocess.sketch_samples, "distinct(samples) if x]", "distinct(samples)]"),
    (preprocess.sketch_samples, 'Decision(False, "sketch")', 'Decision(True, "sketch")'),
    (preprocess.find_big_blocks, "integers(setting.n,", "integers(setting.n - 1,"),
    (preprocess.find_big_blocks, "sizes.growth_rounds", "sizes.growth_rounds - 1"),
    (preprocess.often_probed, "count >= threshold", "count > threshold"),
    (preprocess.grow, "at_least(threshold,", "at_least(threshold + 1,"),
    (preprocess.neighbours, "block <= k + 1", "block <= k"),
    (blocks.find_block, "return rivals[lost] + 1", "return rivals[won] + 1"),
    (blocks.max_index, "len(u) < cap", "len(u) <= cap"),
    (blocks.max_index, " and f(z | e.whole) == b", ""),
    (blocks.max_index, " if matches(z) else None", ""),
    (atlas.Atlas.is_clear, " or block + 1 in big", ""),
    (tester.run_stages, 'Decision(False, "nil")', 'Decision(True, "nil")'),
    (cycles.find_nil, "atlas.locate_all(ps)", "list(ps)"),
    (conditions.is_type1, "x.block - 2", "x.block - 4"),
    (cycles.find_type2, "needed <= 0", "needed < 0"),
    (tester.run_type2, "sizes.type2_q", "sizes.type2_p"),
    (conditions.is_type3, " & (view.duel(x, y) != x.value)", ""),
    (cycles.find_type3, " | q.mask(x.block + 1)", ""),
    (conditions.is_type4, "view.duel(y, z) == y.value", "view.duel(y, z) != y.value"),
    (conditions.is_type5, "view.duel(x4, x1) == 1", "view.duel(x4, x1) == 0"),
    (tester.run_type5, "sizes.type5", "sizes.type5 - 1"),
]
TIED = {c.result: c for c in lean_checks() if c.engine.spec.startswith("Spec.Monotone")}


def test_each_planted_bug_voids_the_theorem(assert_tied, monkeypatch):
    """This is one test, so that the model's answers serve it all."""
    assert {*TIED} == {f"4.{i}" for i in (1, 8, 9, 13, 16, 17, 18, 19, 20, 21)}
    assert_tied(TIED["4.1"], BUGS, TIED.values(), BUGS[0])
    for name in monotone_model.SIZES:
        size = getattr(constants.PROVED, name)
        other = replace(size, coefficient=size.coefficient * 1.1)
        monkeypatch.setitem(run.CONSTANTS, "proved", replace(constants.PROVED, **{name: other}))
        assert "`proved` sizes" in run_here(TIED["4.1"])["reason"], name
