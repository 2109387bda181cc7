"""Feed the tasks of many checks to the workers, and yield each check as it finishes."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait

from dlaudit.child import Died
from dlaudit.engines.base import Tally
from dlaudit.runner.job import Job, Slot
from dlaudit.runner.journal import Journal
from dlaudit.runner.workers import Workers, WorkersLost
from dltest.oracles import describe_error

ATTEMPTS = 3
"""How often a task is started before the loss of its worker makes the check unknown."""
SILENCE_SECONDS = 60
"""A worker stops its own task at the budget. This long after, the worker itself is given up."""
TICK_SECONDS = 0.25


def run_jobs(
    jobs: Sequence[Job],
    workers: Workers,
    journal: Journal | None = None,
    on_progress: Callable[[list[Job]], None] = lambda running: None,
) -> Iterator[Job]:
    """Run the jobs, earliest first. Only as many tasks as workers are out at any time.

    If the workers are lost for good, the jobs under way end undecided, and the error is raised.
    """
    waiting = list(jobs)
    running: dict[Future[Tally], tuple[Job, Slot]] = {}
    while True:
        try:
            size = workers.size
        except WorkersLost as cause:
            for future in (future for future in running if future.done()):
                _collect(future, *running[future], journal)
            for job in waiting:
                if job.started <= time.monotonic() and not job.done:
                    job.tally.undecided = str(cause)
            yield from (job for job in waiting if job.done)
            raise
        for job in waiting:
            while len(running) < size and (slot := job.next_slot()):
                if journal and (stored := journal.find(slot.task)):
                    job.reused += 1
                    job.finish(slot, stored)
                else:
                    slot.attempts, slot.sent = slot.attempts + 1, time.monotonic()
                    running[workers.submit(slot.task, job.seconds_left)] = job, slot
        for job in [job for job in waiting if job.done]:
            waiting.remove(job)
            yield job
        if not waiting:
            return
        busy = {job for job, _ in running.values()}
        on_progress([job for job in waiting if job in busy])
        if running:
            wait(running, TICK_SECONDS, FIRST_COMPLETED)
        else:
            time.sleep(TICK_SECONDS)
        for future, (job, slot) in list(running.items()):
            if future.done():
                del running[future]
                _collect(future, job, slot, journal)
            elif job.seconds_left < -SILENCE_SECONDS:
                del running[future]
                future.cancel()
                job.finish(slot, Tally(undecided="the time budget ran out"))


def _collect(future: Future[Tally], job: Job, slot: Slot, journal: Journal | None) -> None:
    try:
        tally = future.result()
        job.excused = max(job.excused, time.monotonic() - slot.sent - tally.seconds)
    except Exception as error:
        if slot.attempts < ATTEMPTS and job.seconds_left > 0:
            slot.started = False
            return
        cause = error if isinstance(error, Died) else describe_error(error)
        tally = Tally(undecided=f"a task lost its worker on each try, of {slot.attempts}: {cause}")
    if journal:
        journal.keep(slot.task, tally)
    job.finish(slot, tally)
