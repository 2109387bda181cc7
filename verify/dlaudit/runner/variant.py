"""A variant as the command knows it. Its file runs only in children."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dlaudit import child
from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.engines.assertions import Undecided, time_limit
from dlaudit.engines.base import Json, Verdict
from dlaudit.engines.source import Proof
from dlaudit.harness.whole_runs import TESTERS
from dlaudit.runner import selection
from dlaudit.runner.own import Source
from dlaudit.variants.measuring import FAMILY, RUNS, measured
from dlaudit.variants.patience import impatiently
from dlaudit.variants.reach import reaching
from dlaudit.variants.variant import Variant, blamed, replaced_by
from dltest.constants import PRACTICAL
from dltest.errors import InputError
from dltest.oracles import printable
from dltest.run import estimate

SIZES = {"order": [100, 1000, 10_000], "monotone": [16, 64, 256], "dl": [8, 16, 32]}
EPS, MOST_CALLS = 0.25, 3_000_000
"""Where the cost is measured by default, and the dearest run that is measured."""


@dataclass(frozen=True)
class Outline:
    """The file, what it defines, and remarks on its names."""

    source: Source
    names: list[str]
    notes: list[str]

    @classmethod
    def of(cls, path: Path, seconds: float) -> "Outline":
        source = Source.of(path, Variant)
        return cls(source, *source.call(seconds, _defined))

    @property
    def record(self) -> Json:
        """The field `variant` of a command's JSON."""
        return {"file": self.source.typed, "names": self.names, "notes": self.notes}

    def select(self, words: Sequence[str]) -> tuple[list[Check], dict[str, Check]]:
        """Those checks that the words name and the variant can affect, and all that they may be
        given. An erratum, or a claim that the paper does not make, is no promise to keep."""
        usual = [c for c in all_checks().values() if c.subject != "self" and not c.needs_lean]
        known = {c.id: c for c in usual if c.expected is not Verdict.REFUTED}
        code = {id: _code_of(check) for id, check in known.items()}
        affected = {*reaching(code, replaced_by(self.names))}
        while more := {id for id, c in known.items() if affected & {*c.given}} - affected:
            affected |= more
        known |= {id: _for_a_variant(known[id], known, affected) for id in affected}
        named = {*map(selection.normal, words)}
        asked = [
            known[c.id]
            for c in selection.select(words)
            if c.id in affected and (c.reading != "stronger" or c.id in named)
        ]
        if not asked:
            results = ", ".join(dict.fromkeys(c.result for c in usual if c.id in affected))
            what = f"{printable(self.source.typed)} cannot affect {', '.join(words):.60}"
            raise InputError(f"{what}; at most it can affect the checks that hold of {results}")
        return asked, known

    def costs(
        self,
        sizes: Mapping[str, Sequence[int]] = SIZES,
        eps: float = EPS,
        *,
        seed: int = 0,
        seconds: float,
    ) -> list[Json]:
        """For each tester that uses the variant, its cost beside ours at each of the sizes."""
        found = list[Json]()
        testers = {kind: [TESTERS[kind], PRACTICAL] for kind in sizes}
        for kind in reaching(testers, replaced_by(self.names)):
            for n in sizes[kind]:
                row = {"class": kind, "n": n, "eps": eps, "family": FAMILY[kind], "runs": RUNS}
                try:
                    cost = self.source.call(seconds, _measured, kind, n, eps, seed, seconds)
                except InputError as error:
                    found.append(row | {"reason": str(error)})
                    break
                found += [row | cost] if cost else []
        return found


def _defined(variant: Variant) -> tuple[list[str], list[str]]:
    return variant.names, variant.notes


def _measured(
    variant: Variant, kind: str, n: int, eps: float, seed: int, seconds: float
) -> Json | None:
    child.begin("measuring it", seconds)
    if estimate(kind, "sublinear", n, eps, variant.constants) > MOST_CALLS:
        raise InputError(f"a run would make over {MOST_CALLS:,} calls")
    try:
        with time_limit(seconds), impatiently(variant, seconds):
            return measured(variant, kind, n, eps, seed)
    except Undecided as error:
        raise InputError(str(error)) from None
    except Exception as error:
        raise InputError(blamed(error)) from None


def _code_of(check: Check) -> object:
    return check.engine.target if isinstance(check.engine, Proof) else [check.claim, check.cases]


def _for_a_variant(check: Check, known: Mapping[str, Check], affected: set[str]) -> Check:
    """A bounded check need not take our code's branches. Nor does it need a proof for every size,
    so it is given the bounded checks of the same clauses."""
    if isinstance(check.engine, Proof):
        return check

    def bounded(given: Check) -> list[str]:
        is_proof = given.id in affected and isinstance(given.engine, Proof)
        needed = {*given.clauses} & {*(check.needs or given.clauses)} if is_proof else set()
        peers = (c for c in known.values() if c.result == given.result and needed & {*c.clauses})
        return [c.id for c in peers if not isinstance(c.engine, Proof)] or [given.id]

    return replace(check, reaches=(), given=[id for g in check.given for id in bounded(known[g])])
