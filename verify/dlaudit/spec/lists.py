"""The definitions of Section 4: prevailing, sketches, blocks and their neighbours.

A string is an integer, and `x | y` is the paper's union. The paper's s^(j) is `sketch[j - 1]`.
"""

from collections.abc import Sequence, Set
from itertools import pairwise

from dlaudit.engines.opaque import reveal
from dlaudit.engines.source.formulas import at_most, support, unit
from dltest.bits import Bits, Oracle


def prevails(f: Oracle, x: Bits, y: Bits) -> bool:
    """The paper's order: x and y differ in value, and their union has the value of x."""
    return f(y) != f(x) == f(x | y)


def is_sketch(f: Oracle, sketch: Sequence[Bits]) -> bool:
    """Definition 4.2: two nonzero members or more, each prevailing over the next."""
    in_order = all(prevails(f, s, t) for s, t in pairwise(sketch))
    return len(sketch) >= 2 and all(reveal(s) != 0 for s in sketch) and in_order


def is_block(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int) -> bool:
    """The three cases before Lemma 4.5: x loses to s^(l-1) and prevails over s^(l+1), if any."""
    k = len(sketch)
    return (
        0 <= block <= k + 1
        and (block < 2 or prevails(f, sketch[block - 2], x))
        and (block >= k or prevails(f, x, sketch[block]))
    )


def blocks_of(f: Oracle, sketch: Sequence[Bits], x: Bits) -> list[int]:
    """The blocks that fit x. There is always one, and on a monotone list only one."""
    return [block for block in range(len(sketch) + 2) if is_block(f, sketch, x, block)]


def has_room(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int, cap: int) -> bool:
    """At most `cap` variables of x lie in the block. If L is good, every block outside it has."""
    return at_most(cap, (i for i in support(x) if is_block(f, sketch, unit(i), block)))


def beats_all(f: Oracle, i: int, x: Bits) -> bool:
    """The variable i prevails over every variable of x that has the other value."""
    return all(f(unit(i) | unit(j)) == f(unit(i)) for j in support(x))


def neighbours(big_blocks: Set[int], k: int) -> frozenset[int]:
    """N(L), as Lemma 4.9 defines it: the blocks outside L that are next to one inside."""
    others = frozenset(range(k + 2)) - big_blocks
    return frozenset(b for b in others if b - 1 in big_blocks or b + 1 in big_blocks)
