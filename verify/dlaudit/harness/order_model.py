"""The tie of Algorithms 1 to 5: the Python must agree with `lean/Spec/Ordering.lean`."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, product
from math import nextafter
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple

from dlaudit.engines.assertions import count, current, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.lean import ask_model
from dltest.constants import Size, evaluate, whole_log
from dltest.ordering import tester
from dltest.ordering.sketch import Edge
from dltest.run import CONSTANTS
from dltest.stages import Decision, Setting

MODEL = "Replay.Ordering"
SIZES = "order_sketch", "long_edges", "local_edges", "local_vertices", "crowd"
ENDINGS = "sketch", "long-cycles", "crowded-block", "local-cycles", "all-stages"
"""The Python's stages, in the order of the model's `OrderEnding`."""
RUNS = 1000
LARGE = (100, 0.0), (300, 0.0), (300, 0.0005), (300, 0.01)
"""The n and the share of turned edges, in runs at the `proved` sizes."""
TIED = f"the model agrees with the Python on {RUNS + len(LARGE):,} seeded runs"


class Case(NamedTuple):
    """The sizes, the table of u < v, and the samples and coins that both sides read."""

    sizes: list[int]
    table: list[list[int]]
    samples: list[Edge]
    coins: list[int]

    def described(self) -> Json:
        """The whole case if it is small. The seed of the run gives any case again."""
        n = len(self.table)
        return self._asdict() if n * n + len(self.samples) < 100 else {"n": n, "sizes": self.sizes}


def require_same_runs() -> None:
    """On the same draws, both give the same answer at the same stage, after the same queries."""
    rng = Random(current().seed)
    cases = sorted((_small_case(rng) for _ in range(RUNS)), key=lambda case: len(case.samples))
    cases += [_case(rng, n, _proved(n, 1.0), noise) for n, noise in LARGE]
    lines = (
        [[len(table)], sizes, [*chain(*table)], [*chain(*samples)], coins]
        for sizes, table, samples, coins in cases
    )
    for case, ((ending,), ends) in zip(cases, ask_model(MODEL, lines), strict=True):
        (accept, stage), asked, unread = _python(case, rng)
        theirs, where = ENDINGS[ending], case.described()
        require(stage == theirs, f"it ends at {stage}, and the model at {theirs}", **where)
        require(accept == (stage == "all-stages"), f"{stage} gives the other answer", **where)
        require(not (accept and unread), "it accepts on fewer samples", **where)
        # The Python remembers each vertex's block, so it repeats fewer queries. It also stops at
        # the first crowded block, where the model, like the paper, places all of T first.
        queries = list(zip(ends[::2], ends[1::2], strict=True))
        new, wanted = list(dict.fromkeys(asked)), list(dict.fromkeys(queries))
        same = new == (wanted[: len(new)] if stage == "crowded-block" else wanted)
        require(same and len(asked) <= len(queries), "it makes other queries", **where)
        reach(stage)
        count()


def require_proved_sizes() -> None:
    """The Python's `proved` sizes are those of the theorem, as Lean evaluates its conditions."""
    near = (base + step for base in (1000, 2**20, 10**80, 2**300, 2**4000) for step in (-1, 0, 1))
    points = list(product([*range(1, 131), *near], [1.0, 0.9, 0.5, 1 / 3, 0.1, 0.07, 1e-3, 1e-30]))

    def line(n: int, eps: float) -> list[list[int]]:
        return [[n, whole_log(n), *Fraction(repr(eps)).as_integer_ratio()], _proved(n, eps)]

    answers = ask_model(MODEL, (line(*point) for point in points))
    for (n, eps), ((is_log, are_proved, suffice),) in zip(points, answers, strict=True):
        require(suffice == 1, "its `proved` sizes miss the theorem's inequalities", n=n, eps=eps)
        require(is_log == are_proved == 1, "its `proved` sizes are not the theorem's", n=n, eps=eps)
        count()


def _proved(n: int, eps: float) -> list[int]:
    return [getattr(evaluate(CONSTANTS["proved"], n, eps), name) for name in SIZES]


def _small_case(rng: Random) -> Case:
    """Only a broken tournament makes Sketch reject, so one case in ten is broken."""
    n, noise = rng.randint(2, rng.choice([8, 24])), rng.choice([0, 0.05, 0.2, 0.5])
    sizes = [rng.randint(1, rng.choice([2, 24])), *(rng.randint(0, k) for k in (4, 12, 12, 8))]
    return _case(rng, n, sizes, noise, broken=rng.choice([0] * 9 + [0.3]))


def _case(rng: Random, n: int, sizes: list[int], noise: float, broken: float = 0) -> Case:
    """An order with a share `noise` of its edges turned round."""
    rank, table = rng.sample(range(n), n), [[0] * n for _ in range(n)]
    for u, v in combinations(range(n), 2):
        table[u][v] = int((rank[u] < rank[v]) != (rng.random() < noise))
        table[v][u] = int((not table[u][v]) != (rng.random() < broken))
    samples = [(u, v) for u, v in (rng.sample(range(n), 2) for _ in range(sum(sizes[:4])))]
    return Case(sizes, table, samples, [rng.randrange(2) for _ in range(sizes[0] + sizes[3])])


def _python(case: Case, rng: Random) -> tuple[Decision, list[Edge], list[Edge]]:
    """The decision, the queries, and the samples that were left."""
    asked, samples = list[Edge](), iter(case.samples)

    def less(u: int, v: int) -> bool:
        asked.append((u, v))
        return bool(case.table[u][v])

    def tape(items: Iterator[Any]) -> Any:
        item = next(items, None)
        require(item is not None, "it draws more", **case.described())
        return item

    # The ends of each half of [0, 1), so that only a fair coin agrees.
    halves = (0.5, nextafter(1, 0)), (0.0, nextafter(0.5, 0))
    coins = (rng.choice(halves[coin]) for coin in case.coins)
    generator: Any = SimpleNamespace(random=lambda: tape(coins))
    sizes = dict(zip(SIZES, map(Size, case.sizes), strict=True))
    setting = Setting(len(case.table), 1, replace(CONSTANTS["proved"], **sizes), generator)
    return tester.total_ordering(less, lambda: tape(samples), setting), asked, list(samples)
