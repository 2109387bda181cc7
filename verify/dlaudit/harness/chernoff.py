"""The Chernoff bound, in interval arithmetic."""

from typing import Any

from dlaudit.engines.intervals import at_most, enclose, exp, ln


def upper_tail(mean: Any, hits: int) -> Any:
    """A bound on the chance that independent events with this mean count `hits` or more.

    >>> at_most(upper_tail(1, 10), 1e-6), at_most(upper_tail(10, 1), 0.99)
    (True, False)
    """
    return _tail(mean, hits) if at_most(mean, hits) else enclose(1)


def lower_tail(mean: Any, hits: int) -> Any:
    """The same for `hits` or fewer."""
    return _tail(mean, hits) if at_most(hits, mean) else enclose(1)


def _tail(mean: Any, hits: int) -> Any:
    mean = enclose(mean)
    return exp(hits - mean + hits * ln(mean / max(hits, 1)))
