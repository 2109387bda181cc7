"""Seeded inputs far beyond the exhaustive scopes: wide strings, long sketches, many samples.

Nothing here calls the code under test. In most cases the answer turns on a single element, the
needle, which is put first, last and at random, so that code which cuts a collection short or
narrows an integer gets it wrong. A generator takes its largest dimension as `size`, and spreads
its variables over 0 to n - 1, or packs them if n is too small for that.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, islice
from operator import or_
from typing import Any, NamedTuple, TypeVar

from numpy.random import Generator

from dlaudit.engines.deciders import Functions
from dltest.bits import Bits, Oracle
from dltest.lists import DecisionList, Rule

T = TypeVar("T")

WIDE = 2**16 + 2**10
"""A number of variables past every machine word and every 16-bit index."""


def around_powers(top: int) -> Iterator[int]:
    """The sizes at which a cut or a narrowed integer first shows.

    >>> list(around_powers(17))
    [7, 8, 9, 15, 16, 17]
    """
    near = (2**power + step for power in range(3, top.bit_length() + 1) for step in (-1, 0, 1))
    return (size for size in near if size <= top)


def spread(rng: Generator, count: int, n: int) -> list[int]:
    """Distinct variables below max(n, count) in a random order, the ends of words among them."""
    n = max(n, count)
    ends = [n - 1, *(i for p in (16, 6, 8, 5) for i in (2**p, 2**p - 1) if i < n), 0]
    chosen = dict.fromkeys([*ends[: (count + 1) // 2], *rng.choice(n, count, False).tolist()])
    return shuffled(rng, list(chosen)[:count])


def shuffled(rng: Generator, items: Sequence[T]) -> list[T]:
    """The items in a random order."""
    return [items[i] for i in rng.permutation(len(items))]


def places(rng: Generator, size: int) -> list[int]:
    """Where to put the needle among `size` things: last, first, second and at random."""
    return list(dict.fromkeys([size - 1, 0, min(1, size - 1), int(rng.integers(size))]))


def string_of(variables: Iterable[int]) -> Bits:
    """The string with these variables set."""
    return reduce(or_, (1 << i for i in variables), 0)


class Layers:
    """A monotone list as layers of variables. Their values alternate, starting with `first`.

    >>> f = Layers([[70], [3, 5]], first=1)
    >>> f(1 << 70 | 1 << 3), f(1 << 5), f(0)
    (1, 0, 1)
    """

    def __init__(self, layers: Sequence[Sequence[int]], first: int) -> None:
        self.layers, self.first = layers, first
        self._prefixes = list(accumulate(map(string_of, layers), or_))

    def __call__(self, x: Bits) -> int:
        return (self.first + self.layer(x)) % 2

    def layer(self, x: Bits) -> int:
        """The first layer with a variable of x, or the number of layers."""
        return bisect_left(self._prefixes, 1, key=x.__and__)

    def as_list(self, n: int) -> DecisionList:
        """The same function on n variables, as the reference writes it."""
        numbered = enumerate(self.layers, self.first)
        rules = tuple(Rule(i, 1, j % 2) for j, layer in numbered for i in layer)
        return DecisionList(n, rules, (self.first + len(self.layers)) % 2)


class Noisy:
    """No list: f with its value flipped on about one string in `period`, but never on `spared`."""

    def __init__(self, f: Oracle, rng: Generator, period: int, spared: Iterable[Bits] = ()) -> None:
        self._f, self._period, self._salt = f, period, int(rng.integers(2**30))
        self._spared = set(map(self._digest, spared))

    def __call__(self, x: Bits) -> int:
        digest = self._digest(x)
        return self._f(x) ^ (digest % self._period == 0 and digest not in self._spared)

    def _digest(self, x: Bits) -> int:
        return hash((self._salt, x % 1_000_000_007)) >> 8


@dataclass
class Flipped:
    """No list: `layers` with the other value on one string."""

    layers: Layers
    string: Bits

    def __call__(self, x: Bits) -> int:
        return self.layers(x) ^ (x == self.string)


class Case(NamedTuple):
    """f, and the procedure's arguments after f."""

    f: Oracle
    arguments: tuple[Any, ...]

    @property
    def known(self) -> Functions:
        """A class that f is known to be in."""
        return Functions.MONOTONE_LISTS if isinstance(self.f, Layers) else Functions.ALL


def layered(rng: Generator, sizes: Sequence[int], n: int) -> Layers:
    """A list whose layers have these sizes."""
    variables = iter(spread(rng, sum(sizes), n))
    return Layers([list(islice(variables, size)) for size in sizes], int(rng.integers(2)))


def string_in(rng: Generator, f: Layers, layer: int, extra: int = 2) -> Bits:
    """A string that is decided in this layer, with up to `extra` variables of later ones."""
    later = [layer + int(rng.random() * (len(f.layers) - layer)) for _ in range(extra)]
    return string_of(f.layers[j][int(rng.random() * len(f.layers[j]))] for j in [layer, *later])


