"""The cores of Algorithms 3 and 4. Each takes samples and returns its reason to reject, or None."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dltest.ordering.sketch import Blocks, Edge, Less


class Triangle(NamedTuple):
    """Vertices with u < v < w < u."""

    u: int
    v: int
    w: int


class Crowded(NamedTuple):
    """A block that holds too many members of T. A total order can have one, by bad luck."""

    block: int


def find_long_edge(less: Less, sketch: Sequence[int], pairs: Iterable[Edge]) -> Edge | None:
    """Algorithm 3: a sampled edge u < v whose u lies in a later block than its v."""
    block = Blocks(less, sketch)
    edges = (_oriented(less, pair) for pair in pairs)
    return next(((u, v) for u, v in edges if block[u] > block[v]), None)


def find_local_cycle(
    less: Less, sketch: Sequence[int], pairs: Iterable[Edge], vertices: Iterable[int], crowd: int
) -> Triangle | Crowded | None:
    """Algorithm 4, with `pairs` as S, `vertices` as T, and `crowd` as the cutoff on line 3."""
    block = Blocks(less, sketch)
    members: defaultdict[int, list[int]] = defaultdict(list)
    for w in dict.fromkeys(vertices):
        members[block[w]].append(w)
        if len(members[block[w]]) > crowd:
            return Crowded(block[w])
    for pair in pairs:
        if block[pair[0]] == block[pair[1]]:
            u, v = _oriented(less, pair)
            for w in members[block[u]]:
                # Erratum order-triangle-endpoint: w may be u or v, and then there is no query.
                if w not in pair and less(v, w) and less(w, u):
                    return Triangle(u, v, w)
    return None


def _oriented(less: Less, pair: Edge) -> Edge:
    u, v = pair
    return (u, v) if less(u, v) else (v, u)
