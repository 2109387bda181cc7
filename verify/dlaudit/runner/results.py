"""From the verdicts of checks to those of clauses and results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from dlaudit import catalogue
from dlaudit.engines.base import Json, Verdict
from dlaudit.runner.outcome import parts_of, verdict_on


def result_record(number: str, checks: Sequence[Json]) -> Json:
    """The entry of `results`, from all the checks of a result."""
    result = catalogue.results()[number]
    clauses = {name: name in result.asymptotic for name in result.clauses}
    return {
        "result": number,
        "title": result.title,
        **judge_result(checks, clauses),
        "unchecked": result.unchecked or None,
        "pointer": result.pointer or None,
    }


def judge_result(checks: Sequence[Json], clauses: Mapping[str, bool]) -> Json:
    """A clause takes its strongest check, and a result its weakest clause.

    `clauses` says of each clause whether it is about large n. Without any, the result is as weak
    as its weakest check. `verdict` is for the statement as printed, and `repaired` for it after
    the errata's repairs. A refuted step of a proof leaves the statement standing, and shows in
    `proof_gap` unless it is a mere typo or remark. Any other failure counts against the
    result, unless it is charged to a clause that the result does not have.
    """
    papers = [c for c in checks if c["reading"] != "stronger"]
    errata, rest = _known_faults_apart(papers)
    judged = [_clause(name, checks, asymptotic) for name, asymptotic in clauses.items()]
    parts = [Verdict(c["repaired"] or c["verdict"]) for c in judged if c["claimed"]]
    parts += [
        _standing(c | part)
        for c in rest
        for part in parts_of(c)
        if not clauses or (part["verdict"] != c["expected"] and part["clause"] in (*clauses, None))
    ]
    is_false = any(c["part"] == "statement" for c in errata)
    return {
        **_verdicts(_weakest(parts), is_false),
        "proof_gap": any(
            c["part"] == "proof" and c.get("severity") not in catalogue.HARMLESS for c in errata
        ),
        "clauses": judged,
    }


def _clause(name: str, checks: Sequence[Json], asymptotic: bool) -> Json:
    deciding = [c | {"verdict": said} for c in checks if (said := verdict_on(c, name))]
    papers = [c for c in deciding if c["reading"] != "stronger"]
    errata, rest = _known_faults_apart(papers)
    if papers:
        standing = _strongest([_standing(c) for c in rest])
    elif deciding:  # A natural claim that the paper does not make.
        standing = _strongest([Verdict(c["verdict"]) for c in deciding])
    else:  # Only steps of its proof are checked, which is support and no more.
        _, steps = _known_faults_apart([c for c in checks if c["reading"] != "stronger"])
        broken = not steps or any(c["verdict"] != c["expected"] for c in steps)
        standing = Verdict.UNKNOWN if broken else Verdict.SUPPORTED
    if asymptotic:
        standing = _weakest([standing, Verdict.SUPPORTED])
    return {
        "name": name,
        **_verdicts(standing, bool(errata)),
        "claimed": bool(papers or not deciding),
        "asymptotic": asymptotic,
        "checks": [c["id"] for c in deciding],
    }


def _known_faults_apart(checks: Sequence[Json]) -> tuple[list[Json], list[Json]]:
    errata = [c for c in checks if c["expected"] == c["verdict"] == Verdict.REFUTED]
    return errata, [c for c in checks if c not in errata]


def _standing(check: Json) -> Verdict:
    """A known fault that a run fails to find again, as under small bounds, leaves it open."""
    return Verdict.UNKNOWN if check["expected"] == Verdict.REFUTED else Verdict(check["verdict"])


def _verdicts(standing: Verdict, is_false: bool) -> Json:
    return {
        "verdict": (Verdict.REFUTED if is_false else standing).value,
        "repaired": standing.value if is_false else None,
    }


def _weakest(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=lambda v: v.strength, default=Verdict.UNKNOWN)


def _strongest(verdicts: Sequence[Verdict]) -> Verdict:
    """No pass outweighs a counterexample."""
    if Verdict.REFUTED in verdicts:
        return Verdict.REFUTED
    return max(verdicts, key=lambda v: v.strength, default=Verdict.UNKNOWN)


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


def headlines(results: Iterable[Json]) -> Iterator[tuple[str, str, str]]:
    """The claims that most readers come for, as (result, claim, verdict), where a run has them."""
    records = {record["result"]: record for record in results}
    for number, name, words in catalogue.HEADLINES:
        for clause in records.get(number, {}).get("clauses", []):
            if clause["name"] == name:
                yield number, words, result_verdict(clause)
