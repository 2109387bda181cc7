"""For the tests that start a program: ours, or one that `conform` checks."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.remote import Remote

EXAMPLES = Path(__file__).parents[1] / "examples"
READY = "read hello; echo ready find_rep; read call; "


def failure_of(target, timeout=20):
    with Remote(target if isinstance(target, Path) else ["sh", "-c", target], timeout) as remote:
        result = conform(remote, Options())
    assert result["conforms"] is False
    return result["failures"][0]["witness"]


def python_file(folder, source):
    path = folder / "impl.py"
    path.write_text(f"import ctypes, os, sys, dltest\n{source}")
    return path


def is_gone(pid):
    for _ in range(1200):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        if state.strip()[:1] in (b"", b"Z"):
            return True
        time.sleep(0.05)
    return False


def interruptible():
    """A job in the background ignores SIGINT, and so would the programs that it starts."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def started(folder, *arguments):
    command = [sys.executable, "-m", "dlaudit", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    pipes["preexec_fn"] = interruptible
    with subprocess.Popen(command, cwd=folder, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def local_cluster(size):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    return LocalCluster(n_workers=size, **options)


DELEGATING = """
import dltest
def find_rep(*arguments): return dltest.find_rep(*arguments)
def find_block(*arguments): return dltest.find_block(*arguments)
"""
