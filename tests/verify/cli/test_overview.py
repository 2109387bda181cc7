"""The whole audit fits on one screen. The largest run there could be is drawn without running."""

import pytest

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.cli.verdicts import Display, print_overview
from dlaudit.runner.job import Job, Options
from dlaudit.runner.outcome import check_record, settled
from dlaudit.runner.results import run_record


@pytest.fixture
def checks():
    """Every check's record, with the verdict that it expects."""
    records = [check_record(Job(check, Options())) for check in all_checks().values()]
    for record in records:
        record |= {"verdict": record["expected"], "reason": None}
        record["witness"] = {"case": {}} if record["expected"] == "refuted" else None
    return {record["id"]: record for record in settled(records)}


def shown(checks, capsys):
    Display(len(checks), verbose=False).finished(checks)
    print_overview(
        run_record(list(checks.values()), Options(), 1) | {"skipped": {}, "unfinished": []}
    )
    printed = capsys.readouterr()
    return (printed.err + printed.out).splitlines()


def test_it_takes_at_most_120_lines_of_80_columns(checks, capsys):
    lines = shown(checks, capsys)
    assert sum(max(1, -(-len(line) // 80)) for line in lines) <= 120
    assert {line.split()[0] for line in lines if line} >= set(catalogue.results())


def test_it_ends_with_the_main_claims_and_the_repairs(checks, capsys):
    end = "\n".join(shown(checks, capsys)).partition("The main claims")[2]
    assert "TestType-2 is one-sided: refuted (the paper does not claim it)" in end
    assert all(words in end for _, _, words in catalogue.HEADLINES)
    assert "sample from D xor r" in end


def test_a_surprise_is_printed_in_full_and_no_fault_is_listed_unseen(checks, capsys):
    checks["4.5/block"] |= {"verdict": "vacuous", "reason": "never reached: the last block"}
    checks["4.10/printed"] |= {"verdict": "holds", "witness": None}
    text = "\n".join(shown(checks, capsys))
    assert "FindBlock: vacuous" in text
    assert "never reached: the last block" in text
    assert checks["4.5/block"]["scope"][:40] in text
    assert "stop the loop when E is empty" not in text
