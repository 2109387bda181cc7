"""Bit strings. A string is an `int` whose bit i is variable i; as text, variable 0 comes first."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from dltest.errors import InputError

Bits: TypeAlias = int
Oracle: TypeAlias = Callable[[Bits], int]


def unit(i: int) -> Bits:
    """The string e_i."""
    return 1 << i


def union(strings: Iterable[Bits]) -> Bits:
    """The bitwise OR of `strings`, which is the zero string when there are none."""
    total = 0
    for x in strings:
        total |= x
    return total


def support(x: Bits) -> list[int]:
    """The variables that are 1 in `x`, in increasing order.

    >>> support(0b1010)
    [1, 3]
    >>> support(2**99 - 2**7) == list(range(7, 99))
    True
    """
    if x.bit_count() > 32:  # The loop below costs a pass over x for each variable.
        return unpacked_support(x)
    variables = []
    while x:
        top = x.bit_length() - 1
        variables.append(top)
        x ^= 1 << top
    return variables[::-1]


def unpacked_support(x: Bits) -> list[int]:
    """The same, in one pass over `x`."""
    bits = np.unpackbits(np.frombuffer(key(x), np.uint8), bitorder="little")
    return list(np.flatnonzero(bits).tolist())


def key(x: Bits) -> bytes:
    """A dictionary key for `x`.

    Python hashes an int modulo 2**61 - 1, so all the strings e_i share 61 hash values.
    """
    return x.to_bytes((x.bit_length() + 7) // 8, "little")


def distinct(strings: Iterable[Bits]) -> list[Bits]:
    """The paper's "set of samples": each string once, in order of first appearance."""
    # A short string needs no `key`.
    return list({key(x) if type(x) is int and x >> 60 else x: x for x in strings}.values())


def to_text(x: Bits, n: int) -> str:
    """Write `x` as n characters.

    >>> to_text(0b0011, 4)
    '1100'
    """
    return format(x, f"0{n}b")[::-1] if n else ""


def from_text(text: str) -> Bits:
    """Read what `to_text` writes."""
    if not isinstance(text, str) or text.strip("01"):
        raise InputError(f"a bit string holds only the characters 0 and 1, not {text!r:.60}")
    return int(text[::-1] or "0", 2)
