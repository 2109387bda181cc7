"""Unions under deletion: the structure that keeps Sketch's running time near its query count."""

from collections.abc import Sequence

from dltest.bits import Bits


class UnionPool:
    """Strings in a row, with the union of any stretch of them in logarithmically many ORs.

    Node i of the tree holds the union of nodes 2i and 2i + 1, and the strings are the leaves.
    The pool only ever ORs its strings.

    >>> pool = UnionPool([0b001, 0b010, 0b100])
    >>> pool.pop(0), pool.union(0, 1), pool.whole
    (1, 4, 6)
    """

    __slots__ = ("_first_leaf", "_tree", "size")

    def __init__(self, strings: Sequence[Bits]) -> None:
        self.size = self._first_leaf = len(strings)
        self._tree = tree = [0] * self.size + list(strings)
        for node in range(self.size - 1, 0, -1):
            tree[node] = tree[2 * node] | tree[2 * node + 1]

    @property
    def whole(self) -> Bits:
        """The union of all the strings."""
        return self._tree[1] if self.size else 0

    def union(self, start: int, stop: int) -> Bits:
        """The union of the strings at positions `start` to `stop - 1`."""
        tree, total = self._tree, 0
        start += self._first_leaf
        stop += self._first_leaf
        while start < stop:
            if start & 1:
                total |= tree[start]
            if stop & 1:
                total |= tree[stop - 1]
            start, stop = (start + 1) >> 1, stop >> 1
        return total

    def pop(self, position: int) -> Bits:
        """Remove and return the string at `position`. The last string takes its place."""
        self.size -= 1
        leaf, last = self._first_leaf + position, self._first_leaf + self.size
        string = self._tree[leaf]
        self._store(leaf, self._tree[last])
        self._store(last, 0)
        return string

    def _store(self, node: int, string: Bits) -> None:
        tree = self._tree
        tree[node] = string
        while node := node >> 1:
            tree[node] = tree[2 * node] | tree[2 * node + 1]
