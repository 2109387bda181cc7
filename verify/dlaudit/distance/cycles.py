"""Cycles of a graph. An order goes against some arc of each, which gives lower bounds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import TypeAlias

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import Graph, arcs

Cycle: TypeAlias = list[tuple[int, int]]


def pack_cycles(graph: Graph, order: Sequence[int], deadline: Deadline) -> list[tuple[Cycle, int]]:
    """Cycles with shares, such that no arc gives more than its weight in all.

    Every order goes against at least the sum of the shares. That sum can meet the cost of `order`
    only with cycles that have one backward arc, so those are taken first.
    """
    if deadline.passed:
        return []
    place = {v: i for i, v in enumerate(order)}
    spare = [dict(heads) for heads in graph]
    backward = sorted((place[u] - place[v], u, v) for u, v, _ in arcs(graph) if place[u] > place[v])
    packing = []
    for ranks in (place, None):
        for _, u, v in backward:
            while v in spare[u] and not deadline.passed and (cycle := _through(spare, u, v, ranks)):
                share = min(spare[a][b] for a, b in cycle)
                packing.append((cycle, share))
                for a, b in cycle:
                    spare[a][b] -= share
                    if not spare[a][b]:
                        del spare[a][b]
    return packing


def _through(graph: Graph, u: int, v: int, ranks: Mapping[int, int] | None) -> Cycle | None:
    """A shortest cycle through the arc (u, v), whose other arcs go up in `ranks` if given."""
    parent, queue = {v: v}, [v]
    for a in queue:
        if u in graph[a]:
            parent[u] = a
            return _closed(parent, u, v)
        for b in graph[a]:
            if b not in parent and (ranks is None or ranks[a] < ranks[b] < ranks[u]):
                parent[b] = a
                queue.append(b)
    return None


def short_cycles(lengths: Sequence[Mapping[int, float]], source: int) -> Iterator[Cycle]:
    """For each arc into `source`, a shortest cycle through it if shorter than 1 (Dijkstra)."""
    parent, reach, heap = {source: source}, {source: 0.0}, [(0.0, source)]
    while heap:
        far, a = heappop(heap)
        if far > reach[a]:
            continue
        if far + lengths[a].get(source, math.inf) < 1:
            yield _closed(parent, a, source)
        for b, length in lengths[a].items():
            if far + length < reach.get(b, 1):
                parent[b], reach[b] = a, far + length
                heappush(heap, (far + length, b))


def _closed(parent: Mapping[int, int], end: int, root: int) -> Cycle:
    """The tree path from `root` to `end`, and the arc back."""
    walk = [root, end]
    while walk[-1] != root:
        walk.append(parent[walk[-1]])
    return list(pairwise(reversed(walk)))
