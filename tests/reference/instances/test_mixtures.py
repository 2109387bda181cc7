from fractions import Fraction

import numpy as np
import pytest

from dltest import InputError
from dltest.bits import support, union, unit
from dltest.instances.mixtures import Part, mixed
from dltest.instances.past_sketch import MAX_EPS

HALF = Fraction(1, 2)


def test_spreads_that_add_up_to_more_than_one_are_refused():
    with pytest.raises(InputError, match="its spreads to at most 1"):
        mixed({"type-1": Part(HALF, 0.5), "type-2": Part(HALF, 0.51)})


def test_an_eps_past_the_largest_is_refused():
    build, rng = mixed({"type-1": Part(Fraction(1))}), np.random.default_rng(0)
    assert build(96, MAX_EPS, rng).distance == MAX_EPS
    with pytest.raises(InputError, match="a mixture needs eps at most"):
        build(96, MAX_EPS + Fraction(1, 1000), rng)


def test_every_marker_prevails_over_the_pad_and_over_an_anchor_beside_a_cycle():
    rng = np.random.default_rng(0)
    instance = mixed({"type-3": Part(Fraction(1))})(96, Fraction(1, 10), rng)
    f, drawn = instance.oracle, {instance.sample(rng) for _ in range(1000)}
    markers = [x for x in drawn if x.bit_count() == 1]
    anchor = max(drawn, key=int.bit_count)
    cycle = [*map(unit, support(union(x for x in drawn if 1 < x.bit_count() < anchor.bit_count())))]

    def comes_last(x):
        return all(f(x | marker) == f(marker) for marker in markers)

    assert (len(markers), len(cycle)) == (10, 4)
    assert sum(map(comes_last, cycle)) == 1
    assert all(comes_last(anchor | variable) for variable in cycle)
