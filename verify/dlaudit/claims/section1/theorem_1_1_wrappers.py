"""Algorithm 18 as a whole, with CheckDL scripted, and the sizes of Section 5."""

from collections.abc import Callable
from functools import cache

from dlaudit.claims.declare import EXACT, fidelity, up_to
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.harness import size_formulas
from dlaudit.harness.large import WIDE
from dlaudit.harness.size_formulas import GRID
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with
from dltest.bits import Bits, Oracle
from dltest.constants import Size, evaluate
from dltest.general.tester import decision_list
from dltest.stages import Decision, Draw, Setting, vote

_HIGH = 2**70


@fidelity(
    "1.1/rounds",
    EXACT,
    scope="up to {rounds} rounds of up to {checks} runs of CheckDL; every threshold and outcome",
    bounds={"rounds": (2, 3), "checks": (4, 4)},
    cases=up_to(rounds=1, checks=1),
    legal={"rounds": (1, 8), "checks": (1, 16)},
    reaches=["accepts", "rejects"],
    covers=[decision_list, vote],
)
def one_good_round_decides(rounds: int, checks: int) -> None:
    """Algorithm 18 accepts just when, for some $r$ drawn, enough runs of CheckDL accept."""
    needed = choose(range(1, checks + 1))
    outcomes = [[choose([False, True]) for _ in range(checks)] for _ in range(rounds)]
    decision = _run(rounds, checks, needed, lambda i, j: outcomes[i][j])
    right = decision == _answer(any(sum(row) >= needed for row in outcomes))
    require(right, "the answer is wrong", needed=needed, outcomes=outcomes)
    reach("accepts" if decision else "rejects")


@fidelity(
    "1.1/large-rounds",
    EXACT,
    scope="{runs} rounds, or as many runs of CheckDL in a round; the very last run decides",
    bounds={"runs": (WIDE, 2**19)},
    legal={"runs": (2, 2**20)},
    reaches=["accepts", "rejects"],
    covers=[decision_list, vote],
)
def the_last_run_counts(runs: int) -> None:
    """At large sizes too, Algorithm 18 waits for its last round and for the last run of a round."""
    last = choose([False, True])
    if choose(["rounds", "runs"]) == "rounds":
        decision = _run(runs, 1, 1, lambda i, _: last and i == runs - 1)
    else:
        decision = _run(1, runs, runs - 1, lambda _, j: last if j == runs - 1 else j > 0)
    require(decision == _answer(last), "the last run does not decide", last=last)
    reach("accepts" if decision else "rejects")


def _answer(accepts: bool) -> Decision:
    return Decision(accepts, "CheckDL" if accepts else "all-rounds")


@cache
def _setting(rounds: int, checks: int, needed: int) -> Setting:
    return setting_of(sizes_with(rounds=rounds, checks=checks, checks_needed=needed), 128)


def _run(rounds: int, checks: int, needed: int, accepts: Callable[[int, int], bool]) -> Decision:
    """Algorithm 18, where run j of CheckDL on the i-th string drawn answers `accepts(i, j)`."""
    setting = _setting(rounds, checks, needed)
    draw, runs = Script(range(_HIGH, _HIGH + rounds)), [0] * rounds
    answers = Decision(False, "CheckDL"), Decision(True, "CheckDL")

    def check(f: Oracle, given_draw: Draw[Bits], given: Setting, r: Bits) -> Decision:
        i = r - _HIGH
        if not (f is abs and given_draw is draw and given is setting and 0 <= i < draw.drawn):
            require(False, "CheckDL is not run on f, D, eps and a string drawn")
        runs[i] += 1
        if runs[i] > checks:
            require(False, "CheckDL runs too often on one string", checks=checks)
        return answers[accepts(i, runs[i] - 1)]

    return decision_list(abs, draw, setting, check)


@fidelity(
    "1.1/same-r",
    EXACT,
    scope="five rounds of one run, which all draw one string; each round in turn accepts",
    covers=[decision_list],
)
def a_repeated_string_gets_a_new_round() -> None:
    """A string $r$ that is drawn again gets a round of its own."""
    good, runs = choose(range(5)), iter(range(5))

    def check(*_: object) -> Decision:
        return Decision(next(runs) == good, "CheckDL")

    require(decision_list(abs, Script([1] * 5), _setting(5, 1, 1), check), "a round is left out")


FORMULAS: size_formulas.Formulas = {
    "majority": lambda p: p.log,
    "rounds": lambda p: 100 / p.eps,
    "checks": lambda p: 100 * p.log_ratio,
    "checks_needed": lambda p: p.log_ratio,
    "distance_draws": lambda p: 10 * p.log / p.eps,
    "disagreements": lambda p: 2 * p.log,
}


@fidelity(
    "1.1/paper-sizes",
    EXACT,
    scope=GRID,
    reading="repaired",
    covers=[evaluate, Size.__call__],
)
def the_sizes_are_the_printed_ones() -> None:
    """The `paper` sizes are as printed, with the repaired threshold of TestDL and no screen."""
    size_formulas.require_sizes(FORMULAS | {"screen": lambda _: 0})
