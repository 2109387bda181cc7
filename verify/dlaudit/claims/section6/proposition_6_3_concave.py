"""Proposition 6.3: A concave function."""

from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from dlaudit.claims.declare import NUMERIC, PROOF, claim, up_to
from dlaudit.claims.section6.calculus import grid, slope
from dlaudit.engines.assertions import assume, count, require
from dlaudit.engines.intervals import at_most, close, exp, ln
from dlaudit.engines.terms import real


def _f(k: int, x: Fraction) -> Any:
    return ln(1 - (1 - exp(-x)) ** k)


@claim(
    "6.3/slope-falls",
    PROOF,
    scope="every k, by induction, and every two points x",
    part="proof",
)
def the_derivative_falls() -> None:
    """With y = 1 - exp(-x), the sum S of y**-l over l < k falls in x, and f' = -k / S."""
    # z is 1 / y, and `top` is z**k. Clearing fractions turns f' = -k / S into the identity below.
    z, top, s, z2, s2 = map(real, ["z", "z^k", "S", "z further on", "S further on"])
    assume((z > z2) & (z2 > 1))

    def invariant(top: Any, s: Any, s2: Any) -> Any:
        return (s * (z - 1) == top - 1) & (s >= s2) & (s2 >= 1)

    require(invariant(z, 1, 1), "it fails at k = 1")
    assume(invariant(top, s, s2))
    require(invariant(top * z, 1 + z * s, 1 + z2 * s2), "it fails from k to k + 1")


@claim(
    "6.3/concave",
    NUMERIC,
    scope="intervals: k <= {k}, 24 points from x = 1/128 to 24",
    bounds={"k": (8, 16)},
    legal={"k": (1, 24)},
    cases=up_to(k=1),
    clauses=["concave"],
)
def chords_lie_below(k: int) -> None:
    """f is negative, has the stated derivative, and lies on or above its chords."""
    f, points = partial(_f, k), grid(-7, 5)
    for x, y in pairwise(points):
        count()
        require(at_most(f(x), 0), "f is not negative", x=str(x))
        derivative = -k / sum((1 - exp(-x)) ** -j for j in range(k))
        require(close(slope(f, x), derivative), "the derivative is wrong", x=str(x))
        chord, middle = (f(x) + f(y)) / 2, f((x + y) / 2)
        holds = close(chord, middle) if k == 1 else at_most(chord, middle)
        require(holds, "a chord lies above f", x=str(x), y=str(y))
