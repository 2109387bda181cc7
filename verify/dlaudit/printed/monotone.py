"""Section 4 as printed, where that differs from what ships."""

from collections import Counter
from collections.abc import Callable, Container, Sequence, Set
from itertools import permutations, product, starmap

from dltest.bits import Bits, Oracle, support, union, unit
from dltest.constants import Constants
from dltest.monotone.atlas import Located
from dltest.monotone.blocks import find_block
from dltest.monotone.sketch import find_rep
from dltest.stages import Draw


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


def reject_line(stage: str, f: Oracle, big_blocks: Set[int]) -> Callable[..., bool]:
    """The reject line of one of Algorithms 13 to 17, as a test of one tuple of located samples."""
    near = {block + step for block in big_blocks for step in (-1, 0, 1)}  # L and N(L)

    def joined(x: Located, y: Located) -> int:
        return f(unit(x.variable) | unit(y.variable))

    def own(x: Located) -> int:
        return f(unit(x.variable))

    def holds(x: Located, y: Located) -> bool:
        return y.variable in support(x.string)

    def type1(x: Located, y: Located) -> bool:
        return y.block <= x.block - 2 and holds(x, y) and f(x.string) != f(y.string)

    def type2(x: Located, y: Located) -> bool:
        return y.block == x.block - 1 and {x.block, y.block} <= big_blocks and holds(x, y)

    def type3(x: Located, y: Located) -> bool:
        placed = abs(x.block - y.block) == 1 and not {x.block, y.block} & near
        return placed and holds(x, y) and joined(x, y) != own(x)

    def type4(x: Located, y: Located, z: Located) -> bool:
        placed = z.block + 2 == y.block + 1 == x.block and not {x.block, y.block, z.block} & near
        return placed and joined(x, y) == own(x) and joined(y, z) == own(y)

    def type5(a: Located, b: Located, c: Located, d: Located) -> bool:
        placed = a.block == c.block == b.block + 1 == d.block + 1 and not {a.block, b.block} & near
        return placed and (joined(a, b), joined(c, d), joined(b, c), joined(d, a)) == (0, 0, 1, 1)

    lines: list[Callable[..., bool]] = [type1, type2, type3, type4, type5]
    return lines[int(stage.removeprefix("type-")) - 1]


def rejects(
    stage: str, f: Oracle, big_blocks: Set[int], p: Sequence[Located], q: Sequence[Located]
) -> bool:
    """Algorithms 13 to 17 on located samples, by trying every tuple."""
    size = {"type-4": 3, "type-5": 4}.get(stage)
    tuples = permutations(p, size) if size else product(p, q)
    return any(starmap(reject_line(stage, f, big_blocks), tuples))


def neighbours(big_blocks: Set[int], k: int) -> frozenset[int]:
    """N(L), as Lemma 4.9 defines it."""
    others = frozenset(range(k + 2)) - big_blocks
    return frozenset(b for b in others if b - 1 in big_blocks or b + 1 in big_blocks)


def find_big_blocks(
    block: Callable[[Bits], int], k: int, probe: Draw[int], draw: Draw[Bits], sizes: Constants[int]
) -> frozenset[int]:
    """Algorithm 10, line by line. `block` is FindBlock, and `probe` draws a variable."""
    counters = Counter(block(unit(probe())) for _ in range(sizes.probes))
    big = frozenset(b for b in range(k + 2) if counters[b] >= sizes.big_count)
    for _ in range(sizes.growth_rounds):
        beside = neighbours(big, k)
        if (
            sum(block(draw()) in beside for _ in range(sizes.neighbour_draws))
            < sizes.neighbour_hits
        ):
            return big
        big |= beside
    return big
