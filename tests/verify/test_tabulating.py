import pytest

from dlaudit.harness.tabulating import tabulated
from dlaudit.harness.whole_runs import whole_run
from dltest.instances import families_for


@pytest.mark.parametrize("kind", ["monotone", "dl"])
def test_tables_change_no_answer_query_or_draw(kind):
    def runs():
        families = families_for(kind, 16, 0.2)
        return [whole_run(kind, each.build(16, 0.2, 1), 0.2, 1) for each in families]

    plain = runs()
    assert {run.decision.accept for run in plain} == {True, False}
    with tabulated():
        assert runs() == plain
