"""Feed the tasks of many checks to the workers, and yield each check as it finishes."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait

from dlaudit.engines.base import Tally
from dlaudit.runner.job import Job, Slot
from dlaudit.runner.journal import Journal
from dlaudit.runner.workers import Workers

ATTEMPTS = 3
"""How often a task is started before the loss of its worker makes the check unknown."""
GRACE_SECONDS = 3
"""How long past its budget a task may stay silent before it is abandoned."""


def run_jobs(
    jobs: Sequence[Job],
    workers: Workers,
    journal: Journal | None = None,
    on_progress: Callable[[list[Job]], None] = lambda running: None,
) -> Iterator[Job]:
    """Run the jobs, earliest first. Only as many tasks as workers are out at any time."""
    waiting = list(jobs)
    running: dict[Future[Tally], tuple[Job, Slot]] = {}
    while True:
        for job in waiting:
            while len(running) < workers.size and (slot := job.next_slot()):
                if journal and (stored := journal.find(slot.task)):
                    job.reused += 1
                    job.finish(slot, stored)
                else:
                    slot.attempts += 1
                    running[workers.submit(slot.task, job.seconds_left)] = job, slot
        yield from (job for job in waiting if job.done)
        waiting = [job for job in waiting if not job.done]
        if not waiting:
            return
        on_progress([job for job in waiting if any(job is j for j, _ in running.values())])
        wait(running, timeout=0.25, return_when=FIRST_COMPLETED)
        for future, (job, slot) in list(running.items()):
            if future.done():
                del running[future]
                _collect(future, job, slot, journal)
            elif job.seconds_left < -GRACE_SECONDS:
                del running[future]
                workers.abandon(future)
                job.finish(slot, Tally(undecided="the time budget ran out"))


def _collect(future: Future[Tally], job: Job, slot: Slot, journal: Journal | None) -> None:
    try:
        tally = future.result()
    except Exception as error:
        if slot.attempts < ATTEMPTS:
            slot.started = False
            return
        tally = Tally(undecided=f"a task lost its worker {ATTEMPTS} times: {type(error).__name__}")
    if journal:
        journal.keep(slot.task, tally)
    job.finish(slot, tally)
