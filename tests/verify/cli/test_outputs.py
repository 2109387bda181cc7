"""A file is written whole or not at all, and a user's text stays text."""

import json
import os
import resource
import shutil
import subprocess
import sys

import pytest

from dlaudit.engines.solvers import cvc5_is_satisfiable, z3_model
from dlaudit.runner.stored import write_files
from dltest import InputError

EXPORTED = """from dlaudit.claims import *
for id in "m/a-b", "m-a/b", "m/A-b":
    @claim(id, SMT, scope="every x")
    def square():
        require(integer("x") * integer("x") >= 0, "negative\\n(assert false)\\r(see the note)")
        reach("up\\n(assert false)", integer("x") > 0)
"""
VECTORS_AGAIN = """import json, pathlib, sys
from dlaudit import cli
from dlaudit.conform import vectors
made = json.loads(pathlib.Path(sys.argv.pop()).read_bytes())["vectors"]
vectors.vectors = lambda: made
cli.main()
"""
CLEAR = "a\x1b[2J\x9b2J"


@pytest.fixture(autouse=True)
def no_bytecode(monkeypatch):
    """Under a limit on size Python would keep a cut-off .pyc, and no later import would work."""
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")


def at_most(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_one_file_that_fails_leaves_all_as_they_were(tmp_path):
    write_files({tmp_path / "a": "old"})
    with pytest.raises(InputError, match=r"cannot write to .*a/b"):
        write_files({tmp_path / "a": "new", tmp_path / "c": b"new", tmp_path / "a" / "b": "new"})
    assert contents(tmp_path) == {"a": b"old"}


@pytest.fixture
def vectors_again(vector_folder, tmp_path):
    """The exit status of `dlaudit vectors` in the scratch folder, with the vectors made earlier."""
    words = "-c", VECTORS_AGAIN, "vectors", "--out", tmp_path, vector_folder / "vectors.json"
    return lambda **options: subprocess.run([sys.executable, *words], **options).returncode


def test_vectors_that_do_not_fit_harm_no_file(vectors_again, vector_folder, tmp_path):
    shutil.copytree(vector_folder, tmp_path, dirs_exist_ok=True)
    assert vectors_again(preexec_fn=at_most(10**6)) == 0
    assert contents(tmp_path) == contents(vector_folder)


def test_other_vectors_are_never_overwritten(vectors_again, tmp_path):
    (tmp_path / "vectors.json").write_text("mine")
    assert vectors_again() == 2
    assert contents(tmp_path) == {"vectors.json": b"mine"}


def test_a_report_that_does_not_fit_leaves_the_last(dlaudit, tmp_path):
    assert dlaudit("report", "4.22/shortening", "--out", "r", "--jobs", 1).returncode == 0
    before = contents(tmp_path)
    done = dlaudit("report", "4.10/printed", "--out", "r", "--jobs", 1, preexec_fn=at_most(4096))
    assert (done.returncode, contents(tmp_path)) == (2, before)


def test_a_failed_export_loses_no_result(dlaudit, tmp_path):
    arguments = "check", "4.22/shortening", "--export-smt", "s", "--json", "--jobs", 1
    done = dlaudit(*arguments, preexec_fn=at_most(100))
    assert json.loads(done.stdout)["checks"][0]["verdict"] == "proved"
    assert (done.returncode, contents(tmp_path)) == (2, {})
    assert "--export-smt: cannot write to s/4.22-shortening-0001.smt2" in done.stderr


def test_each_check_has_its_own_exports_which_say_what_was_asked(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(EXPORTED)
    assert dlaudit("check", "mine.py", "--export-smt", "s", "--jobs", 1).returncode == 0
    files = contents(tmp_path / "s")
    assert len({name.lower() for name in files}) == 9
    for script in map(bytes.decode, files.values()):
        is_sat = ":status sat" in script
        assert (z3_model(script) is not None) == cvc5_is_satisfiable(script) == is_sat


@pytest.mark.parametrize(
    "arguments",
    [
        ["replay", CLEAR],
        ["distance", CLEAR],
        ["distance", "t.csv", CLEAR],
        ["check", "4.5", "--export-smt", CLEAR],
        ["check", f"{CLEAR}/{CLEAR}.py", "--witnesses", CLEAR, "--jobs", 1],
    ],
)
def test_no_name_sends_a_terminal_a_command(dlaudit, tmp_path, arguments):
    false = EXPORTED.replace(">= 0", "> 0")
    write_files({tmp_path / CLEAR / "old.smt2": "", tmp_path / CLEAR / f"{CLEAR}.py": false})
    done = dlaudit(*arguments, env=os.environ | {"FORCE_COLOR": "1", "TERM": "xterm"})
    said = done.stdout + done.stderr
    assert "\\x1b[2J" in said and "\x1b[2J" not in said and "\x9b" not in said
    assert ("\x1b[1m" in done.stdout) == ("--witnesses" in arguments)
