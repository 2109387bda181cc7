"""Real numbers as intervals that are sure to hold them."""

from fractions import Fraction
from functools import cache
from typing import Any

BITS = 400


@cache
def _context() -> Any:
    from mpmath.ctx_iv import MPIntervalContext

    context = MPIntervalContext()
    context.prec = BITS
    return context


def enclose(x: Any) -> Any:
    """An interval round an integer or a fraction. An interval is returned as it is."""
    if isinstance(x, Fraction):
        return _context().mpf(x.numerator) / x.denominator
    return _context().mpf(x)


def exp(x: Any) -> Any:
    """An interval round e**x."""
    return _context().exp(enclose(x))


def ln(x: Any) -> Any:
    """An interval round the natural logarithm."""
    return _context().ln(enclose(x))


def power(x: Any, exponent: Any) -> Any:
    """An interval round x**exponent, for positive x."""
    return exp(ln(x) * enclose(exponent))


def at_most(a: Any, b: Any) -> bool:
    """Whether a <= b is certain. Intervals that overlap give false, so rounding never passes.

    >>> at_most(exp(-7), Fraction(1, 1000)), at_most(exp(1), exp(1))
    (True, False)
    """
    return bool(enclose(a).b <= enclose(b).a)


def close(a: Any, b: Any) -> bool:
    """Whether a and b certainly agree to 30 digits."""
    return at_most(abs(enclose(a) / enclose(b) - 1), Fraction(1, 10**30))


def ceiling(x: Any) -> int:
    """The least integer that is not certainly below x."""
    whole = int(enclose(x).a)
    return whole + (not at_most(enclose(x).a, whole))
