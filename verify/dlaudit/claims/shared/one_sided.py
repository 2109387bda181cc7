"""Lemmas 4.17 to 4.21 on small n: what the shipped cores do on every monotone list."""

from collections.abc import Iterator, Sequence

from dlaudit.claims.declare import MONOTONE_LISTS, up_to
from dlaudit.claims.shared.contracts import texts
from dlaudit.claims.shared.hypotheses import block_sets, chains
from dlaudit.claims.shared.stages import CORES, each_type
from dlaudit.engines.assertions import Undecided, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.opaque import accepting_opaque, opaque
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.monotone.atlas import Atlas, Located, NilIndex
from dltest.monotone.blocks import find_block

SMALL_LISTS = "every monotone list with n <= {n}, every consistent sketch, %s, every sample set"


class _OwnBlock:
    """A set of big blocks that may be asked about one block only, so it stands for many sets."""

    def __init__(self, block: int, *, big: bool) -> None:
        self._block, self._big = block, big

    def __contains__(self, block: object) -> bool:
        if block != self._block:
            raise Undecided("MaxIndex asked about another block, so the scope does not apply")
        return self._big


class _Surveyed(Atlas):
    """An atlas that has been told what `Atlas.locate` gives in a small block and in a big one."""

    def __init__(
        self, f: Oracle, sketch: Sequence[Bits], big: frozenset[int], cap: int, maps: "Maps"
    ) -> None:
        super().__init__(f, sketch, big, cap)
        self._chosen = {x.string: y if x.block in big else x for x, y in zip(*maps, strict=True)}

    def block(self, x: Bits) -> int:
        return self._chosen[x].block if x else super().block(x)

    def locate(self, x: Bits) -> Located:
        return self._chosen[x]


Maps = tuple[tuple[Located, ...], tuple[Located, ...]]


def atlases(f: Oracle, n: int, *, good: bool = True) -> Iterator[Atlas]:
    """Every consistent sketch, with every L and cap. Caps that locate alike are run once."""
    f = accepting_opaque([f(x) for x in range(2**n)].__getitem__)
    for sketch in chains(f, opaque(range(n))):
        blocks = [find_block(f, sketch, x) for x in range(2**n)]
        units = [blocks[unit(i)] for i in range(n)]

        def located(cap: int, *, big: bool) -> tuple[Located, ...]:
            return tuple(
                Atlas(f, sketch, _OwnBlock(blocks[x], big=big), cap).locate(x)  # noqa: B023
                for x in range(1, 2**n)
            )

        try:
            as_big = located(n, big=True)
            as_small = {located(cap, big=False): cap for cap in range(1, n + 1)}
        except NilIndex as nil:
            require(False, "MaxIndex returned nil", x=to_text(nil.string, n))
        for big in block_sets(len(sketch)):
            fullest = max((units.count(block) for block in units if block not in big), default=0)
            for small, cap in as_small.items():
                if cap >= fullest or not good:
                    count()
                    yield _Surveyed(f, sketch, big, cap, (small, as_big))


def never_rejects(f: Oracle, n: int, stages: Sequence[str], *, good: bool = True) -> None:
    for atlas in atlases(f, n, good=good):
        reach("big blocks", atlas.big_blocks)
        reach("three members", len(atlas.sketch) > 2)
        for stage in stages:
            found = CORES[stage](atlas, range(2**n), range(2**n))
            detail = blamed(atlas, found, n) if found else {}
            require(not found, f"{stage} rejects a monotone list", **detail)


def blamed(atlas: Atlas, found: Sequence[Located], n: int) -> Json:
    return {
        "sketch": texts(*atlas.sketch, unit(n - 1))[:-1],
        "L": [block for block in range(len(atlas.sketch) + 2) if atlas.is_big(block)],
        "cap": atlas.cap,
        "samples": [to_text(x.string, n) for x in found],
        "blocks": [x.block for x in found],
    }


@each_type(
    MONOTONE_LISTS,
    scope=SMALL_LISTS % "every good L",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    reaches=["big blocks", "three members"],
    clauses=["one-sided"],
)
def the_core_accepts_every_list(f: Oracle, n: int, stage: str) -> None:
    """This TestType never rejects a monotone list."""
    never_rejects(f, n, [stage])
