"""The checker beside CrossHair and plain enumeration; its memory; and what a second worker gains.

Usage: python benchmarks/checker_speed.py [audit] [proofs] [rivals] [counts] [memory] [workers]

The first three need the bench extra, and `audit` the git history. `workers` needs the dask extra
and two idle cores.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count, permutations, product
from multiprocessing import get_context
from pathlib import Path
from time import process_time
from typing import Any

from dlaudit.claims import all_checks, is_block
from dlaudit.claims.declare import DECISION_LISTS, MONOTONE_LISTS
from dlaudit.engines.assertions import require
from dlaudit.engines.base import Claim, Decider, Json, Settings
from dlaudit.engines.paths import Paths
from dlaudit.engines.ranks import shared_solver
from dlaudit.runner.outcome import run_here
from dltest import DecisionList, Rule, build_sketch, find_block
from dltest.bits import Oracle, unit

STRINGS = 5
TARGETS = {"Z3 decider": 300, "greedy decider": 5000}
BASELINE, AUDIT_TARGET = "46576a7", 0.6
CROSSHAIR_SECONDS = 60


def sketch_succeeds(f: Oracle, strings: int) -> bool:
    """The one claim that every tool gets: on strings of both values, Sketch is not nil."""
    t = [unit(i) for i in range(strings)]
    return all(f(x) == f(t[0]) for x in t) or build_sketch(f, t) is not None


def explore(engine: Paths, claim: Claim, case: Json, decider: Decider) -> int:
    cases, parts = 0, [[]]
    while parts:
        tally = engine.run(claim, case, Settings(decider=decider, resume=parts.pop()))
        assert not tally.is_final
        cases += tally.cases
        parts += tally.remaining
    return cases


def by_paths(decider: Decider) -> str:
    def claim(f: Oracle) -> None:
        require(sketch_succeeds(f, STRINGS), "nil")

    shared_solver.cache_clear()  # Nothing is carried over from an earlier run.
    return f"{explore(MONOTONE_LISTS, claim, {}, decider):,} paths"


def by_enumeration() -> str:
    lists = list(product(permutations(range(STRINGS)), product((0, 1), repeat=STRINGS)))
    for order, outputs in lists:
        rules = tuple(Rule(i, 1, outputs[i]) for i in order)
        assert sketch_succeeds(DecisionList(STRINGS, rules, 0), STRINGS)
    return f"{len(lists):,} lists"


def symbolic_list(
    ranks: tuple[int, int, int, int, int], outputs: tuple[bool, bool, bool, bool, bool]
) -> bool:
    """post: _"""

    def f(x: int) -> int:
        top, *others = (i for i in range(STRINGS) if x >> i & 1)
        for i in others:
            if ranks[i] < ranks[top]:  # A tie goes to the lower variable.
                top = i
        return 1 if outputs[top] else 0

    return sketch_succeeds(f, STRINGS)


def by_crosshair(claim: Callable[..., bool] = symbolic_list, seconds: float = 1e5) -> str:
    """The paths that confirm a claim, or nothing if the time runs out first."""
    from collections import Counter

    from crosshair.core_and_libs import MessageType, analyze_function, run_checkables
    from crosshair.options import AnalysisOptionSet

    stats = Counter[str]()
    limits = {"per_condition_timeout": seconds, "max_uninteresting_iterations": 10**9}
    options = AnalysisOptionSet(report_all=True, stats=stats, **limits)
    (message,) = run_checkables(analyze_function(claim, options))
    assert message.state in (MessageType.CONFIRMED, MessageType.CANNOT_CONFIRM), message
    return f"{stats['num_paths']:,} paths" * (message.state == MessageType.CONFIRMED)


def finds_the_block(k: int) -> Callable[..., bool]:
    """Lemma 4.5 for CrossHair: a sketch of k units in order, and x anywhere among them."""

    def claim(place: int, value: bool, first: bool) -> bool:
        """post: _"""

        def f(x: int) -> int:
            members = x % 2**k
            top = (members & -members).bit_length() - 1
            if x >> k and (not members or place <= top):
                return 1 if value else 0
            return (top + (1 if first else 0)) % 2

        sketch = [unit(i) for i in range(k)]
        return is_block(f, sketch, unit(k), find_block(f, sketch, unit(k)))

    return claim


def timed(run: Callable[[], str], repeats: int) -> tuple[float, str]:
    times = []
    for _ in range(repeats):
        start, work = process_time(), run()
        times.append(process_time() - start)
    return sorted(times)[repeats // 2], work


def rivals() -> None:
    """Three rounds, each in a new process, since CrossHair patches the interpreter."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        rounds = [pool.submit(one_round).result() for _ in range(3)]
    for name, (_, work) in rounds[0].items():
        seconds = sorted(each[name][0] for each in rounds)
        ratios = sorted(each["CrossHair"][0] / each[name][0] for each in rounds)
        target = f" (target {TARGETS[name]:,})" if name in TARGETS else ""
        times = f"{ratios[0]:,.0f} to {ratios[-1]:,.0f} times CrossHair{target}"
        print(f"{name:15}{work:>14}  {seconds[0]:.3f} to {seconds[-1]:.3f} s, {times}")


