import json
import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from dlaudit.certificates import certificate_fault
from dlaudit.userfile import load_module
from dltest import InputError

ROOT = Path(__file__).resolve().parents[3]
PROMISES = [
    match.groups()
    for path in sorted((ROOT / "examples").glob("*.py"))
    for match in re.finditer(r"^dlaudit (test .*?)  +(accepts|rejects)", path.read_text(), re.M)
]
GOOD = "n = 3\ndef sample(rng):\n    return rng.integers(8)\ndef f(x):\n    return x & 1\n"


@pytest.fixture
def run(dlaudit, tmp_path):
    def on(source, *options):
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
        return dlaudit("test", "mine.py", "--class", "dl", "--eps", "0.25", *options)

    return on


@pytest.mark.parametrize(("line", "verdict"), PROMISES)
def test_each_example_does_what_it_says(dlaudit, line, verdict):
    done = dlaudit(*line.split(), "--json", cwd=ROOT)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["accept"]) == ((0, True), (1, False))[verdict == "rejects"]
    assert answer["queries"] > 0 < answer["samples"]
    if verdict == "rejects":
        module = vars(load_module(ROOT / line.split()[1]))
        oracle = module.get("f") or module["less"]
        assert not certificate_fault(answer["certificate"], answer["class"], answer["n"], oracle)


def test_there_are_examples_of_both_verdicts():
    assert {verdict for _, verdict in PROMISES} == {"accepts", "rejects"}


def test_a_long_certificate_is_printed_by_its_variables(run):
    source = "n = 200\nsample = lambda rng: int(rng.integers(4)) << 100\n"
    done = run(source + "f = lambda x: x.bit_count() % 2\n")
    assert done.returncode == 1
    assert "reject: it is not a decision list" in done.stdout
    assert "f(1 only at 100, 101) = 0" in done.stdout


def test_a_rejection_without_proof_says_so(dlaudit, tmp_path):
    (tmp_path / "unlucky.py").write_text(  # The draws for the sketch miss nearly all the vertices.
        "from itertools import chain, cycle, pairwise, repeat\n"
        "n, less = 400, int.__lt__\n"
        "pairs = chain(repeat((0, 1), 200), cycle(pairwise(range(n))))\n"
        "sample = lambda rng: next(pairs)\n"
    )
    done = dlaudit("test", "unlucky.py", "--class", "order", "--eps", 0.1)
    assert done.returncode == 1
    assert done.stdout.startswith("reject on statistical grounds")


def test_what_the_file_prints_stays_out_of_the_json(run):
    done = run("import os\nprint('hello')\nos.write(1, b'raw')\n" + GOOD, "--json")
    assert json.loads(done.stdout)["accept"]
    assert "hello" in done.stderr


def test_a_hopeless_run_exits_3_with_its_cost(run):
    done = run(GOOD.replace("n = 3", "n = 2**300"), "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["accept"], answer["stage"]) == (3, None, "over-budget")
    assert answer["cost"] > 2**275
    assert "needs about" in done.stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (GOOD.replace("def f", "def g"), "mine.py does not define f"),
        (GOOD + "sample = 3\n", "sample is not a function"),
        (GOOD + "n = '3'\n", "n must be a whole number"),
        (GOOD.replace("x & 1", "[0][x]"), "mine.py, line 5: f("),
        (GOOD.replace("x & 1", "x & 2"), "returned 2"),
        (GOOD.replace("x & 1", "exit(0)"), "raised SystemExit"),
    ],
)
def test_a_faulty_file_exits_2_with_the_place(run, source, message):
    done = run(source)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_file_has_its_own_arguments(run):
    source = (
        "import argparse\nparser = argparse.ArgumentParser()\n"
        "parser.add_argument('--eps', type=int, default=3)\n"
        + GOOD
        + "n = parser.parse_args().eps\n"
    )
    assert json.loads(run(source, "--json").stdout)["n"] == 3
    assert json.loads(run(source, "--json", "--", "--eps", "5").stdout)["n"] == 5
    assert run(source, "other.py").stderr.startswith("dlaudit: unexpected argument 'other.py'")


def test_an_import_inside_f_gets_the_neighbour(dlaudit, tmp_path):
    (folder := tmp_path / "work").mkdir()
    (folder / "statistics.py").write_text("mode = lambda bits: sum(bits) % 2\n")
    late = "from statistics import mode\n    return mode([x & 1, x >> 1 & 1])"
    (folder / "mine.py").write_text(GOOD.replace("return x & 1", late))
    assert dlaudit("test", folder / "mine.py", "--class", "dl", "--eps", 0.1).returncode == 1


def test_a_prediction_in_a_reused_array_gives_a_checked_certificate(run):
    model = "out = [0]\ndef f(x):\n    out[0] = x.bit_count() % 2\n    return out\n"
    done = run(GOOD + model)
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ("sample = lambda rng: rng.integers(2, size=n)", "item i is variable i"),
        ("n = 100\nsample = lambda rng: 1 << rng.integers(63)", "only 63 of the 100 variables"),
    ],
)
def test_how_samples_were_understood_is_said(run, change, note):
    done = run(GOOD + change, "--json", "--method", "learner")
    assert note in done.stderr and note in json.loads(done.stdout)["notes"][0]


SLOW = """
import time
import dlaudit.cli.progress as progress
progress.PATIENCE, write, written = 0.01, progress._write, []
deadline = time.time() + 60
progress._write = lambda text: written.append(text) or write(text)
def f(x):
    while sum("estimated" in text for text in written) < 2 and time.time() < deadline:
        time.sleep(0.01)
    return x & 1
"""


def test_a_slow_run_shows_progress_in_a_log(run):
    done = run(GOOD + SLOW, "--json")
    assert json.loads(done.stdout)["accept"]
    assert done.stderr.count("--method learner should be cheaper") == 1
    assert re.search(r"s, \d+ queries and \d+ samples, of an estimated [\d,]+\n", done.stderr)
    assert "\r" not in done.stderr


def test_a_terminal_gets_one_line_of_progress(tmp_path):
    pty = pytest.importorskip("pty")
    (path := tmp_path / "slow.py").write_text(GOOD + SLOW)
    ours, terminal = pty.openpty()
    command = [sys.executable, "-m", "dlaudit", "test", path, "--class", "dl", "--eps", "0.5"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as run:
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while text := os.read(ours, 4096):
                shown += text
        os.close(ours)
        assert run.stdout.read().startswith(b"accept")
    assert shown.count(b"estimated") >= 2 and shown.count(b"\n") == 1 and shown.endswith(b" \r")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_loads_as_windows_saves_it(tmp_path, encoding):
    (path := tmp_path / "a.py").write_bytes("name = 'é'\r\nn = 3\r\n".encode(encoding))
    assert (load_module(path).name, load_module(path).n) == ("é", 3)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"n = 3\ndef f(:\n", "a.py, line 2: SyntaxError"),
        (b"n = 3\nraise KeyError('\x1b[2J')\n", r"a.py, line 2: KeyError: '\\x1b"),
        (b"\x00\x01\x02", "a.py"),
        (b"\xff\xfen", "not valid UTF-16"),
        (None, "cannot read .*a.py: No such file"),
    ],
)
def test_a_file_that_cannot_load_is_named(tmp_path, source, message):
    if source:
        (tmp_path / "a.py").write_bytes(source)
    with pytest.raises(InputError, match=message):
        load_module(tmp_path / "a.py")
