"""Every number that the testers use, as a formula in n and eps with its source."""

from dataclasses import dataclass, fields, replace
from decimal import MAX_EMAX, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache, partial
from math import ceil
from typing import Any, Generic, TypeVar

DELTA = Fraction(1, 6)
HALF = Fraction(1, 2)

T = TypeVar("T")
_ONE: Any = 1  # It serves as a formula and as a value.

_power = lru_cache(maxsize=256)(Decimal.__pow__)  # Slow, and asked again for every size.


@lru_cache(maxsize=256)
def _log(x: Decimal) -> Decimal:
    """The base 2 logarithm, and at least 1. `Size` sets the precision."""
    return max(Decimal(1), x.ln() / Decimal(2).ln())


@dataclass(frozen=True)
class Size:
    """The ceiling of `coefficient * n^power * log(n)^log * log(n/eps)^log_ratio / eps^per_eps`.

    Logs are base 2 and count as at least 1. The result is never below that of `floor`.

    >>> Size(3, power=HALF, per_eps=1)(100, 0.1)
    300
    """

    coefficient: float
    power: Fraction = Fraction(0)
    log: int = 0
    log_ratio: int = 0
    per_eps: int = 0
    floor: "Size | None" = None
    source: str = ""

    def __call__(self, n: int, eps: float) -> int:
        with localcontext(Context(prec=40, Emax=MAX_EMAX)) as context:
            size, gap = +Decimal(n), Decimal(repr(float(eps)))
            value = Decimal(repr(self.coefficient)) / gap**self.per_eps
            value *= _power(size, Decimal(self.power.numerator) / self.power.denominator)
            value *= _log(size) ** self.log
            value *= _log(size / gap) ** self.log_ratio
            context.prec = 30  # Rounding error must not push a whole number up to the next.
            return max(ceil(+value), self.floor(n, eps) if self.floor else 0)

    def __str__(self) -> str:
        factors = [("n", self.power), ("log(n)", self.log), ("log(n/eps)", self.log_ratio)]
        shown = [name if p == 1 else f"{name}^({p})" for name, p in factors if p]
        text = " ".join([f"{self.coefficient:g}", *shown]) + "/eps" * self.per_eps
        return f"max({text}, {self.floor})" if self.floor else text


class ExactSize(Size):
    """A `Size` with no rounding error at any n. Each log is first rounded up to a whole number.

    It reads eps as the decimal that it prints as.

    >>> ExactSize(3, power=HALF, per_eps=1)(10**80 + 1, 0.1) == 3 * 10**41 + 1
    True
    """

    def __call__(self, n: int, eps: float) -> int:
        gap, root = Fraction(repr(float(eps))), self.power.denominator
        value = Fraction(repr(self.coefficient)) / gap**self.per_eps
        value *= whole_log(n) ** self.log * whole_log(ceil(n / gap)) ** self.log_ratio
        size = _whole_root(ceil(value**root * n**self.power.numerator), root)
        return max(size, self.floor(n, eps) if self.floor else 0)


def whole_log(n: int) -> int:
    """The ceiling of log(n), and at least 1."""
    return max(1, (n - 1).bit_length())


