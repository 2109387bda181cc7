"""Distance to decision lists and monotone lists."""

from collections.abc import Iterable
from fractions import Fraction
from heapq import heappop, heappush

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.result import Distance
from dlaudit.distance.weights import Weight, whole_weights
from dltest.bits import Bits, support, union
from dltest.lists import DecisionList, fit


def list_distance(
    rows: Iterable[tuple[Bits, int] | tuple[Bits, int, Weight]],
    n: int,
    *,
    monotone: bool = False,
    time_limit: float | None = None,
) -> Distance[DecisionList]:
    """The least share of `rows`, each `(x, y)` or `(x, y, weight)`, that a list gets wrong."""
    Deadline.after(time_limit)
    table = whole_weights(rows)
    fit([(x, y) for x, y, _ in table], n)
    table = [(int(x), int(y), w) for x, y, w in table if w]
    total = sum(w for _, _, w in table)
    ones = union(1 << i for i, row in enumerate(table) if row[1])
    everything = (1 << len(table)) - 1
    literals = {union(1 << i for i, row in enumerate(table) if row[0] >> v & 1) for v in range(n)}
    literals |= {everything} | (set() if monotone else {everything ^ m for m in literals})
    heap, seen = [(0, everything, 0)], set()
    while True:
        cost, left, dropped = heappop(heap)
        before = None
        while before != left:
            before = left
            for m in literals:
                if left & m & ones in (0, left & m):
                    left &= ~m
        if not left:
            break
        if left not in seen:
            seen.add(left)
            for hit in {left & m for m in literals} - {0}:
                sides = (hit & ones, hit & ~ones)
                price, wrong = min((sum(table[i][2] for i in support(s)), s) for s in sides)
                heappush(heap, (cost + price, left ^ hit, dropped | wrong))
    kept = [row[:2] for i, row in enumerate(table) if not dropped >> i & 1]
    nearest = fit(kept, n, monotone=monotone)
    assert nearest is not None
    error = sum(w for x, y, w in table if nearest(x) != y)
    return Distance(Fraction(error, total), Fraction(cost, total), nearest)
