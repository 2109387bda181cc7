"""Whole testers: the reference passes, and printed or careless ones do not."""

import json
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from dlaudit.conform import failures
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.procedures.specimens import SPECIMENS
from dlaudit.conform.search import rates
from dlaudit.conform.transport.local import Local
from dlaudit.conform.wording import failure_lines, summary_lines
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.trials import ALPHA, clopper_pearson
from dlaudit.printed import general, ordering
from dlaudit.testing import assert_conforms
from dltest.constants import PRACTICAL, Size
from dltest.general import check
from dltest.general.tester import decision_list
from dltest.monotone.atlas import Atlas
from dltest.monotone.tester import monotone_dl
from dltest.ordering import cycles, sketch
from dltest.ordering.tester import total_ordering
from planting import planted
from whole_testers import bare, check_tester, shipped


def on_specimen(name, tester):
    kind = SPECIMENS[name].kind
    (source,) = (s for s in rates.sources(kind, None, 0.2, 0) if s.family == name)
    signature = SIGNATURES[f"{kind}_tester"]
    return rates.measure(Local({signature.name: tester}, 60), signature, source)[1]


@pytest.mark.parametrize(
    ("kind", "method"), [("order", "sublinear"), ("monotone", "sublinear"), ("dl", "learner")]
)
def test_a_correct_tester_conforms(kind, method):
    result = check_tester(kind, shipped(kind, method=method))
    assert result["conforms"] is True
    rows = result["procedures"][0]["rates"]
    assert {row["far"] for row in rows} == {False, True}
    assert all(row["high"] <= 1 / 3 and row["reference_samples"] > 0 for row in rows)
    assert all(row["certificates"] == row["trials"] - row["errors"] for row in rows if row["far"])
    assert len(list(summary_lines(result["procedures"][0]))) == len(rows) + 3


def forged(f, sample, n, eps, seed):
    return False, [(0b01, 0), (0b10, 0), (0b11, 1)]


def unconvincing(f, sample, n, eps, seed):
    return False, [(x, f(x)) for x in (1, 2, 3)]


def one_word(f, sample, n, eps, seed):
    return shipped("monotone", method="learner")(f, lambda: sample() % 2**64, min(n, 64), eps, seed)


@pytest.mark.parametrize(
    ("kind", "tester", "reason"),
    [
        ("dl", lambda *_: False, "rejected a member in 12 of 12"),
        ("monotone", lambda *_: np.True_, "accepted a 0.2-far input in 12 of 12"),
        ("order", lambda less, sample, n, eps, seed: seed % 3 == 0, "rejected a member"),
        ("monotone", one_word, "accepted a 0.2-far input"),
        ("monotone", forged, "proves nothing"),
        ("dl", unconvincing, "proves nothing"),
        ("order", lambda *_: (False, [0, 1, 2]), "proves nothing"),
        ("order", lambda *_: (True, [0, 1]), "accepted, and yet"),
        ("order", lambda *_: "accept", "neither a bool"),
        ("order", lambda less, sample, n, *_: less(0, n), "outside its domain"),
    ],
)
def test_a_wrong_tester_fails_and_replays(kind, tester, reason):
    (failure,) = check_tester(kind, tester)["failures"]
    assert reason in failure["reason"]
    assert "breaks Theorem" in failure_lines(failure["witness"])[0]
    saved, name = failures.load(json.loads(json.dumps(failure["witness"]))), f"{kind}_tester"
    assert saved.rerun(None)["reason"] == failure["reason"]
    assert saved.rerun(Local({name: tester}, 60))["reason"] == failure["reason"]
    assert saved.rerun(Local({name: shipped(kind, method="learner")}, 60)) is None


def test_a_failing_trial_moves_to_a_small_n():
    (failure,) = check_tester("order", lambda less, *_: less(0, 0))["failures"]
    assert failure["witness"]["instance"]["n"] == 4


def test_an_error_of_one_third_is_undecided(one_source):
    result = check_tester("order", lambda less, sample, n, eps, seed: seed % 3 > 0)
    assert (result["conforms"], result["failures"]) == (None, [])
    assert "128 errors in 384 show neither" in result["procedures"][0]["undecided"]


def test_a_saved_rate_is_not_cleared_by_trials_that_settle_nothing(one_source):
    (failure,) = check_tester("order", lambda *_: False)["failures"]
    with pytest.raises(Undecided, match="128 errors in 384 show neither"):
        failures.load(failure["witness"]).rerun(Local({"order_tester": wrong_once_in(3)}, 60))


def test_a_failure_stands_though_a_smaller_run_is_undecided(monkeypatch):
    def tester(less, sample, n, eps, seed):
        while n < 200:
            sample()
        return "accept"

    monkeypatch.setattr(rates, "MOST_QUESTIONS", 100)
    assert check_tester("order", tester)["conforms"] is False


