"""Each check of Section 5 and Theorem 1.1 notices a planted bug."""

from functools import partial

import pytest
from numpy.random import default_rng

from dlaudit.claims import all_checks
from dlaudit.claims.declare import EXACT
from dlaudit.claims.section1 import theorem_1_1_list_tester, theorem_1_1_printed
from dlaudit.claims.section5 import (
    claim_1_sound,
    claim_2_complete,
    lemma_5_1_testdl,
    lemma_5_2_index_search,
)
from dlaudit.engines.assertions import assume, choose
from dlaudit.engines.base import Settings
from dlaudit.harness.lists_seen_from_r import any_view
from dlaudit.printed import general as printed
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import parts_of, run_here
from dlaudit.spec.contract import LISTS, QUERY_BOUND
from dlaudit.spec.index_search import INDEX_SEARCH
from dltest import cost
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import check_dl, choose_shifts, try_shifts
from dltest.general.search import _lower_half, index_search
from dltest.general.tester import rounds
from dltest.general.truncate import differ_often, run_test_dl, shifted_draw, truncated
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.sketch import sort_into_intervals
from dltest.stages import vote
from planting import Plant, planted

UNSHIFTED = check_dl, "shifted_draw(draw, r)", "draw"
LAX = run_test_dl, "sizes.disagreements", "int(sizes.disagreements / setting.eps)"
REPAIRED = "require_rejection(4, {'repaired': (PRACTICAL, _whole(check_dl))},"

