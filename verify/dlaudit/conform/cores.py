"""The TestType cores, on samples whose FindBlock and MaxIndex are already known.

Those two maps have more than one correct form. Once they are fixed, a core's promise is exact: it
names samples that meet its rejection condition if there are any, and returns nil otherwise.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache
from itertools import chain, product
from typing import Any, TypeAlias

from dlaudit.engines.assertions import reach, require
from dltest.bits import Bits, Oracle, unit
from dltest.monotone import conditions, cycles
from dltest.monotone.atlas import Atlas, Located

Samples: TypeAlias = Sequence[Located]


class _Known(Atlas):
    """An atlas that looks its samples up."""

    def __init__(self, f: Oracle, big_blocks: Set[int], samples: Iterable[Located]) -> None:
        super().__init__(f, (), big_blocks, cap=0)
        self._samples = {sample.string: sample for sample in samples}

    def block(self, x: Bits) -> int:
        return self._samples[x].block

    def locate(self, x: Bits) -> Located:
        return self._samples[x]


@dataclass(frozen=True)
class Core:
    """One TestType. The i-th sample of its condition comes from the set `sources[i]`.

    `steps` lists the differences between the blocks of the samples and that of the first, where
    the condition fixes them. It only spares the judge tuples that cannot meet the condition.
    """

    search: Callable[..., cycles.Violation | None]
    condition: Callable[..., Any]
    sources: tuple[int, ...]
    steps: tuple[int, ...] | None = None
    duels: bool = True

    def reference(self, f: Oracle, big_blocks: Set[int], *sets: Samples) -> list[int] | None:
        """The shipped search, with its answer as positions."""
        strings = [[sample.string for sample in samples] for samples in sets]
        found = self.search(_Known(f, big_blocks, chain(*sets)), *strings)
        if found is None:
            return None
        return [sets[s].index(x) for s, x in zip(self.sources, found, strict=True)]

    def legal(self, f: Oracle, big_blocks: Set[int], *sets: Samples) -> bool:
        """Whether the samples could have come from FindBlock and MaxIndex (Lemmas 4.5 and 4.10)."""
        samples = set(chain(*sets))
        blocks = {x.variable: x.block for x in samples}
        return (
            all(x.block >= 0 and x.variable >= 0 and x.string >> x.variable & 1 for x in samples)
            and len({x.string for x in samples}) == len(samples)
            and len({(x.block + x.value) % 2 for x in samples}) <= 1
            and all(blocks[x.variable] == x.block for x in samples)
            and all(x.value == f(x.string) == f(unit(x.variable)) for x in chain(*sets))
        )

    def worst(self, f: Oracle, big_blocks: Set[int], *sets: Samples) -> int:
        """A query for each sample, and two for each ordered pair from adjacent blocks."""
        pairs = sum(abs(x.block - y.block) == 1 for x, y in product(sets[0], sets[-1]))
        return sum(map(len, sets)) + 2 * pairs * self.duels

    def judge(self, given: Callable[[], Any], f: Oracle, big: Set[int], *sets: Samples) -> None:
        """The promise above."""
        found, view = given(), _Known(cache(f), big, ())

        def meets(positions: Sequence[int]) -> bool:
            samples = (sets[s][i] for s, i in zip(self.sources, positions, strict=True))
            return bool(self.condition(view, *samples))

        reach("nil" if found is None else "violation")
        if found is None:
            missed = any(map(meets, self._tuples(sets, every=False)))
            require(not missed, "it accepted samples that meet the rejection condition")
            return
        sizes = [len(sets[s]) for s in self.sources]
        fits = all(0 <= i < size for i, size in zip(found, sizes, strict=False))
        fits &= len(found) == len(sizes)
        require(fits, f"the answer is not {len(sizes)} positions among the samples")
        require(meets(found), "the samples returned do not meet the rejection condition")

    def candidates(self, n: int, f: Oracle, big: Set[int], *sets: Samples) -> Iterator[Any]:
        """Nil, and each tuple of positions that could meet the condition."""
        return chain([None], self._tuples(sets, every=True))

    def _tuples(self, sets: Sequence[Samples], *, every: bool) -> Iterator[list[int]]:
        """A condition with `steps` sees only variables, so a search needs one sample of each."""
        if self.steps is None:
            yield from map(list, product(*(range(len(samples)) for samples in sets)))
            return
        (ps,) = sets
        kept = range(len(ps)) if every else {x.variable: i for i, x in enumerate(ps)}.values()
        for i in kept:
            others = ([j for j in kept if ps[j].block == ps[i].block + step] for step in self.steps)
            yield from ([i, *rest] for rest in product(*others))


CORES = {
    "type1_core": Core(cycles.find_type1, conditions.is_type1, (0, 1), duels=False),
    "type2_core": Core(cycles.find_type2, conditions.is_type2, (0, 1), duels=False),
    "type3_core": Core(cycles.find_type3, conditions.is_type3, (0, 1)),
    "type4_core": Core(cycles.find_type4, conditions.is_type4, (0, 0, 0), (-1, -2)),
    "type5_core": Core(cycles.find_type5, conditions.is_type5, (0, 0, 0, 0), (-1, 0, -1)),
}
