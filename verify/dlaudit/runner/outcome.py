"""From a finished job to a verdict, and what the verdicts of other checks do to it."""

from collections.abc import Sequence
from functools import reduce
from graphlib import TopologicalSorter

from dlaudit.catalogue import errata
from dlaudit.claims.declare import CITED, Check, one_case
from dlaudit.engines.base import Json, Tally, Verdict
from dlaudit.runner.job import Job, Options
from dlaudit.runner.tasks import decide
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
        "own": check.own is not None,
        "reading": check.reading,
        "part": check.part,
        "subject": check.subject,
        "aliases": list(check.aliases),
        "statement": check.statement,
        "clauses": list(check.clauses),
        "given": list(check.given),
        "engine": check.engine.name,
        "verdict": verdict.value,
        "expected": check.expected.value,
        "reason": reason,
        "fault": tally.fault is not None,
        "scope": check.scope.format(**job.bounds) + _case_note(job) + _decider_note(tally),
        "bounds": job.bounds,
        "cases": tally.cases,
        "reached": tally.reached,
        "work": dict(sorted(tally.work.items())),
        "figures": tally.figures,
        "seconds": round(job.seconds, 3),
        "reused_tasks": job.reused,
        "erratum": check.erratum,
        "severity": erratum.severity if (erratum := errata().get(check.erratum or "")) else None,
        "witness": found and witness_of(check, job.bounds, found),
    }


def _case_note(job: Job) -> str:
    """A user's scope may speak of smaller sizes, which only `cases` would run."""
    if not (job.check.own and job.bounds and job.check.cases is one_case):
        return ""
    values = ", ".join(f"{name} = {value}" for name, value in job.bounds.items())
    return f" (run with {values} only; cases=up_to(...) would run the smaller values)"


def _decider_note(tally: Tally) -> str:
    z3, greedy = (tally.work.get(f"{name} paths", 0) for name in ("z3", "greedy"))
    if z3 == greedy:
        return ""
    if z3 and greedy:
        return f" (Z3 and greedy on {z3:,} paths, greedy alone on {greedy - z3:,})"
    return " (Z3 decider alone)" if z3 else " (greedy decider alone)"


def is_surprise(check: Json) -> bool:
    """Whether a check's verdict is not the one it declares. An undecided check always is."""
    return bool(check["verdict"] != check["expected"])


def run_here(check: Check, options: Options | None = None) -> Json:
    """Run one check in this process. What it is given is not run: see `settled`."""
    job = Job(check, options or Options())
    while slot := job.next_slot():
        job.finish(slot, decide(check, slot.task, job.seconds_left))
    return check_record(job)


def settled(records: Sequence[Json]) -> list[Json]:
    """The records as they stand together. One whose givens are not all here is left out.

    A check is never stronger than what it is given, and a proof beside a refutation of the same
    clause is a fault of the checker.
    """
    return _under_givens([_beside(record, records) for record in _under_givens(records)])


def _under_givens(records: Sequence[Json]) -> list[Json]:
    by_id, done = {record["id"]: record for record in records}, dict[str, Json]()
    for id in TopologicalSorter({id: r["given"] for id, r in by_id.items()}).static_order():
        if id in by_id and all(given in done for given in by_id[id]["given"]):
            done[id] = reduce(_resting_on, [done[given] for given in by_id[id]["given"]], by_id[id])
    return [done[id] for id in by_id if id in done]


def _resting_on(record: Json, given: Json) -> Json:
    def weaker(field: str) -> Json:
        return {field: min(record[field], given[field], key=lambda v: Verdict(v).strength)}

    record = record | weaker("expected")
    if not _is_pass(record):
        return record
    if _is_pass(given):
        return record | weaker("verdict")
    reason = f"it is given {given['id']}, which is {given['verdict']}"
    return record | {"verdict": Verdict.UNKNOWN.value, "reason": reason}


def _is_pass(record: Json) -> bool:
    return Verdict(record["verdict"]).strength > Verdict.UNKNOWN.strength


def _beside(proof: Json, records: Sequence[Json]) -> Json:
    for other in records if proof["verdict"] == Verdict.PROVED else []:
        same_clause = other["result"] == proof["result"] and {*other["clauses"]} & {
            *proof["clauses"]
        }
        mended = other["expected"] == Verdict.REFUTED and other["reading"] != proof["reading"]
        if same_clause and other["verdict"] == Verdict.REFUTED and not mended:
            reason = f"its proof went through, yet {other['id']} refutes the same clause"
            return proof | {"verdict": Verdict.UNKNOWN.value, "reason": reason, "fault": True}
    return proof
