"""Good orders with no guarantee, by moving one vertex at a time."""

import math
from collections.abc import Sequence
from random import Random

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import Graph, arcs, backward_weight, total_weight


def by_score(graph: Graph) -> list[int]:
    """The vertices by weight won less weight lost."""
    deficit = [0] * len(graph)
    for u, v, weight in arcs(graph):
        deficit[u] -= weight
        deficit[v] += weight
    return sorted(range(len(graph)), key=deficit.__getitem__)


def anneal(graph: Graph, start: Sequence[int], sweeps: int, deadline: Deadline) -> list[int]:
    """An order no worse than `start`: `sweeps` ever less noisy sweeps, then plain descent."""
    if deadline.passed:
        return list(start)
    rng, order, neighbours = Random(0), list(start), _neighbours(graph)
    cooling = deadline.share(0.8)
    allowed = cooling.left
    for sweep in range(sweeps):
        if cooling.passed:
            break
        heat = min(1 - sweep / sweeps, 1 if math.isinf(allowed) else cooling.left / allowed)
        order = _sweep(neighbours, order, 0.6 * heat, rng, deadline)
    cost = backward_weight(graph, order)
    while not deadline.passed:
        moved = _sweep(neighbours, order, 1e-9, rng, deadline)
        if (moved_cost := backward_weight(graph, moved)) >= cost:
            break
        order, cost = moved, moved_cost
    return order if cost <= backward_weight(graph, start) else list(start)


def _neighbours(graph: Graph) -> list[dict[int, float]]:
    """What it costs each vertex to move past each neighbour, in units of the mean weight."""
    count, total = sum(map(len, graph)), total_weight(graph)
    neighbours: list[dict[int, float]] = [{} for _ in graph]
    for u, v, weight in arcs(graph):
        neighbours[u][v] = weight * count / total
        neighbours[v][u] = -neighbours[u][v]
    return neighbours


def _sweep(
    neighbours: Sequence[dict[int, float]],
    order: Sequence[int],
    heat: float,
    rng: Random,
    deadline: Deadline,
) -> list[int]:
    """Move each vertex to the gap between its neighbours that is cheapest, give or take noise."""
    place = {v: float(i) for i, v in enumerate(order)}
    for v, prices in enumerate(neighbours):
        if deadline.passed:
            break
        others = sorted(prices, key=place.__getitem__)
        cost, gap, least = 0.0, 0, heat * math.log(1 - rng.random())
        for i, other in enumerate(others, 1):
            cost += prices[other]
            if cost < least + 8 * heat:  # Noise seldom makes up for more.
                noisy = cost + heat * math.log(1 - rng.random())
                if noisy < least:
                    gap, least = i, noisy
        low = place[others[gap - 1]] if gap else place[others[0]] - 1
        high = place[others[gap]] if gap < len(others) else place[others[-1]] + 1
        place[v] = rng.uniform(low, high)
    return sorted(order, key=place.__getitem__)
