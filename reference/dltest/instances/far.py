"""Functions at distance exactly eps: a few strings that no list fits, each with mass eps."""

from collections.abc import Callable
from fractions import Fraction

from numpy.random import Generator

from dltest.bits import Bits, from_text, support, union, unit
from dltest.instances.base import Builder, Instance, below, random_string, shuffled
from dltest.instances.members import weighted


def two_bit(table: tuple[int, int, int, int]) -> Builder:
    """A function of two variables, with the rest uniform. Their pattern 00 has mass 1 - 3 eps.

    XOR is eps-far from all lists and AND from the monotone ones: whatever the other variables
    are, a list errs on a pattern of mass eps or more, and it need err only on 11.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        i, j = shuffled(rng, n)[:2]
        patterns = (0, unit(i), unit(j), unit(i) | unit(j))
        pattern = _one_heavy(eps)

        def sample(rng: Generator) -> Bits:
            return random_string(rng, n) & ~patterns[3] | patterns[pattern(rng)]

        return Instance(n, lambda x: table[(x >> i & 1) + 2 * (x >> j & 1)], sample, eps)

    return build


def four_strings(f: Callable[[int, int, int], int], *texts: str) -> Builder:
    """A function of three variables, drawn on four strings where it is an XOR. The rest are 0.

    The first string has mass 1 - 3 eps, so it is usually the r of CheckDL.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        used, pick = shuffled(rng, n)[:3], _one_heavy(eps)
        strings = [union(unit(used[i]) for i in support(from_text(text))) for text in texts]
        return Instance(
            n, lambda x: f(*(x >> i & 1 for i in used)), lambda rng: strings[pick(rng)], eps
        )

    return build


def gated(builder: Builder) -> Builder:
    """A family of members on n - 3 variables, overruled by an XOR of two more when a third is 1.

    The gate is open with probability 4 eps, and while it is shut the two variables are 0. Every
    list errs on a quarter of the open strings, and three more rules on top of the member do.
    """

    def build(n: int, eps: Fraction, rng: Generator) -> Instance:
        member, mass = builder(n - 3, eps, rng), float(4 * eps)

        def f(x: Bits) -> int:
            return (x >> 1 ^ x >> 2) & 1 if x & 1 else member.oracle(x >> 3)

        def sample(rng: Generator) -> Bits:
            gate = 1 | below(rng, 4) << 1 if rng.random() < mass else 0
            return int(member.sample(rng)) << 3 | gate

        return Instance(n, f, sample, eps)

    return build


def _one_heavy(eps: Fraction) -> Callable[[Generator], int]:
    return weighted([float(1 - 3 * eps), *[float(eps)] * 3])
