"""The whole audit fits on one screen. The largest run there could be is drawn without running."""

import re

import pytest

from dlaudit import catalogue
from dlaudit.cli.verdicts import Display, print_overview
from dlaudit.engines.base import RATE
from dlaudit.runner.job import Options
from dlaudit.runner.results import run_record


@pytest.fixture
def checks(expected_checks):
    return expected_checks


def shown(checks, capsys):
    Display(len(checks), verbose=False).finished(checks)
    print_overview(
        run_record(list(checks.values()), Options(), 1) | {"skipped": {}, "unfinished": []}
    )
    printed = capsys.readouterr()
    return (printed.err + printed.out).splitlines()


@pytest.mark.parametrize("left_out", ["lean", None])
def test_it_takes_at_most_120_lines_of_80_columns(checks, capsys, left_out):
    checks["1.1/correct"]["figures"] = {f"{RATE}accepts": 1}  # So that the confidence is printed.
    checks = {id: check for id, check in checks.items() if check["engine"] != left_out}
    lines = shown(checks, capsys)
    assert sum(max(1, -(-len(line) // 80)) for line in lines) <= 120
    assert {line.split()[0] for line in lines if line} >= set(catalogue.results())


def test_it_opens_with_the_answer_and_then_the_main_claims_and_the_repairs(checks, capsys):
    lines = [line for line in shown(checks, capsys) if not line.startswith("[")]
    start, _, end = "\n".join(lines).partition("\n1.1 ")[0].partition("The main claims")
    assert re.findall(r"(?m)^Theorem (\S+)", start) == ["1.1", "1.2", "1.3", "1.4"]
    assert start.startswith("Theorem 1.1")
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
