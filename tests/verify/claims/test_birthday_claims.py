import pytest

from dlaudit.claims.section2 import lemma_2_1_bipartite, lemma_2_2_hypergraph
from dlaudit.claims.section6 import (
    lemma_6_1_covering,
    lemma_6_2_two_sets,
    lemma_6_5_rows,
    proposition_6_3_concave,
    proposition_6_4_non_increasing,
)
from dlaudit.harness import exact_chances
from planting import Plant

PLANTS = [
    Plant("6.1/tail", lemma_6_1_covering.require_tail, "draws / 8", "draws * 2"),
    Plant(
        "6.1/increments",
        lemma_6_1_covering.the_sum_tracks_the_mass,
        "covered) < eps",
        "covered) <= eps",
    ),
    Plant(
        "6.1/chernoff", lemma_6_1_covering.the_binomial_tail_is_small, "trials / 16", "trials / 4"
    ),
    Plant(
        "6.2/small", lemma_6_2_two_sets.least_sizes, "100 * n / eps**2, ceil(floor / eps)", "n, 1"
    ),
    Plant(
        "6.2/large", lemma_6_2_two_sets.least_sizes, "100 * n / eps**2, ceil(floor / eps)", "n, 1"
    ),
    Plant(
        "6.2/exponents",
        lemma_6_2_two_sets.both_exponents_reach_25_quarters,
        "(m >= 200)",
        "(m >= 100)",
    ),
    Plant("6.2/constants", lemma_6_2_two_sets.each_failure_is_rare, "(25, 4)", "(25, 8)"),
    Plant(
        "2.1/stars", lemma_6_2_two_sets.least_sizes, "100 * n / eps**2, ceil(floor / eps)", "n, 1"
    ),
    Plant(
        "2.1/cover",
        lemma_2_1_bipartite.a_best_matching_weighs_as_much_as_a_cover,
        " & implies(right[v] & (x > 0), left[u])",
        "",
    ),
    Plant("2.1/coupling", lemma_2_1_bipartite._best_load, "less(b, v, x)", "b"),
    Plant(
        "2.1/sample-size",
        lemma_2_1_bipartite.the_hypotheses_are_those_of_6_2,
        "(m >= 100) & (m2 >= 100)",
        "(m >= 200) & (m2 >= 200)",
    ),
    Plant(
        "2.1/sample-size-repaired",
        lemma_2_1_bipartite.stopping_earlier_needs_fewer_samples,
        "Fraction(1, 8)",
        "Fraction(1, 2)",
    ),
    Plant("6.3/slope-falls", proposition_6_3_concave.the_derivative_falls, "(z > z2)", "(z < z2)"),
    Plant("6.3/concave", proposition_6_3_concave.chords_lie_below, "** -j", "** j"),
    Plant(
        "6.4/non-increasing", proposition_6_4_non_increasing._factors, "-exponent", "-2 * exponent"
    ),
    Plant("6.4/derivatives", proposition_6_4_non_increasing._rho, "(1 - x) / x", "(1 - x) / x / 2"),
    Plant(
        "6.4/sign",
        proposition_6_4_non_increasing.the_derivative_is_not_positive,
        "weight == 1",
        "weight == 2",
    ),
    Plant("6.5/least-sample", lemma_6_5_rows.some_row_fills, "ceiling(10 * k", "ceiling(k"),
    Plant("6.5/poisson", lemma_6_5_rows._poisson_miss, "-m * cell", "-2 * m * cell"),
    Plant("6.5/last-step", lemma_6_5_rows.one_row_is_the_worst_case, "(10 * k) ** k", "10 * k"),
    Plant(
        "2.2/disjoint-edges", lemma_2_2_hypergraph.a_sample_holds_an_edge, "10 * k**2 * ", "0.5 * "
    ),
    Plant(
        "2.2/cover",
        lemma_2_2_hypergraph.tight_vertices_are_a_light_cover,
        "cover <= k * weight",
        "cover <= weight",
    ),
    Plant(
        "2.2/coupling", exact_chances.no_full_row, "avoided + j * cell", "avoided + 2 * j * cell"
    ),
    Plant(
        "2.2/sample-size",
        lemma_2_2_hypergraph.the_hypothesis_is_that_of_6_5,
        "k * vertices",
        "vertices",
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_a_planted_bug_is_caught(plant):
    plant.assert_caught()
