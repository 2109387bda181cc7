"""An edit of the reference that makes a proved statement false loses the proof. Others keep it."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import dlaudit
import dltest
from dlaudit.claims import all_checks
from dlaudit.engines.source.proofs import WENT_THROUGH

CASES = tomllib.loads((Path(__file__).parents[2] / "stored/proof-edits.toml").read_text("utf-8"))
RUN = """import json, sys
from dlaudit.claims import all_checks
from dlaudit.runner.outcome import run_here
print(json.dumps(run_here(all_checks()[sys.argv[1]])))
"""


def python(folder, *arguments):
    path = os.pathsep.join([str(folder), str(Path(dlaudit.__file__).parents[1])])
    env = os.environ | {"PYTHONPATH": path}
    command = [sys.executable, "-c", *arguments]
    return subprocess.run(command, env=env, cwd=folder, capture_output=True, text=True)


def edited(folder, case):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(dltest.__file__).parent, folder / "dltest", ignore=ignored)
    for edit in case["edits"]:
        text = (file := folder / "dltest" / edit["file"]).read_text("utf-8")
        assert text.count(edit["old"]) == 1
        file.write_text(text.replace(edit["old"], edit["new"]), "utf-8")
    return folder


def record_of(folder, id):
    done = python(folder, RUN, id)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def rests_on(id, other):
    return id == other or any(rests_on(given, other) for given in all_checks()[id].given)


@pytest.mark.parametrize("name", CASES["false"])
def test_a_false_statement_is_not_proved(name, tmp_path):
    case = CASES["false"][name]
    script, id = CASES["preamble"] + case["script"], case.get("fails", case["check"])
    assert python(Path(dltest.__file__).parents[1], script).returncode == 0
    assert "VIOLATED" in python(edited(tmp_path, case), script).stdout
    record = record_of(tmp_path, id)
    if case.get("reads_no_code"):  # The lemma is still true, and must not pass for the code.
        assert record["basis"] == "mathematics"
    else:
        assert rests_on(case["check"], id) and record["basis"] == "code"
        assert record["verdict"] in ("unknown", "refuted") and not record["fault"], record["reason"]
        assert WENT_THROUGH not in json.dumps(record)


@pytest.mark.parametrize("name", CASES["harmless"])
def test_a_harmless_edit_keeps_its_proof(name, tmp_path):
    case = CASES["harmless"][name]
    record = record_of(edited(tmp_path, case), case["check"])
    assert record["verdict"] == "proved", record["reason"]
