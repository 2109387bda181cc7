"""The tie of Algorithms 18 to 21: the Python must agree with `lean/Spec/General.lean`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, product
from math import ceil
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

import numpy as np

from dlaudit.engines.assertions import count, current, reach, require
from dlaudit.engines.lean import Line, ask_model
from dlaudit.harness import monotone_model
from dlaudit.harness.monotone_model import SpoiltList
from dltest.bits import Bits, distinct, union, unit
from dltest.constants import Constants, ExactSize, Size, evaluate, whole_log
from dltest.general import amplify, check, tester, truncate
from dltest.run import CONSTANTS
from dltest.stages import Decision, Setting

MODEL = "Replay.General"
STAR_SIZES = "majority", "screen", *monotone_model.SIZES
SIZES = "rounds", "checks", "checks_needed", "distance_draws", "disagreements"
ACCEPTANCES = "monotone-shift", "last-string", "nil-search", "flipped-index"
STAGES = *monotone_model.STAGES, "screen", "distance", *ACCEPTANCES, "check-dl", "all-rounds"
"""The Python's stages, in the order of the model's `Stage`."""
PROCEDURES = {
    "MonotoneDL*": (*monotone_model.STAGES, "screen"),
    "TestDL": ("distance", "one-value", "sketch", "all-stages"),
    "CheckDL": (*ACCEPTANCES, "check-dl"),
    "DecisionList": ("monotone-shift", "last-string", "all-rounds"),
}
"""The procedures that are compared, each with the stages at which some run must end."""
ENDINGS = tuple(f"{name}: {stage}" for name, stages in PROCEDURES.items() for stage in stages)
RUNS = {"MonotoneDL*": 1500, "TestDL": 200, "CheckDL": 1100, "DecisionList": 200}
TIED = f"the model agrees with the Python on {sum(RUNS.values()):,} seeded runs at small sizes"


class Case(NamedTuple):
    """A run of a procedure on x -> f(x xor shift), at eps = 1.

    Each draw takes the next string or the next variable, and passes over the other. After the last
    comes the first. The sizes are numbers, but for one that doubles at eps/2.
    """

    procedure: str
    f: SpoiltList
    shift: Bits
    r: Bits
    z: Bits
    sizes: dict[str, Any]
    strings: list[Bits]
    variables: list[int]

    @property
    def constants(self) -> Constants[Size]:
        others = cast(Constants[Size], evaluate(CONSTANTS["proved"], 1, 1))
        return replace(others, **self.sizes)

    def line(self) -> Line:
        n = len(self.f.order)
        head = [n, [*PROCEDURES].index(self.procedure), self.shift, self.r, self.z]
        return [head, *self.f, *_values(self.constants, n, 1), self.strings, self.variables]


def answered_cases(seed: int) -> list[tuple[Case, Line]]:
    """The cases of the tie, each with the model's answer."""
    rng = Random(seed)
    cases = [_case(rng, name) for name, runs in RUNS.items() for _ in range(runs)]
    return list(zip(cases, ask_model(MODEL, map(Case.line, cases)), strict=True))


def require_same_runs() -> None:
    """On the same draws, both give the same answer at the same stage, after as many draws.

    They also make the same queries in the same order, repeats aside.
    """
    for case, ((ending, accepts, draws), queries) in answered_cases(current().seed):
        (accept, stage), drawn, asked = _python(case)
        theirs, where = STAGES[ending], case._asdict() | {"sizes": str(case.sizes)}
        require(stage == theirs, f"it ends at {stage}, and the model at {theirs}", **where)
        require(accept == accepts, f"{stage} gives the other answer", **where)
        require(drawn == draws, f"it draws {drawn} times, and the model {draws}", **where)
        require(distinct(asked) == distinct(queries), "it makes other queries", **where)
        if stage in PROCEDURES[case.procedure]:
            reach(f"{case.procedure}: {stage}")
        count()


