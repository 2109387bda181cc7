import pytest

from dlaudit.claims.section1 import theorem_1_2_query_bound
from dlaudit.claims.section7 import (
    lemma_7_3_large_queries,
    lemma_7_5_two_per_group,
    lemma_7_6_bijection,
    theorem_7_7_instances,
    theorem_7_7_query_bound,
)
from dlaudit.spec.lower_bound import budget, least_large
from dltest.instances.lower_bound import Side, guards, no, to_no, to_yes, yes
from planting import Plant

UNTWISTED = Side.decide, "if self.twisted", "if False"
BACKWARDS = to_no, "ite(cycled, d, a), ite(cycled, a, d), c", "ite(cycled, c, a), d, c"

PLANTS = [
    Plant("7.1/no-halfspace", *UNTWISTED),
    Plant("7.7/no-is-far", *UNTWISTED),
    Plant("1.2/both-classes", *UNTWISTED),
    Plant(
        "1.2/lists-are-halfspaces",
        theorem_1_2_query_bound.a_new_first_rule_keeps_a_halfspace,
        "2 * bound, -2 * bound",
        "bound, -bound",
    ),
    Plant(
        "1.2/majority", theorem_1_2_query_bound.nine_runs_reach_five_sixths, "runs = 9", "runs = 7"
    ),
    Plant("7.7/guards", theorem_7_7_instances.every_rule_has_an_output, "n // 4 - 1", "n // 2"),
    Plant("7.7/instances", Side.decide, "held[1] | held[2]", "held[1]"),
    Plant("7.7/instances", Side.answer, "support(x)]", "support(x)[:2]]"),
    Plant("7.7/instances", Side.draw, "len(self.pairs)", "3"),
    Plant("7.7/instances", guards, "4 * (n // 8)", "4 * (n // 8 + 1)"),
    Plant("7.6/bijection", to_no, "(seen(a) | seen(d))", "seen(a)"),
    Plant("7.6/bijection", to_yes, "(seen(a) | seen(c))", "seen(c)"),
    Plant("7.6/one-group", *BACKWARDS),
    Plant("7.6/large", to_yes, "groups(len(pi))", "groups(len(pi))[:4096]"),
    Plant("7.7/permutation", no, "shuffled(rng, n)", "list(range(n))"),
    Plant("7.7/permutation", yes, "YES.instance", "NO.instance"),
    Plant("7.7/large", Side.instance, "np.argsort(pi)", "(np.argsort(pi) % 2**16)"),
    Plant("7.6/printed-map", to_no, "seen(c) & (seen(a) | seen(d))", "seen(c)"),
    Plant(
        "7.6/three-seen", lemma_7_6_bijection.the_map_survives_a_third_variable, "most=3", "most=2"
    ),
    Plant("7.6/count", *UNTWISTED),
    Plant(
        "7.6/count-three-seen",
        lemma_7_6_bijection.the_sizes_survive_a_third_variable,
        "False",
        "True",
    ),
    Plant("7.3/answer", Side.value, "return 1", "return 0"),
    Plant(
        "7.3/arithmetic",
        lemma_7_3_large_queries.the_budget_is_small_enough,
        "30 * log_n",
        "29 * log_n",
    ),
    Plant("7.3/full-budget", least_large, "10 * log_n", "log_n", {"log_n": 10}),
    Plant("7.5/full-budget", least_large, "10 * log_n", "log_n"),
    Plant("7.5/full-budget", budget, "100 * log_n", "10 * log_n"),
    Plant("7.7/yao", theorem_7_7_query_bound._fixed_coins, ">= Fraction(5, 6)", ">= 1"),
    Plant("7.7/yao-on-average", theorem_7_7_query_bound._fixed_coins, "n(5, 6)", "n(4, 5)"),
    Plant("7.5/chances", lemma_7_5_two_per_group._after_query, "3 * ones", "2 * ones"),
    Plant(
        "7.5/samples", lemma_7_5_two_per_group.the_product_is_the_chance, "==", ">=", {"log_n": 28}
    ),
    Plant(
        "7.5/samples-repaired", lemma_7_5_two_per_group._after_samples, "4 * touched", "6 * touched"
    ),
    Plant(
        "7.5/query", lemma_7_5_two_per_group.one_query_meets_the_bound, "counted=0", "counted=fresh"
    ),
    Plant(
        "7.5/query-repaired",
        lemma_7_5_two_per_group.one_query_meets_the_repaired_bound,
        "counted=fresh",
        "counted=0",
    ),
    Plant(
        "7.5/arithmetic",
        lemma_7_5_two_per_group.the_two_chances_multiply_to_four_fifths,
        "100 * log_n * calls",
        "10 * log_n * calls",
    ),
    Plant("7.7/views", *UNTWISTED),
    Plant(
        "7.7/contradiction", theorem_7_7_query_bound.the_advantage_is_too_small, "(4, 5)", "(2, 3)"
    ),
    Plant("7.7/collision-tester", Side.draw, "len(groups(n)))", "16)", {"log_n": 16}),
    Plant("7.7/tight", *UNTWISTED, {"log_n": 10}),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_a_planted_bug_is_caught(plant):
    plant.assert_caught()
