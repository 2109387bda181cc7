"""MonotoneDL*, which Lemma 5.1 takes for granted: its vote, and the screen that we add to it."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count, repeat

from dlaudit.claims.declare import EXACT, claim, fidelity
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with, watching
from dlaudit.harness.votes import majority_error
from dltest.constants import PAPER
from dltest.general.amplify import monotone_dl_star, screen
from dltest.monotone.tester import monotone_dl
from dltest.stages import Decision, Setting, vote


@fidelity(
    "5.1/majority",
    EXACT,
    scope="majorities of up to {majority} with every sequence of answers, and one of {large} that "
    "the last run decides; with the screen and without",
    bounds={"majority": (4, 7), "large": (1100, WIDE)},
    legal={"majority": (1, 16), "large": (1, 2**18)},
    reaches=["accepts", "rejects"],
    covers=[monotone_dl_star, vote],
)
def the_majority_of_the_runs_decides(majority: int, large: int) -> None:
    """MonotoneDL* gives the answer of most of $2m - 1$ runs of Algorithm 12 on its own input."""
    m, screened = choose([*range(1, majority + 1), large]), choose([0, 100])
    answers: Iterator[bool] = (choose([False, True]) for _ in count())
    if m > majority:
        last = choose([False, True])
        answers = chain([last] * (m - 1), [not last] * (m - 1), repeat(last))
    script = Script(next(answers) for _ in range(2 * m - 1))
    f, draw, setting = abs, int, setting_of(sizes_with(majority=m, screen=screened), 2)
    with (
        watching(monotone_dl, lambda *_: Decision(script(), "a run")) as runs,
        watching(screen, lambda *_: True),
    ):
        decision = monotone_dl_star(f, draw, setting)
    same = all([*run.arguments.values()] == [f, draw, setting] for run in runs)
    require(same, "a run gets another function, distribution or setting")
    agreeing = sum(run.result == decision for run in runs)
    require(agreeing >= m, "the answer has no majority", m=m, runs=len(runs), agreeing=agreeing)
    reach("accepts" if decision else "rejects")


@claim(
    "5.1/majority-error",
    EXACT,
    scope=r"$n = 2^k$ for $k \le {k}$, $\varepsilon = 1/2$ and $2^-13$; paper constants; exact "
    "rationals",
    bounds={"k": (40, 300)},
    legal={"k": (1, 1000)},
    part="proof",
    given=["5.1/majority"],
    covers=[monotone_dl_star],
)
def the_majority_rarely_errs(k: int) -> None:
    """If a run errs with chance at most 1/8, the vote that MonotoneDL* takes errs with chance at
    most $1/n$."""
    n, eps = 2 ** choose(range(1, k + 1)), choose([1 / 2, 2**-13])
    error = majority_error(Setting(n, eps, PAPER, generator("unused")))
    require(error <= Fraction(1, n), "the vote errs too often", n=n, chance=float(error))
