"""Where tasks run, and the local processes that are the default."""

import os
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError, ThreadPoolExecutor
from contextlib import suppress
from typing import Protocol

from dlaudit import child
from dlaudit.engines.base import Tally
from dlaudit.runner.tasks import Task, perform
from dltest.errors import InputError


class WorkersLost(Exception):
    """No task can be run any more. The message names the cause."""


class Workers(Protocol):
    """Places to run tasks."""

    @property
    def size(self) -> int:
        """How many there are now. It raises `WorkersLost` when there is no use in waiting."""

    def submit(self, task: Task, seconds: float) -> Future[Tally]:
        """Start a task. Cancelling its future stops it, and harms no other."""

    def close(self) -> None: ...


def supervise(task: Task, seconds: float, is_dropped: Callable[[], bool]) -> Tally:
    """What every worker does: perform a task in a child. If the child dies, so does this call."""
    owner = task.source and task.source.run
    try:
        return child.call(perform, task, seconds, owner=owner, is_dropped=is_dropped)
    except child.Died:
        raise
    except child.Overran as cause:
        return Tally(undecided=str(cause))
    except InputError as cause:
        return Tally(fault=task.source.as_typed(str(cause)) if task.source else str(cause))


class LocalWorkers:
    """Children of this process, by default one for each core. A thread waits on each."""

    def __init__(self, size: int | None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.size = size or cores or 1
        self._threads, self._closed = ThreadPoolExecutor(self.size), False

    def submit(self, task: Task, seconds: float) -> Future[Tally]:
        future = Future[Tally]()  # The executor's own could not be cancelled once it ran.
        self._threads.submit(self._run, task, seconds, future)
        return future

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(cancel_futures=True)
        child.dismiss()

    def _run(self, task: Task, seconds: float, future: Future[Tally]) -> None:
        with suppress(InvalidStateError):
            try:
                tally = supervise(task, seconds, lambda: self._closed or future.cancelled())
                future.set_result(tally)
            except Exception as error:
                future.set_exception(error)
