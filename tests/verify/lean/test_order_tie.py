"""A bug in any stage of the Python voids the proofs about its model."""

from dataclasses import replace

import pytest

from dlaudit.claims import lean_checks
from dlaudit.harness import order_model
from dlaudit.runner.outcome import run_here
from dltest import constants, run
from dltest.ordering import cycles, sketch, tester

BUGS = [
    (sketch.build_order_sketch, "if all(less", "if any(less"),
    (sketch.build_order_sketch, "list(dict.fromkeys(vertices))", "list(vertices)"),
    (sketch.merge_sort, "len(vertices) // 2", "(len(vertices) + 1) // 2"),
    (sketch._search, "return lower", "return upper"),
    (sketch._search, "(lower + upper) // 2", "(lower + upper + 1) // 2"),
    (cycles.find_long_edge, "block[u] > block[v]", "block[u] >= block[v]"),
    (cycles.find_long_edge, "block[u] > block[v]", "block[u] > block[v] + 1"),
    (cycles.find_local_cycle, "> crowd:", ">= crowd:"),
    (cycles.find_local_cycle, "> crowd:", "> crowd + 1:"),
    (cycles.find_local_cycle, "in dict.fromkeys(vertices)", "in vertices"),
    (cycles.find_local_cycle, "w not in pair and ", ""),
    (cycles.find_local_cycle, "less(v, w) and less(w, u)", "less(w, u) and less(v, w)"),
    (tester.total_ordering, "< 0.5", "< 0.501"),
    (tester.total_ordering, "sizes.long_edges", "sizes.local_edges"),
    (tester.total_ordering, "sizes.local_edges", "sizes.local_edges + 1"),
    (tester.total_ordering, 'Decision(False, "sketch")', 'Decision(True, "sketch")'),
    (tester.total_ordering, '"long-cycles"', '"local-cycles"'),
    (constants._whole_root, "else root + 1", "else root"),
]
TIED = [c for c in lean_checks() if c.engine.spec.startswith("Spec.Order") and c.reaches]


def test_each_planted_bug_voids_the_theorem(assert_tied, monkeypatch):
    """This is one test, so that the model's answers serve it all."""
    assert {check.result for check in TIED} == {"1.4", "3.1", "3.3", "3.9", "3.11"}
    theorem = next(check for check in TIED if check.result == "3.1")
    assert_tied(theorem, BUGS, TIED, BUGS[3])
    for name in order_model.SIZES:
        size = getattr(constants.PROVED, name)
        for factor in 0.9, 1.1:
            other = replace(size, coefficient=size.coefficient * factor)
            monkeypatch.setitem(run.CONSTANTS, "proved", replace(constants.PROVED, **{name: other}))
            assert "its `proved` sizes" in run_here(theorem)["reason"], name


@pytest.mark.parametrize("check", lean_checks(), ids=lambda check: check.id)
def test_a_proof_about_a_model_names_the_stages_that_its_tie_must_reach(check):
    assert (check.engine.basis == "model") == bool(check.reaches) == bool(check.covers)
