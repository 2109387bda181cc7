"""How much mass can MaxIndex fail on, if f is close to a monotone list? For every distribution."""

from dlaudit.claims import (
    ALL_FUNCTIONS,
    MONOTONE_LISTS,
    Distribution,
    claim,
    require,
    unit_sketch,
)
from dltest import max_index


@claim("mine/nil-mass", ALL_FUNCTIONS, scope="every f on 3 variables, every D", refuted=True)
def nil_is_light(f):
    """The strings on which MaxIndex is nil weigh at most 3 times the distance."""
    sketch, D = unit_sketch(f, 2), Distribution(range(1, 8))
    nil = D.mass(lambda x: max_index(f, sketch, set(), x, 3) is None)
    require(nil <= 3 * D.distance(f, MONOTONE_LISTS), "nil is heavier")


@claim("mine/half", ALL_FUNCTIONS, scope="every f on 2 variables, every D")
def no_function_is_very_far(f):
    """Some monotone list agrees with f on half of the mass."""
    require(Distribution(range(4)).distance(f, MONOTONE_LISTS) * 2 <= 1, "f is further")