def wrong_once_in(period):
    return lambda less, sample, n, eps, seed: seed % period > 0


@pytest.fixture
def one_source(monkeypatch):
    monkeypatch.setattr(rates, "sources", lambda *_: [rates.Source("order-uniform", 4, 0.2, 0)])


@pytest.mark.parametrize(("period", "verdict"), [(5, False), (20, None), (100, True)])
def test_a_tester_is_held_to_the_error_given(one_source, period, verdict):
    assert check_tester("order", wrong_once_in(period))["conforms"] is True
    assert check_tester("order", wrong_once_in(period), error=0.05)["conforms"] is verdict


def test_a_stricter_error_is_saved_and_does_not_accuse_the_theorem(one_source):
    tester = wrong_once_in(5)
    with pytest.raises(AssertionError, match=r"errs more often than you allow.*0\.05 is allowed"):
        assert_conforms(order_tester=tester, error=0.05)
    (failure,) = check_tester("order", tester, error=0.05)["failures"]
    saved = failures.load(json.loads(json.dumps(failure["witness"])))
    assert saved.rerun(None) and saved.rerun(Local({"order_tester": tester}, 60))


def test_n_and_eps_reach_the_tester():
    def tester(less, sample, n, eps, seed):
        raise ValueError(f"given {n} and {eps}")

    with pytest.raises(AssertionError, match=r"eps = 0\.1,"):
        assert_conforms(order_tester=tester, eps=0.1)
    with pytest.raises(AssertionError, match=r"rejected a member.*\n.*n = 200000"):
        assert_conforms(order_tester=lambda *_: False, n=200_000)


@pytest.mark.parametrize("error", [0.001, 0.01, 0.05, 0.2, 1 / 3, 0.5])
def test_the_looks_keep_the_stated_risks(error):
    looks = rates.looks(error)
    passing = [n for n in looks if clopper_pearson(0, n, rates.PASS_ALPHA)[1] <= error]
    assert 0 < len(passing) * rates.PASS_ALPHA < 0.05
    assert len(looks) * ALPHA <= 0.0001


def test_a_tester_that_never_stops_is_undecided(monkeypatch):
    monkeypatch.setattr(rates, "MOST_QUESTIONS", 100)
    result = check_tester("dl", lambda f, sample, *_: any(iter(lambda: sample() < 0, None)))
    assert result["conforms"] is None


PRINTED_THRESHOLD = replace(
    PRACTICAL,
    distance_draws=general.CONSTANTS.distance_draws,
    disagreements=general.CONSTANTS.disagreements,
)
THIN_SKETCH = replace(PRACTICAL, order_sketch=Size(2), local_vertices=Size(400))


@pytest.mark.parametrize(
    ("name", "tester"),
    [
        ("unshifted-samples", bare(partial(decision_list, check=general.check_dl))),
        ("light-disagreement", bare(decision_list, PRINTED_THRESHOLD)),
        ("many-vertices", bare(total_ordering, THIN_SKETCH)),
        ("light-triangle", bare(total_ordering, replace(PRACTICAL, long_edges=Size(2)))),
    ],
)
def test_a_specimen_catches_the_wrong_rate(name, tester):
    assert on_specimen(name, tester).breach.kind == "rate"


@pytest.mark.parametrize(
    ("name", "algorithm", "function", "old", "new"),
    [
        ("heavy-zero", monotone_dl, Atlas.locate_all, " if x]", "]"),
        ("shared-endpoints", total_ordering, cycles.find_local_cycle, "w not in pair and ", ""),
    ],
)
def test_a_specimen_reaches_the_undefined_case(name, algorithm, function, old, new):
    assert on_specimen(name, bare(algorithm)) is None
    with planted(function, old, new):
        assert on_specimen(name, bare(algorithm)).breach.kind in ("error", "query")


def test_the_printed_find_block_for_orders_is_caught(monkeypatch):
    monkeypatch.setattr(sketch, "_search", ordering.find_block)
    assert "NoneType" in on_specimen("rare-middle", bare(total_ordering)).breach.reason


def test_a_specimen_puts_the_zero_string_among_the_strings_of_check_dl():
    def literal(f, draw, setting, r):
        samples = []
        decision = check.check_dl(f, lambda: samples.append(draw()) or samples[-1], setting, r)
        if decision.stage != "monotone-shift" and r in samples:
            raise ValueError("Sketch is undefined on the zero string")
        return decision

    lapse = on_specimen("zero-among-queries", bare(partial(decision_list, check=literal)))
    assert "undefined on the zero string" in lapse.breach.reason
