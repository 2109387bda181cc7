"""A bug in any stage of Algorithms 18 to 21 voids the proofs about their model."""

from dataclasses import replace

from dlaudit.claims import lean_checks
from dlaudit.harness import general_model
from dlaudit.runner.outcome import run_here
from dltest import constants, oracles, run, stages
from dltest.general import amplify, check, search, tester, truncate
from dltest.monotone import conditions, cycles, sketch

BUGS = [
    (truncate.shifted, "f(x ^ z)", "f(x | z)"),
    (truncate.shifted_draw, "draw() ^ z", "draw()"),
    (truncate.truncated, "g(x | cut)", "g(x ^ cut)"),
    (truncate.differ_often, "at_least(threshold,", "at_least(threshold + 1,"),
    (truncate.run_test_dl, 'Decision(False, "distance")', 'Decision(True, "distance")'),
    (truncate.run_test_dl, "setting.halved()", "setting"),
    (truncate.run_test_dl, "monotone_dl_star(h,", "monotone_dl_star(g,"),
    (stages.vote, "rejected > trials - needed", "rejected >= trials - needed"),
    (amplify.monotone_dl_star, "2 * sizes.majority - 1", "2 * sizes.majority"),
    (amplify.monotone_dl_star, "count <= sizes.screen", "count < sizes.screen"),
    (amplify.screen, "return sketch.accept", "return True"),
    (
        amplify.screen,
        "except NilIndex:\n        return False",
        "except NilIndex:\n        return True",
    ),
    (conditions.is_type1, "x.block - 2", "x.block - 4"),
    (cycles.find_type3, "for x in p:", "for x in p[::-1]:"),
    (cycles.find_type4, "z = x and next(", "z = next("),
    (cycles.find_type5, "for block in p.blocks:", "for block in p.blocks[::-1]:"),
    (search.index_search, "filter(flips, left_aside)", "filter(flips, left_aside[1:])"),
    (search._descend, "(low, t ^ low)", "(t ^ low, low)"),
    (search._lower_half, "t.bit_count() // 2", "(t.bit_count() + 1) // 2"),
    (oracles.Recorder.strings, "list(self._seen.values())", "list(self._seen.values())[:-1]"),
    (sketch.sort_into_intervals, "t[b].pop(t[b].size - 1)", "t[b].pop(0)"),
    (check.check_dl, "shifted_draw(draw, r)", "draw"),
    (check.check_dl, 'Decision(True, "monotone-shift")', 'Decision(False, "monotone-shift")'),
    (check.try_shifts, 'Decision(False, "check-dl")', 'Decision(True, "check-dl")'),
    (check.choose_shifts, "for x in queried if x)", "for x in queried)"),
    (check.choose_shifts, "a[-1] ^ r", "a[0] ^ r"),
    (check.choose_shifts, '"nil-search", x ^ r', '"nil-search", x'),
    (check.choose_shifts, " and in_b & unit(i)", ""),
    (check.choose_shifts, "r ^ unit(shared)", "r | unit(shared)"),
    (tester.rounds, "sizes.checks_needed,", "sizes.checks,"),
    (tester.rounds, "sizes.rounds)", "sizes.rounds + 1)"),
    (tester.decision_list, 'Decision(False, "all-rounds")', 'Decision(True, "all-rounds")'),
]
TIED = {c.result: c for c in lean_checks() if c.engine.spec.startswith("Spec.General")}


def test_each_planted_bug_voids_the_theorem(assert_tied, monkeypatch):
    """This is one test, so that the model's answers serve it all."""
    assert {*TIED} == {"1.1", "5.1", "claim-1", "claim-2"}
    assert_tied(TIED["1.1"], BUGS, TIED.values(), BUGS[0])
    for name in "majority", "screen", "sketch", *general_model.SIZES:
        size = getattr(constants.PROVED, name)
        other = replace(size, coefficient=size.coefficient + 1)
        monkeypatch.setitem(run.CONSTANTS, "proved", replace(constants.PROVED, **{name: other}))
        assert "`proved` sizes" in run_here(TIED["1.1"])["reason"], name
