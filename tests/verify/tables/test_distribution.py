from collections import Counter

import numpy as np
import pytest

from dlaudit.tables import read_distribution
from dltest.errors import InputError


def test_rows_are_drawn_by_weight(saved, capsys):
    path = saved("id,a,sex,w\np,0,F,0\nq,1,F,3\nr,0,M,1\ns,1,M,0\n")
    table, rng = read_distribution(path, weight="w", ignore="id"), np.random.default_rng(0)
    drawn = Counter(table.sample(rng) for _ in range(4000))
    assert (table.n, table.variables) == (3, ["a", "sex=F", "sex=M"])
    assert drawn.keys() == {0b011, 0b100} and 2850 < drawn[0b011] < 3150
    assert "read 'sex' as categories" in capsys.readouterr().err


def test_a_table_with_no_variable_is_refused(saved):
    with pytest.raises(InputError, match="needs a variable"):
        read_distribution(saved("a,w\n1,2\n"), weight="w", ignore=["a"])
