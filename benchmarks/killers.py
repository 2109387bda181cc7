"""The audit's checks as killers of mutants, each in a forked child with CPU and memory limits.

A mutant of a table is imported afresh, so `dlaudit` is looked up here each time that it is used.
"""

import builtins
import linecache
import multiprocessing
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial, reduce
from importlib import import_module
from importlib.machinery import SourceFileLoader
from inspect import unwrap
from itertools import islice
from types import FrameType
from typing import Any, NamedTuple

from mutants import ROOT, Mutant

CHECK_SECONDS = 12.0  # A check takes part with the tasks that it finishes in this time, traced.
SLOWDOWN, GRACE_SECONDS = 5, 1.0  # A mutant gets this multiple of a task's traced time, plus this.
MEMORY_BYTES = 4 << 30
RAN_ON_IMPORT: set[Any] = set()
KILLS = ("refutation", "crash", "lost refutation", "vacuity", "undecided", "timeout")


class Step(NamedTuple):
    """The next task of a check, and its place in the queue."""

    turn: float
    check: str
    seconds: float
    is_last: bool


def profile(check: str) -> dict[str, Any]:
    """On the unmutated code: the seconds of each task, and the lines and functions that ran."""
    reports, _ = _in_child(partial(_traced, check))
    lines = sorted({line for report in reports for line in report["lines"]})
    last = reports[-1] if reports else {"done": False, "failure": None}
    return last | {"seconds": [report["seconds"] for report in reports], "lines": lines}


def _traced(check: str) -> Iterator[dict[str, Any]]:
    unseen: dict[Any, set[int | None]] = {}
    seen: list[str] = []

    def on_call(frame: FrameType, *_: object) -> Any:
        if (lines := unseen.get(code := frame.f_code)) is None:
            is_ours = code.co_filename.startswith(str(ROOT))
            lines = unseen[code] = {line for *_, line in code.co_lines() if line and is_ours}
            on_line(frame)
        return on_line if lines else None

    def on_line(frame: FrameType, *_: object) -> Any:
        if frame.f_lineno in (lines := unseen[frame.f_code]):
            lines.remove(frame.f_lineno)
            seen.append(f"{frame.f_code.co_filename}:{frame.f_lineno}")
        return on_line

    _limit(CHECK_SECONDS)
    sys.settrace(on_call)
    start, job = time.thread_time(), _job(check)
    while _advance(job):
        seconds, start = time.thread_time() - start, time.thread_time()
        yield {"seconds": seconds, "lines": seen, "done": job.done, "failure": _failure(job)}
        seen.clear()


def plan(profiles: Mapping[str, Any], weights: Mapping[str, float]) -> list[Step]:
    """The tasks of these checks. A check's turn comes with its time so far, over its weight."""
    steps = []
    for check, weight in weights.items():
        total, tasks = 0.0, profiles[check]["seconds"]
        for number, seconds in enumerate(tasks, 1):
            total += seconds
            is_last = profiles[check]["done"] and number == len(tasks)
            steps.append(Step(total / weight, check, seconds, is_last))
    return sorted(steps)


def first_kill(mutant: Mutant, steps: list[Step], effort: float) -> dict[str, Any] | None:
    """The first check whose verdict the mutant changes in `effort` seconds, and how, or None."""
    reports, status = _in_child(partial(_attack, mutant, steps, effort))
    if status not in (0, -signal.SIGPROF):
        return reports[-1] | {"how": "crash"}
    return reports[-1]


def _attack(mutant: Mutant, steps: list[Step], effort: float) -> Iterator[dict[str, Any] | None]:
    yield {"by": "import", "how": "crash"}
    _limit(10)
    try:
        _install(mutant)
    except Exception:
        return
    jobs, deadline = dict[str, Any](), time.thread_time() + effort
    for step in steps:
        if time.thread_time() > deadline:
            break
        yield {"by": step.check, "how": "timeout"}  # This stands if the limit ends the process.
        _limit(SLOWDOWN * step.seconds + GRACE_SECONDS)
        job = jobs[step.check] = jobs.get(step.check) or _job(step.check)
        while _advance(job) and step.is_last:
            pass
        _limit(0)
        if how := _failure(job):
            yield {"by": step.check, "how": how}
            return
    yield None


def _install(mutant: Mutant) -> None:
    file, text = mutant.file, mutant.text
    vars(builtins)["first_three"] = lambda items: islice(items, 3)
    linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
    code = compile(text, file, "exec", dont_inherit=True)
    if function := swappable(mutant):
        codes = import_module("dlaudit.engines.source.reading").codes(code)
        function.__code__ = [c for c in codes if c.co_qualname == mutant.function][-1]
        return
    usual: Any = SourceFileLoader.get_code
    loader: Any = SourceFileLoader
    loader.get_code = lambda self, name: code if self.path == file else usual(self, name)
    for name in [name for name in sys.modules if name.split(".")[0] in ("dltest", "dlaudit")]:
        del sys.modules[name]
    import_module("dlaudit.claims").all_checks()


def swappable(mutant: Mutant) -> Any:
    """The function whose code can be swapped. None for a table, or for what ran on import."""
    if not mutant.function:
        return None
    module = import_module(f"dltest.{mutant.site.removesuffix(f'.{mutant.function}')}")
    held: Any = reduce(
        lambda owner, name: vars(owner)[name], str(mutant.function).split("."), module
    )
    function = unwrap(getattr(held, "fget", None) or getattr(held, "func", held))
    return None if function.__code__ in RAN_ON_IMPORT else function


def load() -> Mapping[str, Any]:
    """The checks, imported afresh, so as to learn which functions run while tables are built."""
    for name in [name for name in sys.modules if name.split(".")[0] in ("dltest", "dlaudit")]:
        del sys.modules[name]
    for name in "z3", "flint", "numpy.random":
        import_module(name)
    sys.setprofile(lambda frame, *_: RAN_ON_IMPORT.add(frame.f_code))
    checks: Mapping[str, Any] = import_module("dlaudit.claims").all_checks()
    sys.setprofile(None)
    import_module("dlaudit.runner.outcome"), import_module("dlaudit.runner.tasks").fingerprint()
    return checks


def _job(check: str) -> Any:
    job, base = import_module("dlaudit.runner.job"), import_module("dlaudit.engines.base")
    options = job.Options(decider=base.Decider.GREEDY, budget=1e6)  # Our limits are on CPU time.
    return job.Job(import_module("dlaudit.claims").all_checks()[check], options)


def _advance(job: Any) -> bool:
    """Run the job's next task, if it has one."""
    if slot := job.next_slot():
        perform = import_module("dlaudit.runner.tasks").perform
        job.finish(slot, perform(slot.task, job.seconds_left))
    return slot is not None


def _failure(job: Any) -> str | None:
    """The one of `KILLS` that describes a finished job's unexpected verdict."""
    verdict, _ = import_module("dlaudit.runner.outcome").judge(job.check, job.tally)
    if not job.done or verdict is job.check.expected:
        return None
    if found := job.tally.counterexample:
        return "crash" if found.get("crash") else "refutation"
    if job.tally.fault:
        return "crash"
    return {"vacuous": "vacuity", "unknown": "undecided"}.get(verdict.value, "lost refutation")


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
