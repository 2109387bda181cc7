"""Reading a stored run. It is the user's file, so each field that the page uses is checked."""

import re
from collections import Counter
from graphlib import CycleError
from pathlib import Path
from typing import get_args

from dlaudit import catalogue
from dlaudit.claims.declare import Part, Reading, Subject
from dlaudit.engines.base import Json, Verdict
from dlaudit.report.findings import BASES
from dlaudit.runner import witness
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import parts_of, settled
from dlaudit.runner.results import FORMAT, judge_result, lacks_a_proof, run_record
from dlaudit.runner.stored import (
    COUNT,
    FLAG,
    OBJECT,
    TEXT,
    Kind,
    each,
    match,
    one_of,
    or_null,
    read_json,
)
from dltest.errors import InputError
from dltest.oracles import printable, show

SCHEMA = 1
DEEPEST = 20


AMOUNT = Kind("a number from 0 up", lambda value: type(value) in (int, float) and 0 <= value < 1e99)
VERDICT = one_of(*Verdict)
RESULT = Kind("a result's number", lambda value: value in list(catalogue.results()))
# An id becomes part of a file name and of a command.
ID = Kind(
    "RESULT/name, in letters, digits and hyphens",
    lambda value: TEXT.admits(value) and re.fullmatch(r"[\w.-]+/[\w.-]{1,80}", value, re.ASCII),
)

COUNTS = ("as_expected", "unexpected", "undecided", "statistical_comparisons")
PART = {"verdict": VERDICT, "reason": or_null(TEXT), "witness": or_null(OBJECT)}
CHECK = PART | {
    "id": ID,
    "result": RESULT,
    "reading": one_of(*get_args(Reading)),
    "part": one_of(*get_args(Part)),
    **dict.fromkeys(("statement", "engine", "scope"), TEXT),
    "subject": one_of(*get_args(Subject)),
    "basis": or_null(one_of(*BASES)),
    **{name: [TEXT] for name in ("clauses", "promises")},
    "given": [ID],
    "needs": or_null(
        Kind("a list of text", lambda v: type(v) is list and {*map(type, v)} <= {str})
    ),
    "by_clause": [PART | {"clause": or_null(TEXT)}],
    "expected": one_of(*(v for v in Verdict if v not in (Verdict.UNKNOWN, Verdict.VACUOUS))),
    "erratum": or_null(TEXT),
    **dict.fromkeys(("cases", "reused_tasks"), COUNT),
    "fault": FLAG,
    "seconds": AMOUNT,
    "work": each(COUNT),
    "figures": OBJECT,
}
OUTCOME = {"verdict": VERDICT, "repaired": or_null(VERDICT)}
CLAUSE = OUTCOME | {"name": TEXT, "checks": [ID], "claimed": FLAG, "asymptotic": FLAG}
RUN = {
    "deep": FLAG,
    "seed": COUNT,
    "seconds": AMOUNT,
    "versions": each(TEXT),
    "code": TEXT,
    "summary": dict.fromkeys(COUNTS, COUNT)
    | {"confidence": AMOUNT, "work": each(COUNT), "reused_tasks": COUNT},
    "checks": [CHECK],
    "results": [OUTCOME | {"result": RESULT, "proof_gap": FLAG, "clauses": [CLAUSE]}],
}


def read_run(path: Path) -> Json:
    """Read what `dlaudit check --json` printed, and refuse a file that contradicts itself."""
    run = read_json(path)
    try:
        if run.get("format") != FORMAT:
            raise InputError(f'not the output of `dlaudit check --json` ("format": "{FORMAT}")')
        if (schema := run.get("schema")) != SCHEMA:
            raise InputError(f"it has schema {show(schema)}, and this dlaudit reads {SCHEMA}")
        if run.get("file"):
            raise InputError(
                "it is a run of your own claims, and the report shows the paper's only"
            )
        if run.get("variant"):
            raise InputError("it is a run of your own code (--with), and says nothing of the paper")
        if _too_deep(run, DEEPEST):
            raise InputError(f"it is nested more than {DEEPEST} deep")
        _add_later_fields(run)
        match(run, RUN)
        _check_entries(run["checks"])
        _check_conclusions(run)
    except InputError as error:
        raise InputError(printable(f"{path}: {error}")) from None
    return run


