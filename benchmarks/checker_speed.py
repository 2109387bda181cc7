"""The checker beside CrossHair and plain enumeration; its memory; and what a second worker gains.

Usage: python benchmarks/checker_speed.py [rivals] [counts] [memory] [workers]

`rivals` needs the bench extra, and `workers` the dask extra and two idle cores.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import permutations, product
from time import process_time
from typing import Any

from dlaudit.claims.declare import DECISION_LISTS, MONOTONE_LISTS
from dlaudit.engines.assertions import require
from dlaudit.engines.base import Claim, Decider, Json, Settings
from dlaudit.engines.paths import Paths
from dlaudit.engines.ranks import shared_solver
from dltest import DecisionList, Rule, build_sketch
from dltest.bits import Oracle, unit

STRINGS = 5
TARGETS = {"Z3 decider": 200, "greedy decider": 3000}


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


def by_crosshair() -> str:
    from collections import Counter

    from crosshair.core_and_libs import MessageType, analyze_function, run_checkables
    from crosshair.options import AnalysisOptionSet

    stats = Counter[str]()
    limits = {"per_condition_timeout": 1e5, "max_uninteresting_iterations": 10**9}
    options = AnalysisOptionSet(report_all=True, stats=stats, **limits)
    (message,) = run_checkables(analyze_function(symbolic_list, options))
    assert message.state == MessageType.CONFIRMED, message
    return f"{stats['num_paths']:,} paths"


def timed(run: Callable[[], str], repeats: int) -> tuple[float, str]:
    times = []
    for _ in range(repeats):
        start, work = process_time(), run()
        times.append(process_time() - start)
    return sorted(times)[repeats // 2], work


def rivals() -> None:
    results = {
        "greedy decider": timed(lambda: by_paths(Decider.GREEDY), 9),
        "Z3 decider": timed(lambda: by_paths(Decider.Z3), 5),
        "every list": timed(by_enumeration, 5),
        "CrossHair": timed(by_crosshair, 1),  # Last, since it patches the interpreter.
    }
    for name, (seconds, work) in results.items():
        ratio = results["CrossHair"][0] / seconds
        target = f" (target {TARGETS[name]:,})" if name in TARGETS else ""
        print(f"{name:15}{work:>14}{seconds:9.3f} s{ratio:8,.0f} times CrossHair{target}")


def counts() -> None:
    def tabulate(f: Oracle, n: int) -> None:
        require([f(x) for x in range(2**n)], "no table")

    for engine in MONOTONE_LISTS, DECISION_LISTS:
        found = explore(engine, tabulate, {"n": 5}, Decider.BOTH)
        print(f"{engine.over}, n = 5: {found:,} functions under both deciders")


def check(*arguments: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "dlaudit", "check", "--json", *arguments]
        done = subprocess.run(command, cwd=folder, check=True, capture_output=True)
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
    parts = {part.__name__: part for part in (memory, workers, counts, rivals)}
    for name in sys.argv[1:] or parts:
        parts[name]()
