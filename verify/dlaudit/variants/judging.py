"""One task of a check, with a variant in place."""

from collections.abc import Callable

from dlaudit.claims.declare import Check
from dlaudit.engines.base import Tally
from dlaudit.engines.paths import Paths
from dlaudit.engines.source import Proof
from dlaudit.harness.small_lists import plain_inputs
from dlaudit.variants.patience import impatiently
from dlaudit.variants.variant import Variant

USES = "uses of your "
"""Starts the name of the count, in a tally's `work`, of each procedure's calls."""
PLAIN = (
    "your code looks inside a string, L or the cap, so each of these stood only for itself: "
    "the scope is narrower than it says"
)


def tally_with(
    variant: Variant, check: Check, run: Callable[[float], Tally], seconds: float
) -> Tally:
    """The tally of `run`. A counterexample in it is on plain inputs, and names the variant."""
    variant.uses.clear()
    with variant.in_place(), impatiently(variant, seconds):
        tally = run(seconds)
        is_veiled = isinstance(check.engine, Paths) and check.engine.over
        if is_veiled and tally.is_final and tally.seconds < seconds:
            with plain_inputs():
                tally = run(seconds - tally.seconds)
            tally.notes |= {} if tally.is_final else {PLAIN: True}
    if isinstance(check.engine, Proof) and (tally.fault or tally.counterexample):
        # Its statement is about our way to keep a promise, so it can be lost but refutes nothing.
        reason = tally.undecided or "the steps of our proof do not fit your code"
        tally = Tally(undecided=reason, clause=tally.clause if tally.undecided else None)
    if tally.counterexample:
        tally.counterexample["variant"] = variant.names
    tally.work |= {USES + name: count for name, count in variant.uses.items() if count}
    return tally
