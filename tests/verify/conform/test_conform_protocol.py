"""Programs on the other end of the line: good ones, and ones that break it in every way."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from dlaudit.conform import failures
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search import rates
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.remote import Remote
from dlaudit.conform.wording import failure_lines
from dltest import InputError
from programs import EXAMPLES, READY, failure_of, interruptible, is_gone, python_file


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_c_client_conforms_and_is_identical(dlaudit, tmp_path):
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-O2"]
    subprocess.run(["cc", *flags, "-o", tmp_path / "client", EXAMPLES / "client.c"], check=True)
    done = dlaudit("conform", "--identical", "--json", "--timeout", 60, "--", "./client")
    result = json.loads(done.stdout)
    assert (done.returncode, result["conforms"], result["failures"]) == (0, True, [])
    assert [record["procedure"] for record in result["procedures"]] == list(SIGNATURES)[:5]
    assert all(record["small_cases"] > 1000 for record in result["procedures"])
    assert all(record["large_cases"] > 200 for record in result["procedures"])
    assert [path.name for path in tmp_path.iterdir()] == ["client"]


@pytest.mark.parametrize(
    ("script", "reason", "last"),
    [
        ("echo oops >&2; exit 3", "exited with status 3", "> find_rep 1 1 0 0"),
        ("kill -SEGV $$", "crashed with signal 11", "> find_rep 1 1 0 0"),
        ("exec >&-; sleep 60", "closed its output", "> find_rep 1 1 0 0"),
        ("echo hello; sleep 60", "expected ask STRING, return or error", "< hello"),
        ("echo; sleep 60", "expected ask STRING", "< "),
        ("echo sample; sleep 60", "expected ask STRING", "< sample"),
        (r"printf '\377\033[2J\n'; sleep 60", "breaks the protocol", "< \ufffd\\x1b[2J"),
        ("echo ask 10; sleep 60", "not a string of 1 characters", "< ask 10"),
        ("echo return; sleep 60", "a value is missing", "< return"),
        ("echo return 1 1; sleep 60", "one word too many", "< return 1 1"),
        (r"printf 'return 1\nreturn 1\n'; sleep 60", "more after its answer", "< return 1"),
        ("yes ask 1", "made over 2,019 queries", "< ask 1"),
        (r"yes | tr -d '\n'", "flooded", "< " + "y" * 120 + "..."),
    ],
)
def test_a_broken_program_fails_with_its_last_line(script, reason, last):
    witness = failure_of(READY + script)
    assert reason in witness["reason"]
    assert witness["calls"][0]["exchange"][-1] == last
    assert ("oops" in "".join(failure_lines(witness))) == ("oops" in script)


@pytest.mark.parametrize("script", ["printf 'return 1'; sleep 60", "yes >&2"])
def test_a_hang_fails_and_leaves_no_process(script, tmp_path):
    witness = failure_of(f"sleep 60 & echo $! $$ >> {tmp_path}/pids; {READY}{script}", timeout=1)
    assert "no answer for 1 s" in witness["reason"]
    assert all(map(is_gone, (tmp_path / "pids").read_text().split()))


@pytest.mark.parametrize("script", ["exit 0", "cat", "yes", "sleep 60"])
def test_a_program_that_never_greets_fails(script):
    witness = failure_of(script, timeout=0.2)
    assert witness["procedure"] == "start"
    assert failure_lines(witness)[0].startswith("The program did not start")
    with Remote(["sh", "-c", READY], 20) as mended:
        assert failures.load(witness).rerun(mended) is None


@pytest.mark.parametrize(
    ("greeting", "message"),
    [
        ("ready", "offers nothing to check"),
        ("ready findrep", "Should findrep be find_rep"),
        ("error I speak version 2", "I speak version 2"),
    ],
)
def test_a_greeting_with_nothing_to_check_is_bad_input(greeting, message):
    with pytest.raises(InputError, match=message):
        failure_of(f"echo {greeting}; sleep 60")


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_ending_us_ends_the_program(ending, status, tmp_path):
    os.mkfifo(tmp_path / "pid")
    script = f"{READY}echo $$ > pid; sleep 60"
    command = [sys.executable, "-m", "dlaudit", "conform", "--timeout=60", "--", "sh", "-c", script]
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=interruptible) as process:
        pid = int((tmp_path / "pid").read_text())
        process.send_signal(ending)
    assert process.returncode == status
    assert is_gone(pid)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("ctypes.string_at(0)", "crashed with signal"),
        ("os._exit(0)", "exited with status 0"),
        ("input()", "EOFError: EOF when reading a line (%s, line 4)"),
        ("f(~0)", "-1 is negative"),
        ("vars(find_rep).setdefault('f', f)(0); return xs[0]", "the f of an earlier call"),
    ],
)
def test_a_python_file_cannot_take_us_down(body, reason, tmp_path):
    source = f"def find_rep(f, xs, ys):\n    os.write(1, b'noise\\n')\n    {body}\n"
    witness = failure_of(path := python_file(tmp_path, source))
    assert reason.replace("%s", str(path)) in witness["reason"]
    assert "noise" in witness["calls"][0]["printed"]


def test_a_stale_buffer_is_traced_to_the_call_that_filled_it(tmp_path):
    source = """
buffer = []
def find_rep(f, xs, ys):
    buffer[: len(ys)] = ys
    return dltest.find_rep(f, xs, buffer)
"""
    witness = failure_of(path := python_file(tmp_path, source))
    assert (len(witness["before"]), witness["recurs"]) == (1, True)
    assert "only after" in "".join(failure_lines(witness))
    with Remote(path, 20) as remote:
        assert failures.load(witness).rerun(remote)["reason"] == witness["reason"]


@pytest.mark.parametrize(("kind", "family"), [("order", "one-triangle"), ("dl", "xor")])
def test_samples_and_certificates_cross_the_line(kind, family, tmp_path):
    source = f"""
def {kind}_tester(oracle, sample, n, eps, seed):
    return dltest.run_tester(oracle, lambda rng: sample(), n, kind="{kind}", eps=eps, seed=seed)
"""
    with Remote(python_file(tmp_path, source), 20) as remote:
        source = rates.Source(family, 9, 0.2, 0)
        row, lapse = rates.measure(remote, SIGNATURES[f"{kind}_tester"], source)
    assert (lapse, row["errors"], row["certificates"]) == (None, 0, 12)


def test_located_samples_cross_the_line():
    with Remote(Path(__file__).with_name("port_cores.py"), 20) as remote:
        assert conform(remote, Options(only=["type4_core"], examples=10))["conforms"] is True
