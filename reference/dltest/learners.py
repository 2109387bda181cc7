"""Learn-then-check testers: the linear-cost alternative to the paper's.

None ever rejects a member of its class, and each accepts an eps-far input with probability at most
1/100, for every n. The proofs are in docs/algorithms.md.
"""

from decimal import Decimal
from itertools import islice
from math import ceil, log
from typing import Any

from dltest.bits import Bits, Oracle, key
from dltest.evidence import Row, conflict
from dltest.lists import DecisionList, Rule
from dltest.monotone.sketch import sort_into_intervals
from dltest.oracles import room
from dltest.ordering.sketch import Edge, Less, merge_sort
from dltest.sparse import units
from dltest.stages import Decision, Draw, Setting, draws

_LN_CONFIDENCE = Decimal(100).ln()


def check_size(eps: float) -> int:
    """Samples that expose one fixed hypothesis of error eps: (1 - eps)^m <= 1/100."""
    return ceil(_LN_CONFIDENCE / Decimal(eps))


def occam_size(n: int, eps: float) -> int:
    """Samples that expose all of the at most 2 (4n)^n decision lists at once."""
    return ceil((Decimal(log(2)) + n * Decimal(log(4 * n)) + _LN_CONFIDENCE) / Decimal(eps))


def learn_order(less: Less, draw: Draw[Edge], setting: Setting) -> Decision:
    """Sort all n vertices, then check the order on samples."""
    rank = {u: place for place, u in enumerate(merge_sort(less, range(setting.n)))}
    pairs = draws(draw, check_size(setting.eps))
    return Decision(all(less(u, v) == (rank[u] < rank[v]) for u, v in pairs), "learner")


def learn_monotone(f: Oracle, draw: Draw[Bits], setting: Setting) -> Decision:
    """Sort the n strings e_i, which learns a monotone list exactly, then check it on samples."""
    strings: Any = units(setting.n)  # Algorithm 8 only ORs its strings and hands them to f.
    intervals: Any = sort_into_intervals(lambda x: f(int(x)), strings)
    rules: list[Rule] = []
    for run in intervals:
        output = f(int(run[0]))
        rules += (Rule(e.variables[0], 1, output) for e in run)
    learnt = DecisionList(setting.n, tuple(rules), f(0))
    return Decision(all(f(x) == learnt(x) for x in draws(draw, check_size(setting.eps))), "learner")


def learn_list(f: Oracle, draw: Draw[Bits], setting: Setting) -> Decision:
    """Accept if some decision list agrees with f on all the samples. It looks after each batch.

    It must hold every distinct sample, and raises `MemoryError` past the `room` for them.
    """
    rows: list[Row] = []
    drawn, total = 0, occam_size(setting.n, setting.eps)
    seen: dict[tuple[int, Bits], None] = {}  # Under a hash, since a key would be a second copy.
    most = room(setting.n)
    while drawn < total:
        batch = min(3 * drawn + 16, total - drawn)
        for x in draws(draw, batch):
            seen[hash(key(x)), x] = None
            if len(seen) > most:
                raise MemoryError(
                    f"the learner keeps each distinct sample, and its limit at this n is {most:,}"
                )
        rows += [(x, f(x)) for _, x in islice(seen, len(rows), None)]
        if conflict(rows, setting.n, monotone=False):
            return Decision(False, "learner")
        drawn += batch
    return Decision(True, "learner")
