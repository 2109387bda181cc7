"""The three whole testers, and the instances on which they run."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import NUMBER, REAL, ROW, Kind, Many, Record
from dlaudit.conform.procedures.specimens import SPECIMENS
from dltest import Outcome, run_tester
from dltest.instances import families, families_for, mixtures

LIST_N, ORDER_N = 16, 200
LARGEST_LIST, LARGEST_ORDER = 4096, 2**20
_MOSTLY_TYPE_2 = {
    "type-1": mixtures.Part(Fraction(24, 100), spread=1),
    "type-2": mixtures.Part(Fraction(65, 100)),
    "neighbours": mixtures.Part(Fraction(11, 100)),
}
FAMILIES = families.FAMILIES | {
    "mixed-type-2": replace(
        families.FAMILIES["mixed"], name="mixed-type-2", builder=mixtures.mixed(_MOSTLY_TYPE_2)
    )
}
"""The families of `dltest`, and a mixture that only a TestType-2 of full strength rejects."""
_LATER = [f"past-sketch-type-{number}" for number in range(1, 6)]
FURTHER = {
    "order": {64: ["order-uniform"], 257: ["order-adjacent", "long-triangles"]},
    "monotone": {
        33: _LATER,
        64: [*_LATER, "ladder"],
        65: ["spread-type-1", "spread-type-2", "deep"],
        129: ["past-sketch-type-5"],
        200: ["xor"],
        256: ["mixed", "mixed-type-2"],
    },
    "dl": {
        33: _LATER,
        64: ["past-sketch-type-5", "negated-sparse"],
        65: ["past-sketch-type-1"],
        200: ["xor"],
    },
}
"""Families that also run at the edges of words. Most get past Sketch, to one later stage each."""
DECISIVE = {
    # At a small n, Algorithm 3 finds the triangles that Algorithm 4 is there for.
    "order": [("rare-triangles", 40_000, 0.25)],
    "monotone": [],
    # At a large eps, the screen of MonotoneDL* finds the cycles that a TestType is there for.
    "dl": [
        *((name, 16, 0.05) for name in ["past-sketch-nil", *_LATER[2:]]),
        ("past-sketch-type-2", 80, 0.05),
        ("spread-type-1", 384, 0.075),
    ],
}
"""Families at an n and eps of their own, where a tester that lacks one stage is mostly wrong."""


def instances(kind: str, n: int | None, eps: float) -> Iterator[tuple[str, int, float]]:
    """A name, n and eps for every family of the class at one size, its specimens, and the rest."""
    size = n or (ORDER_N if kind == "order" else LIST_N)
    yield from ((family.name, size, eps) for family in families_for(kind, size, eps))
    yield from ((name, s.n, s.eps) for name, s in SPECIMENS.items() if s.kind == kind)
    for further, names in FURTHER[kind].items():
        for name in names if further != size else ():
            yield name, further, min(eps, float(FAMILIES[name].max_eps))
    yield from DECISIVE[kind]


def reference(kind: str) -> Callable[..., Outcome]:
    """`dltest.run_tester` with the arguments that a foreign tester takes."""

    def tester(oracle: Any, sample: Callable[[], Any], n: int, eps: float, seed: int) -> Outcome:
        return run_tester(oracle, lambda _: sample(), n, kind=kind, eps=eps, seed=seed)

    return tester


def _tester(kind: str, result: str, evidence: Kind) -> Signature:
    answer = Record({"accept": NUMBER, "certificate": Many(evidence)})
    parameters = {"eps": REAL, "seed": NUMBER}
    return Signature(f"{kind}_tester", result, parameters, answer, kind == "order", kind)


TESTERS = [
    _tester("order", "3.1", NUMBER),
    _tester("monotone", "4.1", ROW),
    _tester("dl", "1.1", ROW),
]
