"""Where tasks run: local processes or a Dask cluster, behind `concurrent.futures` executors."""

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
from dltest.errors import InputError

CONNECT_SECONDS = 10


class Workers(Protocol):
    """`size` places to run tasks."""

    size: int

    def submit(self, task: Task, seconds: float) -> Future[Tally]: ...

    def abandon(self, future: Future[Tally]) -> None:
        """Give up on a task that has overrun its time. Other tasks may fail as a result."""

    def close(self) -> None: ...


class LocalWorkers:
    """Processes on this machine, replaced when one dies."""

    def __init__(self, size: int) -> None:
        self.size = size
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
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent

    def follow() -> None:
        wait([parent.sentinel])
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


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


class DaskWorkers:
    """The workers of a Dask scheduler. They must have this version of dlaudit installed."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs the dask extra: pip install '.[dask]'") from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler: no Dask scheduler at {address}: {error}") from None
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            self._client.close()
            raise InputError(f"--scheduler: {address} has no workers") from None
        self.size = len(self._client.nthreads())
        self._executor = self._client.get_executor(pure=False)

    def submit(self, task: Task, seconds: float) -> Future[Tally]:
        try:
            future: Future[Tally] = self._executor.submit(perform, task, seconds)
        except Exception as error:  # The scheduler has gone: the task is lost, like any other.
            future = Future()
            future.set_exception(error)
        return future

    def abandon(self, future: Future[Tally]) -> None:
        future.cancel()

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()


def available_cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
