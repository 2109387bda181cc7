"""Certificates: a few of the answers seen that no member of the class can give."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from dltest.bits import Bits, union, unit
from dltest.ordering.sketch import Edge, Less

Row: TypeAlias = tuple[Bits, int]
_CHUNK = 32


def conflict(rows: Iterable[Row], n: int, *, monotone: bool) -> list[Row]:
    """The rows that no rule can remove, by label. There are none exactly when some list fits.

    This is the greedy search of `fit`, without the list and fast enough for a whole transcript:
    it keeps the union of each chunk of rows, and opens a chunk only when a rule fires in it.

    >>> conflict([(0b01, 0), (0b10, 0), (0b11, 1), (0b100, 1)], 3, monotone=True)
    [(1, 0), (2, 0), (3, 1)]
    """
    ones = unit(n) - 1
    literals: tuple[list[Bits], list[Bits]] = ([], [])
    for x, y in rows:
        literals[y].append(x if monotone else x | (x ^ ones) << n)
    left = [_chunks(strings) for strings in literals]
    while left[0] and left[1]:
        fires = [union(whole for whole, _ in chunks) for chunks in left]
        if fires[0] == fires[1]:
            return [(x & ones, y) for y in (0, 1) for _, chunk in left[y] for x in chunk]
        left = [_unfired(left[y], fires[y] & ~fires[1 - y]) for y in (0, 1)]
    return []


def minimal_conflict(rows: Iterable[Row], n: int, *, monotone: bool) -> list[Row]:
    """Rows that fit no list, though they do once any one is dropped. Empty if all the rows fit."""
    core = conflict(rows, n, monotone=monotone)
    step = len(core)
    while step > 1:
        step, start = (min(step, len(core)) + 1) // 2, 0
        while start < len(core):
            if smaller := conflict(core[:start] + core[start + step :], n, monotone=monotone):
                core = smaller
            else:
                start += step
    return core


def find_cycle(edges: Iterable[Edge]) -> list[int]:
    """Vertices that each have an edge to the next, and the last to the first. Empty if acyclic."""
    before = defaultdict(list)
    for u, v in edges:
        before[v].append(u)
    try:
        TopologicalSorter(before).prepare()
    except CycleError as error:
        return list(error.args[1][:-1])
    return []


def shorten(less: Less, cycle: Sequence[int]) -> list[int]:
    """A directed triangle inside a cycle of a tournament, by binary search."""
    first, after, before = cycle[0], 1, len(cycle) - 1
    while before - after > 1:
        middle = (after + before) // 2
        if less(first, cycle[middle]):
            after = middle
        else:
            before = middle
    return [first, cycle[after], cycle[before]]


def _chunks(strings: list[Bits]) -> list[tuple[Bits, list[Bits]]]:
    parts = (strings[start : start + _CHUNK] for start in range(0, len(strings), _CHUNK))
    return [(union(part), part) for part in parts]


def _unfired(chunks: list[tuple[Bits, list[Bits]]], rules: Bits) -> list[tuple[Bits, list[Bits]]]:
    kept = []
    for whole, chunk in chunks:
        if not whole & rules:
            kept.append((whole, chunk))
        elif rest := [x for x in chunk if not x & rules]:
            kept.append((union(rest), rest))
    return kept
