"""No stage of a whole tester is idle, skipped or capped: each decides some run, and each asks for
all its samples, even at an n and eps far past any run that could finish."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from itertools import combinations
from types import SimpleNamespace
from typing import Any

import numpy as np

from dlaudit.claims.declare import TRIALS
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, Layers
from dlaudit.harness.stand_ins import constant
from dlaudit.harness.whole_runs import LIST_STAGES, whole_run
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.screen import screen_sizes
from dltest.constants import PAPER, PRACTICAL, Size, evaluate
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import check_dl
from dltest.general.tester import decision_list, rounds
from dltest.instances import FAMILIES
from dltest.learners import learn_list, occam_size
from dltest.monotone.preprocess import grow, often_probed
from dltest.monotone.tester import monotone_dl, run_stages
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.tester import total_ordering
from dltest.stages import Decision, Setting, draws

_ORDER_STAGES = {"long-triangles": find_long_edge, "local-triangles": find_local_cycle}
_GRID = f"both sets of constants; n = 4, 50, {WIDE:,} and 2^40; eps = 1, 0.3 and 10^-4"


def _require_decisive(
    kind: str, family: str, n: int, eps: float, runs: int, constants: Any = PRACTICAL
) -> None:
    """One of `runs` seeded runs rejects, and would accept if the family's own stage did."""
    stage = _ORDER_STAGES.get(family) or LIST_STAGES[family]
    # Each TestType runs MaxIndex too, and so rejects whatever the nil test does.
    off = list(LIST_STAGES.values())[1:] if family == "nil" else []
    build = FAMILIES[family if kind == "order" else f"past-sketch-{family}"].build

    def accepts(seed: int, *skipped: Any) -> bool:
        count()
        with ExitStack() as stack:
            for function in skipped:
                stack.enter_context(replaced(function, lambda *_: None))
            return whole_run(kind, build(n, eps, seed), eps, seed, constants).decision.accept

    seeds = generator("runs").integers(2**32, size=runs).tolist()
    found = any(accepts(seed, stage, *off) and not accepts(seed, *off) for seed in seeds)
    require(found, "the stage decides none of the runs", runs=runs)


@self_check(
    "3.1/each-stage-decides",
    engine=TRIALS,
    scope="n = {n}, eps = 1/3; long and local triangles, up to 60 runs each; practical constants",
    bounds={"n": (10_000, 10**6)},
    legal={"n": (10_000, 10**9)},
    cases=lambda n: ({"n": n, "family": family} for family in _ORDER_STAGES),
    covers=[total_ordering, find_long_edge, find_local_cycle],
)
def each_stage_decides_a_run_of_the_order_tester(n: int, family: str) -> None:
    """Algorithms 3 and 4 each reject a far tournament that the rest of the tester accepts."""
    _require_decisive("order", family, n, 1 / 3, 60)


@self_check(
    "4.1/each-stage-decides",
    engine=TRIALS,
    scope="practical sizes, n = 32 and {n}, eps = 0.2; each stage on its own far family, up to 12 "
    "runs; the nil test with the TestTypes off, as they also reject on nil",
    bounds={"n": (100, 2000)},
    legal={"n": (32, 2**14)},
    cases=lambda n: ({"n": size, "stage": stage} for size in (32, n) for stage in LIST_STAGES),
    covers=[monotone_dl, run_stages, *LIST_STAGES.values()],
)
def each_stage_decides_a_run_of_the_monotone_tester(n: int, stage: str) -> None:
    """For each stage after Preprocess, MonotoneDL rejects a far function by that stage alone."""
    _require_decisive("monotone", stage, n, 0.2, 12)


@self_check(
    "1.1/each-stage-decides",
    engine=TRIALS,
    scope="n = {n}, eps = 0.2; each stage on its own far family, up to 20 runs; practical "
    "constants, with 20 rounds and without our screen, which would do every stage's work; for the "
    "nil test the TestTypes are off too",
    bounds={"n": (32, 100)},
    legal={"n": (32, 2**14)},
    cases=lambda n: ({"n": n, "stage": stage} for stage in LIST_STAGES),
    covers=[decision_list, rounds, check_dl, monotone_dl_star, *LIST_STAGES.values()],
)
def each_stage_decides_a_run_of_the_list_tester(n: int, stage: str) -> None:
    """For each stage of Algorithm 12, Algorithm 18 rejects a far function by that stage alone."""
    _require_decisive("dl", stage, n, 0.2, 20, replace(PRACTICAL, screen=Size(0), rounds=Size(20)))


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
            # The probes find this L, and growing it changes nothing.
            with replaced(often_probed, partial(constant, big)), replaced(grow, lambda *a: a[2]):
                found = monotone_dl(f, draw, setting)
            needs_q = any({block - 1, block} <= big for block in range(1, 1 + min(4, s.type2_p)))
            _require_asked(found, asked, due + [s.type2_q] * needs_q)


@self_check(
    "1.1/any-setting",
    scope=_GRID + "; one list, on which line 1 of CheckDL is made to reject",
    covers=[decision_list, learn_list],
    aliases=["1.1/calls-check-dl", "1.1/learner-draws"],
)
def the_list_tester_asks_for_every_sample() -> None:
    """Before it accepts, Algorithm 18 has run CheckDL often enough, each time with whole majorities
    at eps and at eps/2, their screens, and TestDL's sample. Nor does the learner stop early."""
    with _requests([0, 2, 4]) as (setting, draw, asked):
        s, half = setting.sizes, evaluate(setting.constants, setting.n, setting.eps / 2)

        def inner(g: Any, _: object, given: Setting) -> Decision:
            """It notes a run at eps as -1, and one at eps/2 as -2."""
            asked.append(-round(setting.eps / given.eps))
            g(1)  # So that S has a string of the other value.
            return Decision(given.eps < setting.eps, "scripted")

        screens = [*screen_sizes(s.screen), *screen_sizes(half.screen)]
        check = [*screens, *[-1] * s.majority, s.distance_draws, *[-2] * half.majority]
        with replaced(monotone_dl, inner):
            found = decision_list(lambda x: x & 1, draw, setting)
        _require_asked(found, asked, [s.rounds, *check * s.checks_needed])
        if setting.n <= WIDE:
            found = learn_list(bool, draw, setting)
            _require_asked(found, [sum(asked)], [occam_size(setting.n, setting.eps)])
