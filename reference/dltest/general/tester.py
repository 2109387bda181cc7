"""Algorithm 18."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from dltest.bits import Bits, Oracle
from dltest.general.check import check_dl
from dltest.stages import Decision, Draw, Setting, draws, vote

Check: TypeAlias = Callable[[Oracle, Draw[Bits], Setting, Bits], Decision]


def decision_list(
    f: Oracle, draw: Draw[Bits], setting: Setting, check: Check = check_dl
) -> Decision:
    """Tell decision lists from functions that are eps-far from them.

    Algorithm 18, with `check` as CheckDL. It accepts as soon as one round does.
    """
    return next(filter(None, rounds(f, draw, setting, check)), Decision(False, "all-rounds"))


def rounds(
    f: Oracle, draw: Draw[Bits], setting: Setting, check: Check = check_dl
) -> Iterator[Decision]:
    """The rounds of Algorithm 18, each run only when it is needed."""
    sizes = setting.sizes
    for r in draws(draw, sizes.rounds):
        yield vote(partial(check, f, draw, setting, r), sizes.checks_needed, sizes.checks)
