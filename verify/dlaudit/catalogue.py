"""The paper's results and its errata, in our words.

Each result has two files of one name in `claims/`. The Python file opens with its statement. The
TOML file has the note on how it is checked, and its errata. Neither holds a verdict. Their
texts are read as `Prose`.
"""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from dlaudit.prose import Prose

SEVERITIES = {
    "false": "False as printed",
    "gap": "Gap in the proof of a true statement",
    "undefined": "Undefined case",
    "typo": "Typo",
    "remark": "Remark, which is no fault",
}
HARMLESS = ("typo", "remark")
HEADLINES = [
    ("4.22", "a 4-cycle exists", "Alternating cycles reduce to 4-cycles"),
    *(
        (f"4.{16 + c}", "one-sided", f"TestType-{c} is one-sided" + ", given a good L" * (c != 2))
        for c in range(1, 6)
    ),
    ("7.6", "equal sizes", "The YES/NO bijection"),
]
"""The claims that most readers come for: the result, its clause, and the claim in words."""
UNCONFIRMED = (
    "These findings are a model's reading of the paper. Its authors have not confirmed them."
)


@dataclass(frozen=True)
class Result:
    """A numbered result of the paper, with the note on how it is checked."""

    number: str
    kind: str
    title: str
    statement: str
    clauses: Sequence[str]
    """The names of the separate things that the statement says."""
    encoding: str
    coverage: str
    """Why the scope covers what it says."""
    trusted: str
    unchecked: str = ""
    depends: Sequence[str] = ()
    asymptotic: Sequence[str] = ()
    """The clauses that are about large n. Only a proof in Lean lifts them above `supported`."""
    pointer: str = ""
    """A line to print wherever the result is."""


@dataclass(frozen=True)
class Erratum:
    """A place where the printed paper cannot be followed, or a remark that helps to follow it."""

    id: str
    severity: str
    title: str
    where: str
    results: Sequence[str]
    fault: str
    repair: str
    argument: str = ""
    """Stands in for a refuted check where no finite witness can exist."""
    to_implement: str = ""
    """What someone who implements the paper must do differently, in one line."""

    @property
    def is_missing_proof(self) -> bool:
        """Whether the fault is a proof that the paper leaves out, which no check can refute."""
        return self.severity == "gap" and bool(self.argument)


def name_of(number: str) -> str:
    """A result as the paper calls it, such as "Lemma 4.8" or "Claim 1"."""
    return f"{results()[number].kind.capitalize()} {number.removeprefix('claim-')}"


def result_order(number: str) -> tuple[int, ...]:
    """The place of a result in the paper. The two Claims close Section 5."""
    if number.startswith("claim-"):
        return 5, 100 + int(number.removeprefix("claim-"))
    return tuple(map(int, number.split(".")))


@cache
def results() -> dict[str, Result]:
    """The results by number, in the order of the paper."""
    entries = _entries("result")
    return {key: Result(key, **entries[key]) for key in sorted(entries, key=result_order)}


@cache
def errata() -> dict[str, Erratum]:
    """The errata by id, gravest first."""
    found = [Erratum(key, **fields) for key, fields in _entries("erratum").items()]
    found.sort(key=lambda e: (list(SEVERITIES).index(e.severity), result_order(e.results[0])))
    return {erratum.id: erratum for erratum in found}


def _entries(table: str) -> dict[str, dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = {}
    for file in sorted(Path(__file__).parent.glob("claims/*/*.toml")):
        for key, fields in tomllib.loads(file.read_text("utf-8")).get(table, {}).items():
            if key in entries:
                raise ValueError(f"{file.name}: a second {table} {key}")
            if table == "result":
                fields["statement"] = _statement(file.with_suffix(".py"))
            entries[key] = {
                name: Prose(" ".join(value.split())) if isinstance(value, str) else value
                for name, value in fields.items()
            }
    return entries


def _statement(file: Path) -> str:
    """The file's docstring, after its first paragraph."""
    return file.read_text("utf-8").split('"""')[1].partition("\n\n")[2]
