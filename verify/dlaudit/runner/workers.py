"""Where tasks run, and the local processes that are the default."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import wait
from typing import Protocol

from dlaudit.engines.base import Tally
from dlaudit.runner.tasks import Task, perform


class WorkersLost(Exception):
    """No task can be run any more. The message names the cause."""


class Workers(Protocol):
    """Places to run tasks."""

    @property
    def size(self) -> int:
        """How many there are now. It raises `WorkersLost` when there is no use in waiting."""

    def submit(self, task: Task, seconds: float) -> Future[Tally]: ...

    def abandon(self, future: Future[Tally]) -> None:
        """Give up on a task that has overrun its time. Other tasks may fail as a result."""

    def close(self) -> None: ...


class LocalWorkers:
    """Processes on this machine, by default one for each core. One that dies is replaced."""

    def __init__(self, size: int | None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.size = size or cores or 1
        self._pool = self._new_pool()

    def submit(self, task: Task, seconds: float) -> Future[Tally]:
        with _holding_interrupts():
            try:
                return self._pool.submit(perform, task, seconds)
            except BrokenProcessPool:
                self._pool = self._new_pool()
                return self._pool.submit(perform, task, seconds)

    def abandon(self, future: Future[Tally]) -> None:
        self.close()
        self._pool = self._new_pool()

    def close(self) -> None:
        # The executor has no public way to stop a running task before Python 3.14.
        for process in list((self._pool._processes or {}).values()):
            process.kill()
        self._pool.shutdown()

    def _new_pool(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self.size, multiprocessing.get_context("spawn"), _start_worker)


def _start_worker() -> None:
    """Leave Ctrl-C and standard output to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    parent = multiprocessing.parent_process()
    assert parent

    def follow() -> None:
        wait([parent.sentinel])
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
    # Claims make many small objects and few cycles, so the collector need not look so often.
    gc.set_threshold(50_000)


@contextmanager
def _holding_interrupts() -> Iterator[None]:
    """A worker started in here inherits a blocked SIGINT, so it is quiet from its first moment."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
