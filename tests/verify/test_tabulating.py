import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

from dlaudit.engines.trials import Batched
from dlaudit.harness.small_lists import _Table
from dlaudit.harness.tabulating import ListedPool, tabulated
from dlaudit.harness.whole_runs import whole_run
from dltest.instances import families_for
from dltest.monotone.variables import VariablePool


@pytest.mark.parametrize("kind", ["monotone", "dl"])
def test_tables_change_no_answer_query_or_draw(kind):
    def runs():
        families = families_for(kind, 16, 0.2)
        return [whole_run(kind, each.build(16, 0.2, 1), 0.2, 1) for each in families]

    plain = runs()
    assert {run.decision.accept for run in plain} == {True, False}
    with tabulated():
        assert runs() == plain


@given(st.integers(1, 2**20), st.data())
def test_a_listed_pool_answers_as_the_shipped_one(x, data):
    pools = ListedPool(x), VariablePool(x)
    for size in range(x.bit_count(), 0, -1):
        start = data.draw(st.integers(0, size - 1))
        stop = data.draw(st.integers(start + 1, size))
        ours, shipped = ((p.size, p.whole, p.union(start, stop), p.pop(start)) for p in pools)
        assert ours == shipped
    assert [(pool.size, pool.whole) for pool in pools] == [(0, 0)] * 2


def test_batches_hold_the_numbers_that_single_draws_give():
    batched, single = Batched(default_rng(1)), default_rng(1)
    assert [batched.random() for _ in range(2000)] == [single.random() for _ in range(2000)]


def test_maps_that_read_f_at_zero_are_not_shared():
    first, second, third = (_Table(lambda x: x & 1, 2) for _ in range(3))
    assert first == second and hash(first) == hash(second)
    assert first[0] == 0
    assert first != third
