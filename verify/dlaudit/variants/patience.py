"""Giving up on a call that does not return, long before each check's whole budget is spent."""

import signal
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from dlaudit.engines.assertions import Undecided
from dlaudit.engines.crashes import is_users
from dlaudit.variants.variant import Variant

TICK_SECONDS = 0.01
SHARE, LATER_SHARE, LEAST_SECONDS = 1 / 30, 1 / 300, 0.5
"""How much of the budget one call may take in CPU time, and how much once a call has overrun."""


@contextmanager
def impatiently(variant: Variant, budget: float) -> Iterator[None]:
    """Inside, one long call of a procedure is `Undecided`. A whole tester may take its time."""
    most = max(LEAST_SECONDS, budget * (LATER_SHARE if variant.has_overrun else SHARE))
    ticks = Counter[tuple[str, int]]()

    def tick(_: int, frame: FrameType | None) -> None:
        for name in (name for name in variant.running if not name.endswith("_tester")):
            ticks[call := (name, variant.uses[name])] += 1
            # An exception in other code, such as a solver's bindings, could be lost or do harm.
            if ticks[call] * TICK_SECONDS > most and frame and is_users(frame.f_globals):
                variant.has_overrun = True
                raise Undecided(f"a call of {name} did not return in {most:.2g} s; see --budget")

    handler = signal.signal(signal.SIGVTALRM, tick)
    signal.setitimer(signal.ITIMER_VIRTUAL, TICK_SECONDS, TICK_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
