"""The procedures that an implementation may define, with their arguments and answers."""

from collections.abc import Mapping
from dataclasses import dataclass

from dlaudit.conform.values import NUMBER, REAL, STRING, Kind, Many, OrNil, Record
from dltest.monotone.atlas import Located

STRINGS, BLOCKS = Many(STRING), Many(NUMBER, set)
SAMPLES = Many(
    Record({"string": STRING, "value": NUMBER, "block": NUMBER, "variable": NUMBER}, Located._make)
)
ROW = Record({"x": STRING, "y": NUMBER})


@dataclass(frozen=True)
class Signature:
    """A procedure, and the result of the paper that it answers to.

    `parameters` leaves out the oracles and n. `tests` is the class of a whole tester.
    """

    name: str
    result: str
    parameters: Mapping[str, Kind]
    answer: Kind
    tests: str | None = None

    @property
    def arguments(self) -> Record:
        """The kind of all the parameters together."""
        return Record(self.parameters)

    @property
    def cited(self) -> str:
        """The result, as a message names it."""
        return f"{'Theorem' if self.tests else 'Lemma'} {self.result}"


def _core(number: int, *samples: str) -> Signature:
    parameters = {"big_blocks": BLOCKS} | dict.fromkeys(samples, SAMPLES)
    return Signature(f"type{number}_core", f"4.{16 + number}", parameters, OrNil(Many(NUMBER)))


def _tester(kind: str, result: str, evidence: Kind) -> Signature:
    answer = Record({"accept": NUMBER, "certificate": Many(evidence)})
    return Signature(f"{kind}_tester", result, {"eps": REAL, "seed": NUMBER}, answer, kind)


_ALL = [
    Signature("find_rep", "4.3", {"xs": STRINGS, "ys": STRINGS}, STRING),
    Signature("build_sketch", "4.4", {"strings": STRINGS}, OrNil(STRINGS)),
    Signature("find_block", "4.5", {"sketch": STRINGS, "x": STRING}, NUMBER),
    Signature(
        "max_index",
        "4.10",
        {"sketch": STRINGS, "big_blocks": BLOCKS, "x": STRING, "cap": NUMBER},
        OrNil(NUMBER),
    ),
    Signature("index_search", "5.2", {"r": STRING, "y": STRING}, OrNil(NUMBER)),
    _core(1, "ps", "qs"),
    _core(2, "ps", "qs"),
    _core(3, "ps", "qs"),
    _core(4, "ps"),
    _core(5, "ps"),
    _tester("order", "3.1", NUMBER),
    _tester("monotone", "4.1", ROW),
    _tester("dl", "1.1", ROW),
]

SIGNATURES = {signature.name: signature for signature in _ALL}
