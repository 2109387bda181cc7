"""The two faults that let the printed tester accept a far function, and their repairs.

The function is x0 and (x1 xor x2). D gives mass eps to each of the four strings on those variables
that have x0 = 1, and the rest to the zero string.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from numpy.random import Generator

from dlaudit.claims.declare import TRIALS, claim
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import assume, record
from dlaudit.engines.trials import require_rate
from dlaudit.printed import general as printed
from dltest.bits import Bits
from dltest.constants import PAPER, PRACTICAL, Constants, Size
from dltest.general.check import check_dl
from dltest.general.tester import Check, decision_list
from dltest.general.truncate import run_test_dl
from dltest.stages import Decision, Draw, Setting

N, GATED = 16, (0b001, 0b011, 0b101, 0b111)
Run: TypeAlias = Callable[[Draw[Bits], Setting], Decision]
_BOTH = "as printed with paper constants, and half repaired with practical"


def gated_xor(x: Bits) -> int:
    """x0 and (x1 xor x2)."""
    return x & (x >> 1 ^ x >> 2) & 1


def _scope(parts: int, constants: str) -> str:
    return f"x0 and (x1 xor x2), n = {N}, at distance eps = 1/{parts}; {constants} constants"


def _require_rejection(
    parts: int, runs: Sequence[tuple[Constants[Size], Run]], at_least: float, trials: int
) -> None:
    """At eps = 1/parts, one of the runs rejects with the given probability."""
    strings = [*GATED, *[0] * (parts - len(GATED))]
    # The other variables are 0 under D, so they cannot help a list.
    distance = list_distance([(x, gated_xor(x)) for x in strings], 3).lower_bound
    assume(distance >= Fraction(1, parts))
    record("distance", str(distance))

    def rejects(rng: Generator) -> bool:
        def draw() -> Bits:
            return strings[int(rng.random() * parts)]

        return not all(run(draw, Setting(N, 1 / parts, sizes, rng)) for sizes, run in runs)

    require_rate("rejects", rejects, at_least=at_least, trials=trials)


def _test_dl(draw: Draw[Bits], setting: Setting) -> Decision:
    return run_test_dl(gated_xor, draw, setting, r=0b000, z=0b011)


def _from_a_sample(check: Check) -> Run:
    return lambda draw, setting: check(gated_xor, draw, setting, draw())


def _whole(check: Check) -> Run:
    return lambda draw, setting: decision_list(gated_xor, draw, setting, check)


@claim(
    "5.1/printed-threshold",
    TRIALS,
    scope=_scope(16, "paper") + "; r = 000, z = 110",
    refuted=True,
    covers=[run_test_dl],
    erratum="testdl-threshold",
)
def printed_test_dl_rejects() -> None:
    """With the threshold 2 log(n)/eps, TestDL rejects a far function with probability 0.9."""
    _require_rejection(16, [(printed.CONSTANTS, _test_dl)], 0.9, 150)


@claim(
    "5.1/rejects",
    TRIALS,
    scope=_scope(16, "paper") + "; r = 000, z = 110",
    reading="repaired",
    covers=[run_test_dl],
    erratum="testdl-threshold",
)
def repaired_test_dl_rejects() -> None:
    """With the threshold 2 log n, TestDL rejects a far function with probability 0.9."""
    _require_rejection(16, [(PAPER, _test_dl)], 0.9, 150)


@claim(
    "claim-1/printed-distribution",
    TRIALS,
    scope=_scope(4, "paper") + "; r drawn from D",
    refuted=True,
    erratum="checkdl-distribution",
)
def printed_check_dl_rejects() -> None:
    """Testing g under D, CheckDL rejects a far function with probability 0.9."""
    _require_rejection(4, [(PAPER, _from_a_sample(printed.check_dl))], 0.9, 150)


@claim(
    "claim-1/rejects",
    TRIALS,
    scope=_scope(4, "paper") + "; r drawn from D",
    reading="repaired",
    covers=[check_dl],
    erratum="checkdl-distribution",
)
def repaired_check_dl_rejects() -> None:
    """Testing g under D xor r, CheckDL rejects a far function with probability 0.9."""
    _require_rejection(4, [(PAPER, _from_a_sample(check_dl))], 0.9, 150)


@claim(
    "1.1/printed-distribution",
    TRIALS,
    scope=_scope(4, _BOTH),
    part="proof",
    refuted=True,
    covers=[decision_list],
    erratum="checkdl-distribution",
)
def the_tester_with_the_printed_distribution_rejects() -> None:
    """Algorithm 18 rejects a far function, as printed or with only its threshold repaired."""
    runs = [(printed.CONSTANTS, _whole(printed.check_dl)), (PRACTICAL, _whole(printed.check_dl))]
    _require_rejection(4, runs, 2 / 3, 40)


@claim(
    "1.1/printed-threshold",
    TRIALS,
    scope=_scope(16, _BOTH),
    part="proof",
    refuted=True,
    covers=[decision_list],
    erratum="testdl-threshold",
)
def the_tester_with_the_printed_threshold_rejects() -> None:
    """Algorithm 18 rejects a far function, as printed or with only D xor r repaired."""
    draws, threshold = printed.CONSTANTS.distance_draws, printed.CONSTANTS.disagreements
    half = replace(PRACTICAL, distance_draws=draws, disagreements=threshold)
    runs = [(printed.CONSTANTS, _whole(printed.check_dl)), (half, _whole(check_dl))]
    _require_rejection(16, runs, 2 / 3, 30)


@claim(
    "1.1/repaired-distribution",
    TRIALS,
    scope=_scope(4, "practical"),
    cases=lambda: [{"parts": 4}],
    reading="repaired",
    covers=[decision_list, check_dl],
    erratum="checkdl-distribution",
)
@claim(
    "1.1/repaired-threshold",
    TRIALS,
    scope=_scope(16, "practical"),
    cases=lambda: [{"parts": 16}],
    reading="repaired",
    covers=[decision_list, run_test_dl],
    erratum="testdl-threshold",
)
def the_repaired_tester_rejects(parts: int) -> None:
    """With both repairs, Algorithm 18 rejects the function that the printed one accepts."""
    _require_rejection(parts, [(PRACTICAL, _whole(check_dl))], 2 / 3, 40)
