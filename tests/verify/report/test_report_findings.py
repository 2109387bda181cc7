import pytest

from dlaudit import catalogue
from dlaudit.report.findings import Findings
from dlaudit.report.reading import read_run


@pytest.fixture
def findings(stored):
    return lambda *edit: Findings(read_run(stored(*edit)), stored=True)


def errata(found):
    return {erratum.entry.id: erratum.state for erratum in found.errata}


def test_only_results_whose_checks_all_ran_have_a_verdict(findings):
    found = findings()
    assert list(found.results) == list(catalogue.results())
    assert {key: result.words for key, result in found.results.items() if result.outcome} == {
        "1.3": "supported; its printed proof has a gap",
        "3.4": "refuted as printed; proved once repaired",
        "7.1": "proved",
        "8.2": "cited",
    }
    assert (found.tally["partly run"], found.tally["not run"]) == (8, 36)
    assert not found.surprises


def test_a_stored_verdict_does_not_cover_a_check_that_the_run_lacks(checks, findings):
    del checks["3.4/unique"]
    verdict = {"result": "3.4", "verdict": "refuted", "repaired": "holds", "proof_gap": False}
    result = findings(lambda run: run["results"].append(verdict)).results["3.4"]
    assert result.state == "partly run"
    assert [check.id for check in result.missing] == ["3.4/unique"]


def test_an_erratum_is_reproduced_only_by_a_witness_of_this_run(checks, findings):
    checks["4.10/printed"] |= {"verdict": "holds", "witness": None}
    states = errata(findings())
    assert states["order-findblock-mid"] == "reproduced"
    assert states["maxindex-empty-set"] == "not reproduced"
    assert states["testdl-threshold"] == "not run"
    assert states["general-notation"] == "by reading"


def test_an_undecided_repair_is_a_surprise_and_heads_its_result(checks, findings):
    assert findings().results["3.4"].main_check["verdict"] == "proved"
    checks["3.4/unique"]["verdict"] = "unknown"
    result = findings().results["3.4"]
    assert result.words == "refuted as printed; unknown once repaired"
    assert result.surprising
    assert result.main_check["id"] == "3.4/unique"


def test_other_code_is_noticed(findings):
    assert not findings().other_code
    assert findings(lambda run: run.update(code="0" * 64)).other_code


def test_a_check_that_no_longer_exists_gets_no_replay_command(checks, stored, written):
    old = checks["3.4/mid-unset"]
    old["id"] = old["witness"]["check"] = "3.4/retired"
    page = written(stored()).read_text("utf-8")
    assert "This dlaudit has no check 3.4/retired" in page
    assert "replay 3.4-retired" not in page
