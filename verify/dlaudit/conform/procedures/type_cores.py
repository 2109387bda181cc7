"""The TestType cores, on samples whose FindBlock and MaxIndex are already known.

Those two maps have more than one correct form. Once they are fixed, a core's promise is exact: it
names samples that meet its rejection condition if there are any, and returns nil otherwise.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, combinations, product
from math import prod
from operator import getitem
from random import Random
from typing import Any, TypeAlias

from numpy.random import Generator

from dlaudit.conform.cases.procedure import PAST_16_BITS, Input, Procedure, Quantity, Shape
from dlaudit.conform.cases.values import BLOCKS, NUMBER, SAMPLES, Many, OrNil
from dlaudit.engines.assertions import reach, require
from dlaudit.harness.large import Layers
from dlaudit.harness.large_samples import Haystack, big_for
from dlaudit.harness.stages import CORES, TYPES
from dlaudit.spec.contract import ALL
from dlaudit.spec.stages import Stage
from dltest.bits import Bits, Oracle, union, unit
from dltest.lists import DecisionList, Rule
from dltest.monotone.atlas import Atlas, Located

MOST_TUPLES = 150_000
"""Past this the judge leaves the search for a violation to the reference, and checks its find."""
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
    """One TestType, whose answer is the positions of its samples in their sets.

    `steps` lists the differences between the blocks of the samples and that of the first, where
    the condition fixes them. It only spares the judge tuples that cannot meet the condition.
    """

    number: int
    steps: tuple[int, ...] | None = None

    @property
    def stage(self) -> Stage:
        return TYPES[f"type-{self.number}"]

    @property
    def sources(self) -> Sequence[int]:
        return self.stage.sources

    def reference(self, f: Oracle, big_blocks: Set[int], *sets: Samples) -> list[int] | None:
        """The shipped search, with its answer as positions."""
        strings = [[sample.string for sample in samples] for samples in sets]
        found = CORES[self.stage.name](_Known(f, big_blocks, chain(*sets)), *strings)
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
        rows = Counter(y.block for y in sets[-1])
        pairs = sum(rows[x.block - 1] + rows[x.block + 1] for x in sets[0])
        return sum(map(len, sets)) + 2 * pairs * (self.number > 2)

    def judge(self, given: Callable[[], Any], f: Oracle, big: Set[int], *sets: Samples) -> None:
        """The promise above."""
        found, chosen = given(), [sets[s] for s in self.sources]
        reach("nil" if found is None else "violation")
        tuples: Iterable[Sequence[int]] | None = []
        if found is not None:
            fits = len(found) == len(chosen) and all(
                0 <= i < len(s) for i, s in zip(found, chosen, strict=True)
            )
            require(fits, f"the answer is not {len(chosen)} positions among the samples")
            found = _at(chosen, found)
        elif (tuples := self._tuples(sets, every=False)) is None:
            tuples = filter(None, [self.reference(f, big, *sets)])
        self.stage.judge(cache(f), big, (_at(chosen, each) for each in tuples or ()), found)

    def candidates(self, n: int, f: Oracle, big: Set[int], *sets: Samples) -> Iterable[Any] | None:
        """The tuples of positions that meet the condition, or nil if there are none."""
        if (tuples := self._tuples(sets, every=True)) is None:
            return None
        meets, chosen = (
            partial(self.stage.reject_line, cache(f), big),
            [sets[s] for s in self.sources],
        )
        return [list(each) for each in tuples if meets(*_at(chosen, each))] or [None]

    def _tuples(self, sets: Sequence[Samples], *, every: bool) -> Iterable[Sequence[int]] | None:
        """A condition with `steps` sees only variables, so a search needs one sample of each."""
        groups: list[list[Sequence[int]]] = [[range(len(samples)) for samples in sets]]
        if self.steps:
            (ps,) = sets
            rows = defaultdict(list)
            for i in (
                range(len(ps)) if every else {x.variable: i for i, x in enumerate(ps)}.values()
            ):
                rows[ps[i].block].append(i)
            groups = [[rows.get(b + step, []) for step in (0, *self.steps)] for b in rows]
        if sum(prod(map(len, group)) for group in groups) > MOST_TUPLES:
            return None
        return chain.from_iterable(product(*group) for group in groups)

    def small(self) -> Iterator[Input]:
        """Every choice of blocks for as few samples as the condition needs, under several L."""
        if self.steps:
            size, blocks = len(self.sources), range(7 - len(self.sources))
            bigs = [set(), *({block} for block in range(blocks.stop + 2))]
            for big, chosen in product(bigs, product(blocks, repeat=size)):
                yield Input(ALL, size, (big, list(map(_sample, range(size), chosen))))
            return
        bigs = [set(c) for size in range(3) for c in combinations(range(5), size)]
        for big, first, second in product(bigs, range(4), range(4)):
            # Variable 2 keeps a sample apart from the duel of the two.
            for in_p, in_q in (0, 0), (0b010, 0), (0b110, 0), (0, 0b101):
                yield Input(ALL, 3, (big, [_sample(0, first, in_p)], [_sample(1, second, in_q)]))

    def random(self, rng: Random, n: int, size: int) -> Shape:
        """Located samples of a monotone list, with a few faults in their strings and duels."""
        variables = rng.sample(range(n), min(n, size + 2))
        first, parity = rng.choice((0, 1, 30, 62)), rng.randrange(2)
        blocks = range(first, first + rng.choice((2, 3)) + len(variables) // 8)
        block = {i: rng.choice(blocks) for i in variables}
        variables.sort(key=lambda i: block[i] + rng.uniform(-1, 1))
        f = DecisionList(n, tuple(Rule(i, 1, (block[i] + parity) % 2) for i in variables), 0)
        duels = [unit(u) | unit(v) for u, v in combinations(variables, 2) if block[u] != block[v]]
        table = {x: 1 - f(x) for x in rng.sample(duels, int(len(duels) * rng.random() ** 3))}
        samples: dict[Bits, Located] = {}
        for _ in range(size + 2):
            place = rng.randrange(len(variables))
            others = variables if rng.random() < 0.3 else variables[place:]
            i, x = variables[place], union(map(unit, rng.choices(others, k=rng.randrange(4))))
            sample = samples.setdefault(x | unit(i), Located(x | unit(i), f(unit(i)), block[i], i))
            table[sample.string] = sample.value
        share = rng.choice((0, 0.15, 0.8))
        big = {b for b in range(max(first - 1, 0), blocks.stop + 1) if rng.random() < share}
        sets = [rng.choices(list(samples.values()), k=size + 2) for _ in set(self.sources)]
        return Shape(f, (big, *sets), tuple(x for x, y in table.items() if y != f(x)))

    def rows(self, rng: Generator, size: int) -> Iterator[Shape]:
        """Each sample of the only violation in turn is the last of `size` in its block."""
        for role in range(len(self.sources)):
            stack = _Stack(self, rng, 5, size)
            block = stack.needle[role].block
            yield stack.shape(stack.big, [stack.hay(block) for _ in range(size - 1)], role)

    def samples(self, rng: Generator, size: int) -> Iterator[Shape]:
        """The violation comes after `size` - 1 samples, which lie in as many blocks."""
        for role in range(len(set(self.sources))):
            stack = _Stack(self, rng, size + 5, size)
            yield stack.shape(stack.big, list(map(stack.hay, range(size - 1))), role)

    def numbers(self, rng: Generator, size: int) -> Iterator[Shape]:
        """A violation whose last block is number `size`, and sets L and blocks that hide it."""
        stack = _Stack(self, rng, 5, 0)
        needle = stack.needle = [x._replace(block=x.block + size - 4) for x in stack.needle]
        lowest, own = min(x.block for x in needle), {x.block for x in needle}
        far = {size - gap for gap in (8, 16, 32, 64, 128, 256, 2**16) if gap <= size}
        for big in (own, far | {lowest}) if self.number == 2 else (far, {size + 1}, {lowest - 1}):
            yield stack.shape(big)
        if self.number == 1:  # No violation, unless the second number wraps round.
            stack.needle = [needle[0], needle[1]._replace(block=needle[0].block + 1)]
            yield stack.shape(set())
        for gap in (gap for gap in (2**8, 2**16) if gap == size):  # The low bits agree.
            stack.needle = [needle[0]._replace(block=size + gap), *needle[1:]]
            yield stack.shape(own | {size + gap} if self.number == 2 else set())

    def duelling(self, rng: Generator, size: int) -> Iterator[Shape]:
        """`size` samples hold a variable of the next block, and all duels are in order, or all
        but a late one."""
        f = Layers([[*range(size - 1)], [size - 1], [size]], int(rng.integers(2)))
        blocks = {i: 1 + max(i - size + 2, 0) for i in range(size + 1)}
        ps = [Located(unit(i) | 3 << size - 1, f(unit(i)), b, i) for i, b in blocks.items()]
        qs = [Located(unit(i), f(unit(i)), blocks[i], i) for i in (size - 1, size)]
        for upset in (), (3 << size - 2,):
            yield Shape(f.as_list(size + 1), (set(), ps[:-1], qs), upset)

    def big_ones(self, rng: Generator, size: int) -> Iterator[Shape]:
        """The last of `size` big blocks decides."""
        stack, is_wanted = _Stack(self, rng, 5, 0), self.number == 2
        stack.needle = [x._replace(block=x.block + size + 1) for x in stack.needle]
        last = {size + 4, size + 5} if is_wanted else {size + 6}
        yield stack.shape({*range(size - len(last)), *last})

    def procedure(self) -> Procedure:
        """What `conform` needs."""
        sets = dict.fromkeys(["ps", "qs"][: len(set(self.sources))], SAMPLES)
        return Procedure(
            f"type{self.number}_core",
            f"4.{16 + self.number}",
            {"big_blocks": BLOCKS, **sets},
            OrNil(Many(NUMBER)),
            reference=self.reference,
            legal=self.legal,
            worst=self.worst,
            judge=self.judge,
            candidates=self.candidates,
            small=self.small,
            quantities=[
                *[Quantity("duels", self.duelling, dear=True)] * (self.number == 3),
                Quantity("rows in a block", self.rows, dear=self.number == 5),
                Quantity("samples and blocks", self.samples),
                Quantity("block numbers", self.numbers, [2**15, 2**16, PAST_16_BITS]),
                *[Quantity("big blocks", self.big_ones)] * (self.number > 1),
            ],
            random=self.random,
            noisy=False,
        )


class _Stack:
    """The audit's haystack with its samples located. The needle lies in the last blocks."""

    def __init__(self, core: Core, rng: Generator, k: int, hay: int) -> None:
        stage, self._sources = core.stage.name, core.sources
        self._f = f = Haystack(rng, k, 0, hay=hay)
        self.big = set(big_for(stage, k))
        strings = f.needle(stage, k - 1)
        self.needle = Atlas(f, f.sketch, self.big, cap=4).locate_all(strings)

    def hay(self, block: int) -> Located:
        x = self._f.hay(block)
        return Located(x, (self._f.first + block) % 2, block, x.bit_length() - 1)

    def shape(self, big: set[int], hay: Samples = (), role: int = 0) -> Shape:
        """The hay goes before this sample of the needle, which is the last of its set."""
        sets: list[list[Located]] = [[] for _ in set(self._sources)]
        for place in sorted(range(len(self.needle)), key=role.__eq__):
            sets[self._sources[place]] += [*(hay if place == role else ()), self.needle[place]]
        f = self._f
        return Shape(Layers(f.layers, f.first).as_list(f.n), (big, *sets), tuple(f.exceptions()))


def _at(sets: Sequence[Samples], positions: Sequence[int]) -> list[Located]:
    return list(map(getitem, sets, positions))


def _sample(variable: int, block: int, extra: Bits = 0) -> Located:
    return Located(unit(variable) | extra, block % 2, block, variable)


_CORES = Core(1), Core(2), Core(3), Core(4, (-1, -2)), Core(5, (-1, 0, -1))
TYPE_CORES = [core.procedure() for core in _CORES]
