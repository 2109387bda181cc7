"""The testers' own time for each query from n = 2^10 to 2^14, and their memory against the draws.

Own time is CPU time less that of the user's two functions, which is measured by replaying their
calls. It is given in n-bit operations: one is an OR of two strings and the hash of the result,
timed in the same run. The target is that the last column of the first table stays below 2.
"""

import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from time import process_time
from typing import Any

import numpy as np

from dltest import Outcome, run_tester
from dltest.bits import key, unit
from dltest.constants import PRACTICAL, Size
from dltest.instances import FAMILIES, Instance
from dltest.instances.base import random_string

EPS = 1.0  # The cheapest runs. Every stage still grows with n as it does at any other eps.
CASES = [
    ("order", "order-uniform"),
    ("monotone", "sparse"),
    ("monotone", "uniform"),
    ("monotone", "deep"),
    ("dl", "zero-heavy"),
    ("dl", "uniform"),
]


def run(instance: Instance, kind: str, **options: Any) -> Outcome:
    options |= {"kind": kind, "eps": EPS, "cross_check": False}
    return run_tester(instance.oracle, instance.sample, instance.n, **options)


def seconds(action: Callable[[], object]) -> float:
    start = process_time()
    action()
    return process_time() - start


def operation(n: int) -> float:
    rng = np.random.default_rng(0)
    x, y = random_string(rng, n), random_string(rng, n)
    return min(seconds(lambda: [hash(key(x | y)) for _ in range(4000)]) for _ in range(5)) / 4000


def own_time(instance: Instance, kind: str) -> float:
    """Seconds for each query."""
    asked: list[tuple[int, ...]] = []
    rng = np.random.default_rng(0)

    def noted(*arguments: int) -> int:
        asked.append(arguments)
        return instance.oracle(*arguments)

    start = process_time()
    outcome = run(replace(instance, oracle=noted), kind)
    own = process_time() - start
    own -= seconds(lambda: [instance.oracle(*arguments) for arguments in asked])
    own -= seconds(lambda: sum(instance.sample(rng) == 0 for _ in range(outcome.samples)))
    return own / outcome.queries


def peak_memory(strings: int, draws: int) -> int:
    """Bytes, for a monotone list on 4,096 variables and a distribution on `strings` strings."""
    f = FAMILIES["sparse"].build(4096, EPS).oracle
    f(0)  # Its tables are built on the first call, and are not the tester's.
    instance = Instance(4096, f, lambda rng: unit(4095 - int(rng.random() * strings)))
    tracemalloc.start()
    run(instance, "monotone", constants=replace(PRACTICAL, sketch=Size(draws), type5=Size(draws)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    sizes = [2**10, 2**12, 2**14]
    print("tester, family: microseconds (operations) per query at n =", *sizes, "| growth")
    for kind, name in CASES:
        times = [own_time(FAMILIES[name].build(n, EPS), kind) for n in sizes]
        # The order tester works on vertex numbers, not on n-bit strings.
        units = [operation(64 if kind == "order" else n) for n in sizes]
        counts = [time / one for time, one in zip(times, units, strict=True)]
        cells = (f"{t * 1e6:6.1f} ({c:5.1f})" for t, c in zip(times, counts, strict=True))
        print(f"{kind:8} {name:13}", *cells, f"| {max(counts) / counts[0]:.2f}", flush=True)
    print("\ndistinct strings, draws for the sketch and for TestType-5: peak megabytes")
    for strings, draws in (50, 10**4), (50, 10**5), (500, 10**4), (500, 10**5):
        print(f"{strings:4} {draws:7} {peak_memory(strings, draws) / 1e6:6.2f}", flush=True)


if __name__ == "__main__":
    main()
