"""The best order of a small graph, by dynamic programming over the sets that can come first."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import Graph, total_weight


def fits(graph: Graph) -> bool:
    """Whether one number for each set of vertices takes at most a few hundred megabytes."""
    return len(graph) <= (25 if total_weight(graph) < 2**63 else 22)


def best_order(graph: Graph, deadline: Deadline) -> tuple[int, list[int]] | None:
    """The least backward weight and an order that has it, or None if time runs out."""
    if deadline.passed:
        return None
    n, half = len(graph), len(graph) // 2
    total = total_weight(graph)
    kind = np.min_scalar_type(total)  # No sum exceeds the total; past 64 bits this is Python's int.
    weights = np.array([[heads.get(v, 0) for v in range(n)] for heads in graph], dtype=kind)
    low, high = _subset_sums(weights[:, :half]), _subset_sums(weights[:, half:])
    best = np.full(1 << n, total, dtype=kind)
    best[0] = 0

    def ending_with(v: int, sets: Any) -> Any:
        return best[sets ^ 1 << v] + low[v][sets & (1 << half) - 1] + high[v][sets >> half]

    sizes = np.bitwise_count(np.arange(1 << n, dtype=np.uint32))
    for size in range(1, n + 1):
        layer = np.flatnonzero(sizes == size)
        for v in range(n):
            if deadline.passed:
                return None
            sets = layer[layer & 1 << v != 0]
            best[sets] = np.minimum(best[sets], ending_with(v, sets))

    order, left = [], (1 << n) - 1
    while left:
        order.append(
            next(v for v in range(n) if left >> v & 1 and ending_with(v, left) == best[left])
        )
        left ^= 1 << order[-1]
    return int(best[-1]), order[::-1]


def _subset_sums(weights: NDArray[Any]) -> NDArray[Any]:
    """Entry (v, S) is the sum of row v over the columns in the bit set S."""
    sums = np.zeros((len(weights), 1), dtype=weights.dtype)
    for column in weights.T:
        sums = np.hstack([sums, sums + column[:, None]])
    return sums
