"""Every sketch, L and cap of a small monotone list, each as an atlas for the stages to run on."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any, NoReturn, TypeAlias

from dlaudit.engines.assertions import Undecided, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.opaque import accepting_opaque, opaque, opaque_zero, reveal, texts
from dlaudit.harness.exact_laws import Pick, every_path
from dlaudit.harness.sketches import chains
from dlaudit.harness.stages import LOCATING, run_core
from dlaudit.replacing import diverted, unless_diverted
from dlaudit.stories import stages as stories
from dlaudit.stories.telling import repair, tell
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.monotone.atlas import Atlas, Located, NilIndex
from dltest.monotone.blocks import find_block

SMALL_LISTS = r"every monotone list with $n \le {n}$, every consistent sketch, %s, every sample set"

Map: TypeAlias = dict[Bits, Located]


class _OwnBlock:
    """A set of big blocks that may be asked about one block only, so it stands for many sets."""

    def __init__(self, block: int, *, big: bool) -> None:
        self._block, self._big = block, big

    def __contains__(self, block: object) -> bool:
        if block != self._block:
            raise Undecided("MaxIndex asked about another block, so the scope does not apply")
        return self._big

    def plain(self) -> set[int]:
        return {self._block} if self._big else set()


class _Cap:
    """A cap that may only be compared with |U|. Every cap above `fullest` would act the same."""

    def __init__(self, cap: int) -> None:
        self._cap, self.fullest = cap, 0

    def __gt__(self, size: int) -> bool:
        self.fullest = max(self.fullest, size)
        return self._cap > size

    def plain(self) -> int:
        self.fullest = self._cap
        return self._cap

    def _refuse(self, *_: object) -> NoReturn:
        raise Undecided("MaxIndex computed with the cap, so the scope does not apply")

    __eq__ = __lt__ = __le__ = __ge__ = __bool__ = __index__ = __add__ = __sub__ = _refuse


class _OpenBlocks(dict[int, bool]):
    """A set L that decides about a block when it is first asked, so it stands for many sets."""

    def __init__(self, known: dict[int, bool], pick: Pick) -> None:
        super().__init__(known)
        self._pick = pick

    def __missing__(self, block: int) -> bool:
        self[block] = big = self._pick(2) == 1
        return big

    __contains__ = dict.__getitem__  # type: ignore[assignment]


class _Tabulated(Atlas):
    """An atlas that has been told what `Atlas.locate` gives in a small block and in a big one."""

    def __init__(
        self, f: Oracle, sketch: Sequence[Bits], big: _OpenBlocks, cap: int, maps: tuple[Map, Map]
    ) -> None:
        super().__init__(f, sketch, big, cap)
        self._as_small, self._as_big = maps

    def block(self, x: Bits) -> int:
        return self._as_big[x].block if x else super().block(x)

    def locate(self, x: Bits) -> Located:
        small, big = self._as_small[x], self._as_big[x]
        return big if small == big or big.block in self.big_blocks else small


class _Table(dict[Bits, int]):
    """f on the nonzero strings, as a key. Once it is asked more, it equals no new table."""

    def __init__(self, f: Oracle, n: int) -> None:
        super().__init__((x, f(x)) for x in range(1, 2**n))
        self._f = f

    def __missing__(self, x: Bits) -> int:
        return self.setdefault(x, self._f(x))

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.values()))


def atlases(f: Oracle, n: int, *, good: bool = True) -> Iterator[Atlas]:
    """Every consistent sketch, with every L and cap, but only one of those that act alike.

    L branches on what is asked of each atlas, so the caller must treat them all the same.
    """
    # Code can tell two opaque members apart only by the values of their unions with a string.
    kinds = {tuple(f(unit(i) | x) for x in range(2**n)): i for i in range(n)}
    shared, table = unless_diverted(_maps, *LOCATING), _Table(f, n)
    for sketch, known, cap, maps in shared(table, (*kinds.values(),), n, good=good):
        for big in every_path(partial(_OpenBlocks, known)):
            count()
            yield _Tabulated(accepting_opaque(f), sketch, big, cap, maps)
            reach("big blocks", any(big.values()))


@lru_cache(256)
def _maps(table: _Table, members: Sequence[int], n: int, *, good: bool) -> list[Any]:
    """Each sketch and cap, with what a good L must hold and what `Atlas.locate` gives."""
    f, found = accepting_opaque(table.__getitem__), []
    for sketch in chains(f, opaque(list(members))):
        blocks = {x: find_block(f, sketch, x) for x in range(1, 2**n)}
        sizes = Counter(blocks[unit(i)] for i in range(n))
        as_big = {x: _locate(f, sketch, x, _OwnBlock(b, big=True), n) for x, b in blocks.items()}
        as_small: Map = {}
        fullest = dict.fromkeys(blocks, n)
        for cap in range(n, 0, -1):
            known = {block: True for block in sizes if good and sizes[block] > cap}
            before, as_small = as_small, dict(as_small)
            for x, block in blocks.items():
                if cap <= fullest[x] and block not in known:
                    as_small[x] = _locate(f, sketch, x, _OwnBlock(block, big=False), c := _Cap(cap))
                    fullest[x] = c.fullest
            if as_small != before:
                known |= {-1: False, len(sketch) + 2: False}
                found.append((sketch, known, cap, (as_small, as_big)))
    return found


def _locate(f: Oracle, sketch: Sequence[Bits], x: Bits, big: _OwnBlock, cap: Any) -> Located:
    try:
        return Atlas(f, sketch, big, cap).locate(x)
    except NilIndex:
        require(False, "MaxIndex returned nil", x=texts(x)[0])
        raise


@contextmanager
def plain_inputs() -> Iterator[None]:
    """Inside, code gets real strings, sets and caps, each of which stands only for itself."""

    def locate(real: Any, f: Oracle, sketch: Any, x: Bits, big: _OwnBlock, cap: Any) -> Any:
        return real(f, sketch, x, big.plain(), cap.plain() if isinstance(cap, _Cap) else cap)

    with (
        diverted(opaque, lambda real, variables: [*map(reveal, real(variables))]),
        diverted(opaque_zero, lambda _: 0),
        diverted(_locate, locate),
    ):
        yield


def never_rejects(
    f: Oracle,
    n: int,
    stages: Sequence[str],
    *,
    good: bool = True,
    repaired: Callable[[Atlas, list[Bits], int], None] | None = None,
) -> None:
    """Require the cores of these stages to accept all strings as samples, under every atlas.

    `repaired` is what to claim in its place, of the atlas and the samples of a rejection.
    """
    for atlas in atlases(f, n, good=good):
        reach("three members", len(atlas.sketch) > 2)
        for stage in stages:
            found = run_core(stage, atlas, range(2**n), range(2**n))
            if found and repaired:
                samples = [x.string for x in found]
                tell(stories.on_samples, atlas, samples, [stage], n)
                repair(repaired, atlas, samples, n)
            require(not found, f"{stage} rejects a monotone list", **blamed(atlas, found, n))


def blamed(atlas: Atlas, found: Sequence[Located] | None, n: int) -> Json:
    """The rejection, if there is one, for a witness."""
    if not found:
        return {}
    return {
        "sketch": texts(*atlas.sketch, unit(n - 1))[:-1],
        "L": [block for block in range(len(atlas.sketch) + 2) if atlas.is_big(block)],
        "cap": atlas.cap,
        "samples": [to_text(x.string, n) for x in found],
        "blocks": [x.block for x in found],
    }
