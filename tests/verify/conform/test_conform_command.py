"""`dlaudit conform` and `dlaudit replay`, as a user runs them."""

import json

import pytest

from dlaudit.conform import failures
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dltest import InputError
from programs import DELEGATING

GOOD = "print('loading')\n" + DELEGATING
BAD = "def find_rep(f, xs, ys):\n    return xs[0]\n"


def test_a_failure_is_saved_and_replayed_until_it_is_mended(dlaudit, tmp_path):
    (tmp_path / "good.py").write_text(GOOD)
    (tmp_path / "bad.py").write_text(BAD)
    done = dlaudit("conform", "bad.py", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["schema"], result["conforms"]) == (1, 1, False)
    (failure,) = result["failures"]
    assert (failure["procedure"], failure["result"]) == ("find_rep", "4.3")
    assert json.loads((tmp_path / failure["file"]).read_text()) == failure["witness"]
    assert "bad.py" not in json.dumps(failure["witness"])

    recorded = dlaudit("replay", failure["file"])
    assert (recorded.returncode, "judged the recorded run" in recorded.stdout) == (0, True)
    again = dlaudit("replay", failure["file"], "bad.py", "--json")
    assert (again.returncode, json.loads(again.stdout)["reproduced"]) == (0, True)
    mended = dlaudit("replay", failure["file"], "good.py")
    assert (mended.returncode, mended.stdout.startswith("NOT reproduced")) == (1, True)


def test_a_pass_says_what_was_and_was_not_checked(dlaudit, tmp_path):
    (tmp_path / "good.py").write_bytes(GOOD.encode("utf-16"))
    done = dlaudit("conform", "good.py", "--only", "find_block", "--examples", 5, "--timeout", 60)
    assert done.returncode == 0
    assert done.stdout.startswith("find_block        Lemma 4.5    conforms")
    assert "Not checked: find_rep, build_sketch" in done.stdout


def test_a_command_gets_its_own_flags_and_a_replay_line(dlaudit):
    script = "read a; echo ready find_rep; while read a; do echo error $0; done"
    done = dlaudit("conform", "--", "sh", "-c", script, "--json")
    assert done.returncode == 1
    assert "find_rep breaks Lemma 4.3: --json." in done.stdout
    assert f".json -- sh -c '{script}' --json" in done.stdout


@pytest.mark.parametrize(
    ("source", "arguments", "message"),
    [
        ("def findRep(): pass", ["impl.py"], "nothing to check. Should findRep be find_rep?"),
        ("find_rep = 3", ["impl.py"], "find_rep is not a function"),
        ("\ndef find_rep(:", ["impl.py"], "impl.py, line 2: SyntaxError"),
        ("import os; os._exit(0)", ["impl.py"], "while loading impl.py, it exited"),
        (BAD, ["impl.py", "--only", "max_index"], "does not define max_index"),
        (BAD, ["impl.py", "impl.py"], "one Python file"),
        (BAD, ["impl.py", "--timeout", "nan"], "--timeout must be"),
        ("", ["absent.py"], "cannot read absent.py"),
        ("", ["--", "./absent"], "cannot run ./absent"),
    ],
)
def test_bad_input_is_never_a_pass(dlaudit, tmp_path, source, arguments, message):
    (tmp_path / "impl.py").write_text(source)
    done = dlaudit("conform", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.fixture(scope="module")
def witness():
    result = conform(Local({"find_rep": lambda f, xs, ys: xs[0]}, 60), Options())
    return result["failures"][0]["witness"]


def test_a_record_is_judged_again_and_not_believed(witness):
    call = witness["calls"][0] | {"answer": witness["correct"][0]}
    assert failures.load(witness | {"calls": [call]}).rerun(None) is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"schema": 2}, "schema 2"),
        ({"procedure": "rm"}, "no procedure 'rm'"),
        ({"arguments": {"xs": [], "ys": []}}, "promises nothing"),
        ({"arguments": {"xs": ["012"], "ys": []}}, "not a string"),
        ({"function": {"n": 10**12}}, "n must be"),
        ({"calls": []}, "records no call"),
        ({"timeout": -1}, "timeout"),
    ],
)
def test_a_spoilt_failure_is_refused(witness, change, message):
    with pytest.raises(InputError, match=message):
        failures.load(witness | change)


@pytest.mark.parametrize("junk", [None, 7, "x", [], [[]], {}, {"n": 1}])
def test_no_field_of_a_failure_can_cause_a_traceback(witness, junk):
    refused = 0
    for name in witness:
        try:
            failures.load(witness | {name: junk}).rerun(None)
        except InputError:
            refused += 1
    assert refused >= 4
