"""From a finished job to a verdict, and from the verdicts of its checks to that of a result."""

from collections.abc import Iterable, Sequence

from dlaudit import catalogue
from dlaudit.claims.declare import CITED, Check
from dlaudit.engines.base import Json, Tally, Verdict
from dlaudit.runner.job import Job, Options
from dlaudit.runner.tasks import perform
from dlaudit.runner.witness import witness_of


def judge(check: Check, tally: Tally) -> tuple[Verdict, str | None]:
    """The verdict that a tally earns, with the reason if it is not a pass."""
    if tally.fault:
        return Verdict.UNKNOWN, tally.fault
    if found := tally.counterexample:
        if found.get("crash") and check.expected is Verdict.REFUTED:
            # A crash is not the refutation that the check sets out to find.
            return Verdict.UNKNOWN, f"the check {found['message']}"
        return Verdict.REFUTED, found["message"]
    if tally.undecided:
        return Verdict.UNKNOWN, tally.undecided
    if tally.cases == 0 and check.engine is not CITED:
        return Verdict.VACUOUS, "no case met the hypotheses and came to a conclusion"
    if missed := [label for label in check.reaches if label not in tally.reached]:
        return Verdict.VACUOUS, f"never reached: {', '.join(missed)}"
    return check.engine.success, None


def check_record(job: Job) -> Json:
    """The entry of `checks` for a finished job."""
    check, tally = job.check, job.tally
    verdict, reason = judge(check, tally)
    found = tally.counterexample if verdict is Verdict.REFUTED else None
    return {
        "id": check.id,
        "result": check.result,
        "reading": check.reading,
        "part": check.part,
        "statement": check.statement,
        "engine": check.engine.name,
        "verdict": verdict.value,
        "expected": check.expected.value,
        "reason": reason,
        "fault": tally.fault is not None,
        "scope": check.scope.format(**job.bounds) + _decider_note(tally),
        "bounds": job.bounds,
        "cases": tally.cases,
        "reached": tally.reached,
        "work": dict(sorted(tally.work.items())),
        "figures": tally.figures,
        "seconds": round(job.seconds, 3),
        "reused_tasks": job.reused,
        "erratum": check.erratum,
        "witness": found and witness_of(check, job.bounds, found),
    }


def _decider_note(tally: Tally) -> str:
    z3, greedy = (tally.work.get(f"{name} paths", 0) for name in ("z3", "greedy"))
    if z3 == greedy:
        return ""
    if z3 and greedy:
        return f" (Z3 and greedy on {z3:,} paths, greedy alone on {greedy - z3:,})"
    return " (Z3 decider alone)" if z3 else " (greedy decider alone)"


def run_here(check: Check, options: Options | None = None) -> Json:
    """Run one check in this process."""
    job = Job(check, options or Options())
    while slot := job.next_slot():
        job.finish(slot, perform(slot.task, job.seconds_left))
    return check_record(job)


def result_record(number: str, checks: Sequence[Json]) -> Json:
    """The entry of `results`, from all the checks of a result. It is as weak as its weakest part.

    `verdict` is for the statement as printed, and `repaired` for it after the errata's repairs.
    A refuted step of a proof leaves the statement standing, and shows in `proof_gap`.
    """
    result = catalogue.results()[number]
    papers = [c for c in checks if c["reading"] != "stronger"]
    errata = [c for c in papers if c["expected"] == c["verdict"] == Verdict.REFUTED]
    ceiling = Verdict.SUPPORTED if result.asymptotic else Verdict.PROVED
    # A known fault that a run fails to find again, as under small bounds, leaves the matter open.
    standing = _weakest(
        (
            Verdict.UNKNOWN if c["expected"] == Verdict.REFUTED else Verdict(c["verdict"])
            for c in papers
            if c not in errata
        ),
        ceiling,
    )
    is_false = any(c["part"] == "statement" for c in errata)
    return {
        "result": number,
        "title": result.title,
        "verdict": (Verdict.REFUTED if is_false else standing).value,
        "repaired": standing.value if is_false else None,
        "proof_gap": any(c["part"] == "proof" for c in errata),
        "unchecked": result.unchecked or None,
        "pointer": result.pointer or None,
    }


def result_verdict(record: Json) -> str:
    """A result's verdict in words."""
    words: str = record["verdict"]
    if record["repaired"]:
        words = f"refuted as printed; {record['repaired']} once repaired"
    return words + ("; its printed proof has a gap" if record["proof_gap"] else "")


def _weakest(verdicts: Iterable[Verdict], ceiling: Verdict) -> Verdict:
    return min(ceiling, *(list(verdicts) or [Verdict.UNKNOWN]), key=lambda v: v.strength)
