"""The workers of a Dask scheduler, which may come and go during a run."""

import logging
import threading
import time
from concurrent.futures import Future
from contextlib import suppress

from dlaudit import child
from dlaudit.engines.base import Tally
from dlaudit.runner.tasks import Task
from dlaudit.runner.workers import WorkersLost, supervise
from dltest.errors import InputError
from dltest.oracles import describe_error

PATIENCE_SECONDS = 10
"""How long the scheduler may stay silent, or have no worker."""
COUNT_SECONDS = 0.5
"""How often the workers are counted."""
IDLE_SECONDS = 10
"""How long a worker with no task keeps its children, and whatever a user's code left in them."""
_countdowns: list[threading.Timer] = []


class DaskWorkers:
    """The workers must have this version of dlaudit installed."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs the dask extra: pip install '.[dask]'") from None
        # Dask and Tornado log a lost cluster as tracebacks, under many names. We log nothing.
        logging.disable(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
        except Exception as error:
            cause = describe_error(error)
            raise InputError(f"--scheduler: no Dask scheduler at {address}: {cause}") from None
        self._address, self._executor = address, self._client.get_executor(pure=False)
        self._size, self._counted, self._manned = 0, 0.0, time.monotonic()
        try:
            while not self.size:
                time.sleep(COUNT_SECONDS)
        except WorkersLost as cause:
            self.close()
            raise InputError(f"--scheduler: {cause}") from None

    @property
    def size(self) -> int:
        if self._client.status != "running":
            raise WorkersLost(f"the Dask scheduler at {self._address} has gone")
        if time.monotonic() > self._counted + COUNT_SECONDS:
            self._size, self._counted = self._count(), time.monotonic()
            if self._size:
                self._manned = self._counted
            if self._counted > self._manned + PATIENCE_SECONDS:
                raise WorkersLost(f"the Dask scheduler at {self._address} has no workers")
        return self._size

    def _count(self) -> int:
        client = self._client
        try:
            return len(client.sync(client.scheduler.ncores, callback_timeout=PATIENCE_SECONDS))
        except Exception:
            raise WorkersLost(f"the Dask scheduler at {self._address} does not answer") from None

    def submit(self, task: Task, seconds: float) -> Future[Tally]:
        try:
            future: Future[Tally] = self._executor.submit(_on_worker, task, seconds)
        except Exception as error:  # The scheduler has gone: the task is lost, like any other.
            future = Future()
            future.set_exception(error)
        return future

    def close(self) -> None:
        """The scheduler drops the tasks of a client that leaves."""
        with suppress(Exception):
            self._client.close(timeout=3)


def _on_worker(task: Task, seconds: float) -> Tally:
    """Dask cannot stop a running task. It marks one that nobody waits for, and we stop that."""
    from distributed import get_worker

    worker = get_worker()
    held = worker.state.tasks[worker.get_current_task()]
    try:
        return supervise(task, seconds, lambda: held.state == "cancelled")
    finally:
        with suppress(IndexError):
            _countdowns.pop().cancel()
        countdown = threading.Timer(IDLE_SECONDS, child.dismiss)
        countdown.daemon = True
        countdown.start()
        _countdowns.append(countdown)
