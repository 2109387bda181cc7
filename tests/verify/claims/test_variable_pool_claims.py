from dltest.monotone.variables import VariablePool
from planting import Plant

PLANTS = [Plant("4.10/variable-pool", VariablePool.__init__, "support(x)", "support(x)[::-1]")]


def test_planted_bug_is_caught():
    PLANTS[0].assert_caught()
