"""Section 7: the YES and NO instances of the query lower bound, and the bijection between them.

`pi[p]` is the variable at position p, from 0. The first half of the positions are guards, which
answer 1, and the rest form groups of four. If 8 does not divide n, the spare positions are guards.

A function that takes `ite` branches only through it, so the audit runs the same lines on formulas.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from dltest.bits import Bits, support, unit
from dltest.errors import InputError
from dltest.instances.base import Instance, below, shuffled

IfThenElse: TypeAlias = Callable[[Any, Any, Any], Any]
MIN_N = 8


def _ite(condition: Any, then: Any, otherwise: Any) -> Any:
    return then if condition else otherwise


def guards(n: int) -> int:
    """The number of guards."""
    if n < MIN_N:
        raise InputError(f"the instances of Section 7 need n of {MIN_N} or more, not {n}")
    # Erratum lower-bound-guards: the guards reach to position n/2.
    return n - 4 * (n // 8)


def groups(n: int) -> range:
    """The first position of each group.

    >>> list(groups(16))
    [8, 12]
    """
    return range(guards(n), n, 4)


@dataclass(frozen=True)
class Side:
    """YES or NO: the outputs of a group's four rules, and the pairs of its places that D draws."""

    outputs: tuple[bool, ...]
    pairs: tuple[tuple[int, int], ...]
    twisted: bool  # The last place prevails over the first where the string holds no other.

    def decide(self, held: Sequence[Any], later: Any, ite: IfThenElse = _ite) -> Any:
        """The value of a string with the places `held` of a group, and nothing above the group."""
        value = later
        for place in 3, 2, 1, 0:
            value = ite(held[place], self.outputs[place], value)
        ends_only = ite(held[1] | held[2], False, held[0] & held[3])
        return ite(ends_only, True, value) if self.twisted else value

    def value(self, positions: Collection[int], n: int) -> int:
        """The value of the string whose variables are at `positions`, in time independent of n.

        >>> YES.value({8, 11}, 16), NO.value({8, 11}, 16), NO.value({8, 10, 11}, 16)
        (0, 1, 0)
        """
        first = min(positions, default=0)
        if first < guards(n):
            return 1
        p = first - (first - guards(n)) % 4
        held = p in positions, p + 1 in positions, p + 2 in positions, p + 3 in positions
        return int(self.decide(held, True))

    def pair(self, n: int, group: int, which: int) -> tuple[int, int]:
        """The two positions of a string that D draws."""
        start, (i, j) = groups(n)[group], self.pairs[which]
        return start + i, start + j

    def support(self, n: int) -> list[tuple[int, int]]:
        """The two positions of each string that D draws."""
        return [self.pair(n, g, i) for g in range(len(groups(n))) for i in range(len(self.pairs))]

    def draw(self, rng: Generator, n: int) -> tuple[int, int]:
        """A uniform member of `support(n)`, in time independent of n."""
        return self.pair(n, below(rng, len(groups(n))), below(rng, len(self.pairs)))

    def answer(self, position_of: Sequence[int], x: Bits) -> int:
        """f(x), where `position_of` is the inverse of the permutation."""
        return self.value([position_of[v] for v in support(x)], len(position_of))

    def sample(self, pi: Sequence[int], rng: Generator) -> Bits:
        """A draw from D."""
        i, j = self.draw(rng, len(pi))
        return unit(pi[i]) | unit(pi[j])

    def instance(self, pi: Sequence[int]) -> Instance:
        """The function and the distribution of a permutation."""
        n = len(pi)
        if sorted(pi) != list(range(groups(n).stop)):
            raise InputError(f"pi must list each variable from 0 to {n - 1} once")
        f = partial(self.answer, np.argsort(pi).tolist())
        return Instance(n, f, partial(self.sample, pi), Fraction(self.twisted, 4))


YES = Side((False, True, True, False), ((0, 1), (0, 2), (1, 3), (2, 3)), twisted=False)
NO = Side((False, True, False, True), ((0, 1), (1, 2), (2, 3), (0, 3)), twisted=True)


def yes(n: int, eps: Fraction, rng: Generator) -> Instance:
    """A draw from D_YES: a monotone list."""
    return YES.instance(shuffled(rng, n))


def no(n: int, eps: Fraction, rng: Generator) -> Instance:
    """A draw from D_NO: at distance 1/4 from monotone lists, lists and halfspaces alike."""
    return NO.instance(shuffled(rng, n))


def to_no(pi: Sequence[Any], seen: Callable[[Any], Any], ite: IfThenElse = _ite) -> list[Any]:
    """Lemma 7.6: the NO permutation that looks like the YES one `pi` on the variables `seen`.

    At most two variables of each group may be seen.

    >>> to_no(range(8), {4, 6}.__contains__)
    [0, 1, 2, 3, 7, 5, 4, 6]
    """
    image = list(pi)
    for p in groups(len(pi)):
        a, c, d = pi[p], pi[p + 2], pi[p + 3]
        cycled = seen(c) & (seen(a) | seen(d))
        image[p], image[p + 2], image[p + 3] = ite(cycled, d, a), ite(cycled, a, d), c
    return image


def to_yes(pi: Sequence[Any], seen: Callable[[Any], Any], ite: IfThenElse = _ite) -> list[Any]:
    """The inverse of `to_no`."""
    image = list(pi)
    for p in groups(len(pi)):
        a, c, d = pi[p], pi[p + 2], pi[p + 3]
        cycled = seen(d) & (seen(a) | seen(c))
        image[p], image[p + 2], image[p + 3] = ite(cycled, c, a), d, ite(cycled, a, c)
    return image
