"""The answer says what a run showed, and no more."""

import json
from pathlib import Path

import pytest

from dlaudit import catalogue
from dlaudit.claims import lean_checks
from dlaudit.cli.verdicts import print_run
from dlaudit.report.findings import Findings
from dlaudit.report.page import render_page
from dlaudit.report.reading import read_run
from dlaudit.runner import by_hand
from dlaudit.runner.answer import answers
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import settled
from dlaudit.runner.own import Source
from dlaudit.runner.results import run_record

STORED = Path(__file__).parents[2] / "stored"


@pytest.fixture
def run_of(expected_checks):
    """The record of a run, in which `failing` gives some checks another verdict."""

    def record(*, lean=False, only=None, failing=None):
        checks = [
            check | {"verdict": (failing or {}).get(id, check["verdict"])}
            for id, check in expected_checks.items()
            if (lean or check["engine"] != "lean") and (not only or check["result"] in only)
        ]
        return run_record(settled(checks), Options(), 1)

    return record


def answer_of(run):
    return {entry["result"]: entry for entry in json.loads(json.dumps(run["answer"]))}


def left(number, run):
    return {link.result: link.unchecked for link in by_hand.left_by_hand(number, run)}


def test_a_run_without_lean_calls_no_theorem_true_or_proved(run_of):
    answer = answer_of(run_of())
    for entry in answer.values():
        assert (entry["verdict"], entry["proved_in_lean"]) == ("supported", [])
        assert "is not proved here" in entry["text"]
        assert "Lean proves" not in entry["text"]
    assert "left out the Lean proof" in answer["1.1"]["text"]
    assert "Lean" not in answer["1.2"]["text"]
    assert answer["1.3"]["weakest_link"] == "8.2"
    assert answer["1.3"]["text"].endswith("all of 8.2; parts of 8.3, 8.4 and 8.5.")


def test_each_theorem_gets_the_repairs_under_it(run_of):
    answer = answer_of(run_of())
    assert "Algorithms 11, 12, 13 to 17, 19 and 21 must change" in answer["1.1"]["text"]
    assert "printed tester accepts a function that is far" in answer["1.1"]["text"]
    assert answer["1.2"]["repairs"] == ["two-per-group-query", "yao-on-average"]
    assert "once repaired" not in answer["1.2"]["text"]
    assert "Algorithms 2 and 4 must change; Lemma 3.11 must be restated" in answer["1.4"]["text"]
    faults = {id for id, e in catalogue.errata().items() if e.severity not in catalogue.HARMLESS}
    assert {id for entry in answer.values() for id in entry["repairs"]} == faults


def test_what_lean_proved_is_no_longer_left_by_hand(run_of):
    default, with_lean = run_of(), run_of(lean=True)
    assert {"1.1", "4.13", "4.16", "6.1"} <= left("1.1", default).keys()
    assert "4.22" not in left("1.1", default)
    assert list(left("1.1", with_lean)) == ["1.1"]
    assert left("4.13", with_lean) == {}
    assert by_hand.weakest_link("1.1", with_lean).verdict == "proved"
    answer = answer_of(with_lean)
    assert "is true once repaired" in answer["1.1"]["text"]
    assert "Lean proves its bounds on errors and queries" in answer["1.1"]["text"]
    assert "Left to check by hand: the running time" in answer["1.1"]["text"]
    assert answer["1.1"]["text"].endswith("which the theorem does not need.")
    assert answer["1.4"]["verdict"] == "supported"
    assert "Lean proves its upper bound" in answer["1.4"]["text"]
    assert answer["1.4"]["text"].endswith("Left to check by hand: the lower bound for every n.")


def test_every_condition_in_a_note_is_read_and_has_a_proof_to_depend_on():
    in_lean = {check.result for check in lean_checks()}
    for number, result in catalogue.results().items():
        readings = [by_hand.parts_for_run(result.unchecked, has_lean=b) for b in (False, True)]
        assert "--lean" not in str(readings), number
        assert (readings[0] != readings[1]) == (number in in_lean), number


@pytest.mark.parametrize(
    ("id", "verdict", "hit"),
    [
        ("4.5/block", "refuted", ["1.1"]),
        ("6.2/small", "vacuous", ["1.1", "1.4"]),
        ("1.1/lean", "unknown", ["1.1"]),
        ("7.7/yao", "holds", ["1.2"]),
    ],
)
def test_a_failure_withdraws_just_the_theorems_above_it(run_of, id, verdict, hit):
    for number, entry in answer_of(run_of(lean=True, failing={id: verdict})).items():
        assert ("is not confirmed" in entry["text"]) == (number in hit)
        if number in hit:
            assert (entry["verdict"], id in entry["unexpected"]) == ("unknown", True)
            assert "true" not in entry["text"]
            assert "Lean proves" not in entry["text"]


def test_a_partial_run_names_no_fault_and_no_verdict_that_it_lacks(run_of):
    answer = answer_of(run_of(only=["1.3", "8.2"]))
    assert "took Lemma 8.2 on trust and left 3 open" in answer["1.3"]["text"]
    assert answer["1.3"]["text"].endswith("all of 8.2, 8.3, 8.4 and 8.5.")
    alone = answer_of(run_of(only=["1.4"]))["1.4"]["text"]
    assert "appears true once repaired" in alone
    assert "5 more faults in its proof, which this run did not show" in alone
    for number in "1.1", "1.2", "1.4":
        entry = answer[number]
        assert (entry["verdict"], entry["right_as_printed"]) == ("no verdict", None)
        assert entry["repairs"] == []
        assert "true" not in entry["text"]


def test_a_run_on_a_users_variant_says_nothing_of_the_paper(expected_checks):
    options = Options(variant=Source.of(Path(__file__)))
    assert run_record(list(expected_checks.values()), options, 1)["answer"] == []


@pytest.mark.parametrize("name", sorted(file.name for file in STORED.glob("results-*.json")))
def test_a_stored_run_of_an_older_release_gets_its_own_answer(name):
    run = read_run(STORED / name)
    judged = {result["result"] for result in run["results"]}
    shown = {check["erratum"] for check in run["checks"]}
    for entry in answers(run):
        assert (entry["verdict"] == "supported") == (entry["result"] in judged)
        assert set(entry["repairs"]) <= shown


def test_the_page_computes_its_answer_and_says_when_a_badge_is_for_one_clause():
    run = read_run(STORED / "results-1-clauses.json") | {"answer": [{"text": "All is well."}]}
    summary = render_page(Findings(run, stored=True)).partition("<h2>All results")[0]
    assert summary.index("Theorem 1.1") < summary.index("Alternating cycles")
    assert "All is well" not in summary
    assert summary.count("this clause only; the lemma is supported") == 5


def test_a_run_of_named_results_answers_for_the_theorems_among_them(run_of, capsys):
    run = run_of(only=["1.2", "8.2"]) | {"skipped": {}, "unfinished": []}
    print_run(run, [check["id"] for check in run["checks"]], [])
    text = capsys.readouterr().out
    assert text.startswith("Theorem 1.2 (")
    assert "Theorem 1.3 (" not in text


def test_explain_lists_what_is_left_through_all_that_a_result_rests_on(dlaudit):
    text = dlaudit("explain", "1.1", "--no-run").stdout.partition("Left to check by hand")[2]
    for name in "Theorem 1.1", "Lemma 4.13", "Corollary 4.16", "Proposition 6.3":
        assert f"{name} (not run here): " in text
    assert "Lemma 4.22 (" not in text
