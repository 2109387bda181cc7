from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.claims.declare import OWN, TRIALS, claim
from dlaudit.engines.assertions import Undecided, choose
from dlaudit.engines.base import Settings
from dlaudit.engines.trials import ALPHA, EARLY_ALPHA, clopper_pearson, require_rate
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here
from dlaudit.runner.results import run_record


def run(chance, seed=0, **options):
    def claim():
        require_rate("coin", lambda rng: rng.random() < chance, at_least=0.5, trials=300, **options)

    return TRIALS.run(claim, {}, Settings(seed=seed))


def test_a_rate_passes_fails_or_stays_undecided():
    assert run(0.9).counterexample is None
    assert "below 0.5" in run(0.1).counterexample["message"]
    with pytest.raises(Undecided):
        run(0.5)


def test_an_early_stop_needs_a_run_of_hits_and_shares_alpha_with_the_last_look():
    (sure,), (likely,) = (run(chance, early=True).figures.values() for chance in (1, 0.7))
    assert (sure["trials"], likely["trials"]) == (17, 300)
    assert 0.5**17 < EARLY_ALPHA < 0.5**16
    assert sure["low"] == round(EARLY_ALPHA ** (1 / 17), 6)
    assert likely["low"] == round(clopper_pearson(likely["hits"], 300, ALPHA - EARLY_ALPHA)[0], 6)
    assert run(0.1, early=True).counterexample["message"] == run(0.1).counterexample["message"]


def test_the_seed_decides_the_trials():
    assert run(0.8, seed=1).figures == run(0.8, seed=1).figures != run(0.8, seed=2).figures


@pytest.mark.parametrize("cases", [1, 3])
def test_every_comparison_counts_towards_the_confidence(cases):
    @claim("mine/coins", TRIALS, scope="coins", cases=lambda: [{}] * cases)
    def coins():
        chance = choose([0.8, 0.9])
        require_rate("coin", lambda rng: rng.random() < chance, at_least=0.5, trials=300)

    summary = run_record([run_here(OWN.pop())], Options(), 0)["summary"]
    assert summary["statistical_comparisons"] == 2 * cases
    assert summary["confidence"] == pytest.approx(1 - 4 * cases * ALPHA)


@given(st.integers(1, 60), st.integers(0, 60))
def test_the_lower_bound_leaves_alpha_in_the_tail(hits, misses):
    trials = hits + misses
    p, high = clopper_pearson(hits, trials, 0.01)
    tail = sum(comb(trials, k) * p**k * (1 - p) ** (trials - k) for k in range(hits, trials + 1))
    assert tail == pytest.approx(0.01, rel=1e-6)
    assert p < hits / trials <= high
