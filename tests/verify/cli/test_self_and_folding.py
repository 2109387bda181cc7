"""Which checks run, which are printed, and the ids by which they can be named."""

import json
import re
import sys
from dataclasses import replace

import pytest

from dlaudit import cli
from dlaudit.claims import EXACT, all_checks, claim, require
from dlaudit.claims.declare import one_case
from dlaudit.runner import workers
from dlaudit.runner.tasks import perform
from dlaudit.testing import assert_holds

OLD, NEW = "4.10/former-name", "4.10/printed"


@pytest.fixture
def here(monkeypatch, capsys, tmp_path):
    """Run the command in this process and with no workers, so that it sees a changed check."""

    def submit(self, task, seconds):
        future = workers.Future()
        future.set_result(perform(task, seconds))
        return future

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["dlaudit", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        out = capsys.readouterr().out
        return stop.value.code, json.loads(out) if "--json" in arguments else out

    monkeypatch.setattr(workers.LocalWorkers, "submit", submit)
    monkeypatch.chdir(tmp_path)
    return run


@pytest.fixture
def self_check(monkeypatch):
    def add(is_true):
        plain = {"engine": EXACT, "cases": one_case, "bounds": {}, "scope": "", "reaches": ()}
        fields = {"id": "4.5/ours", "subject": "self", "claim": lambda: require(is_true, "ours")}
        check = replace(all_checks()["4.5/block"], **plain, **fields, clauses=())
        monkeypatch.setitem(all_checks(), check.id, check)

    return add


@pytest.fixture
def renamed(monkeypatch):
    monkeypatch.setitem(all_checks(), NEW, replace(all_checks()[NEW], aliases=[OLD]))


def ids(entries):
    return [entry["id"] for entry in entries]


def rows(text):
    return re.findall(r"(?m)^  (4\.\d+/[\w-]+)(?=[ ;]|$)", text)


def test_a_failing_self_check_fails_the_run_and_no_result(here, self_check):
    self_check(False)
    status, without = here("check", "4.5", "--json")
    assert (status, "4.5/ours" in ids(without["checks"])) == (0, False)
    status, run = here("check", "4.5", "--self", "--json")
    assert (status, run["results"]) == (1, without["results"])
    status, run = here("check", "4.5/ours", "--json")
    assert (status, ids(run["checks"]), run["results"]) == (1, ["4.5/ours"], [])
    assert here("replay", run["checks"][0]["witness_file"])[0] == 0


def test_the_id_of_a_self_check_works_in_each_command(here, self_check, tmp_path):
    self_check(True)
    assert "4.5/ours" in rows(here("check", "4.5/ours")[1])
    assert "4.5/ours" in rows(here("explain", "4.5/ours", "--no-run")[1])
    assert here("report", "4.5/ours", "--out", "out", "--json")[1]["results"] == {"not run": 48}
    assert "Self-checks, which count" in (tmp_path / "out" / "index.html").read_text("utf-8")


def test_deciding_checks_come_first_and_the_rest_are_counted(here):
    deciding = ["4.5/every-k", "4.5/block", "4.5/any-function"]
    for command in "check", "explain":
        text = here(command, "4.5")[1]
        assert rows(text) == deciding
        assert "Not shown: steps of the proof (2); fidelity checks (1). Add --verbose" in text
    assert rows(here("check", "4.5", "4.5/large")[1]) == [*deciding, "4.5/large"]
    assert len(rows(here("check", "4.5", "--verbose")[1])) == 7
    assert len(rows(here("explain", "4.5", "--verbose", "--no-run")[1])) == 6


def test_no_check_of_an_erratum_is_folded(here):
    shown = rows(here("explain", "4.1", "--no-run")[1])
    assert {c.id for c in all_checks().values() if c.result == "4.1" and c.erratum} <= set(shown)


def test_what_a_named_check_is_given_is_only_counted(here):
    text = here("check", "4.17/never-met")[1]
    assert rows(text) == ["4.17/never-met"]
    assert "These rest on other checks, of 4.3, 4.5" in text


def test_a_program_finds_the_old_id_that_it_asked_for(here, renamed, tmp_path):
    status, run = here("check", OLD, "--bound", "k=3", "--json")
    old, new = run["checks"]
    assert (status, old) == (0, new | {"id": OLD, "alias_of": NEW})
    assert (new["bounds"]["k"], run["summary"]["as_expected"]) == (3, 1)
    assert OLD in ids(here("explain", OLD, "--no-run", "--json")[1]["parts"])
    (tmp_path / "run.json").write_text(json.dumps(run))
    assert len(here("replay", "run.json", "--json")[1]["replays"]) == 1
    assert here("report", "--results", "run.json", "--out", "out")[0] == 0


def test_what_was_stored_under_an_old_id_still_replays(here, renamed, tmp_path):
    stored = json.dumps(here("check", NEW, "--json")[1]).replace(NEW, OLD)
    (tmp_path / "run.json").write_text(stored)
    (file,) = here("report", "--results", "run.json", "--out", "out", "--json")[1]["witnesses"]
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    assert f"dlaudit replay {file.removeprefix('out/witnesses/')}" in page
    (replay,) = here("replay", file, "--json")[1]["replays"]
    assert (replay["check"], replay["reproduced"]) == (OLD, True)


def test_an_own_claim_may_be_given_an_old_id(monkeypatch):
    false = replace(all_checks()["4.5/block"], aliases=["4.5/old"], reaches=["nowhere"])
    monkeypatch.setitem(all_checks(), false.id, false)

    @claim("mine/after-old", EXACT, scope="", given=["4.5/old"])
    def mine():
        require(True, "true")

    with pytest.raises(AssertionError, match=r"it is given 4\.5/block, which is vacuous"):
        assert_holds(mine)
