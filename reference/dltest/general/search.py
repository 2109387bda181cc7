"""Algorithm 20: finding one variable whose flip changes the value of r."""

from collections.abc import Callable

from dltest.bits import Bits, Oracle
from dltest.errors import InputError


def index_search(f: Oracle, r: Bits, y: Bits) -> int | None:
    """Find a variable where r and y differ whose flip changes f(r), or return None.

    Algorithm 20. It needs f(r) != f(y). By Lemma 5.2, a decision list gives None only if y fires
    a later rule than r does.

    >>> index_search(lambda x: x >> 2 & 1, 0b0001, 0b1110)
    2
    """
    b = f(r)
    if f(y) == b:
        raise InputError("index_search needs strings r and y with f(r) != f(y)")

    def flips(t: Bits) -> bool:
        return f(t ^ r) != b

    found, left_aside = _descend(flips, y ^ r)
    if found is None and (t_star := next(filter(flips, left_aside), None)):
        found, _ = _descend(flips, t_star)
    return found


def _descend(flips: Callable[[Bits], bool], t: Bits) -> tuple[int | None, list[Bits]]:
    """Follow halves of t that flip the value. Also return the halves that were not followed."""
    left_aside: list[Bits] = []
    while t.bit_count() > 1:
        low = _lower_half(t)
        half = next(filter(flips, (low, t ^ low)), None)
        if half is None:
            return None, left_aside
        left_aside.append(t ^ half)
        t = half
    return t.bit_length() - 1, left_aside


def _lower_half(t: Bits) -> Bits:
    """The first floor(|t| / 2) variables of t."""
    wanted, short, enough = t.bit_count() // 2, 0, t.bit_length()
    while enough - short > 1:
        middle = (short + enough) // 2
        if (t & (1 << middle) - 1).bit_count() < wanted:
            short = middle
        else:
            enough = middle
    return t & (1 << enough) - 1
