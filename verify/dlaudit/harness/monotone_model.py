"""The tie of Algorithms 6 to 17: the Python must agree with `lean/Spec/Monotone.lean`."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from dlaudit.engines.assertions import count, current, reach, require
from dlaudit.engines.lean import Line, ask_model
from dlaudit.harness import stages
from dltest.bits import Bits, union, unit
from dltest.constants import ExactSize, evaluate, whole_log
from dltest.monotone import tester
from dltest.run import CONSTANTS
from dltest.stages import Decision, Setting

MODEL = "Replay.Monotone"
SIZES = (
    *("sketch", "probes", "big_count", "growth_rounds", "neighbour_draws", "neighbour_hits", "cap"),
    *("nil", "type1", "type2_p", "type2_q", "type2_hits", "type3", "type4", "type5"),
)
TESTS = {test: [*dict.fromkeys(names)] for test, names in stages.SIZES.items()}
"""The tests after Preprocess, each with its numbers of draws."""
STAGES = "one-value", "sketch", *TESTS, "all-stages"
"""The Python's stages, in the order of the model's `Stage`."""
ENDINGS = *STAGES, *(f"nil in the test {test}" for test in TESTS)
RUNS = 2000
TIED = f"the model agrees with the Python on {RUNS:,} seeded runs at small sizes"


class SpoiltList(NamedTuple):
    """A monotone list in which a rule does not fire if x has one of that rule's `spoilers`.

    The last of the `outputs` is the default. `Replay/Monotone.lean` has the same function.
    """

    order: list[int]
    spoilers: list[Bits]
    outputs: list[int]

    def __call__(self, x: Bits) -> int:
        rules = zip(self.order, self.spoilers, self.outputs, strict=False)
        return next((b for i, off, b in rules if x & unit(i) and not x & off), self.outputs[-1])


class Case(NamedTuple):
    """The function, the sizes, and the variables and samples that both sides read."""

    f: SpoiltList
    sizes: dict[str, int]
    probes: list[int]
    samples: list[Bits]

    def line(self) -> Line:
        sizes = [self.sizes[name] for name in SIZES]
        return [[len(self.f.order)], *self.f, sizes, self.probes, self.samples]


def answered_cases(seed: int) -> list[tuple[Case, Line]]:
    """The cases of the tie, each with the model's answer."""
    rng = Random(seed)
    cases = sorted((random_case(rng) for _ in range(RUNS)), key=lambda case: len(case.samples))
    return list(zip(cases, ask_model(MODEL, map(Case.line, cases)), strict=True))


def require_same_runs() -> None:
    """On the same draws, both give the same answer at the same stage, after the same queries.

    Order and repeats aside, the one exception is f(e_u or e_v) in TestType-3, 4 and 5. The model
    asks for every pair in adjacent blocks, and the Python may ask for fewer.
    """
    for case, ((ending, accepts), queries) in answered_cases(current().seed):
        (accept, stage), asked = _python(case)
        theirs, where = STAGES[ending], case._asdict()
        require(stage == theirs, f"it ends at {stage}, and the model at {theirs}", **where)
        require(accept == accepts, f"{stage} gives the other answer", **where)
        require(asked <= {*queries}, "it makes other queries", **where)
        tests = [test for test, names in TESTS.items() if case.sizes[names[0]]]
        duels = {"type-3", "type-4", "type-5"} & {*tests} and stage not in ("one-value", "sketch")
        spared = {*queries} - asked
        require(all(duels and x.bit_count() == 2 for x in spared), "it leaves out queries", **where)
        reach(stage)
        if stage == "nil" and len(tests) == 1:
            reach(f"nil in the test {tests[0]}")
        count()


def require_proved_sizes() -> None:
    """The Python's `proved` sizes are those of the theorem, as Lean evaluates its conditions."""
    near = (base + step for base in (4096, 10**12, 2**300, 2**1200) for step in (-1, 0, 1))
    points = list(product([*range(1, 41), *near], [1.0, 0.9, 0.5, 1 / 3, 0.1, 0.07, 1e-3, 1e-30]))

    def line(n: int, eps: float) -> Line:
        gap, sizes = Fraction(repr(eps)), evaluate(CONSTANTS["proved"], n, eps)
        head = [n, whole_log(ceil(n / gap)), *gap.as_integer_ratio()]
        return [head, [getattr(sizes, name) for name in SIZES]]

    answers = ask_model(MODEL, (line(*point) for point in points))
    for (n, eps), ((are_proved,),) in zip(points, answers, strict=True):
        require(are_proved, "its `proved` sizes are not the theorem's", n=n, eps=eps)
        count()


