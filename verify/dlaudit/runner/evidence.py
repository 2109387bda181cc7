"""How the terminal, the page and the notes present checks: by role, and with their conditions."""

from collections.abc import Iterable, Iterator
from functools import cache

from dlaudit import catalogue
from dlaudit.claims import audit_checks
from dlaudit.engines.base import Json, Verdict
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


def conditions(check: Json) -> Iterator[str]:
    """What a check decides, and what it assumes."""
    if check["clauses"]:
        yield f"decides: {', '.join(check['clauses'])}"
    if check["erratum"]:
        yield f"erratum: {check['erratum']}"
    if check["given"]:
        yield f"given: {', '.join(check['given'])}"
    if check["needs"]:
        yield f"needs their clauses: {', '.join(check['needs'])}"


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
