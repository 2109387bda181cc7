"""A far function that the printed TestDL and CheckDL accept.

It is x0 and (x1 xor x2). D gives mass eps to each of the four strings on those variables that have
x0 = 1, and the rest to the zero string.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TypeAlias

from numpy.random import Generator

from dlaudit.distance import list_distance
from dlaudit.engines.assertions import assume, record
from dlaudit.engines.trials import require_rate, uniform_draw
from dlaudit.harness.tabulating import tabulated
from dlaudit.stories import testers
from dlaudit.stories.telling import tell
from dltest.bits import Bits
from dltest.constants import Constants, Size
from dltest.stages import Decision, Draw, Setting

N, GATED = 16, (0b001, 0b011, 0b101, 0b111)

Run: TypeAlias = Callable[[Draw[Bits], Setting], Decision]


def gated_xor(x: Bits) -> int:
    """x0 and (x1 xor x2)."""
    return x & (x >> 1 ^ x >> 2) & 1


def scope(parts: int, constants: str) -> str:
    function = rf"$x_0 \wedge (x_1 \oplus x_2)$, $n = {N}$"
    return rf"{function}, at distance $\varepsilon = 1/{parts}$; {constants} constants"


def require_rejection(
    parts: int, runs: Mapping[str, tuple[Constants[Size], Run]], at_least: float, trials: int
) -> None:
    """At eps = 1/parts, one of the runs rejects with the given probability. A key names its run."""
    strings = [*GATED, *[0] * (parts - len(GATED))]
    # The other variables are 0 under D, so they cannot help a list.
    distance = list_distance([(x, gated_xor(x)) for x in strings], 3).lower_bound
    assume(distance >= Fraction(1, parts))
    record("distance", str(distance))
    tell(testers.first_trial, gated_xor, N, strings, distance, runs)

    def rejects(rng: Generator) -> bool:
        draw = uniform_draw(rng, strings)
        return not all(run(draw, Setting(N, 1 / parts, sizes, rng)) for sizes, run in runs.values())

    with tabulated():
        require_rate("rejects", rejects, at_least=at_least, trials=trials, early=True)
