"""From a finished job to a verdict, and what the verdicts of other checks do to it."""

from collections.abc import Sequence
from functools import cache, reduce
from graphlib import TopologicalSorter
from itertools import product

from dlaudit.catalogue import errata
from dlaudit.claims.declare import CITED, Check, one_case
from dlaudit.engines import state
from dlaudit.engines.base import Json, Tally, Verdict
from dlaudit.engines.runs import UNREACHED
from dlaudit.runner.job import Job, Options
from dlaudit.runner.tasks import EMPTY_CASE, decide
from dlaudit.runner.witness import witness_of
from dlaudit.spec.contract import QUERY_BOUND

PART = "clause", "verdict", "reason", "witness"


def judge(check: Check, tally: Tally) -> tuple[Verdict, str | None]:
    """The verdict that a tally earns, with the reason if it is not a pass."""
    if tally.fault:
        return Verdict.UNKNOWN, tally.fault
    if found := tally.counterexample:
        if check.expected is Verdict.REFUTED:  # Neither of these is the refutation that it seeks.
            if found.get("crash"):
                return Verdict.UNKNOWN, f"the check {found['message']}"
            if tally.clause == QUERY_BOUND and check.clauses and QUERY_BOUND not in check.clauses:
                return Verdict.UNKNOWN, f"it met another fault first: {found['message']}"
        return Verdict.REFUTED, found["message"]
    if tally.undecided:
        return Verdict.UNKNOWN, tally.undecided
    if tally.cases == 0 and check.engine != CITED:
        lacks_require = check.own and not any(UNREACHED in note for note in tally.notes)
        hint = ": state one with require, since an assert does not count" if lacks_require else ""
        return Verdict.VACUOUS, f"no case met the hypotheses and came to a conclusion{hint}"
    if missed := [label for label in check.reaches if label not in tally.reached]:
        return Verdict.VACUOUS, f"never reached: {', '.join(missed)}"
    return check.engine.success, None


def described(check: Check) -> Json:
    """The fields of a check's record that are known before it runs."""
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
        "needs": None if check.needs is None else list(check.needs),
        "promises": list(check.promises),
        "engine": check.engine.name,
        "basis": check.basis,
        "expected": check.expected.value,
        "erratum": check.erratum,
        "severity": erratum.severity if (erratum := errata().get(check.erratum or "")) else None,
    }


def check_record(job: Job) -> Json:
    """The entry of `checks` for a finished job."""
    check, tally = job.check, Tally()
    for each in job.passes:
        tally.add(each)
    scope = check.scope_at(job.bounds) + _assumed(tally)
    return described(check) | {
        **_summed(_parts(job)),
        "fault": tally.fault is not None,
        "scope": scope + _case_note(job) + _decider_note(tally),
        "bounds": job.bounds,
        "cases": max(each.cases for each in job.passes),
        "reached": tally.reached,
        "notes": _notes(tally),
        "work": dict(sorted(tally.work.items())),
        "figures": tally.figures,
        "seconds": round(job.seconds, 3),
        "reused_tasks": job.reused,
    }


def _parts(job: Job) -> list[Json]:
    """The outcome of each clause that failed, and last that of all the others."""
    parts: list[Json] = []
    for tally in job.passes:
        verdict, reason = judge(job.check, tally)
        found = tally.counterexample if verdict is Verdict.REFUTED else None
        waived = {"waived": [part["clause"] for part in parts]} if parts else {}
        witness = found and witness_of(job.check, job.bounds, found | waived)
        parts.append(_part(tally.clause, verdict, reason) | {"witness": witness})
    if job.check.expected is Verdict.REFUTED:
        parts[-1]["clause"] = None
    elif parts[-1]["clause"]:
        parts.append(_part(None, Verdict.UNKNOWN, "the check stopped at that failure"))
    return parts


def _part(clause: str | None, verdict: Verdict, reason: str | None) -> Json:
    return {"clause": clause, "verdict": verdict.value, "reason": reason, "witness": None}


def _summed(parts: list[Json]) -> Json:
    """A check has the outcome of its first part. `by_clause` lists them if there are several."""
    first = {name: parts[0][name] for name in ("verdict", "reason", "witness")}
    return first | {"by_clause": parts if len(parts) > 1 else []}


def parts_of(record: Json) -> list[Json]:
    """The parts of a check's record. The last has no clause, and stands for all not named."""
    return record["by_clause"] or [{**record, "clause": None}]


