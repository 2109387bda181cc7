"""What an instance and a family are, and the random pieces that families share."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from dltest.bits import Bits, unit
from dltest.errors import InputError
from dltest.run import proximity, whole_number


@dataclass(frozen=True)
class Instance:
    """An input to `run_tester`, with its distance from each class of its family.

    `oracle` is `f(x)`, or `less(u, v)` for an order. `sample` takes a numpy generator. The
    distance is exact, except in `shattering.large_support`.
    """

    n: int
    oracle: Callable[..., int]
    sample: Callable[[Generator], Any]
    distance: Fraction = Fraction(0)


Builder: TypeAlias = Callable[[int, Fraction, Generator], Instance]


@dataclass(frozen=True)
class Family:
    """Seeded instances that are members of each class in `kinds`, or `far` from each.

    A far instance is at distance eps or more, and most are at exactly eps. `aim` names the stage
    of the tester that the family is built to reach.
    """

    name: str
    kinds: tuple[str, ...]
    far: bool
    builder: Builder
    min_n: int = 1
    max_n: int = 2**14
    max_eps: Fraction = Fraction(1, 4)
    aim: str | None = None

    def allows(self, n: int, eps: float) -> bool:
        """Whether the family has instances for this n and eps."""
        return self.min_n <= n <= self.max_n and Fraction(str(eps)) <= self.max_eps

    def build(self, n: int, eps: float, seed: int = 0) -> Instance:
        """The instance of a seed. Its randomness is independent of a tester's with that seed."""
        n, eps = whole_number("n", n, least=1), proximity(eps)
        if not self.allows(n, eps):
            raise InputError(
                f"{self.name} needs n from {self.min_n} to {self.max_n} "
                f"and eps at most {self.max_eps}, not n = {n} and eps = {eps}"
            )
        rng = np.random.default_rng([whole_number("seed", seed, least=0), 1])
        return self.builder(n, Fraction(str(eps)), rng)


def below(rng: Generator, bound: int) -> int:
    """A number from 0 to `bound` - 1, uniform to within 2**-53 and quicker than `rng.integers`."""
    return int(rng.random() * bound)


def random_string(rng: Generator, n: int) -> Bits:
    """A uniform string on n variables."""
    if n < 64:  # The same string as below, without the cost of an array.
        return int(rng.bit_generator.random_raw()) & unit(n) - 1
    words = rng.bit_generator.random_raw(n // 64 + 1)
    return int.from_bytes(words.astype("<u8").tobytes(), "little") & unit(n) - 1


def shuffled(rng: Generator, n: int) -> list[int]:
    """The variables in a random order."""
    return [int(i) for i in rng.permutation(n)]
