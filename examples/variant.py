"""A cheaper MaxIndex, which treats every block as big and so calls FindRep only once.

dlaudit check 4.17 4.19 --with examples/variant.py   refutes that TestType-3 is one-sided
"""

from dltest import find_block, find_rep
from dltest.bits import support


def max_index(f, sketch, big_blocks, x, cap):
    block = find_block(f, sketch, x)
    below = sketch[block] if block < len(sketch) else 0
    z = find_rep(f, [1 << i for i in support(x)], [below])
    if f(z) == f(x) and find_block(f, sketch, z) == block:
        return z.bit_length() - 1
    return None
