import pytest

from dltest import InputError, find_rep, index_search, max_index
from dltest.monotone.atlas import Atlas, NilIndex


def never_asked(x):
    pytest.fail(f"f was asked about {x}")


@pytest.mark.parametrize("x", [0, -1])
def test_max_index_refuses_a_string_without_variables(x):
    with pytest.raises(InputError, match="at least one variable"):
        max_index(never_asked, [0b01, 0b10], set(), x, 2)


def test_find_rep_refuses_an_empty_set():
    with pytest.raises(InputError, match="at least one string"):
        find_rep(never_asked, [], [1])


def test_index_search_refuses_strings_of_one_value():
    with pytest.raises(InputError, match=r"f\(r\) != f\(y\)"):
        index_search(lambda x: 0, 0b01, 0b10)


def test_a_nil_index_names_its_string():
    def f(x):  # No single variable of 1100 has its value.
        return int(x & 1 == 1 or x == 0b1100)

    with pytest.raises(NilIndex) as nil:
        Atlas(f, [0b01, 0b10], set(), 2).locate(0b1100)
    assert nil.value.string == 0b1100