def require_proved_sizes() -> None:
    """The Python's `proved` sizes are those of the theorem, as Lean evaluates its conditions."""
    near = (base + step for base in (4096, 10**12, 2**300) for step in (-1, 0, 1))
    points = list(product([*range(1, 18), *near], [1.0, 0.9, 0.5, 1 / 3, 0.1, 0.07, 1e-3, 1e-30]))

    def line(n: int, eps: float) -> Line:
        head = [n]
        for gap in Fraction(repr(eps)), Fraction(repr(eps / 2)):
            head += [whole_log(ceil(n / gap)), *gap.as_integer_ratio()]
        return [head, *_values(CONSTANTS["proved"], n, eps)]

    answers = ask_model(MODEL, (line(*point) for point in points))
    for (n, eps), ((are_proved,),) in zip(points, answers, strict=True):
        require(are_proved, "its `proved` sizes are not the theorem's", n=n, eps=eps)
        count()


def _values(constants: Constants[Size], n: int, eps: float) -> Line:
    """The sizes of MonotoneDL* at eps and at eps/2, and those of Algorithms 18 and 19."""
    whole, half = evaluate(constants, n, eps), evaluate(constants, n, eps / 2)
    parts = (whole, STAR_SIZES), (half, STAR_SIZES), (whole, SIZES)
    return [[getattr(sizes, name) for name in names] for sizes, names in parts]


def _case(rng: Random, procedure: str) -> Case:
    """MonotoneDL* gets the cases of MonotoneDL, and the others get short lists."""
    f, sizes, _, strings = monotone_model.random_case(rng)
    shift = 0
    if procedure != "MonotoneDL*":
        f = _short_list(rng)
        n, share = len(f.order), rng.choice([0.3, 0.5, 0.7])
        shift = rng.getrandbits(n)
        flips = (union(unit(i) for i in range(n) if rng.random() < share) for _ in range(61))
        strings = [shift ^ x for x in flips]
        sizes |= {"sketch": rng.randint(4, 12), "nil": rng.randint(0, 6)}
    checks = rng.randint(1, 3)
    sizes |= {
        "majority": rng.choice([1, 1, 1, 1, 1, 2]),
        "screen": rng.choice([*[0] * 28, 7, 8, 23, 24]),
        "rounds": rng.randint(0, 3),
        "checks": checks,
        "checks_needed": rng.randint(1, checks),
        "distance_draws": rng.randint(2, 8),
        "disagreements": rng.choice([1, 1, 1, 1, 2, 3]),
    }
    doubled = rng.choice(["sketch", "majority", "nil", "distance_draws"])
    formulas = sizes | {doubled: ExactSize(sizes[doubled], per_eps=1)}
    n = len(f.order)
    r, z = rng.choice(strings), rng.getrandbits(n)
    return Case(procedure, f, shift, r, z, formulas, strings, [rng.randrange(n) for _ in strings])


def _short_list(rng: Random) -> SpoiltList:
    """Its values mostly alternate, and a few of its rules are spoilt."""
    n = rng.choice([rng.randint(1, 3), *[rng.randint(5, 10)] * 19])
    spoilers = [rng.getrandbits(n) & rng.getrandbits(n) * (rng.random() < 0.1) for _ in range(n)]
    outputs = [(place + (rng.random() < 0.2)) % 2 for place in range(n + 1)]
    return SpoiltList(rng.sample(range(n), n), spoilers, outputs)


def _python(case: Case) -> tuple[Decision, int, list[Bits]]:
    """The decision, the number of draws, and the queries."""
    n, asked, drawn = len(case.f.order), list[Bits](), 0
    stream = cycle(zip(case.strings, case.variables, strict=True))

    def f(x: Bits) -> int:
        asked.append(x)
        return case.f(x ^ case.shift)

    def pair() -> tuple[Bits, int]:
        nonlocal drawn
        drawn += 1
        return next(stream)

    def integers(high: int, size: int) -> Any:
        require(high == n, "it probes other variables", n=n, high=high)
        return np.array([pair()[1] for _ in range(size)], int)

    generator: Any = SimpleNamespace(integers=integers)
    given = f, lambda: pair()[0], Setting(n, 1, case.constants, generator)
    procedures: dict[str, Callable[[], Decision]] = {
        "MonotoneDL*": lambda: amplify.monotone_dl_star(*given),
        "TestDL": lambda: truncate.run_test_dl(*given, case.r, case.z),
        "CheckDL": lambda: check.check_dl(*given, case.r),
        "DecisionList": lambda: tester.decision_list(*given),
    }
    return procedures[case.procedure](), drawn, asked
