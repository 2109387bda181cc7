"""Whatever a user's code does, it gives no false verdict, harms no other check, and ends."""

import json
import signal

import pytest

from programs import is_gone, local_cluster, started, wait_for

IMPORTS = "import ctypes, itertools, os, pathlib, subprocess, time\n"
TEST = ["test", "mine.py", "--class", "dl", "--eps", "0.2"]
INSTANCE = "n = 8\nsample = lambda rng: int(rng.integers(256))\n"
SPIN = "sum(range(10**14))"  # No signal handler, and no other thread, runs meanwhile.
ENDINGS = [
    ("os._exit(0)", "exited with status 0"),
    ("ctypes.string_at(0)", "crashed with signal"),
    ("import asyncio; raise asyncio.CancelledError", "CancelledError"),
    ("raise KeyboardInterrupt", "KeyboardInterrupt"),
]
# It starts a program, and says who they both are.
SIGN_IN = (
    "pathlib.Path({0!r} + '~').write_text("
    'f\'{{os.getpid()}} {{subprocess.Popen(["sleep", "600"]).pid}}\'); '
    "os.rename({0!r} + '~', {0!r})"
)


def a_claim(name, body, options=""):
    return f"@claim('m/{name}', EXACT, scope='x', {options})\ndef {name}(**case):\n    {body}\n"


GOOD = a_claim("good", "require(True, 'no')")


@pytest.fixture
def write(tmp_path):
    def as_mine(*parts):
        claims = "from dlaudit.claims import *\n" * any("@claim" in part for part in parts)
        (tmp_path / "mine.py").write_text(IMPORTS + claims + "".join(parts))

    return as_mine


@pytest.fixture
def check(dlaudit):
    def run(*options):
        done = dlaudit("check", "mine.py", "--json", *options, timeout=600)
        return done.returncode, {c["id"][2:]: c for c in json.loads(done.stdout)["checks"]}

    return run


@pytest.fixture
def spinning(tmp_path):
    """A statement that never ends, and a function that waits for it and returns its processes."""
    path = tmp_path / "pids"
    statement = f"{SIGN_IN.format(str(path))}; {SPIN}"
    return statement, lambda: wait_for(path.exists) and path.read_text().split()


@pytest.mark.parametrize(("ending", "cause"), ENDINGS)
def test_no_end_of_f_is_a_verdict(dlaudit, write, ending, cause):
    write(INSTANCE, f"def f(x):\n    {ending}\n")
    done = dlaudit(*TEST)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and "mine.py" in done.stderr


@pytest.mark.parametrize(("member", "status"), [("x & 1", 0), ("x.bit_count() % 2", 1)])
def test_an_exit_handler_runs_and_cannot_change_the_verdict(dlaudit, write, member, status):
    handlers = f"atexit.register(os._exit, {1 - status})\natexit.register(print, 'bye')\n"
    write(INSTANCE, f"import atexit\n{handlers}f = lambda x: {member}\n")
    done = dlaudit(*TEST)
    assert (done.returncode, done.stderr.endswith("bye\n")) == (status, True)


@pytest.mark.parametrize(
    ("top", "cause"),
    [
        ("import pytest; pytest.importorskip('nosuchlib')", "mine.py, line 3: Skipped"),
        ("os._exit(0)", "while loading mine.py, the process exited with status 0"),
        ("while True: pass", "the time budget ran out while loading mine.py"),
        (SPIN, "the time budget ran out while loading mine.py"),
    ],
)
def test_a_file_of_claims_that_does_not_load_is_bad_input(dlaudit, write, top, cause):
    write(top + "\n", GOOD)
    done = dlaudit("check", "mine.py", "--budget", 1 if "budget" in cause else 300, timeout=600)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize(("ending", "cause"), ENDINGS[::2])
def test_the_end_of_a_claim_is_charged_to_it_alone(check, write, tmp_path, ending, cause):
    # The good claim is under way during each try of the other.
    tries = 3 if "exit" in cause else 1
    count = f"len(list(pathlib.Path().glob('try*'))) < {tries}"
    good = a_claim("good", f"while {count}: time.sleep(0.05)\n    require(True, 'no')")
    write(good, a_claim("bad", f"pathlib.Path(f'try{{os.getpid()}}').touch(); {ending}"))
    status, checks = check("--jobs", 2)
    assert (checks["good"]["verdict"], checks["bad"]["verdict"]) == ("holds", "unknown")
    assert status == (3 if "exit" in cause else 2) and cause in checks["bad"]["reason"]
    assert len(list(tmp_path.glob("try*"))) == tries


