"""A randomised variant, made to repeat itself as the path explorer and a replay need."""

import random
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy as np

from dlaudit.engines.assertions import attempt
from dlaudit.replacing import diverted

_SHARED = {id(random): random.random, id(np): np.random.random, id(np.random): np.random.random}
"""By module: a method of its global generator."""


class Coins:
    """The random generators among a file's top-level values, or behind them."""

    def __init__(self, values: Iterable[Any]) -> None:
        values = (_SHARED.get(id(value), value) for value in values)
        owners = (getattr(value, "__self__", value) for value in values)
        kinds = random.Random, np.random.RandomState, np.random.Generator
        self.generators = {owner for owner in owners if type(owner) in kinds}

    @contextmanager
    def fixed(self) -> Iterator[None]:
        """Inside, each run of a claim starts from the same seed."""
        with diverted(attempt, self._seeded) if self.generators else nullcontext():
            yield

    def _seeded(self, real: Any, *arguments: Any) -> Any:
        for generator in self.generators:
            if isinstance(generator, np.random.Generator):
                generator.bit_generator.state = type(generator.bit_generator)(0).state
            else:
                generator.seed(0)
        return real(*arguments)
