"""The sizes of `dltest.constants` against what the paper prints or its lemmas ask for."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from dlaudit.engines.assertions import count, require
from dlaudit.engines.intervals import at_most, ceiling, enclose, ln, power
from dltest.constants import PAPER, Constants, Size, evaluate

GRID = (
    r"$n = 3$, 10, 1000, $10^6$, $2^40$, $10^30$ and $2^300$; $\varepsilon = 1$, 0.3, 1/8, 0.01 "
    "and $10^-6$"
)


class Point(NamedTuple):
    """An n and an eps, with the intervals in which the paper's formulas are written."""

    size: int
    gap: float

    @property
    def eps(self) -> Any:
        return enclose(Fraction(repr(self.gap)))

    @property
    def log(self) -> Any:
        return ln(self.size) / ln(2)

    @property
    def log_ratio(self) -> Any:
        return ln(self.size / self.eps) / ln(2)

    def n(self, numerator: int = 1, denominator: int = 1) -> Any:
        """A power of n."""
        return power(self.size, Fraction(numerator, denominator))

    def of(self, constants: Constants[Size]) -> Constants[int]:
        return evaluate(constants, self.size, self.gap)

    def require(self, condition: bool, message: str) -> None:
        count()
        require(condition, message, n=str(self.size), eps=self.gap)


Formulas = dict[str, Callable[[Point], Any]]


def grid() -> Iterator[Point]:
    sizes = 3, 10, 1000, 10**6, 2**40, 10**30, 2**300
    return map(Point._make, product(sizes, (1.0, 0.3, 0.125, 0.01, 1e-6)))


def require_sizes(formulas: Formulas) -> None:
    """Each of these `paper` sizes is its formula rounded up, to the 30 digits that it keeps."""
    for point, (name, formula) in product(grid(), formulas.items()):
        found, due = getattr(point.of(PAPER), name), ceiling(formula(point))
        point.require(abs(found - due) * 10**28 <= due, f"{name} is {found}, and should be {due}")


def larger(a: Any, b: Any) -> Any:
    return enclose(a).max(enclose(b))


def pair_sample(point: Point, share: Fraction) -> Any:
    """The least m = m' at which Lemmas 2.1 and 6.2 find an edge, if covers weigh `share` of eps."""
    return larger(10 * point.n(1, 2), 200) / (point.eps * enclose(share))


def tuple_sample(point: Point, k: int, share: Fraction) -> Any:
    """The same for Lemma 2.2."""
    return 10 * k * k * point.n(k - 1, k) / (point.eps * enclose(share))


def hits(point: Point, share: Fraction, draws: int, chance: Fraction) -> bool:
    """Whether so many draws hit a mass of `share` of eps with this chance."""
    return at_most(power(1 - point.eps * enclose(share), draws), 1 - chance)
