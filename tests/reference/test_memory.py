"""The forms that keep memory linear give the same answers, and a lack of memory is no verdict."""

from random import Random

import numpy as np
import pytest

from dltest import DecisionList, learners, oracles, run_tester
from dltest.bits import unit
from dltest.constants import PRACTICAL
from dltest.errors import OutOfMemory
from dltest.monotone.sketch import sort_into_intervals
from dltest.sparse import Sparse, from_support
from dltest.stages import Setting


@pytest.mark.parametrize("n", [1023, 1024, 2500, 9000])
def test_a_long_list_answers_with_its_first_rule_to_fire(n):
    rng = Random(n)
    outputs = [i % 2 if n < 9000 else rng.randrange(2) for i in range(n)]
    rules = [
        (i, rng.randrange(2), b) for i, b in zip(rng.sample(range(n), n), outputs, strict=True)
    ]
    f, quiet = DecisionList(n, rules, 1), sum(unit(i) for i, when, _ in rules if not when)
    assert f(quiet) == 1
    for depth in [0, n - 1, *rng.sample(range(n), 100)]:
        later = [rule for rule in rules[depth + 1 : depth + 60] if rng.randrange(4)]
        assert f(quiet ^ sum(unit(i) for i, _, _ in [rules[depth], *later])) == outputs[depth]


@pytest.mark.parametrize("most", [0, 3, 20])
def test_sparse_strings_lead_to_the_same_queries(most):
    def queries(strings):
        asked = []
        sort_into_intervals(lambda x: asked.append(int(x)) or int(x) % 7 % 2, strings)
        return asked

    assert queries(Sparse((i,), most) for i in range(90)) == queries(map(unit, range(90)))


def test_the_monotone_learner_learns_a_list_from_sparse_strings():
    n, rng = 2100, Random(0)
    f = DecisionList(n, [(i, 1, rng.randrange(2)) for i in rng.sample(range(n), n)], 0)
    setting = Setting(n, 0.01, PRACTICAL, np.random.default_rng(0))
    assert learners.learn_monotone(f, lambda: from_support(rng.sample(range(n), 3)), setting)


def test_the_list_learner_names_its_limit(monkeypatch):
    monkeypatch.setattr(oracles, "MEMORY", 64 * 101)
    options = {"kind": "dl", "eps": 0.2, "method": "learner"}
    assert run_tester(lambda x: x & 1, lambda rng: rng.integers(64), 8, **options).accept
    with pytest.raises(OutOfMemory, match="its limit at this n is 64"):
        run_tester(lambda x: x & 1, lambda rng: rng.integers(256), 8, **options)


def test_a_run_that_the_system_refuses_memory_is_undecided(monkeypatch):
    monkeypatch.setattr(learners, "units", lambda n: bytes(2**62))
    with pytest.raises(OutOfMemory, match="out of memory after 0 queries"):
        run_tester(bool, lambda rng: 0, 8, kind="monotone", eps=0.2, method="learner")
