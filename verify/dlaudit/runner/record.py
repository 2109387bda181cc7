"""The record of a whole run, which `dlaudit check --json` prints and `dlaudit report` reads."""

from collections import Counter
from collections.abc import Sequence

from dlaudit.claims import audit_checks
from dlaudit.engines import trials
from dlaudit.engines.base import Json, Verdict
from dlaudit.runner.job import Options
from dlaudit.runner.results import result_record
from dlaudit.runner.tasks import fingerprint, versions

FORMAT = "dlaudit-results"


def run_record(checks: Sequence[Json], options: Options, seconds: float) -> Json:
    """Gather the checks' records. A result gets a verdict only if all of its checks ran.

    Self-checks and users' own claims count towards none.
    """
    ours = [c for c in checks if not c.get("own") and c["subject"] != "self"]
    ran = Counter(c["result"] for c in ours)
    total = Counter(c.result for c in audit_checks()) if ours else ran
    undecided = [c for c in checks if c["verdict"] == Verdict.UNKNOWN and not c["fault"]]
    as_expected = sum(c["verdict"] == c["expected"] for c in checks)
    comparisons = sum(name.startswith(trials.RATE) for c in checks for name in c["figures"])
    return {
        "format": FORMAT,
        "summary": {
            "as_expected": as_expected,
            "unexpected": len(checks) - as_expected - len(undecided),
            "undecided": len(undecided),
            "statistical_comparisons": comparisons,
            "confidence": round(max(0.0, 1 - 2 * trials.ALPHA * comparisons), 6),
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
    }