def one_round() -> dict[str, tuple[float, str]]:
    return {
        "greedy decider": timed(lambda: by_paths(Decider.GREEDY), 9),
        "Z3 decider": timed(lambda: by_paths(Decider.Z3), 5),
        "every list": timed(by_enumeration, 5),
        "CrossHair": timed(by_crosshair, 1),
    }


def proofs() -> None:
    def prove(id: str) -> str:
        assert run_here(all_checks()[id])["verdict"] == "proved"
        return id

    ids = [id for id, check in all_checks().items() if check.engine.name == "source"]
    seconds = {id: timed(partial(prove, id), 1)[0] for id in ids}
    ours = sum(seconds[id] for id in ids if id.startswith("4.5/"))
    print(
        f"{len(ids)} proofs: {sum(seconds.values()):.0f} s (target 30); FindBlock's: {ours:.2f} s"
    )
    for k in (4**i for i in count(1)):
        spent, work = timed(partial(by_crosshair, finds_the_block(k), CROSSHAIR_SECONDS), 1)
        print(
            f"CrossHair, k = {k}: {work or 'unfinished'} in {spent:.1f} s, {spent / ours:.1f} times"
        )
        if not work:
            return


def audit() -> None:
    """The CPU time of the default audit beside that of `BASELINE`, with one worker each.

    They start together on one core and share it, so both meet the machine in the same state.
    """
    root = Path(__file__).resolve().parents[1]
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", BASELINE], cwd=root)
        subprocess.run(["tar", "x", "-C", old], input=archive, check=True)
        with ProcessPoolExecutor(2, get_context("spawn"), max_tasks_per_child=1) as pool:
            before, after = pool.map(audit_seconds, [old, root])
    print(f"today's over {BASELINE}'s: {after / before:.2f} (target {AUDIT_TARGET})")


def audit_seconds(tree: str | Path) -> float:
    """In a process of its own: the CPU time of one tree's audit, with its worker."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    environment = os.environ | {"PYTHONPATH": f"{tree}/reference:{tree}/verify"}
    check("1.1/good-r", env=environment)  # This compiles the source.
    start = sum(os.times()[2:4])
    run = check("--jobs=1", env=environment)
    seconds = sum(os.times()[2:4]) - start
    print(f"{len(run['checks'])} checks: {seconds:.0f} s of CPU", flush=True)
    return seconds


def counts() -> None:
    def tabulate(f: Oracle, n: int) -> None:
        require(all(f(x) in (0, 1) for x in range(2**n)), "a value is no bit")

    for engine in MONOTONE_LISTS, DECISION_LISTS:
        found = explore(engine, tabulate, {"n": 5}, Decider.BOTH)
        print(f"{engine.over}, n = 5: {found:,} functions under both deciders")


def check(*arguments: str, **options: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "dlaudit", "check", "--json", *arguments]
        done = subprocess.run(command, cwd=folder, check=True, capture_output=True, **options)
    return json.loads(done.stdout)


def memory() -> None:
    import resource

    for strings in 5, 6, 7:
        run = check("4.4/succeeds", "--decider=greedy", f"--bound=strings={strings}")
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"{run['checks'][0]['cases']:>8,} paths: largest process so far {peak:.0f} MiB")


def workers() -> None:
    from distributed import LocalCluster

    job = ["4.4/succeeds", "4.10/deciding-variable", "--bound=strings=7"]

    def on_dask(size: int) -> Any:
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=size, **options) as cluster:
            return check(*job, "--scheduler", cluster.scheduler_address)

    for name, run in ("processes", lambda size: check(*job, f"--jobs={size}")), ("Dask", on_dask):
        one, two = run(1), run(2)
        assert [c["cases"] for c in one["checks"]] == [c["cases"] for c in two["checks"]]
        ratio = one["seconds"] / two["seconds"]
        print(f"{name}: {one['seconds']} s, then {two['seconds']} s: {ratio:.2f} (target 1.7)")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (memory, workers, audit, counts, rivals, proofs)}
    for name in sys.argv[1:] or parts:
        parts[name]()
