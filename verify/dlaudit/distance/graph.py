"""Weighted directed graphs on the vertices 0..n-1."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

Graph: TypeAlias = list[dict[int, int]]
"""`graph[u][v]` is the positive weight of the wish that u come before v."""


def arcs(graph: Graph) -> Iterator[tuple[int, int, int]]:
    return ((u, v, weight) for u, heads in enumerate(graph) for v, weight in heads.items())


def total_weight(graph: Graph) -> int:
    return sum(weight for _, _, weight in arcs(graph))


def backward_weight(graph: Graph, order: Sequence[int]) -> int:
    """The weight of the arcs that `order` goes against."""
    place = {v: i for i, v in enumerate(order)}
    return sum(weight for u, v, weight in arcs(graph) if place[u] > place[v])


def reverse(graph: Graph) -> Graph:
    flipped: Graph = [{} for _ in graph]
    for u, v, weight in arcs(graph):
        flipped[v][u] = weight
    return flipped


def induced(graph: Graph, vertices: Sequence[int]) -> Graph:
    """The subgraph in which vertex i stands for `vertices[i]`."""
    index = {v: i for i, v in enumerate(vertices)}
    return [{index[v]: w for v, w in graph[u].items() if v in index} for u in vertices]


def components(graph: Graph) -> list[list[int]]:
    """The strongly connected components, with every arc between them going forward (Kosaraju)."""
    finished = [v for tree in _search(graph, reversed(range(len(graph)))) for v in tree]
    return list(_search(reverse(graph), reversed(finished)))


def _search(graph: Graph, roots: Iterable[int]) -> Iterator[list[int]]:
    """The trees of a depth-first search, each in post-order."""
    seen = [False] * len(graph)
    for root in roots:
        if seen[root]:
            continue
        seen[root] = True
        tree, stack = [], [(root, iter(graph[root]))]
        while stack:
            for v in stack[-1][1]:
                if not seen[v]:
                    seen[v] = True
                    stack.append((v, iter(graph[v])))
                    break
            else:
                tree.append(stack.pop()[0])
        yield tree