def keeping_sketch(f: Oracle, rng: Generator, sketch: Sequence[Bits], period: int) -> Noisy:
    """A noisy f with which the sketch is still consistent."""
    return Noisy(f, rng, period, [*sketch, *map(or_, sketch, sketch[1:])])


def find_rep_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """(X, Y) with `size` strings each. One of X beats all of Y, or only one of Y beats the rest."""
    f = layered(rng, [1, 1, size, size], n)
    top, rival = (1 << layer[0] for layer in f.layers[:2])
    xs, ys = ([1 << i for i in layer] for layer in f.layers[2:])
    for place in places(rng, size):
        with_top, with_rival = xs.copy(), ys.copy()
        with_top[place], with_rival[place] = top | xs[place], rival | ys[place]
        yield Case(f, (with_top, with_rival))
        yield Case(f, ([*ys[:place], top, *ys[place + 1 :]], []))
    yield Case(Noisy(f, rng, 2), (xs, ys))


def long_sketch_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """(T,) that sorts into `size` members, and then into one more, with the last pair amiss."""
    tall = layered(rng, [1] * size, n)
    yield Case(tall, (shuffled(rng, [string_in(rng, tall, j) for j in range(size)]),))
    tall = layered(rng, [*[1] * size, 2], n)
    strings = shuffled(rng, [1 << i for layer in tall.layers for i in layer])
    yield Case(Flipped(tall, string_of(tall.layers[-1])), (strings,))


def flat_sketch_case(rng: Generator, size: int, n: int) -> Case:
    """(T,) with `size` strings in four members. The last string is the whole of the first."""
    flat = layered(rng, [1, size // 2, 1, size - size // 2 - 2], n)
    strings = shuffled(rng, [1 << i for layer in flat.layers[1:] for i in layer])
    return Case(flat, ([*strings, 1 << flat.layers[0][0]],))


def sketch_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """Both of those, and the second with noise."""
    yield from long_sketch_cases(rng, size, n)
    yield (flat := flat_sketch_case(rng, size, n))
    yield Case(Noisy(flat.f, rng, 4 * size, *flat.arguments), flat.arguments)


def find_block_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """(sketch, x) with `size` members, and x at both ends, in the middle and at random."""
    f = layered(rng, [2] * (size + 2), n)
    sketch = [string_in(rng, f, j) for j in range(1, size + 1)]
    noisy = keeping_sketch(f, rng, sketch, 3)
    ends = [0, 1, 2, 3, size // 2, size // 2 + 1, size - 2, size - 1, size, size + 1]
    for x in [0, *(string_in(rng, f, j) for j in [*ends, *rng.integers(size, size=6).tolist()])]:
        yield Case(f, (sketch, x))
        yield Case(noisy, (sketch, x))


def full_block_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """(sketch, L, x, cap), where x has `size` variables in its block and only one that beats all.

    That one stands beside its only rival. Whichever end FindRep starts from, and however it closes
    the gap, it comes to them last in one of these cases. U must then hold the whole block.
    """
    before, member, after, *row = spread(rng, size + 4, n)
    row.sort()
    for top, rival in (row[1], row[2]), (row[-2], row[-1]), (row[1], row[0]), (row[-2], row[-3]):
        own = [i for i in row if i not in (top, rival)]
        f = Layers([[before], [top, member], [rival], own, [after]], int(rng.integers(2)))
        # With two members, the member below is the zero string.
        sketch = [1 << before, 1 << member, 1 << after][: 2 if rival == row[0] else 3]
        yield Case(f, (sketch, frozenset({0}), string_of(row), size))


def max_index_cases(rng: Generator, size: int, n: int) -> Iterator[Case]:
    """Those, the same with the block big or with noise, and a light x against `size` members."""
    f: Any
    for case in full_block_cases(rng, size, n):
        f, (sketch, _, x, _) = case
        yield from (case, Case(f, (sketch, frozenset({2}), x, size)))
        alone = Layers([*f.layers[:2], [i for layer in f.layers[2:] for i in layer]], f.first)
        yield Case(alone, (sketch, frozenset({2}), x, 1))
    yield Case(keeping_sketch(f, rng, sketch, 5), (sketch, frozenset({2}), x, 8))
    yield Case(keeping_sketch(f, rng, sketch, 5), (sketch, frozenset(), x, 8))
    f = layered(rng, [2] * (size + 2), n)
    sketch = [string_in(rng, f, j) for j in range(1, size + 1)]
    for block in 0, size // 2, size - 1, size, size + 1:
        for big in frozenset({block}), frozenset(range(size + 2)) - {block}:
            yield Case(f, (sketch, big, string_in(rng, f, block, extra=4), 5))
