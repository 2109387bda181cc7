"""A run laid against the catalogue: what it says of each result and erratum, and what it left out.

Nothing here judges. A verdict is copied from the run or is absent.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from dlaudit import catalogue
from dlaudit.claims import all_checks, audit_checks, current_id, lean_checks
from dlaudit.claims.declare import Check
from dlaudit.engines.base import Json, Verdict
from dlaudit.runner import by_hand
from dlaudit.runner.evidence import result_verdict, typeset
from dlaudit.runner.outcome import is_surprise
from dlaudit.runner.results import lacks_a_proof
from dlaudit.runner.tasks import fingerprint

REPAIRED, PARTLY_RUN, NOT_RUN = "refuted as printed", "partly run", "not run"
STATES = {
    Verdict.PROVED.value: "True for every size, up to the steps listed as trusted.",
    Verdict.HOLDS.value: "True in every case of the stated scope.",
    Verdict.SUPPORTED.value: "Trials, numerics or finite cases agree. This is not a proof.",
    REPAIRED: "It has a counterexample. Its repair has a verdict of its own.",
    Verdict.CITED.value: "Taken from another paper and not checked.",
    Verdict.REFUTED.value: "A counterexample that no erratum accounts for.",
    Verdict.VACUOUS.value: "A check never reached its conclusion, or a branch. A failure.",
    Verdict.UNKNOWN.value: "A check was not decided. Never a pass.",
    PARTLY_RUN: "The run left out some of its checks, so it has no verdict.",
    NOT_RUN: "The run left out all of its checks.",
}
"""What a result can show as, with the meaning."""
BASES = {
    "code": "It reads the Python that implements the paper.",
    "model": "It is about a model in Lean, which this run compared with the Python.",
    "mathematics": "It reads no code.",
}
"""What a proof can be about, with the meaning."""


@dataclass(frozen=True)
class ErratumFinding:
    """An erratum, with the checks that show it or its repair."""

    entry: catalogue.Erratum
    checks: Sequence[Json]
    missing: Sequence[Check]

    @property
    def is_grave(self) -> bool:
        """Whether a statement is false, or an implementation has to depart from the paper."""
        return self.entry.severity == "false" or bool(self.entry.to_implement)

    @property
    def refutations(self) -> list[Json]:
        """The checks that set out to show the fault."""
        return [check for check in self.checks if check["expected"] == Verdict.REFUTED]

    @property
    def state(self) -> str:
        """Whether this run showed the fault."""
        if self.refutations:
            found = any(check["witness"] for check in self.refutations)
            return "reproduced" if found else "not reproduced"
        skipped = any(check.expected is Verdict.REFUTED for check in self.missing)
        return NOT_RUN if skipped else "by reading"


@dataclass(frozen=True)
class ResultFinding:
    """A result, the records of its checks that ran, the checks that did not, and its errata."""

    entry: catalogue.Result
    outcome: Json | None
    checks: Sequence[Json]
    missing: Sequence[Check]
    errata: Sequence[ErratumFinding]

    @property
    def section(self) -> int:
        return catalogue.result_order(self.entry.number)[0]

    @property
    def state(self) -> str:
        """One of `STATES`."""
        if self.outcome is None:
            return PARTLY_RUN if any(c["subject"] != "self" for c in self.checks) else NOT_RUN
        return REPAIRED if self.outcome["repaired"] else str(self.outcome["verdict"])

    @property
    def has_gap(self) -> bool:
        """Whether its printed proof has a gap. Earlier releases did not count a missing proof."""
        outcome = self.outcome
        return outcome is not None and (outcome["proof_gap"] or lacks_a_proof(self.entry.number))

    @property
    def words(self) -> str:
        outcome = self.outcome
        return result_verdict(outcome | {"proof_gap": self.has_gap}) if outcome else self.state

    def deciding(self, clause: Json) -> list[Json]:
        """The checks that give a clause its verdict, or that of its repair."""
        verdicts = clause["verdict"], clause["repaired"]
        named = [check for check in self.checks if check["id"] in clause["checks"]]
        return [check for check in named if check["verdict"] in verdicts] or named

    @property
    def bases(self) -> list[str]:
        """What the proofs of its proved clauses are about."""
        clauses = self.outcome["clauses"] if self.outcome else []
        proofs = [c for clause in clauses for c in self.deciding(clause) if clause["claimed"]]
        found = {check["basis"] for check in proofs if check["verdict"] == Verdict.PROVED}
        return [basis for basis in BASES if basis in found]

    @property
    def surprising(self) -> bool:
        return any(map(is_surprise, self.checks))

    @property
    def main_check(self) -> Json | None:
        """The check whose scope heads the result: one that gives it its verdict."""
        standing = self.outcome and (self.outcome["repaired"] or self.outcome["verdict"])

        def rank(check: Json) -> tuple[bool, ...]:
            aside = check["reading"] == "stronger" or check["expected"] == Verdict.REFUTED
            return (
                aside,
                check["verdict"] != standing,
                not check["clauses"],
                check["part"] == "proof",
            )

        return min(self.checks, key=rank, default=None)

    @property
    def given(self) -> list[str]:
        """The other results whose checks this one's are given."""
        numbers = {id.split("/")[0] for check in self.checks for id in check["given"]}
        return sorted(numbers - {self.entry.number}, key=catalogue.result_order)

    @property
    def rests_on(self) -> list[str]:
        """The results that the paper's proof uses, and those that its checks are given."""
        return sorted({*self.entry.depends, *self.given}, key=catalogue.result_order)


