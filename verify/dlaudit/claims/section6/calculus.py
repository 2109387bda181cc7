"""What Propositions 6.3 and 6.4 share: a grid of points, and a numerical derivative."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from dlaudit.engines.intervals import enclose


def grid(least: int, greatest: int) -> list[Fraction]:
    """Two points in each octave from 2**least to 2**greatest."""
    return [Fraction(2) ** e * Fraction(j, 2) for e in range(least, greatest) for j in (2, 3)]


def slope(f: Callable[[Fraction], Any], x: Fraction) -> Any:
    """A central difference, on so short a step that it has 30 digits of the derivative."""
    step = x / 2**70
    return (f(x + step) - f(x - step)) / enclose(2 * step)
