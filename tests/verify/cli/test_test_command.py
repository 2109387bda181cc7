import json
import re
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
    measured = ROOT / "verify" / "dlaudit" / "measurements" / "error_rates.json"
    errors = json.loads(measured.read_text())["errors"]
    miss = next(e for e in errors if e["tester"] == "monotone" and not e["far"])
    (tmp_path / "unlucky.py").write_text(
        "from dltest.instances import FAMILIES\n"
        "i = FAMILIES[{family!r}].build({n}, {eps}, {seed})\n".format(**miss)
        + "n, f, sample = i.n, i.oracle, i.sample\n"
    )
    options = "--class", "monotone", "--eps", miss["eps"], "--seed", miss["seed"]
    done = dlaudit("test", "unlucky.py", *options)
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
