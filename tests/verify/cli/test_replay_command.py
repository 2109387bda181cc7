import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SAVED = ROOT / "proofs_notes" / "witnesses"
STORED = ROOT / "tests" / "stored"
WITHOUT_SOLVERS = """
import sys
sys.modules["z3"] = sys.modules["cvc5"] = None
from pathlib import Path
from dlaudit.runner import stored, witness
for name in sys.argv[1:]:
    assert witness.replay(stored.read_json(Path(name)), 300), name
print(len(sys.argv) - 1)
"""


@pytest.fixture
def changed(tmp_path):
    def write(**fields):
        witness = json.loads((STORED / "witness-1-paths.json").read_text())
        (tmp_path / "w.json").write_text(json.dumps(witness | fields))
        return "w.json"

    return write


def test_every_saved_witness_replays_without_a_solver():
    files = sorted(SAVED.glob("*.json"))
    done = subprocess.run([sys.executable, "-c", WITHOUT_SOLVERS, *files], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert int(done.stdout) == len(files) > 20


def test_the_command_that_check_prints_works(dlaudit):
    (line,) = (s for s in dlaudit("check", "4.18/one-sided").stdout.splitlines() if "replay" in s)
    done = dlaudit(*line.split()[1:])
    assert done.returncode == 0
    assert "Reproduced: type-2 rejects a monotone list" in done.stdout


def test_a_witness_that_does_not_fail_is_not_reproduced(dlaudit, changed):
    function = {"n": 3, "rules": [[0, 1, 1], [1, 1, 1]], "default": 0}
    done = dlaudit("replay", changed(function=function))
    assert done.returncode == 1
    assert "NOT reproduced" in done.stdout


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"schema": 99}, "schema 99"),
        ({"format": "other"}, "not a witness"),
        ({"check": "4.99/none"}, "no check"),
        ({"case": {"support": -1}}, "not in the scope"),
        ({"function": {"n": 3, "rules": [[0, 0, 1]], "default": 0}}, "not a monotone list"),
        ({"function": 7}, "function must be an object"),
    ],
)
def test_a_damaged_witness_is_bad_input(dlaudit, changed, fields, words):
    done = dlaudit("replay", changed(**fields))
    assert done.returncode == 2
    assert "w.json" in done.stderr
    assert words in done.stderr


def test_text_that_is_not_json_gets_its_place(dlaudit, tmp_path):
    (tmp_path / "w.json").write_text('{\n"check": }')
    assert "line 2, column 10" in dlaudit("replay", "w.json").stderr


@pytest.mark.parametrize("values", [{"k": "x"}, None, [], {"k": 1.5}, {"k": [1]}])
def test_bad_values_never_reproduce_against_a_proof(dlaudit, tmp_path, values):
    witness = json.loads((STORED / "witness-1-paths.json").read_text())
    witness |= {"check": "4.22/shortening", "result": "4.22", "case": {}, "bounds": {}}
    (tmp_path / "w.json").write_text(json.dumps(witness | {"values": values, "crash": True}))
    done = dlaudit("replay", "w.json")
    assert (done.returncode, "Reproduced" in done.stdout) == (2, False)
