"""Checks and unit tests as killers of mutants, in a forked child with CPU and memory limits.

A killer is named by its id. A mutant of a table is imported afresh, so `dlaudit` is looked up
here each time that it is used.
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
from unit_tests import all_tests, failure_of, is_unit_test

KILLER_SECONDS = 12.0  # A killer takes part with the tasks that it finishes in this time, traced.
SLOWDOWN, GRACE_SECONDS = 5, 1.0  # A mutant gets this multiple of a task's traced time, plus this.
MEMORY_BYTES = 4 << 30
RAN_ON_IMPORT: set[Any] = set()
KILLS = ("refutation", "crash", "lost refutation", "vacuity", "undecided", "timeout")


class Step(NamedTuple):
    """The next task of a killer, and its place in the queue. A unit test is one task."""

    turn: float
    killer: str
    seconds: float
    is_last: bool


def unit_tests() -> list[str]:
    """They are collected in a child, so that no test module holds on to unmutated tables."""
    tests, status = _in_child(lambda: iter(all_tests()))
    if status:
        sys.exit("the unit tests cannot be collected")
    return tests


def profile(killer: str) -> dict[str, Any]:
    """On the unmutated code: the seconds of each task, and the lines and functions that ran."""
    reports, _ = _in_child(partial(_traced, killer))
    lines = sorted({line for report in reports for line in report["lines"]})
    last = reports[-1] if reports else {"done": False, "failure": None}
    return last | {"seconds": [report["seconds"] for report in reports], "lines": lines}


def _traced(killer: str) -> Iterator[dict[str, Any]]:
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

    _limit(KILLER_SECONDS)
    sys.settrace(on_call)
    start = time.thread_time()
    for done, failure in _tasks(killer):
        seconds, start = time.thread_time() - start, time.thread_time()
        yield {"seconds": seconds, "lines": seen, "done": done, "failure": failure}
        seen.clear()


def plan(profiles: Mapping[str, Any], weights: Mapping[str, float]) -> list[Step]:
    """The tasks of these killers. A killer's turn comes with its time so far, over its weight."""
    steps = []
    for killer, weight in weights.items():
        total, tasks = 0.0, profiles[killer]["seconds"]
        for number, seconds in enumerate(tasks, 1):
            total += seconds
            is_last = profiles[killer]["done"] and number == len(tasks)
            steps.append(Step(total / weight, killer, seconds, is_last))
    return sorted(steps)


def first_kill(mutant: Mutant, steps: list[Step], effort: float) -> dict[str, Any] | None:
    """The first killer whose verdict the mutant changes in `effort` seconds, and how, or None."""
    if not steps:
        return None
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
    running, deadline = dict[str, Any](), time.thread_time() + effort
    for step in steps:
        if time.thread_time() > deadline:
            break
        yield {"by": step.killer, "how": "timeout"}  # This stands if the limit ends the process.
        _limit(SLOWDOWN * step.seconds + GRACE_SECONDS)
        tasks = running.setdefault(step.killer, _tasks(step.killer))
        failures = [failure for _, failure in islice(tasks, None if step.is_last else 1) if failure]
        _limit(0)
        if failures:
            yield {"by": step.killer, "how": failures[0]}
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
    return {id: check for id, check in checks.items() if not check.needs_lean}


def _tasks(killer: str) -> Iterator[tuple[bool, str | None]]:
    """Run a killer task by task. After each: whether it is done, and how it has failed."""
    if is_unit_test(killer):
        yield True, failure_of(killer)
        return
    jobs, base = import_module("dlaudit.runner.job"), import_module("dlaudit.engines.base")
    # The budget is on wall time, and our limits are on CPU time.
    options = jobs.Options(decider=base.Decider.GREEDY, budget=1e6, fail_fast=True)
    job = jobs.Job(import_module("dlaudit.claims").all_checks()[killer], options)
    perform = import_module("dlaudit.runner.tasks").perform
    while slot := job.next_slot():
        job.finish(slot, perform(slot.task, job.seconds_left))
        yield job.done, _failure(job)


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
