"""What Algorithms 13 to 17 share: each draws sets of samples, and rejects if some of them meet its
reject line.

A sample is `Located`: a nonzero string with its value, its FindBlock and its MaxIndex. The last is
called its deciding variable. `big` is L.
"""

from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations, product
from typing import Any

from dlaudit.engines.assertions import require
from dlaudit.engines.source.formulas import unit
from dltest.bits import Oracle
from dltest.monotone.atlas import Located

ONE_SIDED, REJECTS_FAR_INPUTS = "one-sided", "rejects far inputs"
CHANCE_OF_REJECTING = 0.9
"""What each TestType promises if every set that meets all cycles of its type is heavy."""


@dataclass(frozen=True)
class Stage:
    """One TestType."""

    name: str
    sizes: Sequence[str]
    """For each of its sets, the field of `Constants` that gives the size."""
    sources: Sequence[int]
    """For each sample of the reject line, the set that it comes from."""
    reject_line: Callable[..., bool]
    """It takes f, L and those samples."""
    queries: tuple[Fraction, int]
    """The powers of n and of 1/eps in its query bound, which hides logarithms."""

    def tuples(self, *sets: Sequence[Any]) -> Iterable[Sequence[Any]]:
        """Every way to fill in the reject line. No line is met by one sample of a set twice."""
        return product(*sets) if len(self.sizes) == 2 else permutations(sets[0], len(self.sources))

    def judge(
        self,
        f: Oracle,
        big: Set[int],
        tuples: Iterable[Sequence[Located]],
        found: Sequence[Located] | None,
    ) -> None:
        """It names samples that meet the reject line. It accepts only if none of `tuples` do."""
        if found is None:
            missed = any(self.reject_line(f, big, *samples) for samples in tuples)
            require(not missed, "it accepted samples that meet the rejection condition")
        else:
            meets = len(found) == len(self.sources) and self.reject_line(f, big, *found)
            require(meets, "the samples returned do not meet the rejection condition")


def are_clear(big: Set[int], *samples: Located) -> bool:
    """Their blocks are outside L and N(L)."""
    return all(big.isdisjoint((x.block - 1, x.block, x.block + 1)) for x in samples)


def holds(x: Located, y: Located) -> bool:
    """The deciding variable of y is in the support of x."""
    return x.string >> y.variable & 1 == 1


def joined(f: Oracle, x: Located, y: Located) -> int:
    """f(e_u or e_v), for the deciding variables u of x and v of y."""
    return f(unit(x.variable) | unit(y.variable))


def wins(f: Oracle, x: Located, y: Located) -> bool:
    """f(e_u or e_v) = f(e_u)."""
    return joined(f, x, y) == f(unit(x.variable))
