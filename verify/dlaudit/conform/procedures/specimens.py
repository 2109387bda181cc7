"""Small explicit instances, each built against one mistake in a whole tester."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from dlaudit.distance import list_distance, order_distance
from dltest.bits import from_text
from dltest.instances import Instance
from dltest.instances.members import weighted


@dataclass(frozen=True)
class Specimen:
    """D draws each key of `weights` in proportion to its value.

    For a list the keys are strings, and f is 1 on `ones`. For an order they are pairs, and
    less(u, v) is u < v but for the pairs in `ones`, where it is the reverse.
    """

    kind: str
    n: int
    eps: float
    ones: tuple[Any, ...]
    weights: Mapping[Any, int]
    bug: str
    erratum: str | None = None

    @cached_property
    def instance(self) -> Instance:
        """The instance, with its distance computed exactly."""
        pick = weighted(list(self.weights.values()))
        if self.kind == "order":
            points: list[Any] = list(self.weights)
            rows = [
                (u, v, w) if self._less(u, v) else (v, u, w) for (u, v), w in self.weights.items()
            ]
            return Instance(
                self.n, self._less, lambda rng: points[pick(rng)], order_distance(rows).distance
            )
        points = [from_text(x) for x in self.weights]
        table = [(x, self._f(x), w) for x, w in zip(points, self.weights.values(), strict=True)]
        found = list_distance(table, self.n, monotone=self.kind == "monotone")
        return Instance(self.n, self._f, lambda rng: points[pick(rng)], found.distance)

    @property
    def far(self) -> bool:
        """Whether a tester must reject it. The others are members of their class."""
        return self.instance.distance >= Fraction(str(self.eps))

    def _f(self, x: int) -> int:
        return int(x in map(from_text, self.ones))

    def _less(self, u: int, v: int) -> bool:
        return (u < v) != ((min(u, v), max(u, v)) in self.ones)


SPECIMENS = {
    "unshifted-samples": Specimen(
        "dl",
        n=3,
        eps=0.25,
        ones=("101", "011"),
        weights={"001": 1, "101": 1, "011": 1, "111": 1},
        bug="CheckDL tests f(x xor r) under D, where it is constant, and not under D xor r.",
        erratum="checkdl-distribution",
    ),
    "light-disagreement": Specimen(
        "dl",
        n=3,
        eps=0.0625,
        ones=("110", "101"),
        weights={"000": 12, "100": 1, "110": 1, "101": 1, "111": 1},
        bug="TestDL lets g and h differ on a share of 0.2, where it must be 0.2 eps.",
        erratum="testdl-threshold",
    ),
    "zero-among-queries": Specimen(
        "dl",
        n=3,
        eps=0.25,
        ones=("111",),
        weights={"000": 4, "110": 1, "101": 1, "011": 1, "111": 1},
        bug="CheckDL gives Sketch a set that holds the zero string.",
        erratum="checkdl-query-set",
    ),
    "heavy-zero": Specimen(
        "monotone",
        n=2,
        eps=0.25,
        ones=("10", "11"),
        weights={"00": 2, "10": 1, "01": 1},
        bug="The nil test runs MaxIndex on the zero string, and fails or rejects.",
        erratum="nil-test-zero-string",
    ),
    "rare-middle": Specimen(
        "order",
        n=3,
        eps=0.25,
        ones=(),
        weights={(0, 2): 24, (0, 1): 1},
        bug="FindBlock returns mid, which is unset when the sketch has two vertices.",
        erratum="order-findblock-mid",
    ),
    "shared-endpoints": Specimen(
        "order",
        n=128,
        eps=0.25,
        ones=(),
        weights={(u, u + 1): 1 for u in range(127)},
        bug="TestLocalCycles compares a vertex of T with itself.",
        erratum="order-triangle-endpoint",
    ),
    "many-vertices": Specimen(
        "order",
        n=400,
        eps=0.25,
        ones=(),
        weights={(u, u + 1): 1 for u in range(0, 400, 2)},
        bug="T is far larger than the sample of the sketch, so a block passes the cutoff.",
        erratum="order-sample-sizes",
    ),
    "light-triangle": Specimen(
        "order",
        n=5,
        eps=0.1,
        ones=((0, 2),),
        weights={(0, 1): 1, (1, 2): 1, (0, 2): 1, (3, 4): 7},
        bug="The tester draws too few pairs to see all of a triangle.",
    ),
}
