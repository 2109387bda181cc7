"""Enclosures, against bounds in exact arithmetic."""

from fractions import Fraction
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.engines.intervals import at_most, ceiling, enclose, exp, ln, power


@pytest.mark.parametrize("bits", [1, 60, 199, 250, 399, 400, 401, 5000])
def test_rounding_never_confirms_a_false_inequality(bits):
    x = Fraction(1, 2**bits)
    assert not at_most(exp(x), 1 + x)
    assert not at_most(x, ln(1 + x))
    assert not at_most(1 + x / 2, power(1 + x, Fraction(1, 2)))
    assert not at_most(1 + x, 1)


@given(st.fractions(Fraction(1, 10**6), 1), st.integers(1, 120))
def test_exp_lies_between_its_taylor_bounds(x, terms):
    below = sum(x**k / factorial(k) for k in range(terms))
    above = below + 3 * x**terms / factorial(terms)
    assert not at_most(exp(x), below) and not at_most(above, exp(x))
    assert not at_most(x, ln(below)) and not at_most(ln(above), x)
    if terms < 10:
        assert at_most(below, exp(x)) and at_most(exp(x), above)


@given(st.fractions(-(10**9), 10**9, max_denominator=10**9))
def test_the_ceiling_is_exact_for_a_fraction(x):
    assert ceiling(enclose(x)) == -(-x // 1)
