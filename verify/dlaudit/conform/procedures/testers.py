"""The three whole testers, and the instances on which they run."""

from collections.abc import Callable, Iterator
from typing import Any

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import NUMBER, REAL, ROW, Kind, Many, Record
from dlaudit.conform.procedures.specimens import SPECIMENS
from dltest import Outcome, run_tester
from dltest.instances import FAMILIES, families_for

LIST_N, ORDER_N = 16, 200
_LATER = [f"past-sketch-type-{number}" for number in range(1, 6)]
FURTHER = {
    "order": {64: ["order-uniform"], 257: ["order-adjacent", "long-triangles"]},
    "monotone": {
        33: _LATER,
        64: [*_LATER, "ladder"],
        65: ["spread-type-1", "spread-type-2", "deep"],
        129: ["past-sketch-type-5"],
        200: ["xor"],
    },
    "dl": {
        33: _LATER,
        64: ["past-sketch-type-5", "negated-sparse"],
        65: ["past-sketch-type-1"],
        200: ["xor"],
    },
}
"""Families that also run at the edges of words. Most get past Sketch, to one later stage each."""


def instances(kind: str, n: int | None, eps: float) -> Iterator[tuple[str, int, float]]:
    """A name, n and eps for every family of the class at one size, its specimens, and the rest."""
    size = n or (ORDER_N if kind == "order" else LIST_N)
    yield from ((family.name, size, eps) for family in families_for(kind, size, eps))
    yield from ((name, s.n, s.eps) for name, s in SPECIMENS.items() if s.kind == kind)
    for further, names in FURTHER[kind].items():
        for name in names if further != size else ():
            yield name, further, min(eps, float(FAMILIES[name].max_eps))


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
