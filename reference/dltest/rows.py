"""Strings as rows of bits, the form that numpy, pandas and models use. Item i is variable i."""

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dltest.bits import Bits
from dltest.errors import InputError


def to_row(x: Bits, n: int) -> NDArray[np.int64]:
    """The string `x` as an array of n bits.

    >>> to_row(0b0011, 4)
    array([1, 1, 0, 0])
    """
    if not (
        isinstance(x, Integral) and isinstance(n, Integral) and n >= 0 and int(x) >> int(n) == 0
    ):
        raise InputError("to_row(x, n) needs a whole number n, and an integer x from 0 to 2**n - 1")
    packed = np.frombuffer(int(x).to_bytes((int(n) + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=int(n), bitorder="little").astype(np.int64)


def from_row(row: Any) -> Bits:
    """The string whose variables are the bits of a list, an array or a table of one row.

    >>> from_row([1, 1, 0, 0]), from_row(np.array([[False, True]]))
    (3, 2)
    """
    bits = as_bits(row)
    if bits is None or bits.ndim == 0:
        raise InputError("from_row needs one row, in which each item is 0, 1 or a bool")
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


def as_bits(value: Any) -> NDArray[np.bool_] | None:
    """`value` as an array of bools, if it is one bit or one row of them, however it is nested."""
    try:
        array = np.asarray(value)
        if array.dtype == object:  # As pandas gives for columns of mixed types.
            array = np.array(array.tolist())
    except Exception:  # Ragged lists, and other libraries' arrays, fail in ways of their own.
        return None
    is_row = array.ndim == 0 or array.size == array.shape[-1]
    if not is_row or array.dtype.kind not in "biuf" or np.ma.is_masked(value):
        return None
    ones: NDArray[np.bool_] = array == 1
    return ones if (ones | (array == 0)).all() else None
