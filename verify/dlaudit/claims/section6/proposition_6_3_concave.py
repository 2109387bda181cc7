r"""Proposition 6.3: a concave function.

Let $k$ be a positive integer.

Then $f(x) = \ln(1 - (1 - e^{-x})^k)$ is concave for $x > 0$.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from dlaudit.claims.declare import NUMERIC, PROOF, claim, up_to
from dlaudit.engines.assertions import assume, count, require
from dlaudit.engines.intervals import at_most, close, enclose, exp, ln
from dlaudit.engines.terms import real


@claim(
    "6.3/concave",
    NUMERIC,
    scope=r"intervals: $k \le {k}$, 24 points from $x = 1/128$ to 24",
    bounds={"k": (8, 16)},
    legal={"k": (1, 24)},
    cases=up_to(k=1),
    clauses=["concave"],
)
def chords_lie_below(k: int) -> None:
    """$f$ is negative, has the stated derivative, and lies on or above its chords."""

    def f(x: Fraction) -> Any:
        return ln(1 - (1 - exp(-x)) ** k)

    for x, y in pairwise(grid(-7, 5)):
        count()
        require(at_most(f(x), 0), "f is not negative", x=str(x))
        derivative = -k / sum((1 - exp(-x)) ** -j for j in range(k))
        require(close(slope(f, x), derivative), "the derivative is wrong", x=str(x))
        chord, middle = (f(x) + f(y)) / 2, f((x + y) / 2)
        holds = close(chord, middle) if k == 1 else at_most(chord, middle)
        require(holds, "a chord lies above f", x=str(x), y=str(y))


@claim(
    "6.3/slope-falls",
    PROOF,
    scope="every $k$, by induction, and every two points $x$",
    part="proof",
)
def the_derivative_falls() -> None:
    r"""With $y = 1 - \exp(-x)$, the sum $S$ of $y^{-\ell}$ over $\ell < k$ falls in $x$, and
    $f' = -k / S$."""
    # z is 1 / y, and `top` is z**k. Clearing fractions turns f' = -k / S into the identity below.
    z, top, s, z2, s2 = map(real, ["z", "z^k", "S", "z further on", "S further on"])
    assume((z > z2) & (z2 > 1))

    def invariant(top: Any, s: Any, s2: Any) -> Any:
        return (s * (z - 1) == top - 1) & (s >= s2) & (s2 >= 1)

    require(invariant(z, 1, 1), "it fails at k = 1")
    assume(invariant(top, s, s2))
    require(invariant(top * z, 1 + z * s, 1 + z2 * s2), "it fails from k to k + 1")


def grid(least: int, greatest: int) -> list[Fraction]:
    """Two points in each octave from 2**least to 2**greatest."""
    return [Fraction(2) ** e * Fraction(j, 2) for e in range(least, greatest) for j in (2, 3)]


def slope(f: Callable[[Fraction], Any], x: Fraction) -> Any:
    """A central difference, on so short a step that it has 30 digits of the derivative."""
    step = x / 2**70
    return (f(x + step) - f(x - step)) / enclose(2 * step)
