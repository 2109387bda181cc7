"""Narrators for Algorithm 11 and the proof of Lemma 4.10."""

from collections.abc import Callable, Sequence

from dlaudit.replacing import replaced
from dlaudit.spec.lists import prevails
from dlaudit.stories.notation import bare, call, each, member, string, units
from dlaudit.stories.stages import given, located, plain
from dlaudit.stories.telling import Lines
from dltest.bits import Bits, Oracle, support, union, unit
from dltest.errors import InputError
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import max_index
from dltest.monotone.pool import UnionPool
from dltest.monotone.sketch import take_rep


def run(algorithm: Callable[..., int | None], atlas: Atlas, x: Bits) -> Lines:
    """A form of Algorithm 11, by the calls of FindRep that it makes and by its answer."""
    atlas, taken = plain(atlas), list[Bits]()

    def watched(f: Oracle, xs: UnionPool, rest: Bits) -> Bits:
        taken.append(take_rep(f, xs, rest))
        return taken[-1]

    yield from given(atlas, [x])
    f, block, e = atlas.f, atlas.block(x), x
    below, is_big = [*atlas.sketch, 0, 0][block], atlas.is_big(block)
    yield (
        rf"Algorithm 11, line 1: $\ell = {block}$, which is {'in' if is_big else 'outside'} $L$. "
        f"Here $f(x) = {f(x)}$, ${member(block + 1)} = {string(below)}$, and $E = {units(x)}$."
    )
    found, is_defined = None, True
    try:
        with replaced(take_rep, watched):
            found = algorithm(f, atlas.sketch, atlas.big_blocks, x, atlas.cap)
    except InputError:
        is_defined = False

    def condition() -> str:
        value = f(below | e)
        sign = "=" if value == f(x) else r"\ne"
        held = rf"$|U| = {(x ^ e).bit_count()}$, $E = {units(e)}$"
        return f"Line 8: {held}, and $f({bare(below | e)}) = {value} {sign} f(x)$"

    for z in taken:
        moved = f"Line 3: FindRep gives ${string(z)}$."
        yield moved if is_big else f"{condition()}. So FindRep moves ${string(z)}$ to $U$."
        e ^= z
    if not is_defined:
        yield "" if is_big else f"{condition()}. So the loop goes on."
        yield f"Line {3 if is_big else 9} calls FindRep on the empty set, where it is not defined."
        return
    why = "So" if f(below | e) != f(x) else "$U$ is full, so" if e else "$E$ is empty, so"
    yield "" if is_big else f"{condition()}. {why} the loop ends."
    for z in taken:
        facts = [f"{call('FindBlock', string(z))} = {atlas.block(z)}", f"f({bare(z)}) = {f(z)}"]
        facts += [f"f({bare(z | e)}) = {f(z | e)}"] * bool(e and not is_big)
        yield f"Line {4 if is_big else 13} finds {each(facts)}."
        if found is not None and z == unit(found):
            break
    yield "It returns nil." if found is None else f"It returns the variable {found}."


def nil_test(algorithm: Callable[..., int | None], atlas: Atlas, x: Bits) -> Lines:
    """Line 8 of Algorithm 12, with a MaxIndex whose loop stops at an empty E."""
    yield "Algorithm 12, line 8 gives $x$ to MaxIndex. We let its loop stop at an empty $E$."
    yield from run(algorithm, atlas, x)
    yield "The header of Algorithm 11 excludes $0^n$, so that answer means nothing." * (not x)


def set_u(atlas: Atlas, x: Bits, missed: Sequence[Bits]) -> Lines:
    """The variables of the block of x that the loop leaves out of U."""
    yield from run(max_index, atlas, x)
    for z in missed:
        yield f"{located(plain(atlas), z)} So it matches $x$, and yet it is not in $U$."


def top_variable(f: Oracle, x: Bits, u: Sequence[Bits]) -> Lines:
    """What the repaired proof says of U."""
    rivals = [z for z in map(unit, support(x)) if f(z) != f(x)]
    yield f"The loop is the same, and ends with $U = {units(union(u))}$."
    yield f"The variables of $x$ with the other value are ${units(union(rivals))}$."
    for z in u:
        if all(prevails(f, z, y) for y in rivals):
            duels = [f"f(x) = {f(x)}", *(f"f({bare(z | y)}) = {f(z | y)}" for y in rivals)]
            yield f"${string(z)}$ is in $U$ and prevails over them all: {each(duels)}."
