"""Peak memory of a long list and of the monotone learner, at n = 10^5 and 10^6.

Each runs in a process of its own, with its address space capped at 2 GB, as by `ulimit -v`. Linear
growth makes the ratio about 10, and quadratic growth 100. The target is a ratio below 15.
"""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import numpy as np

from dltest import DecisionList, OverBudget
from dltest.bits import Bits, unit
from dltest.constants import PRACTICAL
from dltest.learners import learn_monotone
from dltest.lists import Rule
from dltest.oracles import Meter
from dltest.stages import Setting

CAP = 2 * 2**30
SIZES = (10**5, 10**6)


def long_list(n: int) -> None:
    """Build a list of n rules whose outputs alternate, and call it."""
    f = DecisionList(n, tuple(Rule(i, 1, i % 2) for i in range(n)), 0)
    assert all(f(unit(i) | unit(n - 1)) == i % 2 for i in range(0, n, 997))


def learner(n: int) -> None:
    """Ask about every e_i and start the sort, whose peak is at its start. No answer is kept."""
    meter = Meter(n + 5000)

    def f(x: Bits) -> int:
        meter.check()
        meter.queries += 1
        return x.bit_length() % 2

    with suppress(OverBudget):
        learn_monotone(f, lambda: 0, Setting(n, 0.1, PRACTICAL, np.random.default_rng(0)))


def megabytes(work: Callable[[int], None], n: int) -> float:
    """How far `work` raises the peak of this process."""
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    work(n)
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return grown * (1 if sys.platform == "darwin" else 1024) / 1e6


def main() -> None:
    print("megabytes at n =", *SIZES, "| ratio")
    for work in long_list, learner:
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
            small, large = (pool.submit(megabytes, work, n).result() for n in SIZES)
        print(f"{work.__name__:10} {small:6.0f} {large:6.0f} | {large / small:.1f}", flush=True)


if __name__ == "__main__":
    main()
