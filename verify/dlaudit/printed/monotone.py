"""Algorithm 11 as printed, which differs from what ships."""

from collections.abc import Container, Sequence

from dltest.bits import Bits, Oracle, support, union, unit
from dltest.monotone.blocks import find_block
from dltest.monotone.sketch import find_rep


def max_index(
    f: Oracle, sketch: Sequence[Bits], big_blocks: Container[int], x: Bits, cap: int
) -> int | None:
    """Algorithm 11. Its loop can call FindRep on an empty E, which raises `InputError`."""
    return max_index_with_u(f, sketch, big_blocks, x, cap)[0]


def max_index_with_u(
    f: Oracle,
    sketch: Sequence[Bits],
    big_blocks: Container[int],
    x: Bits,
    cap: int,
    *,
    guarded: bool = False,
) -> tuple[int | None, list[Bits]]:
    """Algorithm 11, with the set U that its proof speaks of. `guarded` stops it at an empty E."""
    block = find_block(f, sketch, x)
    below = sketch[block] if block < len(sketch) else 0
    e = [unit(j) for j in support(x)]
    if block in big_blocks:
        z = find_rep(f, e, [below])
        matches = find_block(f, sketch, z) == block and f(z) == f(x)
        return (z.bit_length() - 1 if matches else None), []
    u: list[Bits] = []
    while (e or not guarded) and len(u) < cap and f(below | union(e)) == f(x):
        u.append(find_rep(f, e, [below]))
        e.remove(u[-1])
    for z in u:
        if find_block(f, sketch, z) == block and f(z) == f(x) and f(z | union(e)) == f(x):
            return z.bit_length() - 1, u
    return None, u
