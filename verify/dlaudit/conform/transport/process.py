"""A child program, spoken to in lines. No read or write waits for ever or grows without bound."""

import os
import re
import select
import subprocess
import time
from collections import deque
from collections.abc import Sequence
from pathlib import Path

from dlaudit.child import Process
from dlaudit.conform.transport.calls import HANG, Mishap
from dltest.errors import InputError
from dltest.oracles import printable

LONGEST_LINE = 2**23
KEPT_LINES, KEPT_WIDTH, KEPT_STDERR = 6, 120, 2**17
ALARM = re.compile("panicked|panic:|assertion|fatal|error:|exception in", re.IGNORECASE)
"""The start of a message that a backtrace may push out of the last lines."""
GRACE = 0.5
"""Seconds for a program to exit by itself once its input or output is closed."""


class Child:
    """A supervised program, with the last lines exchanged."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        try:
            process = Process(command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(f"cannot run {printable(command[0])}: {cause}") from None
        self._process = process
        self._family: list[int] = []
        assert process.stdin and process.stdout and process.stderr
        self._pipes = process.stdin, process.stdout, process.stderr
        self._in, self._out, self._err = (pipe.fileno() for pipe in self._pipes)
        for descriptor in self._in, self._out, self._err:
            os.set_blocking(descriptor, False)
        self._open = [self._out, self._err]
        self._unread, self._stderr = bytearray(), b""
        self._lines: deque[tuple[str, str]] = deque(maxlen=KEPT_LINES)

    @property
    def exchange(self) -> list[str]:
        """The last lines: ours after `>`, the program's after `<`."""
        return [
            f"{arrow} {printable(line[:KEPT_WIDTH])}{'...' * (len(line) > KEPT_WIDTH)}"
            for arrow, line in self._lines
        ]

    @property
    def printed(self) -> str:
        """The end of what the program wrote to stderr, and before it the message of a panic."""
        lines = self._stderr.decode(errors="replace").splitlines()
        tail = max(len(lines) - KEPT_LINES, 0)
        alarm = next((i for i, line in enumerate(lines[:tail]) if ALARM.search(line)), tail)
        head = lines[alarm : min(alarm + 4, tail)]
        kept = [*head, *["..."] * (alarm + len(head) < tail), *lines[tail:]]
        return "\n".join(printable(line[: 2 * KEPT_WIDTH]) for line in kept)

    def cpu_seconds(self) -> float | None:
        """On Linux, the CPU time so far of the program and the children that it started with."""
        try:
            self._family = self._family or _with_descendants(self._process.pid)
            return sum(time.clock_gettime(~pid << 3 | 2) for pid in self._family)
        except OSError:
            return None

    def forget(self) -> None:
        """Drop the lines and the stderr of earlier calls."""
        self._lines.clear()
        self._stderr = b""

    def exchange_line(self, line: str, timeout: float) -> str:
        """Send a line and return the program's next one."""
        deadline = time.monotonic() + timeout
        self._lines.append((">", line[: KEPT_WIDTH + 1]))
        unsent = self._write(memoryview(f"{line}\n".encode()))
        while unsent or b"\n" not in self._unread:
            if len(self._unread) > LONGEST_LINE:
                raise self._fail("flood", f"it flooded its output with {LONGEST_LINE >> 20} MB")
            if self._out not in self._open:
                raise self._fail("exit", self._ending(GRACE) or "it closed its output")
            if (left := deadline - time.monotonic()) <= 0:
                silent = f"it gave no answer for {timeout:g} s"
                ending = self._ending(0)
                raise self._fail("exit" if ending else HANG, ending or silent)
            self._wait(left, writing=bool(unsent))
            unsent = unsent and self._write(unsent)
        return self._next_line()

    def require_silence(self) -> None:
        """Insist that the program has written nothing that we have not read."""
        if self._unread.strip():
            raise self._fail("garbage", "it wrote more after its answer")

    def stop(self, grace: float = 0) -> None:
        """End the program and all of its group. With `grace` it first sees the end of its input."""
        self._pipes[0].close()
        self._process.stop(grace)
        for pipe in self._pipes:
            pipe.close()

    def _write(self, data: memoryview) -> memoryview:
        try:
            return data[os.write(self._in, data) :]
        except BlockingIOError:
            return data
        except BrokenPipeError:  # What it wrote before it went away says more than this.
            return data[:0]

    def _wait(self, seconds: float, *, writing: bool = False) -> None:
        for descriptor in select.select(self._open, [self._in] * writing, [], seconds)[0]:
            if not (data := os.read(descriptor, 2**16)):
                self._open.remove(descriptor)
            elif descriptor == self._out:
                self._unread += data
            else:
                self._stderr = (self._stderr + data)[-KEPT_STDERR:]

    def _next_line(self) -> str:
        end = self._unread.find(b"\n") + 1 or len(self._unread)
        line = self._unread[:end].decode(errors="replace").rstrip("\r\n")
        del self._unread[:end]
        self._lines.append(("<", line[: KEPT_WIDTH + 1]))
        return line

    def _fail(self, kind: str, reason: str) -> Mishap:
        self._wait(0)
        if self._unread:
            self._next_line()
        return Mishap(kind, reason)

    def _ending(self, seconds: float) -> str | None:
        ending = self._process.ending(seconds)
        return ending and f"it {ending} before answering"


def _with_descendants(pid: int) -> list[int]:
    tasks = Path(f"/proc/{pid}/task")
    files = (task / "children" for task in tasks.iterdir())
    children = [int(word) for file in files if file.exists() for word in file.read_text().split()]
    return [pid, *(each for child in children for each in _with_descendants(child))]
