"""`dlaudit check FILE.py`."""

import json
from pathlib import Path

import pytest

from programs import local_cluster

EXAMPLES = Path(__file__).parents[3] / "examples" / "claims"
FILE = """from dlaudit.claims import *
@claim("mine/it", MONOTONE_LISTS, scope="two variables")
def it(f):
    {}
"""


@pytest.mark.parametrize(
    ("name", "verdicts"),
    [
        ("linear_find_block", ["holds"]),
        ("find_rep_any_list", ["refuted"]),
        ("transitive", ["proved"]),
        ("every_distribution", ["refuted", "holds"]),
        ("every_size", ["proved", "refuted"]),
        ("cycles", ["holds", "holds"]),
    ],
)
def test_each_example_gets_its_verdict(dlaudit, name, verdicts):
    done = dlaudit("check", EXAMPLES / f"{name}.py", "--json")
    run = json.loads(done.stdout)
    assert (done.returncode, [check["verdict"] for check in run["checks"]]) == (0, verdicts)
    assert [note for check in run["checks"] for note in check["notes"]] == []
    assert run["results"] == []


def test_a_witness_replays_only_with_its_file(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FILE.format("require(f(3) == f(1), 'the second wins')"))
    done = dlaudit("check", "mine.py", "--json")
    (check,) = json.loads(done.stdout)["checks"]
    assert (done.returncode, check["verdict"]) == (1, "refuted")
    assert "mine.py" not in json.dumps(check["witness"])
    assert dlaudit("replay", check["witness_file"], "mine.py").returncode == 0
    assert dlaudit("replay", check["witness_file"]).returncode == 2
    (tmp_path / "mine.py").write_text(FILE.format("require(f(3) in (f(1), f(2)), 'a third')"))
    assert dlaudit("replay", check["witness_file"], "mine.py").returncode == 1


@pytest.mark.parametrize(
    "mistake",
    ["1 / 0", "requier(f(1))", "import dltest; dltest.find_rep(f, [], [])", "f(1", "f(-1)"],
)
def test_a_mistake_gets_its_line_and_is_no_refutation(dlaudit, tmp_path, mistake):
    (tmp_path / "mine.py").write_text(FILE.format(mistake))
    done = dlaudit("check", "mine.py")
    said = done.stdout + done.stderr
    assert done.returncode not in (0, 1)
    assert "mine.py, line 4" in said and "refuted" not in said


@pytest.mark.parametrize("source", [FILE.format("assume(False)"), FILE.format("pass"), "x = 1"])
def test_nothing_checked_is_no_pass(dlaudit, tmp_path, source):
    (tmp_path / "mine.py").write_text(source)
    done = dlaudit("check", "mine.py")
    assert done.returncode != 0
    assert "vacuous" in done.stdout or "no claim" in done.stderr


def test_a_note_is_in_the_text_and_in_the_json(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FILE.format("require(implies(f(1) == 2, False), 'no')"))
    (note,) = json.loads(dlaudit("check", "mine.py", "--json").stdout)["checks"][0]["notes"]
    assert note.startswith("mine.py, line 4, column 13: this implies is vacuous")
    assert note in " ".join(dlaudit("check", "mine.py").stdout.split())


def test_a_witness_with_a_wide_integer_is_saved_and_replays(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FILE.format("require(f(1) == 1, 'zero', x=1 << 15000)"))
    (check,) = json.loads(dlaudit("check", "mine.py", "--json").stdout)["checks"]
    assert int(check["witness"]["detail"]["x"], 16) == 1 << 15000
    assert dlaudit("replay", check["witness_file"], "mine.py").returncode == 0


def test_a_file_runs_on_dask(dlaudit):
    with local_cluster(1) as cluster:
        address = cluster.scheduler_address
        done = dlaudit("check", EXAMPLES / "linear_find_block.py", "--scheduler", address)
    assert (done.returncode, "1 holds" in done.stdout) == (0, True)
