"""What a team needs to make `conform` its only gate."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from dlaudit.conform import failures
from dlaudit.conform.procedures import PROCEDURES
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.remote import Remote
from dlaudit.conform.wording import failure_lines
from dlaudit.testing import assert_conforms
from dltest import InputError, find_rep
from programs import DELEGATING, EXAMPLES, READY, failure_of, is_gone

BAD = "from dltest import find_block\ndef find_rep(f, xs, ys):\n    return xs[0]\n"
STAMPED = """
import dltest
calls, cache = 0, {}
def find_rep(f, xs, ys):
    global calls
    calls += 1
    stamp = calls % PERIOD
    def cached(x):
        if (stamp, x) not in cache:
            cache[stamp, x] = f(x)
        return cache[stamp, x]
    return dltest.find_rep(cached, xs, ys)
"""


def test_a_stamp_that_wraps_is_replayed_with_its_history(dlaudit, tmp_path):
    (tmp_path / "bad.py").write_text(STAMPED.replace("PERIOD", "256"))
    (tmp_path / "good.py").write_text(DELEGATING)
    (failure,) = json.loads(dlaudit("conform", "bad.py", "--json").stdout)["failures"]
    assert len(failure["witness"]["before"]) >= 256
    assert dlaudit("replay", failure["file"], "bad.py").returncode == 0
    assert dlaudit("replay", failure["file"], "good.py").returncode == 1


def test_a_history_too_long_to_save_clears_nobody(dlaudit, tmp_path):
    (tmp_path / "bad.py").write_text(STAMPED.replace("PERIOD", "1500"))
    (failure,) = json.loads(dlaudit("conform", "bad.py", "--json").stdout)["failures"]
    done = dlaudit("replay", failure["file"], "bad.py")
    assert (done.returncode, "Inconclusive" in done.stdout) == (3, True)
    folder = Path(failure["file"]).parent
    assert dlaudit("conform", "bad.py", "--failures", folder).returncode == 3


def test_a_folder_of_failures_is_a_regression_suite(dlaudit, tmp_path):
    (tmp_path / "bad.py").write_text(BAD)
    (tmp_path / "good.py").write_text(DELEGATING)
    done = dlaudit("conform", "bad.py", "--only", "find_rep", "--json")
    folder = (tmp_path / json.loads(done.stdout)["failures"][0]["file"]).parent
    assert dlaudit("conform", "bad.py", "--failures", folder).returncode == 1
    assert dlaudit("conform", "good.py", "--failures", folder).returncode == 0
    with pytest.raises(AssertionError, match=r"find_rep breaks Lemma 4\.3"):
        assert_conforms(tmp_path / "bad.py", failures=folder, timeout=30)
    with pytest.raises(InputError, match="no saved failure of those procedures"):
        assert_conforms(tmp_path / "good.py", failures=folder, only="find_block")
    (folder / "other.json").write_text("{}")
    done = dlaudit("conform", "good.py", "--failures", folder)
    assert (done.returncode, "other.json: not a saved failure" in done.stderr) == (2, True)


def test_procedures_of_a_command_can_be_chosen():
    command = [
        "sh",
        "-c",
        "read a; echo ready find_rep find_block; while read a; do echo error no; done",
    ]
    with pytest.raises(AssertionError) as caught:
        assert_conforms(command, only="find_block", timeout=30)
    assert "find_block breaks" in str(caught.value)
    assert "find_rep breaks" not in str(caught.value)


def test_same_answers_leaves_the_queries_free():
    def asks_more(f, xs, ys):
        f(0)
        return find_rep(f, xs, ys)

    assert_conforms(find_rep=asks_more, same_answers=True, examples=5)
    with pytest.raises(AssertionError):
        assert_conforms(find_rep=asks_more, identical=True, examples=5)
    with pytest.raises(AssertionError):
        assert_conforms(find_rep=lambda f, xs, ys: find_rep(f, xs[::-1], ys), same_answers=True)


def test_the_message_of_a_panic_outlasts_its_backtrace():
    panic = "echo \"thread 'main' panicked at src/main.rs:9:\"; echo 'index out of bounds'; seq 40"
    witness = failure_of(f"{READY}({panic}) >&2; exit 101")
    assert "index out of bounds" in "".join(failure_lines(witness))
    assert failures.load(witness).rerun(None)


def test_a_program_does_not_outlive_a_kill_of_ours(tmp_path):
    script = f"{READY}echo $$; sleep 60".replace("echo $$", "echo $$ > pid")
    subprocess.run(["mkfifo", tmp_path / "pid"], check=True)
    command = [sys.executable, "-m", "dlaudit", "conform", "--timeout=60", "--", "sh", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        pid = int((tmp_path / "pid").read_text())
        process.send_signal(signal.SIGKILL)
    assert is_gone(pid)


def test_the_other_procedures_cross_the_line():
    names = [name for name in list(PROCEDURES)[5:] if not name.startswith("type")]
    with Remote(EXAMPLES / "port.py", 60) as remote:
        result = conform(remote, Options(only=names, examples=5))
    assert result["conforms"] is True
    assert [record["procedure"] for record in result["procedures"]] == names
    assert len(names) == 7
    assert all(max(record["reached"].values()) > 2**16 for record in result["procedures"])
