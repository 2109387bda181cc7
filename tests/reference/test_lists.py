import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dltest import DecisionList, Rule, fit

BITS = st.integers(0, 1)


@st.composite
def lists(draw):
    n, whens = draw(st.integers(1, 80)), draw(st.sampled_from([BITS, st.just(1)]))
    variables = draw(st.permutations(range(n)))[: draw(st.integers(0, n))]
    f = DecisionList(n, [Rule(i, draw(whens), draw(BITS)) for i in variables], draw(BITS))
    quiet = sum(1 << rule.variable for rule in f.rules if not rule.when)
    flips = draw(st.lists(st.sets(st.integers(0, n - 1), max_size=4), max_size=30))
    return f, [quiet ^ sum(1 << i for i in flip) for flip in flips]


def fitting(n, monotone):
    """The truth tables that `fit` accepts. One whose first rows fit no list is not extended."""
    tables = [()]
    for _ in range(2**n):
        longer = [(*table, y) for table in tables for y in (0, 1)]
        tables = [t for t in longer if fit(enumerate(t), n, monotone=monotone) is not None]
    return tables


@given(lists())
def test_fit_agrees_with_rows_that_a_list_labelled(drawn):
    f, strings = drawn
    found = fit([(x, f(x)) for x in strings], f.n, monotone=f.is_monotone)
    assert [found(x) for x in strings] == [f(x) for x in strings]
    assert found.is_monotone or not f.is_monotone


@pytest.mark.parametrize(
    ("n", "general", "using_all", "monotone"),
    [(1, 4, 2, 4), (2, 14, 8, 12), (3, 96, 64, 52), (4, 1050, 736, 300)],
)
def test_fit_accepts_as_many_functions_as_oeis_counts(n, general, using_all, monotone):
    """A005612 counts the lists that use every variable, and twice A000629 the monotone lists."""
    tables = fitting(n, False)
    uses = [all(any(t[x] != t[x ^ 1 << i] for x in range(2**n)) for i in range(n)) for t in tables]
    assert (len(tables), sum(uses), len(fitting(n, True))) == (general, using_all, monotone)


def test_edge_cases():
    assert fit([], 3)(5) == 0
    assert fit([(0, 1)], 0)(0) == 1
    assert fit([(2, 0), (2, 1)], 2) is None
    assert fit([(np.int8(1), np.True_), (np.uint64(0), False)], np.int64(70))(1) == 1
