"""Strings kept as their variables, so that the n strings e_i do not take n^2 bits."""

from collections.abc import Iterator, Sequence

from dltest.bits import Bits, union, unit


def from_support(variables: Sequence[int]) -> Bits:
    """The string that is 1 at `variables`, in time linear in its length.

    >>> from_support([1, 3]), from_support(range(7, 99)) == 2**99 - 2**7
    (10, True)
    """
    if len(variables) <= 8:  # This costs a pass over the string for each variable.
        return union(map(unit, variables))
    packed = bytearray(max(variables) // 8 + 1)
    for i in variables:
        packed[i >> 3] |= 1 << (i & 7)
    return int.from_bytes(packed, "little")


class Sparse:
    """A string that can only be ORed. A union of more than `most` variables is a plain int.

    >>> a, b, c = (Sparse((i,), most=2) for i in range(3))
    >>> (a | c).variables, int(a | c), a | b | c
    ((0, 2), 5, 7)
    """

    __slots__ = ("most", "variables")

    def __init__(self, variables: tuple[int, ...], most: int) -> None:
        self.variables, self.most = variables, most

    def __int__(self) -> Bits:
        return from_support(self.variables)

    def __or__(self, other: "Sparse | Bits") -> "Sparse | Bits":
        if not isinstance(other, Sparse):
            return int(self) | other if other else self
        both = self.variables + other.variables
        return Sparse(both, self.most) if len(both) <= self.most else from_support(both)

    __ror__ = __or__


def units(n: int) -> Iterator[Sparse]:
    """The strings e_i. In a tree of their unions, a few thousand nodes at most are plain ints."""
    return (Sparse((i,), most=n // 1024) for i in range(n))