def random_case(rng: Random) -> Case:
    """The sketch is mostly drawn from some `pillars`, and the other variables spoil each other.

    So most cases get past Sketch and MaxIndex, and the later stages have something to find.
    """
    n = rng.choice([rng.randint(1, 6), *[rng.randint(7, 14)] * 12, rng.randint(60, 80)])
    alone = rng.choice([*TESTS, *TESTS, "type-5", None, None, None, None])
    order, few = rng.sample(range(n), n), rng.randint(2, 3 if alone == "type-5" else 6)
    pillars = rng.sample(order, min(n, few))
    outputs, turn = [rng.randrange(2)], rng.choice([0.5, 0.8, 1])
    for _ in order:
        outputs.append(outputs[-1] ^ (rng.random() < turn))
    for i, b in zip(pillars, (0, 1), strict=False):
        outputs[order.index(i)] = b
    among_others, with_pillar = rng.choice([0, 0.3, 0.5, 0.7]), rng.choice([0, 0, 0.1, 0.3])

    def spoils(i: int, j: int) -> bool:
        return rng.random() < (with_pillar if i in pillars or j in pillars else among_others)

    spoilers = [
        union(unit(j) for j in order[place + 1 :] if spoils(i, j)) for place, i in enumerate(order)
    ]

    def strings(count: int, variables: list[int], weights: list[int]) -> list[Bits]:
        sizes = (min(rng.choice(weights), len(variables)) for _ in range(count))
        return [union(map(unit, rng.sample(variables, size))) for size in sizes]

    sizes = _sizes(rng, alone)
    later = sizes["growth_rounds"] * sizes["neighbour_draws"]
    later += sum(sizes[name] for names in stages.SIZES.values() for name in names)
    weights = [[1], [0, 1, 1, 1, 1, 2], [1, 1, 2, 3], [1, 2, 3, 4], [0, 1, 2, 3, n // 2, n]]
    samples = strings(sizes["sketch"], rng.choice([pillars] * 4 + [order]), rng.choice(weights[:3]))
    useful = weights[:3] if alone in ("type-4", "type-5") else weights[2:] if alone else weights
    others = [i for i in order if i not in pillars]
    samples += strings(later, rng.choice([others, others, order]), rng.choice(useful))
    probes = [rng.randrange(n) for _ in range(sizes["probes"])]
    return Case(SpoiltList(order, spoilers, outputs), sizes, probes, samples)


def _sizes(rng: Random, alone: str | None) -> dict[str, int]:
    """Most cases run one test alone, so that no earlier test hides it."""
    sizes = {
        "sketch": rng.randint(4, 14),
        "probes": rng.randint(*(4, 14) if alone == "type-2" else (0, rng.choice([0, 1, 12]))),
        "big_count": rng.randint(1, 3),
        "growth_rounds": rng.randint(0, 3),
        "neighbour_draws": rng.randint(0, 5),
        "neighbour_hits": rng.randint(0, 3),
        "cap": rng.choice([1, 2, 3, 8]),
        "type2_hits": rng.choice([1, 1, 2, 3]),
    }
    for test, names in TESTS.items():
        most = 16 if test == alone else 5 if alone is None else 0
        sizes |= {name: rng.randint(most // 2, most) for name in names}
    return sizes


def _python(case: Case) -> tuple[Decision, set[Bits]]:
    """The decision, and the strings that were asked about."""
    n, asked, samples = len(case.f.order), set[Bits](), iter(case.samples)

    def f(x: Bits) -> int:
        asked.add(x)
        return case.f(x)

    def draw() -> Bits:
        x = next(samples, -1)
        require(x >= 0, "it draws more", **case._asdict())
        return x

    def integers(high: int, size: int) -> Any:
        require((high, size) == (n, len(case.probes)), "it probes otherwise", **case._asdict())
        return np.array(case.probes, int)

    generator: Any = SimpleNamespace(integers=integers)
    sizes = {name: ExactSize(size) for name, size in case.sizes.items()}
    setting = Setting(n, 1, replace(CONSTANTS["proved"], **sizes), generator)
    return tester.monotone_dl(f, draw, setting), asked
