"""Certificates: a few of the answers seen that no member of the class can give."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from graphlib import CycleError, TopologicalSorter
from operator import itemgetter, or_
from typing import TypeAlias

from dltest.bits import Bits, unit
from dltest.ordering.sketch import Edge, Less

Row: TypeAlias = tuple[Bits, int]
_Tree: TypeAlias = tuple[Bits, Sequence["_Tree"]]  # A string, or some trees and their union.
_CHUNK = 8


def conflict(rows: Iterable[Row], n: int, *, monotone: bool) -> list[Row]:
    """The rows that no rule can remove, by label. There are none exactly when some list fits.

    This is the greedy search of `fit`, without the list and fast enough for a whole transcript:
    it keeps the rows in trees of unions, and opens a subtree only when a rule fires in it.

    >>> conflict([(0b01, 0), (0b10, 0), (0b11, 1), (0b100, 1)], 3, monotone=True)
    [(1, 0), (2, 0), (3, 1)]
    """
    ones = unit(n) - 1
    leaves: tuple[list[_Tree], list[_Tree]] = ([], [])
    for x, y in rows:
        leaves[y].append((x if monotone else x | (x ^ ones) << n, ()))
    left = [_chunked(trees) for trees in leaves]
    while left[0] and left[1]:
        fires = [_whole(trees) for trees in left]
        if fires[0] == fires[1]:
            return [(x & ones, y) for y in (0, 1) for x in _strings(left[y])]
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


def _whole(trees: Sequence[_Tree]) -> Bits:
    whole: Bits = reduce(or_, map(itemgetter(0), trees))
    return whole


def _chunked(trees: list[_Tree]) -> list[_Tree]:
    while len(trees) > _CHUNK:
        parts = (trees[start : start + _CHUNK] for start in range(0, len(trees), _CHUNK))
        trees = [(_whole(part), part) for part in parts]
    return trees


def _strings(trees: Sequence[_Tree]) -> list[Bits]:
    return [x for whole, parts in trees for x in (_strings(parts) if parts else [whole])]


def _unfired(trees: Sequence[_Tree], rules: Bits) -> list[_Tree]:
    kept = []
    for tree in trees:
        whole, parts = tree
        if not whole & rules:
            kept.append(tree)
        elif parts and (rest := _unfired(parts, rules)):
            kept.append((_whole(rest), rest) if len(rest) > 1 else rest[0])
    return kept
