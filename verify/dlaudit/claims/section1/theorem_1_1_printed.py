"""Theorem 1.1: two faults that let the printed tester accept a far function, and their repairs."""

from dataclasses import replace

from dlaudit.claims.declare import TRIALS, claim
from dlaudit.harness.gated_xor import Run, gated_xor, require_rejection, scope
from dlaudit.printed import general as printed
from dlaudit.spec.testers import ERROR
from dlaudit.stories.telling import repair
from dltest.constants import PRACTICAL
from dltest.general.check import check_dl
from dltest.general.tester import Check, decision_list
from dltest.general.truncate import run_test_dl

_BOTH = "as printed with paper constants, and half repaired with practical"


def _whole(check: Check) -> Run:
    return lambda draw, setting: decision_list(gated_xor, draw, setting, check)


@claim(
    "1.1/printed-distribution",
    TRIALS,
    scope=scope(4, _BOTH),
    part="proof",
    refuted=True,
    covers=[decision_list],
    erratum="checkdl-distribution",
)
def the_tester_with_the_printed_distribution_rejects() -> None:
    """Algorithm 18 rejects a far function, as printed or with only its threshold repaired."""
    runs = {
        "as printed, with both faults": (printed.CONSTANTS, _whole(printed.check_dl)),
        "with only TestDL's threshold repaired, and practical constants": (
            PRACTICAL,
            _whole(printed.check_dl),
        ),
    }
    repair(the_repaired_tester_rejects, 4)
    require_rejection(4, runs, float(1 - ERROR), 40)


@claim(
    "1.1/printed-threshold",
    TRIALS,
    scope=scope(16, _BOTH),
    part="proof",
    refuted=True,
    covers=[decision_list],
    erratum="testdl-threshold",
)
def the_tester_with_the_printed_threshold_rejects() -> None:
    r"""Algorithm 18 rejects a far function, as printed or with only $D \oplus r$ repaired."""
    draws, threshold = printed.CONSTANTS.distance_draws, printed.CONSTANTS.disagreements
    half = replace(PRACTICAL, distance_draws=draws, disagreements=threshold)
    runs = {
        "as printed, with both faults": (printed.CONSTANTS, _whole(printed.check_dl)),
        "with only CheckDL's distribution repaired, and practical constants": (
            half,
            _whole(check_dl),
        ),
    }
    repair(the_repaired_tester_rejects, 16)
    require_rejection(16, runs, float(1 - ERROR), 40)


@claim(
    "1.1/repaired-distribution",
    TRIALS,
    scope=scope(4, "practical"),
    cases=lambda: [{"parts": 4}],
    reading="repaired",
    covers=[decision_list, check_dl],
    erratum="checkdl-distribution",
    clauses=["correct"],
)
@claim(
    "1.1/repaired-threshold",
    TRIALS,
    scope=scope(16, "practical"),
    cases=lambda: [{"parts": 16}],
    reading="repaired",
    covers=[decision_list, run_test_dl],
    erratum="testdl-threshold",
    clauses=["correct"],
)
def the_repaired_tester_rejects(parts: int) -> None:
    """With both repairs, Algorithm 18 rejects the function that the printed one accepts."""
    runs = {"with both repairs and practical constants": (PRACTICAL, _whole(check_dl))}
    require_rejection(parts, runs, float(1 - ERROR), 40)
