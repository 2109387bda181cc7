from math import ceil

import numpy as np
import pytest

from dltest import fit, run_tester
from dltest.evidence import minimal_conflict
from dltest.instances import FAMILIES


def test_the_large_support_of_section_8_holds_enough_disjoint_conflicts():
    instance = FAMILIES["section-8-large"].build(128, 0.004)
    rows, needed = list(instance.rows), ceil(len(instance.rows) * instance.distance)
    for _ in range(needed):
        core = minimal_conflict(rows, 128, monotone=False)
        assert fit(core, 128) is None
        rows = [row for row in rows if row not in core]


@pytest.mark.parametrize(("name", "n"), [("local-triangles", 10**5), ("long-triangles", 10**3)])
def test_triangles_reach_their_stage(name, n):
    instance = FAMILIES[name].build(n, 0.3)
    outcome = run_tester(instance.oracle, instance.sample, n, kind="order", eps=0.3)
    assert outcome.stage == FAMILIES[name].aim


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_a_seed_fixes_the_instance_at_a_large_n(family):
    n = 10**12 if "order" in family.kinds else 700
    first, second = (family.build(n, 0.004, seed=3) for _ in range(2))
    for seed in range(20):
        drawn = first.sample(np.random.default_rng(seed))
        assert drawn == second.sample(np.random.default_rng(seed))
        arguments = drawn if "order" in family.kinds else [drawn]
        assert first.oracle(*arguments) == second.oracle(*arguments)
