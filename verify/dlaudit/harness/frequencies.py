"""Seeded draws against their law, where there are too many outcomes for `exact_laws.py` to try."""

from collections.abc import Iterable, Sequence
from math import log

from dlaudit.engines.assertions import count, require

SURPRISE = 25
"""Draws with the right law fail one comparison with a chance of at most 2 exp(-SURPRISE)."""


def require_frequency(label: str, events: Iterable[object], chance: float) -> None:
    """Conclude that the events happen as often as `chance` says, by the Chernoff-Hoeffding bound.

    They must be independent, or draws without replacement.
    """
    outcomes = list(map(bool, events))
    trials, hits = len(outcomes), sum(outcomes)
    count()
    sides = [(seen, due) for seen, due in ((hits, chance), (trials - hits, 1 - chance)) if seen]
    possible = bool(sides) and all(due > 0 for _, due in sides)
    usual = possible and sum(seen * log(seen / trials / due) for seen, due in sides) <= SURPRISE
    require(usual, f"{label}: the frequency is wrong", hits=hits, trials=trials, chance=chance)


def require_uniform(label: str, values: Sequence[int], size: int) -> None:
    """Conclude that numbers look uniform below `size`: in each part, and in their low bits."""
    require(min(values) >= 0 and max(values) < size, f"{label}: a value is out of range")
    for cut in {size // 100, size // 2, size - size // 100}:
        require_frequency(f"{label}, below {cut}", [v < cut for v in values], cut / size)
    require_frequency(f"{label}, odd", [v % 2 for v in values], size // 2 / size)
