"""From a run with a variant to what it changes, clause by clause."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.engines.base import Json, Verdict
from dlaudit.runner.outcome import is_pass, parts_of, strongest, verdict_on, weakest
from dlaudit.runner.variant import Outline
from dlaudit.variants.judging import USES
from dlaudit.variants.seams import OUR_LINES

FORMAT = "dlaudit-variant"
"""Not that of the audit's results, so that no report takes the run for one about the paper."""
GIVEN = "it is given"


def is_refuted(check: Json) -> bool:
    """Whether the check has a counterexample to any of its clauses."""
    return any(part["verdict"] == Verdict.REFUTED for part in parts_of(check))


def with_changes(run: Json, variant: Outline) -> Json:
    """The run, with results that count only evidence about the variant.

    That is a check which used it, or is given one that did. Any other stays only as a given.
    """
    by_id = {check["id"]: check for check in run["checks"]}
    for id in TopologicalSorter({id: c["given"] for id, c in by_id.items()}).static_order():
        by_id[id] |= _about_the_variant(by_id[id], by_id)
    evidence = [check for check in by_id.values() if check["affected"]]
    kept = {check["id"] for check in evidence}
    while more := {id for each in kept for id in by_id[each]["given"]} - kept:
        kept |= more
    results = [
        _result(number, [check for check in evidence if check["result"] == number])
        for number in dict.fromkeys(check["result"] for check in evidence)
    ]
    undecided = [r for r in results if r["verdict"] in (Verdict.UNKNOWN, Verdict.VACUOUS)]
    return run | {
        "format": FORMAT,
        "variant": variant.record,
        "summary": run["summary"]
        | {
            "as_expected": sum(check["verdict"] == check["expected"] for check in evidence),
            "unexpected": sum(map(is_refuted, evidence)),
            "undecided": len(undecided) if evidence else 1,
        },
        "results": results,
        "checks": [check for id, check in by_id.items() if id in kept],
        "no_evidence": [id for id in by_id if id not in kept],
        "lean_unchecked": [],
    }


def _about_the_variant(check: Json, by_id: Mapping[str, Json]) -> Json:
    """`cause` says where the loss of a verdict began."""
    uses = {k.removeprefix(USES): v for k, v in check["work"].items() if k.startswith(USES)}
    givens, reason = [by_id[id] for id in check["given"]], check["reason"]
    causes = [given["cause"] for given in givens if given["cause"]]
    cause = reason and (causes[0] if causes and GIVEN in reason else f"{check['id']}: {reason}")
    is_affected = uses or cause or any(given["affected"] for given in givens)
    missed = [label for label in all_checks()[check["id"]].reaches if label not in check["reached"]]
    notes = [f"with your code it never came to: {', '.join(missed)}"] * bool(missed and not reason)
    return {
        "uses": uses,
        "affected": bool(is_affected) and OUR_LINES not in (cause or ""),
        "cause": cause,
        "notes": check["notes"] + notes,
    }


def _result(number: str, checks: Sequence[Json]) -> Json:
    """A result is no stronger than its weakest clause, and falls with any check of it."""
    result = catalogue.results()[number]
    clauses = [*_clauses(result, checks)]
    verdicts = [clause["verdict"] for clause in clauses]
    if len(clauses) < len(result.clauses):  # Only steps towards the others were checked.
        verdicts.append(Verdict.SUPPORTED if any(map(is_pass, checks)) else Verdict.UNKNOWN)
    return {
        "result": number,
        "title": result.title,
        "verdict": weakest(*verdicts, *[Verdict.REFUTED] * any(map(is_refuted, checks))).value,
        "clauses": clauses,
    }


def _cause_of(clause: str, check: Json) -> str:
    """A check may lose its clauses for different reasons."""
    part = next(part for part in parts_of(check) if part["clause"] in (clause, None))
    is_first = part["reason"] == check["reason"]
    return str(check["cause"]) if is_first else f"{check['id']}: {part['reason']}"


def _clauses(result: catalogue.Result, checks: Sequence[Json]) -> Iterator[Json]:
    """Those on which some check has a word. `ours` is what the audit expects of our code."""
    for name in result.clauses:
        if not (said := {c["id"]: Verdict(v) for c in checks if (v := verdict_on(c, name))}):
            continue
        best = Verdict.SUPPORTED if name in result.asymptotic else Verdict.PROVED
        peers = [c for c in all_checks().values() if c.result == result.number and not c.needs_lean]
        ours = [c.expected for c in peers if name in c.clauses and c.id in said] or [best]
        was, now = (weakest(best, strongest(each)) for each in (ours, [*said.values()]))
        lost = [c for c in checks if c["id"] in said and said[c["id"]] != c["expected"]]
        lost.sort(key=lambda check: said[check["id"]].strength)
        reason = _cause_of(name, lost[0]) if lost and now is not was else None
        yield {"name": name, "ours": was, "verdict": now, "reason": reason, "checks": [*said]}
