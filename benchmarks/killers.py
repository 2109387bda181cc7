"""The audit's checks as killers of mutants, each in a forked child with CPU and memory limits."""

import multiprocessing
import resource
import signal
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from mutants import compiled, starting_with

from dlaudit.claims import all_checks
from dlaudit.engines.base import Decider, Json, Verdict
from dlaudit.runner.job import Job, Options
from dlaudit.runner.outcome import judge
from dlaudit.runner.tasks import perform

OPTIONS = Options(decider=Decider.GREEDY, budget=1e6)  # The limits here are on CPU time.
CHECK_SECONDS = 3.0  # A check takes part with the tasks that it finishes in this time,
IDLE_SECONDS = 0.25  # and not at all if it has executed no core after this time.
SLOWDOWN, GRACE_SECONDS = 10, 0.5  # A mutant gets this multiple of a check's time, plus this.
MEMORY_BYTES = 4 << 30
KILLS = ("refutation", "crash", "lost refutation", "vacuity", "undecided", "timeout")


class Step(NamedTuple):
    """The next task of a check. Unmutated, the check takes `total` seconds up to its end."""

    total: float
    check: str
    seconds: float
    is_last: bool


class Profiler:
    """Measures the checks on the unmutated code."""

    def __init__(self, cores: Mapping[str, FunctionType]) -> None:
        self._probes = {
            core: compiled(core, starting_with(f"_executed({name!r})", core))
            for name, core in cores.items()
        }

    def profile(self, check: str) -> Json:
        """The seconds of each task, the cores executed, and whether the check came to its end."""
        reports, _ = _in_child(partial(self._run, check))
        last = reports[-1] if reports else {"cores": [], "done": False, "failure": None}
        return last | {"seconds": [report["seconds"] for report in reports]}

    def _run(self, check: str) -> Iterator[Json]:
        executed: set[str] = set()

        def first_call(name: str) -> None:
            _limit(CHECK_SECONDS)
            for core in self._probes:
                core.__globals__["_executed"] = executed.add
            executed.add(name)

        for core, code in self._probes.items():
            core.__code__, core.__globals__["_executed"] = code, first_call
        _limit(IDLE_SECONDS)
        start, job = time.thread_time(), Job(all_checks()[check], OPTIONS)
        while _advance(job):
            seconds, start = time.thread_time() - start, time.thread_time()
            yield {
                "seconds": seconds,
                "cores": sorted(executed),
                "done": job.done,
                "failure": _failure(job),
            }


def plan(core: str, profiles: Mapping[str, Json], effort: float) -> list[Step]:
    """The tasks of the checks that execute a core, cheapest first, up to `effort` seconds."""
    steps = []
    for check, profile in profiles.items():
        total, tasks = 0.0, profile["seconds"] if core in profile["cores"] else []
        for number, seconds in enumerate(tasks, 1):
            total += seconds
            steps.append(Step(total, check, seconds, profile["done"] and number == len(tasks)))
    steps.sort()
    return [step for step in steps if (effort := effort - step.seconds) >= 0]


def first_kill(core: FunctionType, code: CodeType, steps: list[Step]) -> Json | None:
    """The first check whose verdict the mutant changes, and how. None if it survives."""
    reports, status = _in_child(partial(_attack, core, code, steps))
    if status not in (0, -signal.SIGPROF):
        raise RuntimeError(f"a mutant of {core.__qualname__} ended its process with {status}")
    return reports[-1] if reports else None


def _attack(core: FunctionType, code: CodeType, steps: list[Step]) -> Iterator[Json | None]:
    core.__code__, jobs = code, dict[str, Job]()
    for step in steps:
        yield {"by": step.check, "how": "timeout"}  # This stands if the limit ends the process.
        _limit(SLOWDOWN * step.total + GRACE_SECONDS)
        if step.check not in jobs:
            jobs[step.check] = Job(all_checks()[step.check], OPTIONS)
        job = jobs[step.check]
        while _advance(job) and step.is_last:
            pass
        _limit(0)
        if how := _failure(job):
            yield {"by": step.check, "how": how}
            return
    yield None


def _advance(job: Job) -> bool:
    """Run the job's next task, if it has one."""
    if slot := job.next_slot():
        job.finish(slot, perform(slot.task, job.seconds_left))
    return slot is not None


def _failure(job: Job) -> str | None:
    """The one of `KILLS` that describes a finished job's unexpected verdict."""
    verdict, _ = judge(job.check, job.tally)
    if not job.done or verdict is job.check.expected:
        return None
    if found := job.tally.counterexample:
        return "crash" if found.get("crash") else "refutation"
    if job.tally.fault:
        return "crash"
    return {Verdict.VACUOUS: "vacuity", Verdict.UNKNOWN: "undecided"}.get(
        verdict, "lost refutation"
    )


def _limit(seconds: float) -> None:
    """End this process after so much more CPU time. Zero lifts the limit."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def _in_child(work: Callable[[], Iterator[Any]]) -> tuple[list[Any], int | None]:
    """What `work` yields in a forked child before that ends, and the child's exit status."""
    reader, writer = multiprocessing.Pipe(duplex=False)

    def send_all() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        for item in work():
            writer.send(item)

    child, items = multiprocessing.get_context("fork").Process(target=send_all, daemon=True), []
    child.start()
    writer.close()
    with reader, suppress(EOFError):
        while True:
            items.append(reader.recv())
    child.join()
    return items, child.exitcode
