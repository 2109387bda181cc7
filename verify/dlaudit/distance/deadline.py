"""The time limit of a search."""

import math
import time
from dataclasses import dataclass
from numbers import Real

from dltest.errors import InputError


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock."""

    end: float

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        """The moment `seconds` from now; None is never."""
        if seconds is None:
            return cls(math.inf)
        if not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the time limit must be 0 or more seconds, not {seconds!r}")
        return cls(time.monotonic() + seconds)

    @property
    def left(self) -> float:
        return max(0.0, self.end - time.monotonic())

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self.end

    def share(self, part: float) -> "Deadline":
        """An earlier deadline, which uses only `part` of the time left."""
        return Deadline.after(self.left * part)