def _add_later_fields(run: Json) -> None:
    """Earlier releases wrote no clauses, givens, bases or subjects, and counted every check."""
    match(run, {"checks": [OBJECT], "results": [OBJECT]})
    empty: Json = {name: [] for name in ("clauses", "promises", "given", "by_clause")}
    plain = empty | {"needs": None, "basis": None, "subject": "paper"}
    run["checks"] = [plain | check for check in run["checks"] if "alias_of" not in check]
    run["results"] = [{"clauses": []} | result for result in run["results"]]


def _too_deep(value: object, room: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(room == 0 or _too_deep(item, room - 1) for item in inner)


def _check_entries(checks: list[Json]) -> None:
    if not checks:
        raise InputError("checks is empty, so there is nothing to report")
    uses = Counter(check["id"] for check in checks)
    for i, check in enumerate(checks):
        id, parts, place = check["id"], parts_of(check), f"checks[{i}]"
        if uses[id] > 1:
            raise InputError(f"{place}: {id} appears {uses[id]} times")
        if id.split("/")[0] != check["result"]:
            raise InputError(f"{place}: {id} is not a check of {check['result']}")
        for part in check, *check["by_clause"]:
            if (part["verdict"] == Verdict.REFUTED) != ((found := part["witness"]) is not None):
                has = "no" if found is None else "a"
                raise InputError(f"{place}: {id} is {part['verdict']}, but has {has} witness")
            if found is not None:
                witness.require_shape(found, f"{place}.witness")
                match(found, {"check": one_of(id)}, f"{place}.witness")
        is_first = all(parts[0][name] == check[name] for name in ("verdict", "witness"))
        if not is_first or parts[-1]["clause"] is not None:
            raise InputError(f"{place}: by_clause does not fit the verdict of {id}")


def _check_conclusions(run: Json) -> None:
    """The summary and each result's verdict must be what the file's own checks give."""
    counted = run_record(run["checks"], Options(), 0)["summary"]
    _agree(run["summary"], {name: counted[name] for name in COUNTS}, "summary")
    try:
        together = {check["id"]: check for check in settled(run["checks"])}
    except CycleError as error:
        raise InputError(f"these checks rest on each other: {', '.join(error.args[1])}") from None
    for i, check in enumerate(run["checks"]):
        if check["id"] not in together:
            raise InputError(f"checks[{i}]: {check['id']} is given a check that the file lacks")
        _agree(_verdicts(check), _verdicts(together[check["id"]]), f"checks[{i}]")
    for i, stored in enumerate(run["results"]):
        checks = [c for c in run["checks"] if c["result"] == stored["result"]]
        checks = [c for c in checks if c["subject"] != "self"]
        judged = judge_result(checks, {c["name"]: c["asymptotic"] for c in stored["clauses"]})
        if not stored["clauses"] and catalogue.results()[stored["result"]].asymptotic:
            lifted = [f for f in ("verdict", "repaired") if judged[f] in ("holds", "proved")]
            judged |= dict.fromkeys(lifted, Verdict.SUPPORTED.value)
        if lacks_a_proof(stored["result"]):  # Earlier releases did not count that as a gap.
            judged["proof_gap"] |= stored["proof_gap"]
        _agree(stored, judged, f"results[{i}]")


def _verdicts(check: Json) -> Json:
    by_clause = [(part["clause"], part["verdict"]) for part in check["by_clause"]]
    return {"verdict": check["verdict"], "by_clause": by_clause}


def _agree(stored: Json, derived: Json, place: str) -> None:
    for name, value in derived.items():
        if stored[name] != value:
            raise InputError(
                f"{place}.{name} is {show(stored[name])}, but the file's checks give {show(value)}"
            )
