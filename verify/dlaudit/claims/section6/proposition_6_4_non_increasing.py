r"""Proposition 6.4: a non-increasing function.

Let $a_1, \dots, a_k$ be positive numbers that sum to 1. Let $h(x)$ be the product, for $j$ from 1
to $k$, of $h_j(x) = 1 - \exp(-x^{-a_j})$.

Then $g(x) = (1 - h(x))^x$ does not increase for $x > 0$.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, pairwise
from math import prod
from typing import Any

from dlaudit.claims.declare import NUMERIC, PROOF, claim, up_to
from dlaudit.claims.section6.proposition_6_3_concave import grid, slope
from dlaudit.engines.assertions import assume, count, require
from dlaudit.engines.intervals import at_most, close, enclose, exp, ln, power
from dlaudit.engines.terms import real


@claim(
    "6.4/non-increasing",
    NUMERIC,
    scope=r"intervals: $k \le {k}$, exponents in ratios of 1, 2 and 9, 32 points from 1/64 to 768",
    bounds={"k": (4, 8)},
    cases=up_to(k=1),
    clauses=["non-increasing"],
)
def g_never_rises(k: int) -> None:
    """$g$ lies in (0, 1) and does not rise, on either side of $x = 1$. For $k = 1$ it is
    constant."""
    for a in _exponents(k):
        for (x, here), (_, later) in pairwise((x, _ln_g(a, x)) for x in grid(-6, 10)):
            count()
            holds = close(later, here) if k == 1 else at_most(later, here)
            require(holds and at_most(here, 0), "g rises", a=[*map(str, a)], x=str(x))


def _exponents(k: int) -> Iterator[list[Fraction]]:
    for weights in combinations_with_replacement((1, 2, 9), k):
        yield [Fraction(w, sum(weights)) for w in weights]


def _factors(a: Sequence[Fraction], x: Fraction) -> list[Any]:
    return [1 - exp(-power(x, -exponent)) for exponent in a]


def _ln_h(a: Sequence[Fraction], x: Fraction) -> Any:
    return ln(prod(_factors(a, x)))


def _ln_g(a: Sequence[Fraction], x: Fraction) -> Any:
    return enclose(x) * ln(1 - prod(_factors(a, x)))


def _rho(x: Any) -> Any:
    return (1 - x) / x * ln(1 / (1 - x))


@claim(
    "6.4/derivatives",
    NUMERIC,
    scope=r"intervals: $k \le {k}$, exponents in ratios of 1, 2 and 9, 12 points from 1/8 to 6",
    bounds={"k": (2, 5)},
    cases=up_to(k=1),
    part="proof",
)
def the_displayed_derivatives_are_right(k: int) -> None:
    r"""$\rho$ falls, and $\ln h$ and $\ln g$ have the derivatives that the proof displays."""
    for x, y in pairwise(Fraction(j, 64) for j in range(1, 64)):
        require(at_most(_rho(enclose(y)), _rho(enclose(x))), "rho rises", x=str(x))
    for a in _exponents(k):
        for x in grid(-3, 3):
            count()
            factors, where = _factors(a, x), {"a": [*map(str, a)], "x": str(x)}
            h = prod(factors)
            mean = sum(enclose(w) * _rho(factor) for w, factor in zip(a, factors, strict=True))
            require(close(slope(partial(_ln_h, a), x), -mean / enclose(x)), "h' is wrong", **where)
            rise = 1 + slope(partial(_ln_g, a), x)  # Shifted, since it is 0 for k = 1.
            require(close(rise, 1 + ln(1 - h) + h * mean / (1 - h)), "g' is wrong", **where)


@claim("6.4/sign", PROOF, scope="every $k$, by induction, and every $x > 0$", part="proof")
def the_derivative_is_not_positive() -> None:
    r"""If $\rho$ falls, a weighted mean of the $\rho(h_j)$ is at most $\rho(h)$, so
    $(\ln g)' \le 0$."""
    rho, rho_j, a_j, weight, mean = map(real, ["rho(h)", "rho(h_j)", "a_j", "sum of a", "mean"])
    assume((a_j > 0) & (rho_j <= rho) & (mean <= weight * rho))
    require(mean + a_j * rho_j <= (weight + a_j) * rho, "the mean outgrows rho(h)")
    odds, log = real("h / (1 - h)"), real("ln(1 - h)")
    assume((weight == 1) & (odds > 0) & (odds * rho == -log))
    require(log + odds * mean <= 0, "ln g has a positive derivative")
