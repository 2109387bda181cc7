"""The supervised child process, in which all users' code and all tasks run.

Whatever that code does, it does it to the child. The child is killed at its deadline, and it dies
with its parent, along with the processes that it started. This is containment and not a sandbox.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from math import inf
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

from dlaudit.engines.assertions import Undecided
from dlaudit.engines.crashes import located
from dlaudit.streams import divert_output
from dltest.errors import InputError
from dltest.oracles import describe_error

T = TypeVar("T")

GRACE_SECONDS = 3
"""How long past its deadline a child has to stop by itself."""
EXIT_SECONDS = 10
"""How long a child that has answered may take to flush a user's files and run exit handlers."""
TICK_SECONDS = 0.1
WATCH = 'read _; kill -s KILL -- "-$0"'
"""Our end of its input closes however we die, and it then kills the child's group."""
KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**26), "MALLOC_MMAP_THRESHOLD_": str(2**25)}
"""Z3 takes megabytes for each script. This stops glibc from handing them back in between."""
SERVE = "import sys; sys.path[:] = sys.argv[2:]; from dlaudit.child import serve; serve()"


class Died(InputError):
    """The child ended without an answer."""


class Overran(InputError):
    """The child was stopped at its deadline."""


class Process(subprocess.Popen[Any]):
    """A program in a process group of its own, which does not outlive us."""

    def __init__(self, command: Sequence[str], **options: Any) -> None:
        if os.name != "posix":
            raise InputError("this needs Linux, macOS or WSL; see dlaudit.testing")
        super().__init__(command, start_new_session=True, **options)
        self._watch = subprocess.Popen(
            ["/bin/sh", "-c", WATCH, str(self.pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def ending(self, seconds: float) -> str | None:
        """How the program ended, if it does within `seconds`."""
        try:
            status = self.wait(seconds)
        except subprocess.TimeoutExpired:
            return None
        if status >= 0:
            return f"exited with status {status}"
        return f"crashed with signal {-status} ({signal.strsignal(-status)})"

    def stop(self, grace: float = 0) -> None:
        """Kill the whole group, once the program has had `grace` seconds to end by itself."""
        try:
            self.ending(grace)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)
            self._watch.kill()
            self._watch.communicate()
            self.wait()


class _Python:
    """A child that calls functions. `owner` stands for the user's code that it may have loaded."""

    def __init__(self, owner: Hashable) -> None:
        self.owner, (self._line, theirs) = owner, Pipe()
        command = [sys.executable, "-c", SERVE, str(theirs.fileno()), *map(str, sys.path)]
        with _LOCK, theirs:  # It inherits what we did, since a user may name a file /dev/fd/63.
            os.set_inheritable(theirs.fileno(), True)
            self.process = Process(command, stdout=2, close_fds=False, env=KEEP_MEMORY | os.environ)

    def ask(self, request: object, is_dropped: Callable[[], bool]) -> tuple[Any, Exception | None]:
        """The result of a call, or what it raised. If this raises, the child is of no more use."""
        work, deadline = "starting Python", inf
        with suppress(EOFError, OSError):
            self._line.send(request)
            while True:
                if self._line.poll(TICK_SECONDS):
                    is_answer, first, second = self._line.recv()
                    if is_answer:
                        return first, second
                    work, deadline = first, time.monotonic() + second + GRACE_SECONDS
                elif time.monotonic() > deadline or is_dropped():
                    raise Overran(f"the time budget ran out while {work}")
                elif self.process.ending(0) and not self._line.poll():
                    break
        ending = self.process.ending(GRACE_SECONDS) or "closed its line to dlaudit"
        raise Died(f"while {work}, the process {ending}")

    def stop(self, grace: float = 0) -> None:
        self._line.close()
        self.process.stop(grace if self.owner else 0)


_LOCK = threading.Lock()
_idle: list[_Python] = []


def call(
    function: Callable[..., T],
    *arguments: object,
    owner: Hashable,
    is_dropped: Callable[[], bool] = lambda: False,
) -> T:
    """Call one of our functions in a child. It takes and returns plain data, and calls `begin`.

    A child is used again, but only for the same `owner`, which is None where no user's code runs.
    Whatever a user's code does to the call is raised here as an `InputError`.
    """
    with _LOCK:
        if child := next((c for c in _idle if c.owner == owner and not c.process.ending(0)), None):
            _idle.remove(child)
    if not child:
        dismiss(GRACE_SECONDS)
        child = _Python(owner)
    try:
        result: T
        result, error = child.ask((function, arguments), is_dropped)
    except BaseException:
        child.stop()
        raise
    with _LOCK:
        _idle.append(child)
    if error:
        raise error
    return result


def dismiss(grace: float = EXIT_SECONDS) -> None:
    """End the children that are not in a call."""
    with _LOCK:
        leaving, _idle[:] = list(_idle), []
    deadline = time.monotonic() + grace
    for child in leaving:
        child.stop(max(deadline - time.monotonic(), TICK_SECONDS))


class _Serving:
    """The state of this process, if it is a child."""

    line: Connection | None = None
    work = ""


def begin(work: str, seconds: float = inf) -> None:
    """In a child: say what it does from now on, such as "loading a.py", and for how long it may."""
    if _Serving.line:
        _Serving.work = work
        _Serving.line.send((False, work, seconds))


def serve() -> None:
    """Be a child: answer calls until the parent closes the line."""
    _Serving.line = line = Connection(int(sys.argv[1]))
    os.set_inheritable(line.fileno(), False)
    os.register_at_fork(after_in_child=line.close)  # No copy of us may answer in our place.
    divert_output()
    # Claims make many small objects and few cycles, so the collector need not look so often.
    gc.set_threshold(50_000)
    with suppress(EOFError, OSError):
        while True:
            function, arguments = line.recv()
            try:
                line.send((True, function(*arguments), None))
            except BaseException as error:
                line.send((True, None, _charged(error)))


def _charged(error: BaseException) -> Exception:
    """What the parent raises for an error. It is our bug only if no user's code had a part."""
    if isinstance(error, InputError):
        return InputError(str(error))
    if isinstance(error, Undecided):
        return Overran(located(f"{error} while {_Serving.work}", error))
    cause = f"{describe_error(error)} was raised while {_Serving.work}"
    is_ours = isinstance(error, Exception) and not isinstance(error, MemoryError)
    if is_ours and located(cause, error) == cause:
        return RuntimeError("".join(traceback.format_exception(error)))
    return InputError(located(cause, error))
