"""Small explicit instances, each built against one mistake in a whole tester."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from dlaudit.distance import list_distance, order_distance
from dltest.bits import from_text
from dltest.instances import Instance
from dltest.instances.members import weighted
from dltest.lists import DecisionList, Rule

WIDE = 32
"""So many idle variables make a block big, and MaxIndex then shows that a list is not monotone."""


@dataclass(frozen=True)
class Specimen:
    """D draws each key of `weights` in proportion to its value.

    For a list the keys are strings, and f is the list of `rules` and `default`, with the other
    value on `ones`. For an order they are pairs, and less(u, v) is u < v but for the pairs in
    `ones`, where it is the reverse.
    """

    kind: str
    n: int
    eps: float
    ones: tuple[Any, ...]
    weights: Mapping[Any, int]
    bug: str
    erratum: str | None = None
    rules: tuple[tuple[int, int, int], ...] = ()
    default: int = 0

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

    @cached_property
    def function(self) -> DecisionList:
        """The list, without its exceptions."""
        return DecisionList(self.n, tuple(Rule(*rule) for rule in self.rules), self.default)

    def _f(self, x: int) -> int:
        return self.function(x) ^ (x in map(from_text, self.ones))

    def _less(self, u: int, v: int) -> bool:
        return (u < v) != ((min(u, v), max(u, v)) in self.ones)


def _rules(text: str) -> tuple[tuple[int, int, int], ...]:
    """Rules written as a variable, its value and the output, such as "3=0:1"."""
    found = re.findall(r"(\d+)=(\d):(\d)", text)
    return tuple((int(variable), int(when), int(output)) for variable, when, output in found)


def _wide(weights: Mapping[str, int]) -> dict[str, int]:
    return {x.ljust(WIDE, "0"): weight for x, weight in weights.items()}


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
    **{
        f"constant-{kind}": Specimen(
            kind, n=3, eps=0.25, ones=(), weights={"100": 1, "011": 1}, bug=bug
        )
        for kind, bug in [
            ("monotone", "Preprocess does not accept when its samples have one value."),
            ("dl", "CheckDL does not accept when MonotoneDL* does on line 1."),
        ]
    },
    **{
        name: Specimen(
            "dl",
            n=WIDE,
            eps=0.25,
            ones=(),
            rules=_rules("2=1:1 1=0:0 0=1:1 3=1:0"),
            default=1,
            weights=_wide({"0000": 1, "0001": 1} | dict.fromkeys(["1110", "0110", "1111"], early)),
            bug=bug,
        )
        for name, early, bug in [
            ("needs-nil-search", 1, "CheckDL does not try a string on which IndexSearch gave nil."),
            ("rare-good-r", 5, "There are too few rounds to draw an r that fires a late rule."),
        ]
    },
    "needs-flipped-index": Specimen(
        "dl",
        n=WIDE,
        eps=0.25,
        ones=(),
        rules=_rules("8=1:1 3=0:0 4=1:1 1=1:0 10=0:1 7=0:1 11=0:0 5=1:1 0=1:1 9=1:1 2=0:0 6=0:1"),
        weights=_wide(
            dict.fromkeys(["0", "010111001111", "001001110001", "0111110011", "0101000111"], 1)
        ),
        bug="CheckDL does not try r with the variable flipped that IndexSearch found.",
    ),
}
