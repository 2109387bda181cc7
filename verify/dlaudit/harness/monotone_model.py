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
TESTS = {
    "nil": ["nil"],
    "type-1": ["type1"],
    "type-2": ["type2_p", "type2_q"],
    "type-3": ["type3"],
    "type-4": ["type4"],
    "type-5": ["type5"],
}
"""The tests after Preprocess, each with its numbers of draws."""
STAGES = "one-value", "sketch", *TESTS, "all-stages"
"""The Python's stages, in the order of the model's `Stage`."""
ENDINGS = *STAGES, *(f"nil in the test {test}" for test in TESTS)
RUNS = 2000
TIED = f"the model agrees with the Python on {RUNS:,} seeded runs at small sizes"


class NoisyList(NamedTuple):
    """A monotone list with some values turned round. `Replay/Monotone.lean` has the same function.

    Of a thousand strings, `on_pairs` are turned if they have two variables, and else `elsewhere`.
    """

    order: list[int]
    outputs: list[int]
    salt: int
    on_pairs: int
    elsewhere: int

    def __call__(self, x: Bits) -> int:
        fired = next((place for place, i in enumerate(self.order) if x >> i & 1), len(self.order))
        noise = self.on_pairs if x.bit_count() == 2 else self.elsewhere
        return self.outputs[fired] ^ (pow(x + self.salt, 3, 1000003) % 1000 < noise)


class Case(NamedTuple):
    """The function, the sizes, and the variables and samples that both sides read."""

    f: NoisyList
    sizes: dict[str, int]
    probes: list[int]
    samples: list[Bits]

    def line(self) -> Line:
        order, outputs, *noise = self.f
        sizes = [self.sizes[name] for name in SIZES]
        return [[len(order), *noise], order, outputs, sizes, self.probes, self.samples]


def require_same_runs() -> None:
    """On the same draws, both give the same answer at the same stage, and ask about the same strings.

    The one exception is f(e_u or e_v) in TestType-3, 4 and 5. The model asks for every pair in
    adjacent blocks, and the Python may ask for fewer.
    """
    rng = Random(current().seed)
    cases = sorted((_case(rng) for _ in range(RUNS)), key=lambda case: len(case.samples))
    answers = ask_model(MODEL, (case.line() for case in cases))
    for case, ((ending, accepts), queries) in zip(cases, answers, strict=True):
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


def _case(rng: Random) -> Case:
    """Two cases in three run one test alone, so that no earlier test hides it."""
    n = rng.choice([rng.randint(1, 6), *[rng.randint(7, 16)] * 8, rng.randint(60, 80)])
    outputs, turn = [rng.randrange(2)], rng.choice([0.4, 0.7, 1])
    for _ in range(n):
        outputs.append(outputs[-1] ^ (rng.random() < turn))
    noise = rng.choice([0, 100, 250, 400]), rng.choice([0, 0, 0, 20, 150])
    f = NoisyList(rng.sample(range(n), n), outputs, rng.randrange(10**6), *noise)

    alone = rng.choice([*TESTS, "type-2", "type-2", "type-4", "type-5", *[None] * 5])
    sizes = {
        "sketch": rng.randint(2, rng.choice([5, 14])),
        "probes": rng.randint(0, rng.choice([0, 3, 12]) if alone != "type-2" else 12),
        "big_count": rng.randint(1, 3),
        "growth_rounds": rng.randint(0, 3),
        "neighbour_draws": rng.randint(0, 5),
        "neighbour_hits": rng.randint(0, 3),
        "cap": rng.choice([1, 2, 3, 8]),
        "type2_hits": rng.choice([1, 1, 2, 3]),
    }
    for test, names in TESTS.items():
        most = 14 if test == alone else 5 if alone is None else 0
        sizes |= {name: rng.randint(most // 3, most) for name in names}

    weights = rng.choice([[1], [0, 1, 1, 1, 1, 2], [1, 1, 2, 3], [0, 1, 2, 3, n // 2, n]])
    drawn = sizes["sketch"] + sizes["growth_rounds"] * sizes["neighbour_draws"]
    drawn += sum(sizes[name] for names in TESTS.values() for name in names)
    samples = [
        union(map(unit, rng.sample(range(n), min(n, rng.choice(weights)))))
        for _ in range(drawn + sizes["type1"] + sizes["type3"])
    ]
    return Case(f, sizes, [rng.randrange(n) for _ in range(sizes["probes"])], samples)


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
