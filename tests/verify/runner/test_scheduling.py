import time
from concurrent.futures import Future
from dataclasses import replace

import pytest

from dlaudit.claims import all_checks
from dlaudit.engines import paths
from dlaudit.engines.base import Tally
from dlaudit.runner import schedule, tasks
from dlaudit.runner.job import Job, Options
from dlaudit.runner.journal import Journal
from dlaudit.runner.outcome import check_record, judge, run_here
from dlaudit.runner.schedule import run_jobs
from dlaudit.runner.tasks import perform

CHECK = "4.4/any-function"
SMALL = Options(bounds={"strings": 3})


class Inline:
    """Workers in this process, which lose the first `losses` tasks or never answer."""

    size = 3

    def __init__(self, losses=0, silent=False):
        self.losses, self.silent, self.ran = losses, silent, 0

    def submit(self, task, seconds):
        future = Future()
        if self.losses:
            self.losses -= 1
            future.set_exception(OSError("killed"))
        elif not self.silent:
            self.ran += 1
            future.set_result(perform(task, seconds))
        return future


def run(workers, options=SMALL, journal=None):
    (job,) = run_jobs([Job(all_checks()[CHECK], options)], workers, journal)
    return check_record(job) | {"seconds": 0}


def test_a_lost_task_is_run_again():
    assert run(Inline(losses=2)) == run(Inline())


def test_a_task_that_is_always_lost_ends_as_unknown():
    record = run(Inline(losses=99))
    assert record["verdict"] == "unknown"
    assert "lost its worker" in record["reason"]


def test_a_silent_worker_ends_as_unknown(monkeypatch):
    monkeypatch.setattr(schedule, "SILENCE_SECONDS", 0)
    assert run(Inline(silent=True), replace(SMALL, budget=0.1))["verdict"] == "unknown"


def test_the_wait_for_a_worker_is_not_charged_to_the_check(monkeypatch):
    now, workers = [0], Inline()
    monkeypatch.setattr(time, "monotonic", lambda: now[0])

    def submit(task, seconds):
        now[0] = 10 * SMALL.budget
        return Inline.submit(workers, task, seconds)

    workers.size, workers.submit = 1, submit
    assert (run(workers)["verdict"], workers.ran) == ("holds", 2)


def test_the_order_in_which_tasks_finish_changes_nothing(monkeypatch):
    monkeypatch.setattr(paths, "PATHS_PER_TASK", 5)
    check = all_checks()["4.10/u-has-every-variable"]
    job = Job(check, Options())
    while slots := list(iter(job.next_slot, None)):
        for slot in reversed(slots):
            job.finish(slot, perform(slot.task, 60))
    assert check_record(job) | {"seconds": 0} == run_here(check) | {"seconds": 0}


def test_stored_tasks_serve_the_same_code_only(tmp_path, monkeypatch):
    journal = Journal(tmp_path)
    first, idle = run(Inline(), journal=journal), Inline()
    assert run(idle, journal=journal) == first | {"reused_tasks": 2}
    assert idle.ran == 0
    monkeypatch.setattr(tasks, "versions", lambda: {"z3-solver": "another"})
    tasks.fingerprint.cache_clear()
    try:
        assert run(Inline(), journal=journal) == first
    finally:
        tasks.fingerprint.cache_clear()


def test_a_worker_with_other_code_decides_nothing():
    task = Job(all_checks()[CHECK], SMALL).next_slot().task
    assert "other code" in perform(replace(task, code="stale"), 60).undecided


@pytest.mark.parametrize(
    ("tally", "verdict"),
    [
        (Tally(cases=0, reached=["nil", "three members", "merged strings"]), "vacuous"),
        (Tally(cases=9, reached=["nil", "three members"]), "vacuous"),
        (Tally(cases=9, reached=["nil", "three members", "merged strings"]), "holds"),
        (Tally(cases=9, undecided="late"), "unknown"),
        (Tally(cases=9, fault="the solvers disagree"), "unknown"),
        (Tally(counterexample={"message": "no"}), "refuted"),
    ],
)
def test_only_a_full_tally_passes(tally, verdict):
    assert judge(all_checks()[CHECK], tally)[0] == verdict


def test_a_crash_is_not_the_refutation_that_was_expected():
    crashed = Tally(counterexample={"message": "raised KeyError", "crash": True})
    assert judge(all_checks()["4.10/printed"], crashed)[0] == "unknown"
