"""The cores of Algorithms 1 and 2: sorting vertices, and placing a vertex among the sorted ones."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import TypeAlias

Less: TypeAlias = Callable[[int, int], bool]
Edge: TypeAlias = tuple[int, int]


def build_order_sketch(less: Less, vertices: Iterable[int]) -> tuple[int, ...] | None:
    """Sort the distinct vertices into a sketch consistent with `less`, or return None.

    Algorithm 1, given its samples. MergeSort compares every two vertices that end up adjacent, so
    on a tournament the last check always passes.

    >>> build_order_sketch(lambda u, v: u > v, [1, 5, 3, 5])
    (5, 3, 1)
    """
    sketch = tuple(merge_sort(less, list(dict.fromkeys(vertices))))
    return sketch if all(less(u, v) for u, v in pairwise(sketch)) else None


def merge_sort(less: Less, vertices: Sequence[int]) -> list[int]:
    """MergeSort, which needs no transitivity to finish."""
    if len(vertices) < 2:
        return list(vertices)
    middle = len(vertices) // 2
    left, right = merge_sort(less, vertices[:middle]), merge_sort(less, vertices[middle:])
    merged: list[int] = []
    while left and right:  # From the greatest vertex down.
        merged.append((right if less(left[-1], right[-1]) else left).pop())
    return left + right + merged[::-1]


def find_order_block(less: Less, sketch: Sequence[int], u: int) -> int:
    """Find i, from 0 to k, such that u is s^(i) or lies between s^(i) and s^(i+1).

    Algorithm 2. The paper's s^(j) is `sketch[j - 1]`.

    >>> [find_order_block(lambda u, v: u < v, (1, 3, 4), u) for u in range(6)]
    [0, 1, 1, 2, 3, 3]
    """
    return sketch.index(u) + 1 if u in sketch else _search(less, sketch, u)


class Blocks:
    """Algorithm 2 as a table that fills itself, so that line 1 is a look-up and not a scan."""

    __slots__ = ("_less", "_sketch", "known")

    def __init__(self, less: Less, sketch: Sequence[int]) -> None:
        self._less, self._sketch = less, tuple(sketch)
        self.known: dict[int, int] = {}
        for i, s in enumerate(sketch, 1):
            self.known[s] = i

    def __getitem__(self, u: int) -> int:
        if u not in self.known:
            self.known[u] = _search(self._less, self._sketch, u)
        return self.known[u]


def _search(less: Less, sketch: Sequence[int], u: int) -> int:
    """Algorithm 2 from line 2, for a vertex outside the sketch."""
    if less(u, sketch[0]):
        return 0
    if less(sketch[-1], u):
        return len(sketch)
    lower, upper = 1, len(sketch)
    while upper - lower > 1:
        mid = (lower + upper) // 2
        if less(u, sketch[mid - 1]):
            upper = mid
        else:
            lower = mid
    # Erratum order-findblock-mid: the answer is `lower`; `mid` may be unset or one too high.
    return lower
