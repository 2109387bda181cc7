"""From the verdicts of checks to those of clauses and results, and the record of a whole run."""

from collections import Counter
from collections.abc import Mapping, Sequence

from dlaudit import catalogue
from dlaudit.claims import audit_checks, lean_checks
from dlaudit.engines.base import RATE, Json, Verdict
from dlaudit.engines.trials import ALPHA
from dlaudit.runner.answer import answers
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import parts_of, strongest, verdict_on, weakest
from dlaudit.runner.tasks import fingerprint, versions

FORMAT = "dlaudit-results"


def run_record(checks: Sequence[Json], options: Options, seconds: float) -> Json:
    """Gather the checks' records. A result gets a verdict only if all of its checks ran.

    Self-checks and users' own claims count towards none. Proofs in Lean count if they ran.
    """
    ours = [c for c in checks if not c.get("own") and c["subject"] != "self"]
    ran = Counter(c["result"] for c in ours if c["engine"] != "lean")
    total = Counter(c.result for c in audit_checks()) if ours else ran
    optional, ids = lean_checks() if ours else [], {c["id"] for c in ours}
    undecided = [c for c in checks if c["verdict"] == Verdict.UNKNOWN and not c["fault"]]
    as_expected = sum(c["verdict"] == c["expected"] for c in checks)
    comparisons = sum(name.startswith(RATE) for c in checks for name in c["figures"])
    run: Json = {
        "format": FORMAT,
        "summary": {
            "as_expected": as_expected,
            "unexpected": len(checks) - as_expected - len(undecided),
            "undecided": len(undecided),
            "statistical_comparisons": comparisons,
            "confidence": round(max(0.0, 1 - 2 * ALPHA * comparisons), 6),
            "work": dict(sum((Counter(c["work"]) for c in checks), Counter())),
            "reused_tasks": sum(c["reused_tasks"] for c in checks),
        },
        "deep": options.deep,
        "seed": options.seed,
        "seconds": round(seconds, 1),
        "versions": versions(),
        "code": fingerprint(),
        "results": [
            result_record(number, [c for c in ours if c["result"] == number])
            for number in ran
            if ran[number] == total[number]
        ],
        "checks": list(checks),
        "lean_unchecked": [c.id for c in optional if c.result in ran and c.id not in ids],
    }
    is_about_the_paper = ours and not options.variant
    return {"answer": answers(run | {"checks": ours}) if is_about_the_paper else []} | run


def result_record(number: str, checks: Sequence[Json]) -> Json:
    """The entry of `results`, from all the checks of a result."""
    result = catalogue.results()[number]
    clauses = {name: name in result.asymptotic for name in result.clauses}
    judged = judge_result(checks, clauses)
    return {
        "result": number,
        "title": result.title,
        **judged,
        "proof_gap": judged["proof_gap"] or lacks_a_proof(number),
        "unchecked": result.unchecked or None,
        "pointer": result.pointer or None,
    }


def lacks_a_proof(number: str) -> bool:
    """Whether the paper leaves out a proof of this result."""
    return any(e.is_missing_proof and number in e.results for e in catalogue.errata().values())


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
        **_verdicts(weakest(*parts), is_false),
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
        standing = strongest([_standing(c) for c in rest])
    elif deciding:  # A natural claim that the paper does not make.
        standing = strongest([Verdict(c["verdict"]) for c in deciding])
    else:  # Only steps of its proof are checked, which is support and no more.
        _, steps = _known_faults_apart([c for c in checks if c["reading"] != "stronger"])
        broken = not steps or any(c["verdict"] != c["expected"] for c in steps)
        standing = Verdict.UNKNOWN if broken else Verdict.SUPPORTED
    if asymptotic and not any(c["engine"] == "lean" and c["verdict"] == "proved" for c in rest):
        standing = weakest(standing, Verdict.SUPPORTED)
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
