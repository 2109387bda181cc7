"""Functions with distributions whose distance from a class is known.

>>> instance = FAMILIES["xor"].build(n=64, eps=0.1, seed=0)
>>> instance.distance
Fraction(1, 10)
"""

from dltest.instances.base import Family, Instance
from dltest.instances.families import FAMILIES, families_for

__all__ = ["FAMILIES", "Family", "Instance", "families_for"]
