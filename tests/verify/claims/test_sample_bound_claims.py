import pytest

from dlaudit.claims.section1 import theorem_1_2_query_bound, theorem_1_3_sample_bound
from dlaudit.claims.section8 import lemma_8_3_sauer_shelah, theorem_8_5_reduction
from dltest.instances import shattering
from dltest.instances.reduction import has_small_support, labelled
from planting import Plant

PLANTS = [
    Plant("8.3/sauer-shelah", lemma_8_3_sauer_shelah._ball, "radius + 1", "radius"),
    Plant(
        "8.3/union-bound",
        lemma_8_3_sauer_shelah.random_labels_are_far,
        "range(4 * d,",
        "range(2 * d,",
    ),
    Plant("8.3/every-d", lemma_8_3_sauer_shelah.the_exponent_is_a_tenth, "(1, 100)", "(1, 20)"),
    Plant("8.4/shattering", shattering.is_shattered, "all(", "any("),
    Plant("8.4/shattering", shattering.conjunction_for, "if label", "if not label"),
    Plant("8.4/union-bound", shattering.few, "10 * max", "5 * max"),
    Plant("8.4/random-strings", shattering.slice_string, "choice(n,", "choice(16,", {"log_n": 8}),
    Plant(
        "8.5/vc-dimension",
        theorem_8_5_reduction.halfspaces_have_dimension_n_on_the_slice,
        "combinations(range(n), zeros(n))",
        "[(), *combinations(range(n), zeros(n))]",
    ),
    Plant("8.5/collisions", shattering.zeros, "(n - 1).bit_length()", "1"),
    Plant("8.5/arithmetic", theorem_8_5_reduction.the_constants_fit, "4 * n", "3 * n"),
    Plant("8.5/far", shattering.large_support, "below(rng, 2)", "y & 1"),
    Plant("8.5/labelling", labelled, "f(key(y))", "below(rng, 2)"),
    Plant("8.4/slice", shattering.slice_string, "replace=False", "replace=True"),
    Plant("8.4/large", shattering.common, "in strings:", "in list(strings)[:256]:"),
    Plant("8.5/printed-lines", has_small_support, "range(m)", "range(m - 1)"),
    Plant("8.5/large", labelled, "f(key(y))", "f(y % 2**64)"),
    Plant("8.5/instances", shattering._uniform_on, "len(strings))", "min(len(strings), 256))"),
    Plant("8.5/reduction", labelled, "below(rng, 2)", "below(rng, 1)"),
    Plant(
        "1.3/majority", theorem_1_2_query_bound.nine_runs_reach_five_sixths, "runs = 9", "runs = 7"
    ),
    Plant(
        "1.3/monotone-lists",
        theorem_1_3_sample_bound.a_monotone_tester_may_accept_yes,
        "lambda instance: instance",
        "complemented",
    ),
    Plant("1.3/monotone-lists-repaired", shattering.complemented, "unit(instance.n) - 1", "0"),
    Plant("1.3/monotone-lists-repaired", shattering.complemented, "x ^ ones", "x"),
    Plant("1.3/conjunctions", shattering.conjunction_for, "x & mask == mask", "x & mask != 0"),
    Plant(
        "1.3/negated-halfspaces",
        theorem_1_3_sample_bound.negating_a_variable_keeps_a_halfspace,
        "threshold - w",
        "threshold",
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_a_planted_bug_is_caught(plant):
    plant.assert_caught()