def verdict_on(record: Json, clause: str) -> str | None:
    """What a check says of a clause: nothing, unless it decides the clause or has refuted it."""
    part = next(part for part in parts_of(record) if part["clause"] in (clause, None))
    is_refuted = part["clause"] and part["verdict"] == Verdict.REFUTED
    return part["verdict"] if is_refuted or clause in record["clauses"] else None


def _notes(tally: Tally) -> list[str]:
    """A check that stopped early cannot say what is vacuous. Many empty cases share a note."""
    notes = [text for text, stands in tally.notes.items() if stands]
    notes = [text for text in notes if not (tally.is_final and "vacuous" in text)]
    empty = [text for text in notes if text.endswith(EMPTY_CASE)]
    more = [f"{len(empty) - 4:,} more cases are vacuous"] if len(empty) > 4 else []
    return sorted(set(notes) - set(empty)) + empty[:4] + more


def _assumed(tally: Tally) -> str:
    return ". Assumed: " + "; ".join(tally.hypotheses) if tally.hypotheses else ""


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
    return check_record(finish_here(Job(check, options or Options())))


def finish_here(job: Job) -> Job:
    """Run all the tasks of a job in this process."""
    state.forget()
    while slot := job.next_slot():
        job.finish(slot, decide(job.check, slot.task, job.seconds_left))
    return job


def settled(records: Sequence[Json]) -> list[Json]:
    """The records as they stand together. One whose givens are not all here is left out.

    A check is never stronger than what it is given, and a proof beside a refutation of the same
    clause is a fault of the checker.
    """
    together = [_beside(record, records) for record in _under_givens(records)]
    return _under_givens(together) if any(record["fault"] for record in together) else together


def _under_givens(records: Sequence[Json]) -> list[Json]:
    by_id = {record["id"]: record for record in records}
    done = {id: record for id, record in by_id.items() if not record["given"]}
    resting = {id: record["given"] for id, record in by_id.items() if id not in done}
    for id in TopologicalSorter(resting).static_order():
        if id in resting and all(given in done for given in by_id[id]["given"]):
            done[id] = reduce(_resting_on, [done[given] for given in by_id[id]["given"]], by_id[id])
    return [done[id] for id in by_id if id in done]


def _resting_on(record: Json, given: Json) -> Json:
    """A given's clause that failed takes with it only what needs that clause.

    A proof on the source assumes whatever the given does not prove apart, without naming it.
    """
    record = record | {"expected": weakest(record["expected"], given["expected"]).value}
    *failed, rest = ({name: part[name] for name in PART} for part in parts_of(record))
    if not is_pass(rest):
        return record
    for part in parts_of(given):
        clause, needs = part["clause"], record["needs"]
        what = f"the clause '{clause}' of {given['id']}" if clause else given["id"]
        lost = _part(clause, Verdict.UNKNOWN, f"it is given {what}, which is {part['verdict']}")
        is_implied = record["engine"] == "source" and clause not in given["promises"]
        if is_pass(part):
            rest["verdict"] = weakest(rest["verdict"], part["verdict"]).value
        elif clause is None or needs is None or clause in needs or is_implied:
            return record | _summed([*failed, lost | {"clause": None}])
        elif clause in record["promises"] and clause not in (each["clause"] for each in failed):
            failed.append(lost)
    return record | _summed([*failed, rest])


@cache
def weakest(*verdicts: str) -> Verdict:
    """The weakest of some verdicts, or `unknown` of none."""
    return min(map(Verdict, verdicts), key=lambda v: v.strength, default=Verdict.UNKNOWN)


def strongest(verdicts: Sequence[Verdict]) -> Verdict:
    """No pass outweighs a counterexample."""
    if Verdict.REFUTED in verdicts:
        return Verdict.REFUTED
    return max(verdicts, key=lambda v: v.strength, default=Verdict.UNKNOWN)


def is_pass(record: Json) -> bool:
    """Whether a check, or a part of one, passed."""
    return Verdict(record["verdict"]).strength > Verdict.UNKNOWN.strength


def _beside(proof: Json, records: Sequence[Json]) -> Json:
    proved = [name for name in proof["clauses"] if verdict_on(proof, name) == Verdict.PROVED]
    rivals = [other for other in records if other["result"] == proof["result"]] if proved else []
    for clause, other in product(proved, rivals):
        mended = other["expected"] == Verdict.REFUTED and other["reading"] != proof["reading"]
        if not mended and verdict_on(other, clause) == Verdict.REFUTED:
            reason = f"its proof went through, yet {other['id']} refutes the same clause"
            return proof | _summed([_part(None, Verdict.UNKNOWN, reason)]) | {"fault": True}
    return proof
