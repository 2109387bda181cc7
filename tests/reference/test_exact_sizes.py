from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from dltest.constants import ExactSize


@given(st.integers(1, 2**600), st.integers(0, 12), st.sampled_from(["1", "0.3", "0.07", "1e-30"]))
def test_an_exact_size_is_the_least_whole_number_that_is_enough(n, twelfths, eps):
    size = ExactSize(2.5, Fraction(twelfths, 12), per_eps=1)(n, float(eps))
    wanted = (Fraction(5, 2) / Fraction(eps)) ** 12 * n**twelfths
    assert (size - 1) ** 12 < wanted <= size**12


def test_its_logs_are_rounded_up_first():
    assert [ExactSize(3, log=1)(n, 0.5) for n in (1, 2, 3, 4, 5)] == [3, 3, 6, 6, 9]
    assert [ExactSize(1, log_ratio=1)(n, 0.1) for n in (102, 103)] == [10, 11]
    assert ExactSize(0)(5, 0.5) == 0
