"""Exact probabilities for the birthday experiments, in whole numbers.

Point i has the mass `weights[i] / total`. The mass that is left falls on #, which is no point.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb

Weights = Sequence[int]
Edges = Sequence[tuple[int, int]]


def profiles(points: int, heaviest: int) -> Iterator[tuple[Weights, int]]:
    """Every multiset of weights up to `heaviest`, with totals that make its mass 1, 1/2, 1/10."""
    for weights in combinations_with_replacement(range(1, heaviest + 1), points):
        yield from ((weights, scale * sum(weights)) for scale in (1, 2, 10))


def subset_weights(weights: Weights) -> list[int]:
    """The weight of each subset. Bit i of its index selects point i."""
    sums = [0]
    for weight in weights:
        sums += [without + weight for without in sums]
    return sums


def drawn_set(weights: Weights, total: int, m: int) -> list[int]:
    """For each subset, in how many of total**m ways it is the set of points among m draws.

    >>> drawn_set([1, 1], 2, 2)
    [0, 1, 1, 2]
    """
    rest = total - sum(weights)
    ways = [(rest + weight) ** m for weight in subset_weights(weights)]
    for i in range(len(weights)):  # From "within this subset" to "exactly this subset".
        for subset in range(len(ways)):
            if subset >> i & 1:
                ways[subset] -= ways[subset ^ 1 << i]
    return ways


def no_edge(mu: Weights, nu: Weights, total: int, edges: Edges, m: int, m2: int) -> Fraction:
    """The chance that no edge joins m draws from mu to m2 draws from nu."""
    misses = 0
    for subset, ways in enumerate(drawn_set(mu, total, m)):
        neighbours = {v for u, v in edges if subset >> u & 1}
        misses += ways * (total - sum(nu[v] for v in neighbours)) ** m2
    return Fraction(misses, total ** (m + m2))


def no_match(p: Weights, total: int, m: int, m2: int) -> Fraction:
    """The chance that m draws and m2 draws share no point: the experiment of Lemma 6.2."""
    return no_edge(p, p, total, [(i, i) for i in range(len(p))], m, m2)


def no_full_row(p: Iterable[int], total: int, k: int, m: int) -> Fraction:
    """The chance that m draws fill no row, where row i has k cells of weight p[i]: Lemma 6.5.

    It is inclusion and exclusion over the cells that the draws avoid.

    >>> print(no_full_row([1], 2, 2, 3))
    1/4
    """
    signs = {0: 1}
    for cell in p:
        before, signs = signs, defaultdict(int)
        for j in range(1, k + 1):
            ways = (-1) ** (j + 1) * comb(k, j)
            for avoided, sign in before.items():
                signs[avoided + j * cell] += sign * ways
    return Fraction(sum(sign * (total - avoided) ** m for avoided, sign in signs.items()), total**m)


def binomial_at_most(m: int, p: Fraction, most: Fraction | int) -> Fraction:
    """The chance of at most `most` successes in m trials."""
    hit, total = p.as_integer_ratio()
    terms = (comb(m, j) * hit**j * (total - hit) ** (m - j) for j in range(min(m, int(most)) + 1))
    return Fraction(sum(terms), total**m)
