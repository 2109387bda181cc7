"""Section 8: strings with log n zeros. A conjunction fits any labels on a few, and none on many."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from numpy.random import Generator

from dltest.bits import Bits, key, union, unit
from dltest.instances.base import Instance, below

FAR = Fraction(1, 250)


@dataclass(frozen=True)
class Tabled(Instance):
    """An instance whose distribution is uniform on `rows`, each a string with its value."""

    rows: tuple[tuple[Bits, int], ...] = ()


def zeros(n: int) -> int:
    """How many variables are 0 in a string of the slice: log n, rounded up."""
    return (n - 1).bit_length()


def few(n: int) -> int:
    """The number of strings in Lemma 8.4: n / (10 log n), rounded down."""
    return n // (10 * max(1, zeros(n)))


def slice_string(rng: Generator, n: int) -> Bits:
    """A uniform string with `zeros(n)` zeros."""
    return unit(n) - 1 ^ union(map(unit, rng.choice(n, zeros(n), replace=False).tolist()))


def common(strings: Iterable[Bits], n: int) -> Bits:
    """The variables that are 1 in all of `strings`."""
    mask = unit(n) - 1
    for y in strings:
        mask &= y
    return mask


def is_shattered(strings: Sequence[Bits], n: int) -> bool:
    """Whether no event Gamma_k of Lemma 8.4 occurs: each string has a zero that no other has."""
    return all(common([*strings[:k], *strings[k + 1 :]], n) & ~y for k, y in enumerate(strings))


def conjunction_for(rows: Iterable[tuple[Bits, int]], n: int) -> Callable[[Bits], int]:
    """The longest monotone conjunction that is 1 on the strings labelled 1.

    >>> f = conjunction_for([(0b110, 1), (0b101, 0), (0b011, 1)], 3)
    >>> f(0b110), f(0b101), f(0b011)
    (1, 0, 1)
    """
    mask = common((y for y, label in rows if label), n)
    return lambda x: int(x & mask == mask)


def small_support(n: int, eps: Fraction, rng: Generator, *, least: int = 1) -> Tabled:
    """A monotone conjunction fitted to random labels on `few(n)` strings, or on `least` if more.

    It is a decision list, but a monotone list only after `complemented`.
    """
    drawn = [(slice_string(rng, n), below(rng, 2)) for _ in range(max(least, few(n)))]
    return _uniform_on([y for y, _ in drawn], conjunction_for(drawn, n), n, Fraction(0))


def large_support(n: int, eps: Fraction, rng: Generator) -> Tabled:
    """Random labels on 5n strings of the slice, and 0 elsewhere.

    Its `distance` is not exact. It is Theorem 8.5's lower bound for halfspaces, and so for lists,
    which fails with probability at most 2 exp(-n / 10) when n is 16 or more.
    """
    strings = [slice_string(rng, n) for _ in range(5 * n)]
    labels = {key(y): below(rng, 2) for y in strings}
    return _uniform_on(strings, lambda x: labels.get(key(x), 0), n, FAR)


def complemented(instance: Tabled) -> Tabled:
    """The instance with every variable negated, which makes a conjunction a monotone list."""
    # Erratum sample-bound-monotone-lists: Theorem 1.3 needs this step for monotone lists.
    n, ones = instance.n, unit(instance.n) - 1
    strings = [y ^ ones for y, _ in instance.rows]
    return _uniform_on(strings, lambda x: instance.oracle(x ^ ones), n, instance.distance)


def _uniform_on(
    strings: Sequence[Bits], f: Callable[[Bits], int], n: int, distance: Fraction
) -> Tabled:
    rows = tuple((y, f(y)) for y in strings)
    return Tabled(n, f, lambda rng: strings[below(rng, len(strings))], distance, rows)
