"""The linear programme "every cycle loses an arc", with a lower bound checked in integers.

HiGHS works in floating point, so it only proposes a share for each cycle. Any non-negative shares
give a sound bound by weak duality; poor ones give a weak bound.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import TypeAlias

import highspy
import numpy as np

from dlaudit.distance.deadline import Deadline

Fixed: TypeAlias = Mapping[int, int]
"""The arcs that are decided: 1 if lost, 0 if kept."""

_PRECISION = 32  # Shares are integers, in units of 2**-32 of a unit of weight.
_SLICE = 0.5  # Seconds for which HiGHS runs at a stretch; Ctrl-C is seen only in between.


class Relaxation:
    """Minimise the weight lost, where arc i is lost to an extent between 0 and 1."""

    def __init__(self, weights: Sequence[int]) -> None:
        self._weights = [weight << _PRECISION for weight in weights]
        self._cycles: dict[tuple[int, ...], None] = {}
        self._fixed: Fixed = {}
        self._columns = np.arange(len(weights), dtype=np.int32)
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.addVars(len(weights), np.zeros(len(weights)), np.ones(len(weights)))
        scale = max(1, max(weights) >> 20)
        costs = np.array([weight / scale for weight in weights])
        self._highs.changeColsCost(len(weights), self._columns, costs)

    def add(self, cycles: Iterable[Iterable[int]]) -> int:
        """Require that each of `cycles` lose an arc; return how many are new."""
        rows = dict.fromkeys(tuple(sorted(cycle)) for cycle in cycles)
        new = [row for row in rows if row not in self._cycles]
        self._cycles.update(rows)
        starts = np.array([0, *accumulate(map(len, new))][:-1], dtype=np.int32)
        entries = np.array([arc for row in new for arc in row], dtype=np.int32)
        low, high = np.ones(len(new)), np.full(len(new), np.inf)
        self._highs.addRows(
            len(new), low, high, len(entries), starts, entries, np.ones(len(entries))
        )
        return len(new)

    def fix(self, fixed: Fixed) -> None:
        """Decide the arcs of `fixed`, and free the others."""
        self._fixed = fixed
        low, high = np.zeros(len(self._weights)), np.ones(len(self._weights))
        for arc, lost in fixed.items():
            low[arc] = high[arc] = lost
        self._highs.changeColsBounds(len(low), self._columns, low, high)

    def solve(self, deadline: Deadline) -> list[float] | None:
        """The extent to which each arc is lost, or None if HiGHS does not find it in time."""
        while not deadline.passed:
            allowed = self._highs.getRunTime() + min(_SLICE, deadline.left)
            self._highs.setOptionValue("time_limit", allowed)
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == highspy.HighsModelStatus.kOptimal:
                return list(self._highs.getSolution().col_value)
            if status != highspy.HighsModelStatus.kTimeLimit:
                break
        return None

    def bound(self) -> int:
        """A weight that every order loses if it respects the fixed arcs. Call after `solve`."""
        shares = [max(0, share) for share in self._shares()]
        total = sum(shares)
        for arc, spare in enumerate(self._spare(shares)):
            total += spare * self._fixed.get(arc, spare < 0)
        return -(-total >> _PRECISION)

    def _spare(self, shares: Sequence[int]) -> list[int]:
        """Each arc's weight, less the shares of the cycles through it."""
        spare = list(self._weights)
        for cycle, share in zip(self._cycles, shares, strict=True):
            if share:
                for arc in cycle:
                    spare[arc] -= share
        return spare

    def _shares(self) -> list[int]:
        """The dual solution of the basis, refined until it is as precise as the weights."""
        shares = [0] * len(self._cycles)
        _, basis = self._highs.getBasicVariables()
        for _ in range(max(self._weights).bit_length() // 24):
            spare = self._spare(shares)
            residual = [spare[arc] if arc >= 0 else 0 for arc in basis]
            if (largest := max(map(abs, residual), default=0)) < 2**10:
                break
            scaled = np.array([value / largest for value in residual])
            _, steps = self._highs.getBasisTransposeSolve(scaled)
            shares = [
                share + (round(step * 2**52) * largest >> 52)
                for share, step in zip(shares, steps.tolist(), strict=True)
            ]
        return shares
