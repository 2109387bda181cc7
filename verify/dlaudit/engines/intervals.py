"""Real numbers as intervals that are sure to hold them: the balls of the Arb library.

An interval takes part in arithmetic with another, an int or a float. `enclose` a fraction first.
"""

from fractions import Fraction
from typing import Any

BITS = 400


def enclose(x: Any) -> Any:
    """An interval round a number, or round a pair `[low, high]`. An interval stays as it is."""
    import flint  # Most runs need no interval.

    flint.ctx.prec = BITS  # It is global. Any other precision is wider or slower, but as sure.
    if isinstance(x, Fraction):
        return flint.arb(x.numerator) / x.denominator
    if isinstance(x, list | tuple):
        low, high = x
        return enclose(low).union(enclose(high))
    return flint.arb(x.item() if hasattr(x, "item") else x)


def exp(x: Any) -> Any:
    """An interval round e**x."""
    return enclose(x).exp()


def ln(x: Any) -> Any:
    """An interval round the natural logarithm, which is minus infinity at 0."""
    x = enclose(x)
    return x.neg_inf() if x.is_zero() else x.log()


def power(x: Any, exponent: Any) -> Any:
    """An interval round x**exponent, for x from 0 up."""
    return exp(ln(x) * enclose(exponent))


def at_most(a: Any, b: Any) -> bool:
    """Whether a <= b is certain. Intervals that overlap give false, so rounding never passes.

    >>> at_most(exp(-7), Fraction(1, 1000)), at_most(exp(1), exp(1))
    (True, False)
    """
    return bool(enclose(a) <= enclose(b))


def close(a: Any, b: Any) -> bool:
    """Whether a and b certainly agree to 30 digits."""
    return at_most(abs(enclose(a) / enclose(b) - 1), Fraction(1, 10**30))


def ceiling(x: Any) -> int:
    """The least integer that is not certainly below x."""
    mantissa, exponent = enclose(x).lower().man_exp()
    return int(mantissa << int(exponent) if exponent >= 0 else -(-mantissa >> int(-exponent)))
