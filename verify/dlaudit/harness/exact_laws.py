"""The exact law of randomised code, from running it on every outcome of its random choices.

Two procedures with one law are the same algorithm, in whatever order they draw and however early
they stop. So a wrapper is compared with its printed lines by law, and never by transcript.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil, prod
from typing import Any, NoReturn, TypeAlias, TypeVar

import numpy as np

from dlaudit.engines.assertions import Undecided, count, require
from dltest.stages import Draw

T = TypeVar("T")
H = TypeVar("H", bound=Hashable)
Pick: TypeAlias = Callable[[int], int]
"""Takes a number of options, and returns the index of one."""


def every_path(run: Callable[[Pick], T]) -> Iterator[T]:
    """What `run` returns under each sequence of picks: `choose`, within one run of a claim.

    >>> list(every_path(lambda pick: pick(2) and 10 + pick(3)))
    [0, 10, 11, 12]
    """
    trail: list[list[int]] = []  # For each pick, the option taken and the number of options.

    def pick(options: int) -> int:
        step = next(earlier, None)
        if step is None:
            trail.append(step := [0, options])
        return step[0]

    while True:
        earlier = iter(trail.copy())
        yield run(pick)
        while trail and trail[-1][0] + 1 >= trail[-1][1]:
            trail.pop()
        if not trail:
            return
        trail[-1][0] += 1


class ExactRng:
    """Stands in for a numpy generator, and takes each random choice from `pick`.

    `numerator / denominator` is the probability of the choices so far. More than `most` of them
    fail the claim. A use that is not modelled here leaves the check undecided.
    """

    def __init__(self, pick: Pick, most: int = 64) -> None:
        self._pick, self._most, self._rolls = pick, most, 0
        self.numerator = self.denominator = 1

    def below(self, bound: int) -> int:
        """A uniform number from 0 to `bound` - 1."""
        if bound < 1:
            raise ValueError("a choice among no options")
        self.denominator *= bound
        return self._roll(bound)

    def weighted(self, weights: Sequence[int]) -> int:
        """An index, with a chance in proportion to its positive weight."""
        index = self._roll(len(weights))
        self.numerator *= weights[index]
        self.denominator *= sum(weights)
        return index

    def draw_from(self, weights: Mapping[H, int]) -> Draw[H]:
        """Sampling access to the distribution with these positive weights."""
        samples, shares = list(weights), list(weights.values())
        return lambda: samples[self.weighted(shares)]

    def integers(
        self,
        low: int,
        high: int | None = None,
        size: Any = None,
        dtype: Any = np.int64,
        endpoint: bool = False,
    ) -> Any:
        low, high = (0, int(low)) if high is None else (int(low), int(high))
        shape = () if size is None else np.atleast_1d(size).tolist()
        values = [low + self.below(high + endpoint - low) for _ in range(prod(shape))]
        return np.array(values, dtype).reshape(shape)[()]

    def choice(self, a: Any, size: int | None = None, replace: bool = True) -> Any:
        options = np.arange(a) if np.ndim(a) == 0 else np.asarray(a)
        if replace or size is None:
            return options[self.integers(len(options), size=size)]
        left = list(range(len(options)))
        return options[[left.pop(self.below(len(left))) for _ in range(size)]]

    def permutation(self, x: Any) -> Any:
        return self.choice(x, len(x) if np.ndim(x) else x, replace=False)

    def random(self, size: int | None = None) -> Any:
        return Uniform(self) if size is None else np.array([Uniform(self) for _ in range(size)])

    def __getattr__(self, name: str) -> NoReturn:
        raise Undecided(f"the code uses rng.{name}, whose exact law is not modelled")

    def _roll(self, options: int) -> int:
        self._rolls += 1
        if self._rolls > self._most:
            require(False, "it makes more random choices than the printed lines", most=self._most)
        return self._pick(options)


class Uniform:
    """A uniform real below 1, times `scale`. Each look at it narrows the `span` that holds it.

    >>> law(lambda exact: (real := exact.random()) > 0.25 and int(real / 0.625) == 0)[True]
    Fraction(3, 8)
    """

    def __init__(
        self, exact: ExactRng, span: list[Fraction] | None = None, scale: Fraction = Fraction(1)
    ) -> None:
        self._rng, self._span, self._scale = exact, span or [Fraction(0), Fraction(1)], scale

    def __mul__(self, factor: float | Fraction) -> "Uniform":
        if factor <= 0:
            raise Undecided("the code scales a random real by 0 or less, which is not modelled")
        return Uniform(self._rng, self._span, self._scale * Fraction(factor))

    def __truediv__(self, divisor: float) -> "Uniform":
        return self * (1 / Fraction(divisor))

    def __lt__(self, bound: float) -> bool:
        (low, high), cut = self._span, Fraction(bound) / self._scale
        if low < cut < high:
            below, whole = ((cut - low) / (high - low)).as_integer_ratio()
            self._span[1 - self._rng.weighted([below, whole - below])] = cut
        return self._span[1] <= cut

    def __gt__(self, bound: float) -> bool:
        return not self < bound

    def __int__(self) -> int:
        low, high = (end * self._scale for end in self._span)
        if low.denominator == high.denominator == 1:
            whole = int(low) + self._rng.below(int(high - low))
            self._span[:] = whole / self._scale, (whole + 1) / self._scale
            return whole
        return bisect_left(range(1, ceil(high)), True, key=self.__lt__)

    __rmul__, __le__, __ge__, __floor__ = __mul__, __lt__, __gt__, __int__


def scripted_rng(values: Iterable[int], bound: int) -> ExactRng:
    """A generator of these values. It fails the claim unless each is uniform below `bound`."""
    rolls = list(values)
    upcoming = iter(rolls)

    def pick(options: int) -> int:
        require(options == bound, "a random choice has the wrong range", range=options, due=bound)
        return next(upcoming)

    return ExactRng(pick, len(rolls))


def law(run: Callable[[Any], H], most: int = 64) -> dict[H, Fraction]:
    """The probability of each outcome of `run`, which may make up to `most` random choices.

    >>> law(lambda exact: exact.random() < 0.25 and exact.integers(3) > 0)[True]
    Fraction(1, 6)
    """

    def weighed(pick: Pick) -> tuple[H, ExactRng]:
        return run(exact := ExactRng(pick, most)), exact

    shares: Counter[tuple[H, int]] = Counter()
    for outcome, exact in every_path(weighed):
        count()
        shares[outcome, exact.denominator] += exact.numerator
    chances: dict[H, Fraction] = {}
    for (outcome, denominator), numerator in shares.items():
        chances[outcome] = chances.get(outcome, 0) + Fraction(numerator, denominator)
    return chances


def require_law(
    found: Mapping[H, Fraction], due: Mapping[H, Any], message: str, within: float = 0
) -> None:
    """Conclude that each outcome has its due probability, or is `within` that share of it."""
    for outcome in {**due, **found}:
        chance, printed = found.get(outcome, 0), due.get(outcome, 0)
        if abs(chance - printed) > within * printed:
            detail = {"probability": str(chance), "printed": str(printed)}
            require(False, message, outcome=str(outcome), **detail)
    require(len(found) > 0, "there is no outcome")
