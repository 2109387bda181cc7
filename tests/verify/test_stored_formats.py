"""What users stored with any release still opens. Add to tests/stored, and never change it."""

import json
from pathlib import Path

import jsonschema
import pytest

from dlaudit.conform.vectors import vector_files
from dlaudit.runner.selection import select

STORED = Path(__file__).parents[1] / "stored"


def each(*kinds):
    files = [file for kind in kinds for file in sorted(STORED.glob(f"{kind}-*.json"))]
    assert len(files) >= len(kinds)
    return pytest.mark.parametrize("file", files, ids=lambda file: file.name)


@each("witness", "failure", "results")
def test_counterexamples_replay(dlaudit, file):
    assert json.loads(dlaudit("replay", file, "--json").stdout)["reproduced"] is True


@each("results")
def test_results_make_a_report(dlaudit, tmp_path, file):
    done = dlaudit("report", "--results", file, "--out", "out")
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    assert all(check["id"] in page for check in json.loads(file.read_text("utf-8"))["checks"])


def test_a_released_run_keeps_its_verdicts(dlaudit):
    done = dlaudit("report", "--results", STORED / "results-1-whole.json", "--out", "out", "--json")
    tally = {"proved": 1, "holds": 16, "supported": 24, "refuted as printed": 6, "cited": 1}
    assert json.loads(done.stdout)["results"] == tally


def test_released_ids_still_name_checks_and_errata():
    checks = json.loads((STORED / "results-1-whole.json").read_text("utf-8"))["checks"]
    names = {check[field] for check in checks for field in ("id", "erratum")} - {None}
    assert {check.id for check in select(sorted(names))} >= {check["id"] for check in checks}


@each("vectors")
def test_vectors_fit_todays_schema(file):
    validator = jsonschema.Draft202012Validator(json.loads(vector_files()["vectors.schema.json"]))
    assert list(validator.iter_errors(json.loads(file.read_text("utf-8")))) == []
