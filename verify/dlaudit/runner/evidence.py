"""The order and the words in which the terminal, the page and the notes give a run's evidence."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from dlaudit import catalogue
from dlaudit.claims import all_checks, audit_checks
from dlaudit.engines.base import RATE, Json, Verdict
from dlaudit.prose import Prose, source_of
from dlaudit.runner.outcome import parts_of

DECIDING, ERRATA, PARTIAL, STEPS, STRONGER, FIDELITY, SELF = ROLES = (
    "checks that decide the result",
    "errata and their repairs",
    "checks of part of the statement",
    "steps of the proof",
    "claims that the paper does not make",
    "fidelity checks, of our code against the printed lines",
    "self-checks, which count towards no result",
)
LABELS = {"clauses": "decides", "erratum": "erratum", "given": "given", "needs": "needs of them"}
_SYMBOL = re.compile(r"\b(?:([b-zB-Z])|(\d+)\^(\d+))\b")
"""A letter or a power in the hypotheses of a proof, which come from its run as plain text."""


def by_role(checks: Iterable[Json]) -> dict[str, list[Json]]:
    """One result's checks in the order of `ROLES`. Of the deciding ones, a refutation comes first
    and then the strongest."""
    groups: dict[str, list[Json]] = {role: [] for role in ROLES}
    for check in checks:
        groups[_role(check)].append(check)
    groups[DECIDING].sort(
        key=lambda c: (c["expected"] != "refuted", -Verdict(c["expected"]).strength)
    )
    return {role: group for role, group in groups.items() if group}


def _role(check: Json) -> str:
    if check["subject"] == "self":
        return SELF
    if check["clauses"] or check["erratum"]:
        return DECIDING if check["clauses"] else ERRATA
    if check["subject"] == "fidelity" or check["reading"] == "stronger":
        return FIDELITY if check["subject"] == "fidelity" else STRONGER
    if _rests_on_steps(check["result"]):
        return DECIDING
    return STEPS if check["part"] == "proof" else PARTIAL


@cache
def _rests_on_steps(number: str) -> bool:
    """Whether the result has a clause that no single check decides."""
    decided = {name for c in audit_checks() if c.result == number for name in c.clauses}
    return not decided.issuperset(catalogue.results()[number].clauses)


def typeset(record: Json) -> Json:
    """A check's record, with its statement and scope as `Prose` if they are what we would write.

    A record holds readable text alone, and a stored one is the user's file, whose words stay text.
    """
    check = all_checks().get(record["id"])
    if check is None or record.get("own"):
        return record
    ours = {"statement": check.statement} if record["statement"] == check.statement else {}
    bounds = record.get("bounds")
    if isinstance(bounds, dict) and {k: type(v) for k, v in bounds.items()} == dict.fromkeys(
        check.bounds, int
    ):
        scope = check.scope_at(bounds)
        note = record.get("scope", "").removeprefix(scope)
        if record.get("scope") == scope + note and not {*note} & {*"$`"}:
            ours["scope"] = Prose(source_of(scope) + _SYMBOL.sub(_as_formula, note))
    return record | ours


def _as_formula(symbol: re.Match[str]) -> str:
    return f"${symbol[1]}$" if symbol[1] else f"${symbol[2]}^{{{symbol[3]}}}$"


def scope_lines(check: Json) -> Iterator[str]:
    """What a check decides and assumes. Once it has run, its scope and its figures too."""
    if "scope" in check:
        scope = check["scope"]
        line = f"{check['engine']}: {source_of(scope)}"
        yield Prose(line) if isinstance(scope, Prose) else line
    if basis := check.get("basis"):
        yield f"basis: {basis}"
    for field, label in LABELS.items():
        if names := check[field]:
            yield f"{label}: {names if isinstance(names, str) else ', '.join(names)}"
    yield from (f"{k}: {v}" for k, v in check.get("figures", {}).items() if not k.startswith(RATE))
    yield from (f"note: {note}" for note in check.get("notes", []))


def reasons(check: Json) -> Iterator[tuple[str, Json]]:
    """Each failure in words, with its part of the record. Then the clauses that still stand."""
    *failed, rest = parts_of(check)
    for part in failed:
        yield f"the clause '{part['clause']}' is {part['verdict']}: {part['reason']}", part
    others = [name for name in check["clauses"] if name not in (p["clause"] for p in failed)]
    if rest["reason"]:
        yield f"the rest is {rest['verdict']}: " * bool(failed) + rest["reason"], rest
    elif failed and others:
        yield f"{', '.join(others)}: {rest['verdict']}", rest


def result_verdict(record: Json) -> str:
    """The verdict of a result or of a clause, in words."""
    words: str = record["verdict"]
    if record["repaired"]:
        words = f"refuted as printed; {record['repaired']} once repaired"
    if not record.get("claimed", True):
        words += " (the paper does not claim it)"
    return words + ("; its printed proof has a gap" if record.get("proof_gap") else "")


def clause_verdicts(record: Json) -> str:
    """A result's clauses in words, or nothing where its own verdict says it all."""
    clauses = record.get("clauses", [])
    if len({result_verdict(clause) for clause in clauses}) < 2:
        return ""
    return "; ".join(f"{c['name']}: {result_verdict(c).replace(';', ',')}" for c in clauses)


def headlines(results: Iterable[Json]) -> Iterator[tuple[str, str, str, str]]:
    """The claims that most readers come for, where a run has them.

    Each is a result, the claim, its verdict, and a rider if the result has other clauses too.
    """
    records = {record["result"]: record for record in results}
    for number, name, words in catalogue.HEADLINES:
        clauses = records.get(number, {}).get("clauses", [])
        for clause in (each for each in clauses if each["name"] == name):
            whole = result_verdict(records[number] | {"proof_gap": False})
            rider = f"this clause only; the lemma is {whole}" * (len(clauses) > 1)
            yield number, words, result_verdict(clause), rider
