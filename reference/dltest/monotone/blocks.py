"""Algorithms 9 and 11: where a string stands against a sketch, and which variable decides it."""

from collections.abc import Container, Sequence

from dltest.bits import Bits, Oracle
from dltest.errors import InputError
from dltest.monotone.sketch import take_rep
from dltest.monotone.variables import VariablePool


def find_block(f: Oracle, sketch: Sequence[Bits], x: Bits) -> int:
    """Find a block l, from 0 to k + 1, such that x loses to s^(l-1) and prevails over s^(l+1).

    Algorithm 9. The sketch must be consistent with f. The paper's s^(j) is `sketch[j - 1]`.

    >>> find_block(lambda x: x & 1, [0b01, 0b10], 0b11)
    1
    """
    b = f(x)
    # Erratum findblock-symmetric-half: one search over the other value's members serves both.
    rivals = range(2 if f(sketch[0]) == b else 1, len(sketch) + 1, 2)

    def prevails(position: int) -> bool:
        return f(sketch[rivals[position] - 1] | x) == b

    lost, won = 0, len(rivals) - 1
    if prevails(lost):
        return rivals[lost] - 1
    if not prevails(won):
        return rivals[won] + 1
    while won - lost > 1:
        middle = (lost + won) // 2
        if prevails(middle):
            won = middle
        else:
            lost = middle
    return rivals[lost] + 1


def max_index(
    f: Oracle, sketch: Sequence[Bits], big_blocks: Container[int], x: Bits, cap: int
) -> int | None:
    """Find a variable of x that has the value and the block of x, or return None.

    Algorithm 11, with `cap` as the bound on |U|. By Lemma 4.10 a monotone list always has one.
    In a small block of at most `cap` variables, it prevails over every other variable of x.

    >>> max_index(lambda x: x & 1, [0b01, 0b10], set(), 0b11, cap=2)
    0
    """
    if x <= 0:
        raise InputError("max_index needs a string with at least one variable set")
    b, block = f(x), find_block(f, sketch, x)
    below = sketch[block] if block < len(sketch) else 0
    e = VariablePool(x)

    def matches(z: Bits) -> bool:
        return find_block(f, sketch, z) == block and f(z) == b

    if block in big_blocks:
        z = take_rep(f, e, below)
        return z.bit_length() - 1 if matches(z) else None
    u: list[Bits] = []
    # Erratum maxindex-empty-set: the loop also stops when E is empty.
    while e.size and len(u) < cap and f(below | e.whole) == b:
        u.append(take_rep(f, e, below))
    for z in u:
        if matches(z) and f(z | e.whole) == b:
            return z.bit_length() - 1
    return None
