import pytest

from dltest.general.check import choose_shifts
from planting import Plant

# Only a zero string that really reaches Sketch can be caught out by this.
PLANTS = [Plant("claim-2/zero-string", choose_shifts, "if 1 - b not in last:", "if 0 in last[b]:")]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_planted_bug_is_caught(plant):
    plant.assert_caught()
