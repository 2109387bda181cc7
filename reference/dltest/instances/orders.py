"""Total orders and tournaments. They take constant space, so n may be very large."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd

from numpy.random import Generator

from dltest.instances.base import Builder, Instance, below
from dltest.ordering.sketch import Edge, Less


def uniform(n: int, eps: Fraction, rng: Generator) -> Instance:
    """A total order under uniform pairs."""
    return _relabelled(n, rng, int.__lt__, lambda rng: _with_other(rng, n, below(rng, n)))


def adjacent(n: int, eps: Fraction, rng: Generator) -> Instance:
    """A total order under pairs of neighbours, which a sketch rarely separates."""

    def sample(rng: Generator) -> Edge:
        p = below(rng, n - 1)
        return p, p + 1

    return _relabelled(n, rng, int.__lt__, sample)


def skewed(n: int, eps: Fraction, rng: Generator) -> Instance:
    """A total order in which one end of a pair is the p-th vertex about as often as 1/p."""

    def sample(rng: Generator) -> Edge:
        return _with_other(rng, n, min(n, int((n + 1) ** rng.random())) - 1)

    return _relabelled(n, rng, int.__lt__, sample)


def rings(
    size: int, *, spread: bool = False, rare: bool = False, most: int | None = None
) -> Builder:
    """Disjoint directed cycles of an odd size, as many as fit or `most`, at distance exactly eps.

    A ring's vertices are neighbours in the order, or with `spread` as far apart as they can be.
    All its edges but the first have mass eps between the rings, and an order need lose only one.
    The first edges share what is left, or with `rare` one of them takes all but eps of that.
    `rings(5)` at eps = 1/5 is the tournament of the paper's introduction.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        count = min(n // size, most or n)
        ring_step, step = (1, count) if spread else (size, 1)
        share = float(eps)

        def less(p: int, q: int) -> bool:
            same = p % count == q % count if spread else p // size == q // size
            if same and max(p, q) < count * size:
                return (q - p) // step % size <= size // 2
            return p < q

        def sample(rng: Generator) -> Edge:
            slot = int(rng.random() / share)
            first = 0 if rare and slot >= size else below(rng, count) * ring_step
            edge = max(0, size - 1 - slot)
            return first + edge * step, first + (edge + 1) % size * step

        return _relabelled(n, rng, less, sample, eps)

    return build


def _with_other(rng: Generator, n: int, p: int) -> Edge:
    return p, (p + 1 + below(rng, n - 1)) % n


def _relabelled(
    n: int,
    rng: Generator,
    less: Less,
    sample: Callable[[Generator], Edge],
    distance: Fraction = Fraction(0),
) -> Instance:
    """Name the places of the order by a random affine permutation, and shuffle each pair."""
    while gcd(scale := 1 + below(rng, n), n) != 1:
        pass
    shift, inverse = below(rng, n), pow(scale, -1, n)

    def named_sample(rng: Generator) -> Edge:
        u, v = ((p - shift) * inverse % n for p in sample(rng))
        return (u, v) if rng.random() < 0.5 else (v, u)

    def named_less(u: int, v: int) -> bool:
        return less((int(u) * scale + shift) % n, (int(v) * scale + shift) % n)

    return Instance(n, named_less, named_sample, distance)
