"""The votes that MonotoneDL* and Algorithm 18 really take, found by running them."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from dlaudit.engines.assertions import require
from dlaudit.harness.exact_chances import binomial_at_most
from dlaudit.replacing import replaced
from dltest.general.amplify import monotone_dl_star, screen
from dltest.general.tester import rounds
from dltest.monotone.tester import monotone_dl
from dltest.stages import Decision, Setting

ONE_RUN = Fraction(1, 8)
"""The chance that one run of Algorithm 12 errs. The proof of Theorem 4.1 gives 0.1 + o(1)."""


class Race(NamedTuple):
    """A vote that accepts if it gets `accepts` acceptances before `rejects` rejections."""

    accepts: int
    rejects: int

    @property
    def runs(self) -> int:
        """The most runs that it takes."""
        return self.accepts + self.rejects - 1

    def chance(self, each: Fraction) -> Fraction:
        """The chance that it accepts, given that of each run.

        >>> print(Race(accepts=2, rejects=2).chance(Fraction(1, 4)))
        5/32
        """
        return binomial_at_most(self.runs, 1 - each, self.rejects - 1)


def majority_race(setting: Setting) -> Race:
    """The vote of MonotoneDL* among runs of Algorithm 12."""

    def vote(run: Callable[..., Decision]) -> Decision:
        with replaced(monotone_dl, run):
            return monotone_dl_star(int, int, setting)

    with replaced(screen, lambda *_: True):
        return _race(vote)


def majority_error(setting: Setting) -> Fraction:
    """The chance that MonotoneDL* errs, on the side where that is larger."""
    race = majority_race(setting)
    return max(race.chance(ONE_RUN), 1 - race.chance(1 - ONE_RUN))


def round_race(setting: Setting) -> Race:
    """The vote of one round of Algorithm 18 among runs of CheckDL."""
    return _race(lambda run: next(rounds(int, int, setting, run)))


def _race(vote: Callable[[Callable[..., Decision]], Decision]) -> Race:
    """How many runs a vote takes when they all accept, and when they all reject."""

    def length(answer: Decision) -> int:
        runs = 0

        def run(*_: object) -> Decision:
            nonlocal runs
            runs += 1
            return answer

        require(vote(run).accept == answer.accept, "a vote goes against all of its runs")
        return runs

    return Race(length(Decision(True, "vote")), length(Decision(False, "vote")))
