"""The stages of Algorithm 12 by name, and ways to run one of them alone."""

from collections.abc import Callable, Iterable, Sequence, Set
from typing import Any, NoReturn

from dlaudit.engines.assertions import count, reach, require
from dlaudit.harness.stand_ins import Script, sizes_with
from dlaudit.harness.whole_runs import LIST_STAGES
from dlaudit.spec.type1 import TYPE_1
from dlaudit.spec.type2 import TYPE_2
from dlaudit.spec.type3 import TYPE_3
from dlaudit.spec.type4 import TYPE_4
from dlaudit.spec.type5 import TYPE_5
from dltest.bits import Bits, Oracle
from dltest.constants import Constants
from dltest.monotone import conditions, cycles
from dltest.monotone.atlas import Atlas, Located, NilIndex
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.cycles import Violation
from dltest.monotone.sketch import take_rep
from dltest.stages import Draw

TYPES = {stage.name: stage for stage in (TYPE_1, TYPE_2, TYPE_3, TYPE_4, TYPE_5)}
SIZES = {"nil": ["nil"]} | {name: list(stage.sizes) for name, stage in TYPES.items()}
"""The fields of `Constants` that give each stage's sample sets."""
LOCATING = find_block, max_index, take_rep
"""The procedures that `Atlas.locate` runs."""

CORES: dict[str, Callable[..., Violation | None]] = {
    "nil": cycles.find_nil,
    "type-1": cycles.find_type1,
    "type-2": cycles.find_type2,
    "type-3": cycles.find_type3,
    "type-4": cycles.find_type4,
    "type-5": cycles.find_type5,
}
CONDITIONS: dict[str, Callable[..., Any]] = {
    "type-1": conditions.is_type1,
    "type-2": conditions.is_type2,
    "type-3": conditions.is_type3,
    "type-4": conditions.is_type4,
    "type-5": conditions.is_type5,
}


def run_core(stage: str, atlas: Atlas, ps: Iterable[Bits], qs: Iterable[Bits]) -> Violation | None:
    """Run a shipped core on P, and on Q if it takes two sets."""
    return CORES[stage](atlas, *(ps, qs)[: len(SIZES[stage])])


def stage_rejects(stage: str, atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> bool:
    """Run a shipped wrapper where only the nil test should meet a nil."""
    try:
        return bool(LIST_STAGES[stage](atlas, draw, sizes))
    except NilIndex:
        require(stage == "nil", "MaxIndex returned nil on a sample that has a deciding variable")
        return True


def rejects_samples(stage: str, atlas: Atlas, samples: list[Bits], hits: int = 1) -> bool:
    """Whether the wrapper rejects when P and Q both are these samples, in either order."""
    sizes = sizes_with(others=0, type2_hits=hits, **dict.fromkeys(SIZES[stage], len(samples)))
    return stage_rejects(stage, atlas, Script(samples * len(SIZES[stage])), sizes)


class _Unknown(Exception):
    """Stands for f and for L, and is raised at any question about either."""

    def __call__(self, *_: object) -> NoReturn:
        raise _Unknown

    __contains__ = isdisjoint = __call__


def _may_meet(stage: str, samples: Sequence[Located]) -> bool:
    """False if the samples miss the reject line whatever f and L are."""
    try:
        return TYPES[stage].reject_line(_Unknown(), _Unknown(), *samples)
    except _Unknown:
        return True


class Placed(Atlas):
    """An atlas that is told each variable's block, in place of running FindBlock and MaxIndex.

    A string's first variable decides it.
    """

    def __init__(self, f: Oracle, blocks: Sequence[int], big: frozenset[int] = frozenset()) -> None:
        self._blocks, self._given, self._parity = blocks, f, f(0)
        self._samples: dict[Bits, Located] = {}
        super().__init__(self._consistent, (), big, cap=0)

    def _consistent(self, x: Bits) -> int:
        """Duels are free. Any other value follows from the block, as Lemma 4.10 promises."""
        return self._given(x) if x.bit_count() == 2 else self.locate(x).value

    def block(self, x: Bits) -> int:
        return self.locate(x).block if x else max(self._blocks)

    def locate(self, x: Bits) -> Located:
        if x not in self._samples:
            variable = (x & -x).bit_length() - 1
            block = self._blocks[variable]
            self._samples[x] = Located(x, (block + self._parity) % 2, block, variable)
        return self._samples[x]

    def judge(self, stage: str, bigs: Iterable[Set[int]], ps: list[Bits], qs: list[Bits]) -> None:
        """Hold the shipped core to its reject line on P and Q, under each of these sets L."""
        p, q = ([self.locate(x) for x in sorted(set(samples)) if x] for samples in (ps, qs))
        tuples = [each for each in TYPES[stage].tuples(p, q) if _may_meet(stage, each)]
        drawn = {*p, *q}
        for big in bigs:
            self.big_blocks = big
            found = run_core(stage, self, iter(ps), iter(qs))
            count()
            TYPES[stage].judge(self.f, big, tuples, found)
            require(drawn.issuperset(found or ()), "the core blames a sample that was not drawn")
            reach("rejects" if found else "accepts")