@pytest.mark.parametrize(
    ("cases", "cause"),
    [
        ("({'k': k} for k in itertools.count() if k < 3)", "line 3: the time budget ran out"),
        (SPIN, "the time budget ran out"),
        ("os._exit(0)", "exited with status 0"),
    ],
)
def test_cases_that_are_never_listed_are_charged_to_their_claim(check, write, cases, cause):
    write(a_claim("bad", "require(True, 'no')", f"cases=lambda: {cases}"), GOOD)
    status, checks = check("--budget", 5, "--jobs", 1)
    assert (status, checks["good"]["verdict"], checks["bad"]["verdict"]) == (3, "holds", "unknown")
    assert cause in checks["bad"]["reason"]
    assert "while listing the cases of m/bad" in checks["bad"]["reason"]


def test_cases_that_come_in_batches_and_in_any_order_all_run_once(check, write):
    listing = """
import random, dlaudit.runner.outline
dlaudit.runner.outline.BATCH_SECONDS = 0
cases = lambda: [{'k': (k,)} for k in random.sample([*range(20), 7], 21)]
"""
    write(listing, a_claim("good", "require(type(case['k']) is tuple, 'no')", "cases=cases"))
    status, checks = check("--jobs", 1)
    assert (status, checks["good"]["cases"]) == (0, 21)


def test_a_claim_is_killed_at_its_deadline(check, write, spinning):
    write(a_claim("bad", spinning[0]), GOOD)
    status, checks = check("--budget", 5, "--jobs", 1)
    assert (status, checks["good"]["verdict"]) == (3, "holds")
    assert "the time budget ran out" in checks["bad"]["reason"]
    assert all(map(is_gone, spinning[1]()))


@pytest.mark.parametrize(("body", "status"), [("os._exit(0)", 2), (SPIN, 3)])
def test_no_end_of_a_replay_is_a_reproduction(dlaudit, check, write, body, status):
    write(a_claim("bad", "require(False, 'no')"))
    witness = check()[1]["bad"]["witness_file"]
    write(a_claim("bad", body))
    assert dlaudit("replay", witness, "mine.py", "--budget", 5, timeout=600).returncode == status


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("command", [TEST, ["check", "mine.py"]])
def test_nothing_outlives_the_command(write, spinning, tmp_path, command, ending):
    statement, processes = spinning
    write(INSTANCE, f"def f(x):\n    {statement}\n", a_claim("bad", statement))
    with started(tmp_path, *command) as process:
        pids = processes()
        process.send_signal(ending)
        assert process.wait(120) == (130 if ending == signal.SIGINT else -ending)
    assert all(map(is_gone, pids))


def test_a_dask_worker_survives_an_overrun_a_crash_and_ctrl_c(check, write, spinning, tmp_path):
    with local_cluster(1) as dask:
        there, (nanny,) = ("--scheduler", dask.scheduler_address), dask.workers.values()
        worker = nanny.pid
        write(a_claim("bad", spinning[0]))
        with started(tmp_path, "check", "mine.py", *there, "--budget", "3000") as process:
            pids = spinning[1]()
            process.send_signal(signal.SIGINT)
            assert process.wait(120) == 130
        assert all(map(is_gone, pids))
        write(a_claim("dies", "os._exit(1)"), a_claim("spins", SPIN), GOOD)
        _, checks = check(*there, "--budget", 5)
        assert [c["verdict"] for c in checks.values()] == ["unknown", "unknown", "holds"]
        write(SIGN_IN.format(str(tmp_path / "pids")), "\n", GOOD)
        assert (check(*there)[0], nanny.pid) == (0, worker)
        assert all(map(is_gone, spinning[1]()))


POOL = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import cache
def label(x):
    return x & 1
@cache
def table():
    with ProcessPoolExecutor(1, multiprocessing.get_context({!r})) as pool:
        return list(pool.map(label, range(256), chunksize=256))
f = lambda x: table()[x]
"""


@pytest.mark.parametrize(
    ("method", "top"), [(None, ""), (None, "table()"), ("spawn", ""), ("forkserver", "")]
)
def test_a_file_may_start_a_process_pool(dlaudit, write, method, top):
    write(INSTANCE, POOL.format(method), top)
    assert dlaudit(*TEST, timeout=600).returncode == 0


def test_a_claim_and_a_port_may_start_a_process_pool(dlaudit, check, write):
    port = "import dltest\nfind_block = lambda *given: f(1) and dltest.find_block(*given)\n"
    write(POOL.format("spawn"), port, a_claim("good", "require(f(1) == 1, 'no')"))
    assert check()[0] == 0
    assert dlaudit("conform", "mine.py", "--examples", 1, "--timeout", 120).returncode == 0
