"""Each check of Section 3 and Theorem 1.4 notices a planted bug."""

import pytest

from dlaudit.claims import all_checks
from dlaudit.claims.section1 import theorem_1_4_orders
from dlaudit.claims.section3 import (
    corollary_3_8_heavy_kind,
    lemma_3_3_sketch,
    lemma_3_9_long_cycles,
    lemma_3_10_covers,
    lemma_3_11_chances,
)
from dlaudit.claims.section3.theorem_3_1_order_tester import one_stage_is_enough
from dlaudit.claims.section3.weighted_tournaments import Weighted
from dlaudit.printed import ordering as printed
from dlaudit.runner.outcome import run_here
from dltest import cost
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.sketch import _search, build_order_sketch, find_order_block, merge_sort
from dltest.ordering.tester import total_ordering
from planting import Plant, planted

LINEAR_SKETCH = cost._order, "k = min(n, s.order_sketch)", "k = n"
ALL_STAGES = one_stage_is_enough, "if stage != STAGES[without]", ""
SCAN = _search, "(lower + upper) // 2", "lower + 1"
ASKS_AGAIN = "_oriented(less, pair)", "[_oriented(less, pair) for _ in range(30)][0]"

PLANTS = [
    Plant("3.1/sound-core", find_long_edge, "block[u] > block[v]", "block[u] > block[v] + 1"),
    Plant("3.1/every-cycle", find_local_cycle, "== block[pair[1]]", "== block[pair[1]] == 0"),
    Plant("3.1/without-long-cycles", *ALL_STAGES),
    Plant("3.1/without-local-cycles", *ALL_STAGES),
    Plant("3.1/sketch-never-rejects", merge_sort, "left[-1], right[-1]", "left[0], right[-1]"),
    Plant("3.1/correct", total_ordering, "sizes.crowd", "1", {"n": 200}),
    Plant(
        "3.1/printed-lines",
        total_ordering,
        "sizes.local_edges), draws(draw_vertex, sizes.local_vertices",
        "sizes.local_vertices), draws(draw_vertex, sizes.local_edges",
    ),
    Plant("3.1/printed-lines", total_ordering, "if find_long_edge", "if False and find_long_edge"),
    Plant("3.1/large-samples", total_ordering, "sizes.long_edges", "min(sizes.long_edges, 2**16)"),
    Plant("3.1/endpoints", total_ordering, "< 0.5", "< 0.49"),
    Plant("3.3/large", build_order_sketch, "pairwise(sketch)", "pairwise(sketch[:10_000])"),
    Plant("3.4/large", _search, "return lower", "return lower % 2**16"),
    Plant("3.9/large", find_long_edge, "in pairs)", "in list(pairs)[: 2**16])"),
    Plant("3.11/large", find_local_cycle, "members[block[u]]", "members[block[u]][:1000]"),
    Plant("3.1/queries", *LINEAR_SKETCH),
    Plant("3.3/sorts", build_order_sketch, "dict.fromkeys(vertices)", "list(vertices)[2:]"),
    Plant("3.3/consistent", build_order_sketch, "if all(", "if any("),
    Plant(
        "3.3/intervals",
        lemma_3_3_sketch.hitting_the_intervals_leaves_light_gaps,
        "(sum(weight[span]) >= heavy)",
        "(sum(weight[span]) > heavy)",
    ),
    Plant("3.3/missed-interval", lemma_3_3_sketch.heavy_gap, "* 100 *", "* 10 *"),
    Plant("3.3/light-gaps", build_order_sketch, "(vertices)))", "(vertices))[:8])"),
    Plant("3.4/mid-unset", printed.find_block, "return mid", "return lower"),
    Plant("3.4/mid-too-high", printed.find_block, "return mid", "return lower"),
    Plant("3.4/block", *SCAN),
    Plant("3.4/block", _search, "return lower", "return upper"),
    Plant("3.4/unique", find_order_block, "index(u) + 1", "index(u)"),
    Plant("3.6/feedback", Weighted.cycles, "len(self.vertices) + 1", "4"),
    Plant("3.8/one-kind-is-heavy", Weighted.is_long, "self.block[v]", "self.block[v] + 1"),
    Plant(
        "3.8/local-is-one-block",
        corollary_3_8_heavy_kind.a_local_cycle_lies_in_one_block,
        "around(range(length))",
        "around(range(length))[1:]",
    ),
    Plant("3.9/finds-long-edges", find_long_edge, "_oriented(less, pair)", "pair"),
    Plant("3.9/one-sided", find_long_edge, "block[u] > block[v]", "block[u] >= block[v]"),
    Plant("3.9/chance", lemma_3_9_long_cycles.a_long_edge_is_drawn, "eps / 2", "eps / 25"),
    Plant("3.10/cover-is-heavy", Weighted.vertex_mass, "Fraction(1, 2)", "Fraction(1, 8)"),
    Plant(
        "3.10/triangle",
        lemma_3_10_covers.a_cycle_holds_a_triangle,
        "in cycle for w",
        "in cycle[:1] for w",
    ),
    Plant("3.10/all-incident-edges", Weighted.vertex_mass, "Fraction(1, 2)", "1"),
    Plant(
        "3.10/lighter-side",
        lemma_3_10_covers.the_lighter_side_is_enough,
        "<= g.vertex",
        ">= g.vertex",
    ),
    Plant("3.11/endpoint", printed.triangle_queries, "if block", "if w not in (u, v) and block"),
    Plant("3.11/finds-triangles", find_local_cycle, "w not in pair and ", ""),
    Plant("3.11/finds-triangles", find_local_cycle, "dict.fromkeys(vertices)", "vertices"),
    Plant(
        "3.11/small-equal-samples",
        lemma_3_11_chances.the_sizes_in_the_text_find_a_triangle,
        "size, size)",
        "400 * size, size)",
    ),
    Plant(
        "3.11/large-equal-samples",
        lemma_3_11_chances.the_sizes_of_the_birthday_lemma_accept_an_order,
        "_equal_size(20,",
        "_equal_size(1,",
    ),
    Plant(
        "3.11/crowds-are-rare",
        lemma_3_11_chances.a_light_block_is_rarely_crowded,
        "PAPER.local_vertices",
        "PAPER.local_edges",
    ),
    Plant(
        "3.11/error-vanishes",
        lemma_3_11_chances.the_chance_of_accepting_vanishes,
        "enclose(constant)",
        "enclose([constant, 'inf'])",  # Samples that outgrow sqrt(n)/eps are another repair.
    ),
    Plant("3.11/rejects", find_local_cycle, "in pairs:", "in [next(pairs)]:", {"n": 512}),
    Plant("1.4/upper-bound", *LINEAR_SKETCH),
    Plant("1.4/instances", theorem_1_4_orders._no, "p // 3 == q // 3", "p // 3 == q // 3 == 0"),
    Plant("1.4/same-view", theorem_1_4_orders._no, "else p < q", "else (q // 3 - p // 3) % 3 == 1"),
    Plant(
        "1.4/second-visit", theorem_1_4_orders.second_visits_are_rare, "18 * q * q", "12 * q * q"
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_the_check_notices(plant):
    plant.assert_caught()


@pytest.mark.parametrize(
    ("id", "function", "old", "new"),
    [
        (
            "3.3/sorts",
            merge_sort,
            "less(left[-1], right[-1])",
            "all(less(left[-1], right[-1]) for _ in range(9))",
        ),
        ("3.4/block", *SCAN),
        ("3.4/every-k", *SCAN),
        ("3.9/finds-long-edges", find_long_edge, *ASKS_AGAIN),
        ("3.11/finds-triangles", find_local_cycle, *ASKS_AGAIN),
    ],
)
def test_a_right_but_slow_algorithm_loses_only_the_query_bound(id, function, old, new):
    check = all_checks()[id]
    with planted(function, old, new):
        slow, rest = run_here(check)["by_clause"]
    assert slow["clause"] == "query bound"
    assert slow["verdict"] == "refuted"
    assert (rest["clause"], rest["verdict"]) == (None, check.expected)
