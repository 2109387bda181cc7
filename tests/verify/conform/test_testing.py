"""The public helper and strategies."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import dltest
from dlaudit.testing import assert_conforms, decision_lists, distributions, far_instances, sketches
from dltest import DecisionList, InputError
from dltest.monotone.sketch import is_consistent


def test_the_helper_takes_a_path_or_a_command(tmp_path):
    (tmp_path / "impl.py").write_text("def find_block(f, sketch, x):\n    return 1\n")
    with pytest.raises(AssertionError, match=r"find_block breaks Lemma 4\.5"):
        assert_conforms(tmp_path / "impl.py", timeout=30)
    with pytest.raises(AssertionError, match="did not start"):
        assert_conforms(["true"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (assert_conforms, "nothing to check"),
        (lambda: assert_conforms(np), "numpy defines nothing to check"),
        (lambda: assert_conforms(findrep=print), "Should findrep be find_rep"),
        (lambda: assert_conforms(dltest.find_rep), "name a function"),
        (lambda: assert_conforms(dltest, find_rep=print), "not both"),
        (lambda: assert_conforms(dltest, examples=0), "examples must be"),
        *(
            (lambda error=error: assert_conforms(dl_tester=print, error=error), "error must be")
            for error in (0, 1, float("nan"), "1/0", "a", None, True)
        ),
        (lambda: assert_conforms(dl_tester=print, eps=0.5), "eps must be"),
        (lambda: assert_conforms(dl_tester=print, n=2.5), "n must be"),
        (lambda: assert_conforms(dl_tester=print, n=5000), "except for orders"),
        (lambda: decision_lists(min_n=5, max_n=4), "max_n must be"),
        (lambda: sketches(DecisionList(2, [(0, 0, 1)], 0)), "monotone"),
        (lambda: sketches(DecisionList(2, [], 0)), "no sketch"),
        (lambda: far_instances("order", eps=0.9), "no family"),
    ],
)
def test_misuse_is_an_error_and_not_a_pass(call, message):
    with pytest.raises(InputError, match=message):
        call()


@given(st.data(), decision_lists(monotone=True))
def test_sketches_are_consistent(data, f):
    sketch = data.draw(sketches(f))
    assert f.is_monotone and all(0 < member < 2**f.n for member in sketch)
    assert is_consistent(f, sketch)


def test_lists_shrink_and_reach_word_edges():
    negated = find(decision_lists(), lambda f: not f.is_monotone)
    assert (negated.n, len(negated.rules)) == (2, 2)
    assert find(decision_lists(min_n=60), lambda f: f.n == 129)


@settings(max_examples=30)
@given(distributions(70))
def test_distributions_sum_to_one(distribution):
    assert sum(distribution.values()) == 1
    assert all(0 <= x < 2**70 and mass > 0 for x, mass in distribution.items())


@pytest.mark.parametrize("kind", ["dl", "monotone", "order"])
@settings(max_examples=10)
@given(data=st.data())
def test_far_instances_are_rejected_with_proof(kind, data):
    far = data.draw(far_instances(kind, eps=0.2, max_n=40))
    assert far.distance >= Fraction(1, 5)
    outcome = dltest.run_tester(
        far.oracle, far.sample, far.n, kind=kind, eps=0.05, method="learner"
    )
    assert outcome.certificate
