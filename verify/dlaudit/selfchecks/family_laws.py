"""The exact distribution of an instance of a family."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law
from dlaudit.replacing import replaced
from dltest.bits import Bits
from dltest.instances import FAMILIES, Instance
from dltest.instances.base import Builder, random_string

EPS = Fraction(1, 16)  # A power of two, so that the floats of a sampler are exact.


def built(family: str, n: int, eps: Fraction = EPS, builder: Builder | None = None) -> Any:
    """The instance that the run's seed picks, or what another `builder` makes of that seed."""
    stated = replace(FAMILIES[family], builder=builder or FAMILIES[family].builder)
    return stated.build(n, float(eps), int(generator("instance").integers(2**32)))


def law_of(instance: Instance) -> dict[Bits, Fraction]:
    """D, from every outcome of the sampler. 1.1/uniform-strings covers `random_string`."""
    with replaced(random_string, lambda exact, n: exact.below(2**n)):
        return law(instance.sample)
