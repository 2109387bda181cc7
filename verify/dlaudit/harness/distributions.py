"""Large distributions for the trials, and draws from them."""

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


def drawn(rng: Generator, masses: Any, m: int) -> Any:
    """For each point, whether it is among m draws."""
    return rng.multinomial(m, np.append(masses, 0))[:-1] > 0  # The last entry takes what is left.
