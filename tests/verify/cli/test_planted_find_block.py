"""A faulty FindBlock in a copy of the reference, as the whole command then reports it."""

import json
import os
import shutil
from pathlib import Path

import pytest

import dlaudit as audit_package
import dltest

MIDDLE = "middle = (lost + won) // 2"
SLOW = MIDDLE, "middle = lost + 1"
WRONG = "return rivals[lost] + 1", "return rivals[lost] - 1"
SLOW_AND_WRONG = (
    "    return rivals[lost] + 1",
    "    for _ in range(9):\n        f(x)\n    return 0",
)
CRASHING = "return rivals[lost] + 1", "return rivals[won + len(sketch)]"
ONE_SIDED = [f"4.{lemma}/one-sided-for-every-n" for lemma in (17, 19, 20, 21)]


@pytest.fixture
def with_plant(dlaudit, tmp_path):
    def plant(old, new):
        copy = shutil.copytree(dltest.__path__[0], tmp_path / "planted" / "dltest")
        source = (file := copy / "monotone" / "blocks.py").read_text()
        assert source.count(old) == 1
        file.write_text(source.replace(old, new))
        roots = [str(copy.parent), str(Path(audit_package.__path__[0]).parent)]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(roots)}
        return lambda *arguments: dlaudit(*arguments, env=env)

    return plant


def checked(run, *arguments):
    done = run("check", *arguments, "--jobs", 1, "--json")
    assert done.returncode == 1
    found = json.loads(done.stdout)
    return found, {check["id"]: check for check in found["checks"]}


def clauses(found):
    (result,) = (result for result in found["results"] if result["result"] == "4.5")
    return {clause["name"]: clause["verdict"] for clause in result["clauses"]}


def parts(check):
    return [(part["clause"], part["verdict"]) for part in check["by_clause"]]


def test_a_slow_one_breaks_the_query_bound_alone(with_plant):
    found, checks = checked(with_plant(*SLOW), "4.5", *ONE_SIDED, "4.18/every-n")
    assert clauses(found) == {
        "any function": "proved",
        "monotone lists": "proved",
        "query bound": "refuted",
    }
    assert parts(checks["4.5/any-function"]) == [("query bound", "refuted"), (None, "holds")]
    assert parts(checks["4.10/every-size"]) == [("query bound", "unknown"), (None, "proved")]
    assert {checks[id]["verdict"] for id in [*ONE_SIDED, "4.18/every-n"]} == {"proved"}


def test_the_terminal_names_the_clause_and_what_still_stands(with_plant):
    run = with_plant(*SLOW)
    text = run("check", "4.5", "--jobs", 1).stdout
    assert "the clause 'query bound' is refuted: it made more queries" in text
    assert "any function, monotone lists: proved" in text
    assert "4.5/large " in text.partition("Fidelity checks")[2]  # A surprise is never folded.
    command = next(line for line in text.splitlines() if "dlaudit replay" in line)
    assert "breaks the clause 'query bound'" in " ".join(run(*command.split()[1:]).stdout.split())


def test_a_wrong_one_keeps_its_query_bound_and_carries_no_proof(with_plant):
    found, checks = checked(with_plant(*WRONG), "4.5", ONE_SIDED[0])
    assert clauses(found) == {
        "any function": "refuted",
        "monotone lists": "refuted",
        "query bound": "holds",
    }
    assert checks[ONE_SIDED[0]]["verdict"] == "unknown"


def test_one_that_crashes_earns_no_clause(with_plant):
    found, _ = checked(with_plant(*CRASHING), "4.5")
    assert clauses(found) == {
        "any function": "refuted",
        "monotone lists": "unknown",
        "query bound": "unknown",
    }


def test_each_broken_clause_has_a_witness(with_plant, dlaudit, tmp_path):
    run = with_plant(*SLOW_AND_WRONG)
    found, checks = checked(run, "4.5/any-function")
    *failed, rest = checks["4.5/any-function"]["by_clause"]
    assert [part["witness"].get("waived") for part in failed] == [None, ["query bound"]]
    assert rest["verdict"] == "vacuous"  # Nothing is left to judge, and that is no pass.
    for part in failed:
        (replay,) = json.loads(run("replay", part["witness_file"], "--json").stdout)["replays"]
        assert (replay["reproduced"], replay["clause"]) == (True, part["clause"])
        assert dlaudit("replay", part["witness_file"]).returncode == 1
    (tmp_path / "run.json").write_text(json.dumps(found))
    assert len(json.loads(run("replay", "run.json", "--json").stdout)["replays"]) == 2
    report = json.loads(run("report", "--results", "run.json", "--out", "out", "--json").stdout)
    page = (tmp_path / report["page"]).read_text("utf-8")
    assert [Path(file).name in page for file in report["witnesses"]] == [True, True]


def test_fail_fast_leaves_the_other_clauses_unknown(with_plant):
    _, checks = checked(with_plant(*SLOW), "4.5/any-function", "--fail-fast")
    assert parts(checks["4.5/any-function"]) == [("query bound", "refuted"), (None, "unknown")]
