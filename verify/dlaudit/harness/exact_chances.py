"""Exact probabilities for the birthday experiments. Mass that is not listed falls on #."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb

from dltest.bits import support

Masses = Sequence[Fraction]


def profiles(points: int, heaviest: int) -> Iterator[list[Fraction]]:
    """Every multiset of weights from 1 to `heaviest`, scaled to a total of 1, 1/2 and 1/10."""
    for weights in combinations_with_replacement(range(1, heaviest + 1), points):
        for scale in 1, 2, 10:
            yield [Fraction(w, scale * sum(weights)) for w in weights]


def mass(masses: Masses, subset: int) -> Fraction:
    """The mass of the points whose bits are set."""
    return sum((masses[i] for i in support(subset)), Fraction(0))


def drawn_set(masses: Masses, m: int) -> list[Fraction]:
    """For each subset, the chance that it is the set of points among m draws.

    >>> [str(p) for p in drawn_set([Fraction(1, 2), Fraction(1, 2)], 2)]
    ['0', '1/4', '1/4', '1/2']
    """
    law = [(1 - sum(masses) + mass(masses, subset)) ** m for subset in range(2 ** len(masses))]
    for i in range(len(masses)):  # From "within this subset" to "exactly this subset".
        for subset in range(len(law)):
            if subset >> i & 1:
                law[subset] -= law[subset ^ 1 << i]
    return law


def no_edge(mu: Masses, nu: Masses, edges: Sequence[tuple[int, int]], m: int, m2: int) -> Fraction:
    """The chance that no edge joins m draws from mu to m2 draws from nu."""
    total = Fraction(0)
    for subset, chance in enumerate(drawn_set(mu, m)):
        neighbours = {v for u, v in edges if subset >> u & 1}
        total += chance * (1 - sum(nu[v] for v in neighbours)) ** m2
    return total


def no_match(p: Masses, m: int, m2: int) -> Fraction:
    """The chance that m draws and m2 draws share no listed point: the experiment of Lemma 6.2."""
    return no_edge(p, p, [(i, i) for i in range(len(p))], m, m2)


def no_full_row(p: Iterable[Fraction], k: int, m: int) -> Fraction:
    """The chance that m draws fill no row, where row i has k cells of mass p[i]: Lemma 6.5.

    It is inclusion and exclusion over the cells that the draws avoid.

    >>> print(no_full_row([Fraction(1, 2)], 2, 3))
    1/4
    """
    signs = {Fraction(0): 1}
    for cell in p:
        before, signs = signs, Counter()
        for avoided, sign in before.items():
            for j in range(1, k + 1):
                signs[avoided + j * cell] += sign * (-1) ** (j + 1) * comb(k, j)
    return sum((sign * (1 - avoided) ** m for avoided, sign in signs.items()), Fraction(0))


def binomial_at_most(m: int, p: Fraction, most: Fraction | int) -> Fraction:
    """The chance of at most `most` successes in m trials."""
    terms = (comb(m, j) * p**j * (1 - p) ** (m - j) for j in range(int(most) + 1))
    return sum(terms, Fraction(0))
