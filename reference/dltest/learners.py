"""Learn-then-check testers: the linear-cost alternative to the paper's.

None ever rejects a member of its class, and each accepts an eps-far input with probability at most
1/100, for every n. The proofs are in docs/algorithms.md.
"""

from decimal import Decimal
from itertools import chain
from math import ceil, log

from dltest.bits import Bits, Oracle, distinct, support, union, unit
from dltest.evidence import Row, conflict
from dltest.lists import DecisionList, Rule
from dltest.monotone.sketch import sort_into_intervals
from dltest.ordering.sketch import Edge, Less, merge_sort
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
    intervals = sort_into_intervals(f, map(unit, range(setting.n)))
    rules = (Rule(i, 1, f(run[0])) for run in intervals for i in support(union(run)))
    learnt = DecisionList(setting.n, tuple(rules), f(0))
    return Decision(all(f(x) == learnt(x) for x in draws(draw, check_size(setting.eps))), "learner")


def learn_list(f: Oracle, draw: Draw[Bits], setting: Setting) -> Decision:
    """Accept if some decision list agrees with f on all the samples. It looks after each batch."""
    rows: list[Row] = []
    drawn, total = 0, occam_size(setting.n, setting.eps)
    strings: list[Bits] = []
    while drawn < total:
        batch = min(3 * drawn + 16, total - drawn)
        strings = distinct(chain(strings, draws(draw, batch)))
        rows += [(x, f(x)) for x in strings[len(rows) :]]
        if conflict(rows, setting.n, monotone=False):
            return Decision(False, "learner")
        drawn += batch
    return Decision(True, "learner")
