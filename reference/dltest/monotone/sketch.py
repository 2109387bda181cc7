"""Algorithms 7 and 8: sorting strings into a sketch."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from dltest.bits import Bits, Oracle, distinct, union
from dltest.errors import InputError
from dltest.monotone.pool import UnionPool


def find_rep(f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits]) -> Bits:
    """Find a string of `xs` that, joined with `ys`, gives the value of the whole union.

    Algorithm 7. Lemma 4.3 promises this for monotone lists; any other f gets some member of `xs`.

    >>> find_rep(lambda x: x >> 2 & 1, [0b001, 0b100, 0b010], [])
    4
    """
    if len(xs) == 0:
        raise InputError("find_rep needs at least one string in xs")
    return take_rep(f, UnionPool(xs), union(ys))


def take_rep(f: Oracle, xs: UnionPool, rest: Bits) -> Bits:
    """Algorithm 7 on a pool, which loses the representative. `rest` is the union of Y."""
    b = f(xs.whole | rest)
    start, stop = 0, xs.size  # The paper's R is this stretch of the pool.
    while stop - start > 1:
        middle = (start + stop) // 2
        if f(xs.union(start, middle) | rest) == b:
            stop = middle
        else:
            start = middle
    return xs.pop(start)


def sort_into_intervals(f: Oracle, strings: Iterable[Bits]) -> list[list[Bits]]:
    """Order the strings by priority and cut the order wherever the value of f changes.

    Algorithm 8 up to the intervals I_1, ..., I_k, which is where CheckDL stops it.
    """
    by_value: tuple[list[Bits], list[Bits]] = ([], [])
    for x in distinct(strings):
        by_value[f(x)].append(x)
    t = UnionPool(by_value[0]), UnionPool(by_value[1])
    intervals: list[list[Bits]] = []
    previous = None
    while t[0].size or t[1].size:
        if t[0].size and t[1].size:
            b = f(t[0].whole | t[1].whole)
            x = take_rep(f, t[b], t[1 - b].whole)
        else:
            b = 0 if t[0].size else 1
            x = t[b].pop(t[b].size - 1)
        if b != previous:
            intervals.append([])
        intervals[-1].append(x)
        previous = b
    return intervals


def build_sketch(f: Oracle, strings: Iterable[Bits]) -> tuple[Bits, ...] | None:
    """Merge nonzero strings of both values into a sketch consistent with f, or return None.

    Algorithm 8. By Lemma 4.4, None shows that f is not a monotone list.

    >>> build_sketch(lambda x: x & 1, [0b010, 0b001, 0b100])
    (1, 6)
    """
    sketch = tuple(union(interval) for interval in sort_into_intervals(f, strings))
    return sketch if is_consistent(f, sketch) else None


def is_consistent(f: Oracle, sketch: Sequence[Bits]) -> bool:
    """Definition 4.2: two members or more, alternating in value, each prevailing over the next."""
    return len(sketch) >= 2 and all(f(s | t) == f(s) != f(t) for s, t in pairwise(sketch))
