"""The CPU time of `run_tester`'s cross-check, as a share of the run that it checks.

Each input is a member, so the cross-check has to work through all the answers. The target is a
ratio of at most 1 on every row; the exit status is 1 if a row misses it.
"""

import sys
from collections.abc import Callable
from time import process_time
from typing import Any

from dlaudit.replacing import replaced
from dltest import evidence, run_tester
from dltest.instances import FAMILIES

EPS = 1.0  # The cheapest runs. Both times grow alike as eps falls.
CASES = [
    ("order", "order-adjacent", 2**20),
    ("monotone", "sparse", 2**10),
    ("monotone", "sparse", 2**14),
    ("monotone", "deep", 2**14),
    ("dl", "negated-sparse", 2**11),
]


def measure(kind: str, family: str, n: int) -> tuple[float, float]:
    """Seconds in the cross-check, and in all the rest of one run."""
    spent = 0.0

    def timed(search: Callable[..., Any]) -> Any:
        def stand_in(*arguments: Any, **keywords: Any) -> Any:
            nonlocal spent
            start = process_time()
            found = search(*arguments, **keywords)
            spent += process_time() - start
            return found

        return replaced(search, stand_in)

    given = FAMILIES[family].build(n, EPS)
    with timed(evidence.conflict), timed(evidence.find_cycle):
        start = process_time()
        outcome = run_tester(given.oracle, given.sample, n, kind=kind, eps=EPS)
        whole = process_time() - start
    assert outcome.accept and spent, "this run had no whole cross-check"
    return spent, whole - spent


def main() -> None:
    print("class, family, n: seconds for the cross-check and for the run, and their ratio")
    ratios = []
    for kind, family, n in CASES:
        check, run = measure(kind, family, n)
        ratios.append(check / run)
        print(f"{kind:8} {family:14} {n:9,} {check:6.2f} {run:6.2f} {ratios[-1]:5.2f}", flush=True)
    sys.exit(max(ratios) > 1)


if __name__ == "__main__":
    main()