class Findings:
    """All that the page says about one run. `stored` is whether it was read from a file."""

    def __init__(self, run: Json, *, stored: bool) -> None:
        run = run | {"checks": list(map(typeset, run["checks"]))}
        self.run, self.stored = run, stored
        self.other_code = stored and run["code"] != fingerprint()
        self.surprises = list(filter(is_surprise, run["checks"]))
        ran = {check["id"] for check in run["checks"]}
        # A result that other code judged had all the checks of its day.
        whole = {result["result"] for result in run["results"] if self.other_code}
        self.missing = [c for c in audit_checks() if c.id not in ran and c.result not in whole]
        self.unproved = [c.result for c in lean_checks() if c.id not in ran]
        """The results whose proofs in Lean this run left out."""
        self.retired = {id for id in ran if current_id(id) not in all_checks()}
        """The checks of a stored run that this dlaudit does not have."""
        self.errata = [
            ErratumFinding(entry, *self._checks("erratum", entry.id))
            for entry in catalogue.errata().values()
        ]
        self.results = {key: self._result(entry) for key, entry in catalogue.results().items()}
        self.outcomes = [result.outcome for result in self.results.values() if result.outcome]
        counts = Counter(result.state for result in self.results.values())
        self.tally = {state: counts[state] for state in STATES if counts[state]}

    def used_by(self, number: str) -> list[str]:
        """The results that rest directly on one."""
        return [key for key, result in self.results.items() if number in result.rests_on]

    def weakest_link(self, number: str) -> by_hand.Link:
        """The weakest of a result and all below it."""
        return by_hand.weakest_link(number, self.run | {"results": self.outcomes})

    def left_by_hand(self, number: str) -> dict[str, list[str]]:
        """Each thing that is left under a result, with the results of which it is left."""
        left: dict[str, list[str]] = {}
        for link in by_hand.left_by_hand(number, self.run | {"results": self.outcomes}):
            left.setdefault(link.unchecked, []).append(link.result)
        return left

    def _result(self, entry: catalogue.Result) -> ResultFinding:
        checks, missing = self._checks("result", entry.number)
        outcome = next((r for r in self.run["results"] if r["result"] == entry.number), None)
        errata = [erratum for erratum in self.errata if entry.number in erratum.entry.results]
        return ResultFinding(entry, None if missing else outcome, checks, missing, errata)

    def _checks(self, field: str, name: str) -> tuple[list[Json], list[Check]]:
        return (
            [check for check in self.run["checks"] if check[field] == name],
            [check for check in self.missing if getattr(check, field) == name],
        )
