"""What users see of the Lean proofs, with Lean and without."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from dlaudit.claims import audit_checks, lean_checks
from dlaudit.engines.lean import SOURCES
from dlaudit.runner.job import Job, Options
from dlaudit.runner.outcome import check_record
from dlaudit.runner.results import result_record

ROOT = Path(__file__).parents[3]


@pytest.fixture
def no_lean(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_the_audit_says_what_it_did_not_check(no_lean, dlaudit):
    done = dlaudit("check", "3.6", "--jobs", 1)
    assert done.returncode == 0
    assert "3.6 Distance and feedback edge sets: holds" in done.stdout
    assert "Lean proofs of 1 result were not checked" in done.stdout


@pytest.mark.parametrize("words", ["check --lean", "check 2.1/lean", "explain 2.1 --lean"])
def test_a_missing_toolchain_is_bad_usage(no_lean, dlaudit, words):
    done = dlaudit(*words.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert "micromamba create" in done.stderr


def test_make_says_how_to_get_lean(tmp_path):
    for name in "make", "sed":
        (tmp_path / name).symlink_to(shutil.which(name))
    command, env = ["make", "theorems", "LEAN=absent"], {"PATH": str(tmp_path)}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert done.returncode == 2
    assert "need Lean 4.33.0" in done.stderr


def test_explain_shows_the_statement_and_its_inequalities_without_lean(no_lean, dlaudit):
    shown = dlaudit("explain", "3.1", "--no-run").stdout
    assert "def Theorem_3_1 : Prop" in shown
    assert "ε * z.longEdges ≥ 20" in shown


def test_a_proof_lifts_its_result(toolchain, dlaudit):
    done = dlaudit("check", "2.1", "--lean", "--json", "--jobs", 1)
    run = json.loads(done.stdout)
    (proof,) = (check for check in run["checks"] if check["engine"] == "lean")
    assert (done.returncode, proof["verdict"], proof["basis"]) == (0, "proved", "mathematics")
    assert {r["result"]: r["verdict"] for r in run["results"]}["2.1"] == "proved"
    assert "2.1/lean" not in run["lean_unchecked"]


@pytest.mark.parametrize(
    ("change", "verdict"),
    [({}, "proved"), ({"engine": "smt"}, "supported"), ({"verdict": "unknown"}, "unknown")],
)
def test_only_lean_lifts_a_clause_about_large_n(change, verdict):
    checks = [c for c in [*audit_checks(), *lean_checks()] if c.result == "3.1"]
    records = [check_record(Job(c, Options())) | {"verdict": c.expected.value} for c in checks]
    records[-1] |= change
    assert result_record("3.1", records)["verdict"] == verdict


def test_every_statement_has_a_check():
    texts = "".join(file.read_text() for file in SOURCES.glob("Spec/**/*.lean"))
    stated = set(re.findall(r"(?m)^def ((?:Lemma|Theorem|Corollary|Claim)_\w+)", texts))
    assert stated == {name.split(".")[-1] for c in lean_checks() for name in c.engine.proofs}
    for check in lean_checks():
        assert all(
            f"def {name.split('.')[-1]} " in check.engine.formal() for name in check.engine.proofs
        )


def test_the_compared_programs_import_no_proof():
    texts = "".join(file.read_text() for file in SOURCES.glob("Replay/**/*.lean"))
    assert set(re.findall(r"(?m)^import (\w+)", texts)) == {"Spec", "Replay"}
