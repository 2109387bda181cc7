"""What users stored with any release still opens. Add to tests/stored, and never change it."""

import json
from hashlib import sha256
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from dlaudit.claims import all_checks
from dlaudit.runner.selection import select
from dltest.instances import FAMILIES

STORED = Path(__file__).parents[1] / "stored"


def each(*kinds):
    files = [file for kind in kinds for file in sorted(STORED.glob(f"{kind}-*.json"))]
    assert len(files) >= len(kinds)
    return pytest.mark.parametrize("file", files, ids=lambda file: file.name)


@each("witness", "failure", "results")
def test_counterexamples_replay(dlaudit, tmp_path, file):
    stored = json.loads(file.read_text("utf-8"))
    if "checks" in stored:  # The report below replays them all.
        stored["checks"] = [c for c in stored["checks"] if c["result"] in ("3.4", "4.10", "7.6")]
    (tmp_path / file.name).write_text(json.dumps(stored), "utf-8")
    assert json.loads(dlaudit("replay", file.name, "--json").stdout)["reproduced"] is True


@each("results")
def test_results_make_a_report_that_replays_each_witness(dlaudit, tmp_path, file):
    done = dlaudit("report", "--results", file, "--out", "out", "--json")
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    checks = json.loads(file.read_text("utf-8"))["checks"]
    assert all(check["id"] in page for check in checks)
    assert page.count('class="story"') == sum(bool(check["witness"]) for check in checks) > 0
    if file.name == "results-1-whole.json":
        tally = {"proved": 1, "holds": 16, "supported": 24, "refuted as printed": 6, "cited": 1}
        assert json.loads(done.stdout)["results"] == tally


@each("results")
def test_released_ids_still_name_checks_that_take_their_bounds(file):
    for old in json.loads(file.read_text("utf-8"))["checks"]:
        (check,) = select([old["id"]])
        assert old["id"] in (check.id, *check.aliases)
        assert all(check.allows(*bound) for bound in old["bounds"].items()), old["id"]
        assert not old["erratum"] or select([old["erratum"]])


def test_an_id_names_one_check():
    ids = [id for check in all_checks().values() for id in (check.id, *check.aliases)]
    assert len(ids) == len(set(ids))


def test_no_released_bound_has_shrunk():
    for old in json.loads((STORED / "results-1-clauses.json").read_text("utf-8"))["checks"]:
        bounds = select([old["id"]])[0].bounds_at()
        assert all(bounds[name] >= value for name, value in old["bounds"].items()), old["id"]


@each("vectors")
def test_vectors_fit_todays_schema(vector_folder, file):
    schema = json.loads((vector_folder / "vectors.schema.json").read_bytes())
    validator = jsonschema.Draft202012Validator(schema)
    assert list(validator.iter_errors(json.loads(file.read_text("utf-8")))) == []


@each("families")
def test_a_released_family_and_seed_give_the_same_instance(file):
    """A tester's failure is stored as only these two."""
    for name, digest in json.loads(file.read_text("utf-8"))["digests"].items():
        given, rng = FAMILIES[name].build(130, 0.004, seed=3), np.random.default_rng(5)
        drawn = [given.sample(rng) for _ in range(2000)]
        rows = [(x, int(given.oracle(*x if isinstance(x, tuple) else [x]))) for x in drawn]
        assert sha256(repr(rows).encode()).hexdigest()[:8] == digest, name
