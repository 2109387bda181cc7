"""Whole testers: the reference passes, and printed or careless ones do not."""

import json
from dataclasses import replace
from functools import partial
from unittest.mock import patch

import numpy as np
import pytest

import dltest
from dlaudit.conform import failures
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.procedures.specimens import SPECIMENS
from dlaudit.conform.search import rates
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dlaudit.conform.wording import failure_lines, summary_lines
from dlaudit.printed import general, ordering
from dltest.constants import PRACTICAL, Size
from dltest.general import check
from dltest.general.tester import decision_list
from dltest.monotone.atlas import Atlas
from dltest.monotone.tester import STAGES, monotone_dl
from dltest.ordering import cycles, sketch
from dltest.ordering.tester import total_ordering
from dltest.stages import Setting
from planting import planted


def shipped(kind, **options):
    def tester(oracle, sample, n, eps, seed):
        draw = lambda rng: sample()  # noqa: E731
        return dltest.run_tester(oracle, draw, n, kind=kind, eps=eps, seed=seed, **options)

    return tester


def bare(algorithm, constants=PRACTICAL):
    def tester(oracle, sample, n, eps, seed):
        return algorithm(oracle, sample, Setting(n, eps, constants, np.random.default_rng(seed)))

    return tester


def check_tester(kind, tester):
    return conform(Local({f"{kind}_tester": tester}, 60), Options())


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
    assert len(list(summary_lines(result["procedures"][0]))) == len(rows) + 2


@pytest.mark.parametrize(
    ("kind", "missing"),
    [
        ("monotone", list(STAGES)),
        ("dl", list(STAGES)),
        *(("monotone", [stage]) for stage in list(STAGES)[1:]),
    ],
    ids=str,
)
def test_a_tester_that_lacks_a_stage_fails(kind, missing):
    unscreened = replace(PRACTICAL, screen=Size(0))  # As in the paper.
    whole = bare(monotone_dl if kind == "monotone" else decision_list, unscreened)

    def lacking(f, sample, n, eps, seed):
        with patch.dict(STAGES, dict.fromkeys(missing, lambda *_: None)):
            return whole(f, sample, n, eps, seed)

    signature = SIGNATURES[f"{kind}_tester"]
    sources = (s for s in rates.sources(kind, None, 0.2, 0) if missing[-1] in s.family)
    chosen = (s for s in sources if s.family.startswith("past-sketch"))
    lapses = (rates.measure(Local({signature.name: lacking}, 60), signature, s)[1] for s in chosen)
    assert "accepted a 0.2-far input" in next(filter(None, lapses)).breach.reason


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


def test_an_error_of_one_third_is_undecided(monkeypatch):
    monkeypatch.setattr(rates, "sources", lambda *_: [rates.Source("order-uniform", 4, 0.2, 0)])
    result = check_tester("order", lambda less, sample, n, eps, seed: seed % 3 > 0)
    assert (result["conforms"], result["failures"]) == (None, [])
    assert "128 errors in 384" in result["procedures"][0]["undecided"]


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
