"""The testers under the shipped constants, at n and eps far past any run that could finish.

Each request for samples is noted and cut short. So a stage that is skipped or capped shows even
where the sizes are far above n or far below it.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import combinations
from types import SimpleNamespace
from typing import Any

import numpy as np

from dlaudit.engines.assertions import assume, choose, count, require
from dlaudit.harness.large import WIDE, Layers
from dlaudit.harness.stand_ins import constant
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dltest.constants import PAPER, PRACTICAL, evaluate
from dltest.general.tester import decision_list
from dltest.learners import learn_list, occam_size
from dltest.monotone.preprocess import grow, often_probed
from dltest.monotone.tester import monotone_dl
from dltest.ordering.tester import total_ordering
from dltest.stages import Decision, Setting, draws

_GRID = f"both sets of constants; n = 4, 50, {WIDE:,} and 2^40; eps = 1, 0.3 and 10^-4"


@contextmanager
def _requests(samples: Sequence[Any]) -> Iterator[tuple[Setting, Callable[[], Any], list[int]]]:
    """A setting, a `Draw`, and the sizes asked for. Each request gets `samples`, and no more."""
    asked: list[int] = []
    waiting: list[Any] = []

    def few(draw: Callable[[], Any], size: int) -> Iterator[Any]:
        asked.append(size)

        def drawn(sample: Any) -> Any:
            waiting.append(sample)
            return draw()

        return map(drawn, samples[:size])

    def probes(n: int, size: int) -> Any:
        require(n == setting.n, "the probes are not on all the variables")
        asked.append(size)
        return np.arange(0)

    rng: Any = SimpleNamespace(random=partial(constant, 0), integers=probes)
    n, eps = choose([4, 50, WIDE, 2**40]), choose([1, 0.3, 1e-4])
    setting = Setting(n, eps, choose([PRACTICAL, PAPER]), rng)
    with replaced(draws, few):
        yield setting, waiting.pop, asked


def _require_asked(decision: Decision, asked: list[int], due: list[int]) -> None:
    count()
    require(decision.accept, "a member is rejected", stage=decision.stage)
    missing, extra = Counter(due) - Counter(asked), Counter(asked) - Counter(due)
    require(not (missing or extra), "it asks for other samples", lacks=[*missing], adds=[*extra])
    asked.clear()


@self_check("3.1/any-setting", scope=_GRID + "; one order", covers=[total_ordering])
def the_order_tester_asks_for_every_sample() -> None:
    """Before it accepts, Algorithm 5 has asked for each of its four samples, at its full size."""
    with _requests([(0, 1), (2, 3)]) as (setting, draw, asked):
        s = setting.sizes
        due = [s.order_sketch, s.long_edges, s.local_edges, s.local_vertices]
        _require_asked(total_ordering(int.__lt__, draw, setting), asked, due)


@self_check("4.1/any-setting", scope=_GRID + "; a sketch of 4, every L", covers=[monotone_dl])
def the_monotone_tester_asks_for_every_sample() -> None:
    """Before it accepts, Algorithm 12 has asked for its probes and each stage's samples, at their
    full size. Only TestType-2's Q is spared, unless P meets a big block below a big one."""
    f = Layers([[0], [1], [2], [3]], first=1)
    with _requests([1, 2, 4, 8]) as (setting, draw, asked):
        s = setting.sizes
        due = [s.sketch, s.probes, s.neighbour_draws, s.nil, s.type2_p, s.type4, s.type5]
        due += [s.type1, s.type3] * 2
        for big in (frozenset(c) for size in range(7) for c in combinations(range(6), size)):
            with replaced(often_probed, partial(constant, big)), replaced(grow, _ungrown):
                found = monotone_dl(f, draw, setting)
            needs_q = any({block - 1, block} <= big for block in range(1, 1 + min(4, s.type2_p)))
            _require_asked(found, asked, due + [s.type2_q] * needs_q)


def _ungrown(_f: object, _sketch: object, big: frozenset[int], *_: object) -> frozenset[int]:
    return big


@self_check(
    "1.1/any-setting",
    scope=_GRID + "; one list, on which line 1 of CheckDL is made to reject",
    covers=[decision_list],
)
def the_list_tester_asks_for_every_sample() -> None:
    """Before it accepts, Algorithm 18 has run its checks, each with whole majorities at eps and at
    eps/2, their screens, and TestDL's sample."""
    with _requests([0, 2, 4]) as (setting, draw, asked):
        s, half = setting.sizes, evaluate(setting.constants, setting.n, setting.eps / 2)

        def inner(g: Any, _: object, given: Setting) -> Decision:
            """It notes a run at eps as -1, and one at eps/2 as -2."""
            asked.append(-round(setting.eps / given.eps))
            g(1)  # So that S has a string of the other value.
            return Decision(given.eps < setting.eps, "scripted")

        screens = [
            8 * 3**j for most in (s.screen, half.screen) for j in range(40) if 8 * 3**j <= most
        ]
        check = [*screens, *[-1] * s.majority, s.distance_draws, *[-2] * half.majority]
        with replaced(monotone_dl, inner):
            found = decision_list(lambda x: x & 1, draw, setting)
        _require_asked(found, asked, [s.rounds, *check * s.checks_needed])


@self_check(
    "1.1/learner-draws",
    scope=f"n = 4, 50 and {WIDE:,}; eps = 1, 0.3 and 10^-4; a support of two strings",
    covers=[learn_list],
)
def the_list_learner_asks_for_every_sample() -> None:
    """It does not stop early, even if no new string comes."""
    with _requests([0, 1]) as (setting, draw, asked):
        assume(setting.n <= WIDE and setting.constants is PRACTICAL)
        found = learn_list(bool, draw, setting)
        _require_asked(found, [sum(asked)], [occam_size(setting.n, setting.eps)])