PLANTS = [
    Plant("5.1/three-cases", truncated, "b if g(x) == b else g(x | cut)", "g(x | cut)"),
    Plant("5.1/h-is-monotone", truncated, "r ^ z", "z"),
    Plant("5.1/sound-core", run_test_dl, "shifted_draw(draw, z)", "draw"),
    Plant("5.1/sound-core", run_test_dl, "setting.halved()", "setting"),
    Plant("5.1/counter", differ_often, "in samples", "in set(samples)"),
    Plant(
        "5.1/distance-test",
        lemma_5_1_testdl.distance_errors,
        "threshold - 1",
        "int(threshold / eps)",
    ),
    Plant(
        "5.1/printed-threshold",
        lemma_5_1_testdl.printed_test_dl_rejects,
        "printed.CONSTANTS",
        "PAPER",
    ),
    Plant("5.1/majority", monotone_dl_star, "return vote", "return Decision(True, 'ok') or vote"),
    Plant("5.1/majority", monotone_dl_star, "2 * sizes.majority - 1", "sizes.majority"),
    Plant("5.1/majority-error", monotone_dl_star, "sizes.majority, 2", "1, 2"),
    Plant("5.1/printed-lines", truncated, "r ^ z", "(r ^ z) % 2**2**16"),
    Plant("5.1/printed-lines", run_test_dl, "monotone_dl_star(h,", "monotone_dl_star(g,"),
    Plant("5.1/large-samples", differ_often, "in samples", "in [*samples][:65536]"),
    Plant("5.1/large-samples", differ_often, "at_least(threshold", "at_least(threshold % 2**16"),
    Plant("5.2/large", index_search, "flips, left_aside)", "flips, left_aside[:12])"),
    Plant("claim-1/printed-lines", check_dl, "g.strings", "g.strings[1:-1]"),
    Plant("claim-1/large-samples", check_dl, "g.strings", "g.strings[: 2**16]"),
    Plant("claim-2/large", choose_shifts, "for x in a:", "for x in a[:3]:"),
    Plant("claim-2/large", choose_shifts, "last.get(b, [])", "last.get(b, [])[:1024]"),
    Plant("1.1/large-rounds", rounds, "sizes.rounds", "min(sizes.rounds, 2**16)"),
    Plant("5.1/rejects", *LAX),
    Plant("5.1/rejects", run_test_dl, "monotone_dl_star(h,", "monotone_dl_star(bool,"),
    Plant("5.1/accepts", run_test_dl, "monotone_dl_star(h,", "monotone_dl_star(f,"),
    Plant("1.1/amplification", monotone_dl_star, "sizes.majority, 2", "1, 2"),
    Plant("5.2/every-list", index_search, "(t ^ r) != b", "(t) != b"),
    Plant("5.2/wide", index_search, "flips, left_aside)", "flips, left_aside[-1:])"),
    Plant("5.2/any-function", _lower_half, "t.bit_count() // 2", "1"),
    Plant(
        "5.2/failed-split",
        lemma_5_2_index_search.a_search_fails_only_below_the_rule,
        ".late",
        ".early",
    ),
    Plant("claim-1/shift", shifted_draw, "draw() ^ z", "draw() | z"),
    Plant("claim-1/sound-core", *UNSHIFTED),
    Plant("claim-1/branches", choose_shifts, "in queried if x", "in queried"),
    Plant("claim-1/branches", choose_shifts, "a[-1] ^ r", "a[0] ^ r"),
    Plant(
        "claim-1/zero-query",
        claim_1_sound.s_is_a_legal_input_of_sketch,
        "s = g.strings",
        "s = [x for x in g.strings if x]",
    ),
    Plant(
        "claim-1/printed-distribution",
        printed.check_dl,
        "(g, draw, setting)",
        "(g, lambda: draw() ^ r, setting)",
    ),
    Plant("claim-1/rejects", *UNSHIFTED),
    Plant(
        "claim-2/two-lists",
        claim_2_complete.g_star_and_g_dagger_are_monotone,
        "x in view.late",
        "x in view.early",
    ),
    Plant(
        "claim-2/two-chances",
        claim_2_complete.either_line_1_accepts_or_s_is_rich,
        "Fraction(2, 5)",
        "Fraction(1, 2)",
    ),
    Plant("claim-2/late-z", choose_shifts, "if shared is not None:", "if False:"),
    Plant("claim-2/late-z", choose_shifts, '"nil-search", x ^ r', '"nil-search", a[-1] ^ r'),
    Plant("claim-2/intervals", sort_into_intervals, "return intervals", "return intervals[::-1]"),
    Plant("claim-2/complete-core", try_shifts, "setting, r, z)", "setting, z, r)"),
    Plant("claim-2/both-values", sketch_samples, 'Decision(True, "one', 'Decision(False, "one'),
    Plant(
        "1.1/good-r", theorem_1_1_list_tester.good_strings_are_common, "mass[j + 1 :]", "mass[j:]"
    ),
    Plant("1.1/rounds", vote, "rejected > trials", "rejected >= trials"),
    Plant(
        "1.1/amplification",
        theorem_1_1_list_tester._amplifies,
        "slips, race.accepts",
        "slips, 1",
    ),
    Plant("1.1/queries", cost._general, "rounds = s.rounds if", "rounds = s.rounds**2 if"),
    Plant("1.1/correct", rounds, "sizes.rounds", "0"),
    Plant(
        "1.1/printed-distribution",
        theorem_1_1_printed.the_tester_with_the_printed_distribution_rejects,
        "require_rejection(4, runs,",
        REPAIRED,
    ),
    Plant(
        "1.1/printed-threshold",
        theorem_1_1_printed.the_tester_with_the_printed_threshold_rejects,
        "require_rejection(16, runs,",
        REPAIRED.replace("4", "16"),
    ),
    Plant("1.1/repaired-distribution", *UNSHIFTED),
    Plant("1.1/repaired-threshold", *LAX),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_the_check_notices(plant):
    plant.assert_caught()


def first_flip(f, r, y):
    """Any flipping variable will do only when y fires first."""
    return next((i for i in range(3) if f(r ^ 1 << i) != f(r)), None)


def meets_the_contract(procedure, n):
    """Its queries go uncounted."""
    view, y = any_view(n), choose(range(2**n))
    assume(INDEX_SEARCH.hypotheses(view.f, view.r, y))
    INDEX_SEARCH.run(
        lambda _, *rest: procedure(view.f, *rest), view.as_list(), view.r, y, known=LISTS
    )


@pytest.mark.parametrize(
    ("procedure", "complaint"),
    [
        (index_search, None),
        (lambda f, r, y: None, "IndexSearch returned nil although y fires before r"),
        (lambda f, r, y: 0, "flipping the variable returned keeps f(r)"),
        (lambda f, r, y: -1, "IndexSearch returned something that is not a variable"),
        (first_flip, "r fires before y, and the variable is not that of r's rule"),
    ],
)
def test_the_contract_judges_any_index_search(procedure, complaint):
    tally = EXACT.run(partial(meets_the_contract, procedure), {"n": 3}, Settings())
    assert tally.cases
    assert (tally.counterexample or {}).get("message") == complaint


def test_section_8s_small_case_has_both_values_at_a_small_n():
    for seed in range(40):
        given = theorem_1_1_list_tester.of_both_values(16, 0.25, rng := default_rng(seed))
        assert {given.oracle(given.sample(rng)) for _ in range(100)} == {0, 1}


SLOW_SEARCH = index_search, "b = f(r)", "b = max(f(r) for _ in range(9))"
LOW_FORMULA = cost.calls, "_, queries, samples = total(costs)", "queries = samples = 1"


@pytest.mark.parametrize(
    ("id", "change", "bounds"),
    [
        ("5.2/every-list", SLOW_SEARCH, {"n": 3}),
        ("5.2/any-function", SLOW_SEARCH, {"weight": 5}),
        ("3.1/correct", LOW_FORMULA, {"n": 100}),
    ],
)
def test_an_overrun_refutes_only_the_query_bound(id, change, bounds):
    with planted(*change):
        record = run_here(all_checks()[id], Options(bounds=bounds))
    verdicts = {part["clause"]: part["verdict"] for part in parts_of(record)}
    assert verdicts == {QUERY_BOUND: "refuted", None: record["expected"]}
