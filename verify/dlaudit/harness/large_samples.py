"""Large sets of samples for the stages of Algorithm 12, with one violation hidden among them.

The hay is samples of a monotone list. A needle is the few samples that meet one stage's reject
line and no other's. So the right answer is known, for any valid FindBlock and MaxIndex.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from numpy.random import Generator

from dlaudit.harness.large import Layers, around_powers, shuffled, spread, string_of
from dltest.bits import Bits


class Haystack:
    """Builds f and its samples. f is a list whose layers are the blocks, but for the needles.

    There is room for `hay` and `needles` further variables. Needles get the highest ones.
    """

    def __init__(self, rng: Generator, k: int, n: int, *, hay: int = 0, needles: int = 4) -> None:
        variables = sorted(spread(rng, k + hay + needles, n))
        self.n, self.first = variables[-1] + 1, int(rng.integers(2))
        self._low, self._high = shuffled(rng, variables[: k + hay]), variables[k + hay :]
        self.layers: list[list[int]] = [[] for _ in range(k + 2)]
        self.sketch = [self.hay(block) for block in range(1, k + 1)]
        self._members = string_of(layer[0] for layer in self.layers[1:-1])
        self._samples: dict[tuple[int, Bits], int] = {}  # Their blocks, beside any member too.
        self._duels: dict[tuple[int, Bits], int] = {}
        self._list: Layers | None = None

    def __call__(self, x: Bits) -> int:
        f = self._list = self._list or Layers(self.layers, self.first)
        members = x & self._members
        if (block := self._samples.get(_name(x ^ members))) is not None:
            block = min(block, f.layer(members))
        elif members or (block := self._duels.get(_name(x))) is None:
            block = f.layer(x)
        return (self.first + block) % 2

    def hay(self, block: int) -> Bits:
        """A new variable of the block, as a sample."""
        return self._place(self._low.pop(), block)

    def needle(self, stage: str, block: int, gap: int = 3) -> list[Bits]:
        """Samples on which only this stage rejects, if L is `big_for` it.

        They lie in the blocks up to `block`, from 3 to k - 1. For type 1 they are `gap` apart.
        """
        u, v = self._new(block), self._new(block - (gap if stage == "type-1" else 1))
        if stage == "nil":
            self._samples[_name(u | v)] = block + 1
            return [u | v]
        if stage in ("type-1", "type-2", "type-3"):
            x = u | v | (self._new(block + 2) if stage == "type-3" else 0)
            self._samples[_name(x)] = block
            return [x, v]
        self._duels[_name(u | v)] = block
        if stage == "type-4":
            w = self._new(block - 2)
            self._duels[_name(v | w)] = block - 1
            return [u, v, w]
        s, t = self._new(block), self._new(block - 1)
        self._duels[_name(s | t)] = block
        return [u, v, s, t]

    def upset(self, block: int, others: Sequence[Bits]) -> list[Bits]:
        """A needle of type 3 whose x holds `others`, of the next block, and loses one duel."""
        u, v = self._new(block), self._new(block + 1)
        self._duels[_name(u | v)] = block + 1
        return [u | v | string_of(x.bit_length() - 1 for x in others), v]

    def exceptions(self) -> list[Bits]:
        """The samples and duels on which f differs from the list of its layers."""
        plain = Layers(self.layers, self.first)
        return [x for _, x in [*self._samples, *self._duels] if self(x) != plain(x)]

    def _new(self, block: int) -> Bits:
        return self._place(self._high.pop(), block)

    def _place(self, variable: int, block: int) -> Bits:
        self.layers[block].append(variable)
        self._list = None
        return 1 << variable


def _name(x: Bits) -> tuple[int, Bits]:
    return x.bit_length(), x  # Alone, the strings e_i share 61 hash values.


class Hidden(NamedTuple):
    """A function with its sketch and L, and sample sets, each with whether the stage rejects it.

    A set serves as both P and Q. No block outside L holds more than `cap` variables of a sample.
    """

    f: Haystack
    big: frozenset[int]
    runs: list[tuple[list[Bits], bool]]
    cap: int = 4


def big_for(stage: str, k: int) -> frozenset[int]:
    """An L under which the stage looks at every block."""
    return frozenset(range(k + 2) if stage == "type-2" else ())


def many_blocks(rng: Generator, stage: str, size: int, n: int) -> Iterator[Hidden]:
    """A sample in each of up to `size` blocks, and a needle in the last of them or the first.

    Then sets L that just hide a needle in the last blocks, and just leave it in view.
    """
    tops = [*around_powers(size - 1), size]
    f = Haystack(rng, size, n, hay=size, needles=4 * len(tops) + 8)
    hay = [f.hay(block) for block in range(size)]
    runs = [([*hay[:top], *f.needle(stage, top - 1)], True) for top in tops]
    early, far = f.needle(stage, 3), f.needle(stage, size - 1, gap=size - 3 + size % 2)
    runs += [([*early, *hay], True), ([*hay, *far], True), ([*hay, *far[:-1]], False)]
    yield Hidden(f, big_for(stage, size), runs)
    if stage == "type-2":
        yield Hidden(f, frozenset({size - 2, size - 1}), [(far, True)])
        yield Hidden(f, frozenset(range(size - 1)), [(far, False)])
    else:
        lowest = size - (3 if stage == "type-4" else 2)
        yield Hidden(f, frozenset({*range(lowest - 1), size + 1}), [(far, True)])
        for beside in lowest - 1, size:
            yield Hidden(f, frozenset({beside}), [(far, stage in ("nil", "type-1"))])


def many_samples(rng: Generator, stage: str, size: int, n: int) -> Iterator[Hidden]:
    """Each sample of a needle as the last of up to `size` in its block, and as the first."""
    gap = 3 if stage == "type-1" else 1
    for role, block in enumerate({"nil": [5], "type-4": [4, 3, 2]}.get(stage, [4, 4 - gap])):
        f = Haystack(rng, 5, n, hay=size)
        hay, rest = [f.hay(block) for _ in range(size - 1)], f.needle(stage, 4)
        last, big = rest.pop(role), big_for(stage, 5)
        tops = [*around_powers(size - 1), size]
        runs = [([*rest, *hay[: top - 1], last], True) for top in tops]
        yield Hidden(f, big, [*runs, ([last, *hay, *rest], True), ([*rest, *hay], False)])
    if stage == "type-3":
        f = Haystack(rng, 5, n, hay=size)
        hay = [f.hay(3) for _ in range(size - 1)]
        x, y = f.upset(2, hay)
        yield Hidden(f, frozenset({5}), [([x, *hay, y], True), ([x, *hay], False)])
