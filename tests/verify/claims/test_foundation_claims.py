"""Bugs in the paper's sizes, and in how strings, vertices and samples are told apart."""

import pytest

from dltest.constants import Size
from dltest.general.tester import rounds
from dltest.instances import reduction, shattering
from dltest.ordering.sketch import build_order_sketch
from planting import Plant

NO_EPS = Size.__call__, "gap**self.per_eps", "gap**0"
LATE_GROWTH = Size.__call__, "self.power.numerator)", "self.power.numerator * (n < 2**200))"
FLOOR_FIRST = Size.__call__, "max(ceil(+value),", "(min if self.floor else max)(ceil(+value),"
FLOAT_KEYS = "{float(v): v for v in vertices}.values()"

PLANTS = [
    Plant("1.1/paper-sizes", *NO_EPS),
    Plant("1.1/same-r", rounds, "draws(draw, sizes.rounds)", "set(draws(draw, sizes.rounds))"),
    Plant("3.1/paper-sizes", *FLOOR_FIRST),
    Plant("3.3/large", build_order_sketch, "dict.fromkeys(vertices)", FLOAT_KEYS),
    Plant("4.1/paper-sizes", *LATE_GROWTH),
    Plant("8.5/wide-labels", shattering.large_support, "get(key(x), 0)", "get(key(x | 1), 0)"),
    Plant("8.5/alike-strings", reduction.labelled, "key(y)", "hash(y)"),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_the_check_notices(plant):
    plant.assert_caught()
