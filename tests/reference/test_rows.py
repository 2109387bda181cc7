import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dltest import InputError, from_row, to_row


@given(st.lists(st.integers(0, 1), max_size=200))
def test_item_i_is_variable_i(row):
    x = sum(bit << i for i, bit in enumerate(row))
    assert from_row(row) == from_row(np.array([row], dtype=object)) == x
    assert to_row(x, len(row)).tolist() == row


@pytest.mark.parametrize(
    "row",
    [
        5,
        "01",
        ["0", "1"],
        [0, 2],
        [0, None],
        [0, np.nan],
        np.eye(2),
        np.ma.array([1, 0], mask=[0, 1]),
    ],
)
def test_anything_else_is_no_row(row):
    with pytest.raises(InputError, match="needs one row"):
        from_row(row)


@pytest.mark.parametrize(("x", "n"), [(8, 3), (-1, 3), (1.0, 3), (1, -1), ([1], 1)])
def test_a_string_must_fit_its_row(x, n):
    with pytest.raises(InputError, match="to_row"):
        to_row(x, n)