def _whole_root(value: int, k: int) -> int:
    """The ceiling of the k-th root, by Newton's method from above."""
    root = 1 << (value.bit_length() // k + 1)
    while root**k > value:
        root = ((k - 1) * root + value // root ** (k - 1)) // k
    return root if root**k == value else root + 1


@dataclass(frozen=True)
class Constants(Generic[T]):
    """The sizes of all three testers: formulas (`Size`), or after `evaluate` their values."""

    order_sketch: T  # Algorithm 1: vertices drawn
    long_edges: T  # Algorithm 3: edges drawn
    local_edges: T  # Algorithm 4: |S|
    local_vertices: T  # Algorithm 4: |T|
    crowd: T  # Algorithm 4: the most members of T that a block may hold
    sketch: T  # Algorithm 6: |T*|
    probes: T  # Algorithm 10: variables drawn
    big_count: T  # Algorithm 10: probes that make a block big
    growth_rounds: T  # Algorithm 10: times that L may grow
    neighbour_draws: T  # Algorithm 10: samples in each such round
    neighbour_hits: T  # Algorithm 10: samples in N(L) that make L grow
    cap: T  # Algorithm 11: the bound on |U|
    nil: T  # Algorithm 12: samples of the nil test
    type1: T  # Algorithm 13: |P*| and |Q*|
    type2_p: T  # Algorithm 14: |P*|
    type2_q: T  # Algorithm 14: |Q*|
    type3: T  # Algorithm 15: |P*| and |Q*|
    type4: T  # Algorithm 16: |P*|
    type5: T  # Algorithm 17: |P*|
    majority: T  # MonotoneDL*: the runs that must agree, out of twice as many less one
    screen: T  # MonotoneDL*: the largest sample of `general.amplify.screen`
    rounds: T  # Algorithm 18: strings r drawn
    checks: T  # Algorithm 18: runs of CheckDL for each r
    checks_needed: T  # Algorithm 18: accepting runs that make it accept
    distance_draws: T  # Algorithm 19: samples on which g and h are compared
    disagreements: T  # Algorithm 19: the count that makes it reject
    type2_hits: T = _ONE  # Algorithm 14: the members of P* that must meet its condition


@lru_cache(maxsize=256)
def evaluate(constants: Constants[Size], n: int, eps: float) -> Constants[int]:
    """The values of the formulas, for an n of any size.

    >>> evaluate(PAPER, 2**300, 0.5).cap == 16 * 2**50 * 300 * 2
    True
    """
    # The practical count is made for the practical P. Any other P gets the paper's rule with it.
    if constants.type2_hits == PRACTICAL.type2_hits and constants.type2_p != PRACTICAL.type2_p:
        constants = replace(constants, type2_hits=PAPER.type2_hits)
    sizes = [getattr(constants, field.name) for field in fields(constants)]
    return Constants(*(size if isinstance(size, int) else size(n, eps) for size in sizes))


def _samples(
    coefficient: float, power: Fraction = Fraction(0), floor: float = 0, source: str = ""
) -> Size:
    """The commonest shape: max(coefficient * n^power, floor) / eps."""
    least = Size(floor, per_eps=1) if floor else None
    return Size(coefficient, power, per_eps=1, floor=least, source=source)


# Corollary 4.16 leaves one of five types a mass of (eps/2 - eps/10)/5 = 0.08 eps.
_PAIRS = "Lemmas 2.1 and 6.2 at mass 0.08 eps"
_TRIANGLES = "Lemmas 2.1 and 6.2 at mass eps/4, which is what the proof of 3.10 gives"

PAPER = Constants(
    # Erratum order-sample-sizes: T is no larger than the sketch's sample, and S makes up for it.
    order_sketch=_samples(1, HALF, 800, "proof of Lemma 3.3, with the floor of T"),
    long_edges=_samples(100, source="printed"),
    local_edges=_samples(1600, HALF, source=_TRIANGLES),
    local_vertices=_samples(1, HALF, 800, _TRIANGLES),
    crowd=Size(1000, log=1, source="printed"),
    sketch=_samples(1, 1 - DELTA / 2, source="printed"),
    probes=Size(1, 1 - DELTA, source="printed"),
    big_count=Size(4, log=1, per_eps=1, source="printed"),
    growth_rounds=_samples(200, source="printed"),
    neighbour_draws=Size(100, log_ratio=1, per_eps=1, source="printed"),
    neighbour_hits=Size(5, log_ratio=1, source="printed"),
    cap=Size(16, DELTA, log=1, per_eps=1, source="printed"),
    nil=_samples(5, source="proof of Theorem 4.1: hit mass eps/2 with probability 0.9"),
    type1=_samples(125, HALF, 2500, _PAIRS),
    type2_p=Size(1, DELTA / 2, log=-2, per_eps=1, source="printed"),
    type2_q=Size(1, 1 - DELTA / 2, log=3, per_eps=1, source="printed"),
    type2_hits=Size(1, source="printed"),
    type3=_samples(125, HALF, 2500, _PAIRS),
    type4=_samples(1125, Fraction(2, 3), source="Lemma 2.2 with k = 3 at mass 0.08 eps"),
    type5=_samples(2000, Fraction(3, 4), source="Lemma 2.2 with k = 4 at mass 0.08 eps"),
    majority=Size(1, log=1, source="a majority turns error 0.1 into at most 0.36^log(n) < 1/n"),
    screen=Size(0, source="not in the paper"),
    rounds=_samples(100, source="printed"),
    checks=Size(100, log_ratio=1, source="printed"),
    checks_needed=Size(1, log_ratio=1, source="printed"),
    distance_draws=Size(10, log=1, per_eps=1, source="printed"),
    # Erratum testdl-threshold: the printed count is this one divided by eps.
    disagreements=Size(2, log=1, source="proof of Lemma 5.1: a share of 0.2 eps"),
)

_TUNED = "calibrated"
_CHECKS = Size(0.125, log_ratio=1, floor=Size(2), source="calibrated: every check must accept")

PRACTICAL = replace(
    PAPER,
    order_sketch=_samples(1, HALF, 6, _TUNED),
    long_edges=_samples(8, source=_TUNED),
    local_edges=_samples(1, HALF, 6, _TUNED),
    local_vertices=_samples(1, HALF, 6, _TUNED),
    crowd=Size(4, log=1, source=_TUNED),
    sketch=_samples(1.5, 1 - DELTA / 2, 80, _TUNED),
    probes=Size(1.5, 1 - DELTA, source=_TUNED),
    big_count=Size(0.2, log=1, per_eps=1, floor=_samples(2), source=_TUNED),
    neighbour_draws=Size(3, log_ratio=1, per_eps=1, source=_TUNED),
    neighbour_hits=Size(0.5, log_ratio=1, source=_TUNED),
    type1=_samples(3.5, HALF, 8, _TUNED),
    # Erratum type2-sample-floor: the printed |P| is under 1/eps at every n that can be run.
    # At those n a monotone list meets the condition too, so P measures how often that happens.
    type2_p=replace(PAPER.type2_p, floor=_samples(64), source=_TUNED),
    type2_hits=Size(24, source="calibrated: a share of 3/8 eps"),
    type2_q=Size(
        0.001,
        1 - DELTA / 2,
        log=3,
        per_eps=1,
        floor=_samples(2.75, 1 - DELTA / 2, 12),
        source=_TUNED,
    ),
    type3=_samples(3.5, HALF, 8, _TUNED),
    type4=_samples(1.6, Fraction(2, 3), 10, _TUNED),
    type5=_samples(1.3, Fraction(3, 4), 10, _TUNED),
    majority=Size(0.05, log=1, source=_TUNED),
    screen=_samples(16, source=_TUNED),
    rounds=_samples(25, source=_TUNED),
    checks=_CHECKS,
    checks_needed=_CHECKS,
    distance_draws=Size(4, log=1, per_eps=1, floor=_samples(32), source=_TUNED),
    disagreements=Size(1, log=1, floor=Size(8), source=_TUNED),
)

_ORDERS = "Theorem 3.1, as proved in Lean"
_ORDER_DRAWS = ExactSize(40, HALF, per_eps=1, floor=ExactSize(400, per_eps=1), source=_ORDERS)

_LISTS = partial(ExactSize, source="Theorem 4.1, as proved in Lean")
_GENERAL = partial(ExactSize, source="Theorem 1.1, as proved in Lean")

PROVED = replace(
    PAPER,
    order_sketch=_ORDER_DRAWS,
    long_edges=ExactSize(20, per_eps=1, source=_ORDERS),
    local_edges=_ORDER_DRAWS,
    local_vertices=_ORDER_DRAWS,
    crowd=ExactSize(3, log=1, floor=ExactSize(20), source=_ORDERS),
    sketch=_LISTS(110_000_000, 1 - DELTA / 2, per_eps=1),
    probes=_LISTS(2, 1 - DELTA),
    big_count=_LISTS(80, log_ratio=1, per_eps=1),
    growth_rounds=_LISTS(4300, per_eps=1),
    neighbour_draws=_LISTS(840, log_ratio=1, per_eps=1),
    neighbour_hits=_LISTS(20, log_ratio=1),
    cap=_LISTS(340, DELTA, log_ratio=1, per_eps=1),
    nil=_LISTS(14, per_eps=1),
    type1=_LISTS(1300, HALF, per_eps=1),
    type2_p=_LISTS(1300, DELTA / 2, per_eps=1),
    type2_q=_LISTS(1300, 1 - DELTA / 2, per_eps=1),
    type3=_LISTS(1300, HALF, per_eps=1),
    type4=_LISTS(1200, Fraction(2, 3), per_eps=1),
    type5=_LISTS(2100, Fraction(3, 4), per_eps=1),
    majority=_GENERAL(14, log_ratio=1),
    rounds=_GENERAL(50, per_eps=1),
    checks=_GENERAL(1),
    checks_needed=_GENERAL(1),
    distance_draws=_GENERAL(406, log_ratio=1, per_eps=1),
    disagreements=_GENERAL(84, log_ratio=1),
)
