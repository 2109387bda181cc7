import pytest

from dltest.monotone.atlas import Atlas, NilIndex


def test_a_nil_index_names_its_string():
    def f(x):  # No single variable of 1100 has its value.
        return int(x & 1 == 1 or x == 0b1100)

    with pytest.raises(NilIndex) as nil:
        Atlas(f, [0b01, 0b10], set(), 2).locate(0b1100)
    assert nil.value.string == 0b1100
