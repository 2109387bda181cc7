from itertools import permutations, product

from hypothesis import given
from hypothesis import strategies as st

from dltest import DecisionList, run_tester


def test_the_monotone_learner_accepts_every_monotone_list_on_three_variables():
    for order, (default, *outputs) in product(permutations(range(3)), product((0, 1), repeat=4)):
        f = DecisionList(3, [(i, 1, b) for i, b in zip(order, outputs, strict=True)], default)
        options = {"kind": "monotone", "eps": 0.05, "method": "learner"}
        assert run_tester(f, lambda rng: rng.integers(8), 3, **options).accept


@given(st.lists(st.integers(0, 1), min_size=8, max_size=8), st.sampled_from(["dl", "monotone"]))
def test_a_learner_never_rejects_without_a_certificate(table, kind):
    options = {"kind": kind, "eps": 0.2, "method": "learner", "cross_check": False}
    assert not run_tester(table.__getitem__, lambda rng: rng.integers(8), 3, **options).statistical
