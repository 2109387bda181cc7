"""Large distributions for the trials, and draws from them."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

SHAPES = ("uniform", "zipf", "one-heavy")


def shaped(shape: str, n: int, total: float) -> Any:
    """Masses on n points. In "one-heavy" the first point has a hundredth of the total."""
    weights = 1 / np.arange(1, n + 1) if shape == "zipf" else np.ones(n)
    if shape == "one-heavy":
        weights[0] = n / 99
    return weights * (total / weights.sum())


def sampler(masses: Any) -> Callable[[Generator, int], Iterator[Any]]:
    """Draws from a table of masses. For m draws, it yields whether each cell is among them.

    It yields a few rows at a time, so that a trial can stop as soon as its event has happened.

    >>> draws = sampler(np.full((100, 2), 1 / 200))(np.random.default_rng(0), 1)
    >>> [int(rows.sum()) for rows in draws] in ([0, 1], [1, 0])
    True
    """
    blocks, left = [], 1.0
    for rows in np.split(masses, range(64, len(masses), 64)):
        blocks.append((np.append(rows / left, 0), rows.shape))  # The last entry takes the rest.
        left -= rows.sum()

    def drawn(rng: Generator, m: int) -> Iterator[Any]:
        for chances, shape in blocks:
            counts = rng.multinomial(m, chances)
            m = counts[-1]
            yield counts[:-1].reshape(shape) > 0

    return drawn
