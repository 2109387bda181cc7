import pytest
from numpy.random import default_rng

from dltest.bits import distinct
from dltest.instances import FAMILIES
from dltest.monotone import cycles, plain
from dltest.monotone.atlas import Atlas


@pytest.mark.parametrize("number", range(1, 6))
def test_each_search_rejects_just_where_its_plain_loop_does(number):
    """Each set of samples starts with zero strings and repeats, which both must get past."""
    name, answers = f"type-{number}", set()
    for seed in range(12):
        given, rng = FAMILIES[name].build(FAMILIES[name].min_n, 0.25, seed), default_rng(seed)
        atlas = Atlas(given.oracle, given.sketch, given.big_blocks, given.n)
        samples = [
            [0, 0, 0, *[given.sample(rng)] * 3, *distinct(given.sample(rng) for _ in range(seed))]
            for _ in range(1 + (number < 4))
        ]
        rejects = getattr(plain, f"has_type{number}")(atlas, *samples)
        assert rejects == bool(getattr(cycles, f"find_type{number}")(atlas, *samples))
        answers.add(rejects)
    assert answers == {False, True}
