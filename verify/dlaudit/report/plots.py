"""A small line plot: its series, its axes and where things go. templates/plot.svg draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log
from typing import ClassVar, NamedTuple


class Point(NamedTuple):
    """A value, with its confidence interval if it has one."""

    x: float
    y: float
    interval: tuple[float, float] | None = None


class Series(NamedTuple):
    """One line. Its place in the plot decides its colour, its dashes and its marker."""

    label: str
    points: Sequence[Point]
    marked: bool = True


class Tick(NamedTuple):
    """A labelled value of an axis. The label is `text`, raised to `power` if there is one."""

    value: float
    text: str
    power: str = ""


class Axis(NamedTuple):
    """It runs from its first tick to its last."""

    title: str
    ticks: Sequence[Tick]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        low, high = self.ticks[0].value, self.ticks[-1].value
        if self.logarithmic:
            return log(value / low) / log(high / low)
        return (value - low) / (high - low)


def power_axis(title: str, base: int, exponents: Sequence[float]) -> Axis:
    """An axis for exponents, labelled with the powers, which may be too large for a float.

    >>> [tick.power for tick in power_axis("n", 2, [3, 290]).ticks]
    ['0', '50', '100', '150', '200', '250', '300']
    """
    low, high = min(exponents), max(exponents)
    for step in (digit * 10**k for k in range(9) for digit in (1, 2, 5)):
        first = floor(low / step + 1e-9)
        last = max(ceil(high / step - 1e-9), first + 1)
        if last - first <= 7:
            break
    powers = range(first * step, last * step + 1, step)
    return Axis(title, [Tick(k, str(base), str(k).replace("-", "\N{MINUS SIGN}")) for k in powers])


def log_axis(title: str, base: int, values: Sequence[float]) -> Axis:
    """A logarithmic axis that takes in all the values."""
    ticks = power_axis(title, base, [log(value, base) for value in values]).ticks
    return Axis(title, [tick._replace(value=base**tick.value) for tick in ticks], logarithmic=True)


def percent_axis(title: str, values: Sequence[float]) -> Axis:
    """An axis in steps of 10% that takes in all the values."""
    tenths = range(floor(10 * min(values)), ceil(10 * max(values)) + 1)
    return Axis(title, [Tick(k / 10, f"{10 * k}%") for k in tenths])


@dataclass(frozen=True)
class Plot:
    """One panel, narrow enough for a phone. `level` is a horizontal line and its label."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    level: tuple[float, str] | None = None

    width: ClassVar[int] = 330
    left: ClassVar[int] = 54
    right: ClassVar[int] = 312
    top: ClassVar[int] = 32
    bottom: ClassVar[int] = 212

    @property
    def height(self) -> int:
        return self.legend_row(len(self.series))

    def legend_row(self, index: int) -> int:
        """The height at which a series is named."""
        return self.bottom + 56 + 17 * index

    def across(self, value: float) -> float:
        """The position of a value of x."""
        return round(self.left + self.x.share(value) * (self.right - self.left), 1)

    def down(self, value: float) -> float:
        """The position of a value of y."""
        return round(self.bottom - self.y.share(value) * (self.bottom - self.top), 1)
