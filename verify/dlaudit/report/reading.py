"""Reading a stored run. It is the user's file, so each field that the page uses is checked."""

import re
from collections import Counter
from collections.abc import Callable
from graphlib import CycleError
from pathlib import Path
from typing import Any, NamedTuple, get_args

from dlaudit import catalogue
from dlaudit.claims.declare import Part, Reading
from dlaudit.engines.base import Json, Verdict
from dlaudit.engines.functions import in_words
from dlaudit.runner import witness
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import settled
from dlaudit.runner.record import FORMAT, run_record
from dlaudit.runner.results import judge_result
from dlaudit.runner.stored import read_json
from dltest.errors import InputError
from dltest.oracles import printable, show

SCHEMA = 1
DEEPEST = 20


class Kind(NamedTuple):
    """The values that a field may have."""

    name: str
    admits: Callable[[Any], object]


def _one_of(*words: object) -> Kind:
    return Kind(" or ".join(map(str, words)), lambda value: value in words)


def _or_null(kind: Kind) -> Kind:
    return Kind(f"{kind.name}, or null", lambda value: value is None or kind.admits(value))


def _each(kind: Kind) -> Kind:
    return Kind(
        f"an object with {kind.name} in each field",
        lambda value: OBJECT.admits(value) and all(map(kind.admits, value.values())),
    )


TEXT = Kind("text", lambda value: isinstance(value, str))
FLAG = Kind("true or false", lambda value: isinstance(value, bool))
OBJECT = Kind("an object", lambda value: isinstance(value, dict))
COUNT = Kind("a whole number from 0 up", lambda value: type(value) is int and value >= 0)
AMOUNT = Kind("a number from 0 up", lambda value: type(value) in (int, float) and 0 <= value < 1e99)
VERDICT = _one_of(*Verdict)
RESULT = Kind("a result's number", lambda value: value in list(catalogue.results()))
# An id becomes part of a file name and of a command.
ID = Kind(
    "RESULT/name, in letters, digits and hyphens",
    lambda value: TEXT.admits(value) and re.fullmatch(r"[\w.-]+/[\w.-]{1,80}", value, re.ASCII),
)

COUNTS = ("as_expected", "unexpected", "undecided", "statistical_comparisons")
CHECK = {
    "id": ID,
    "result": RESULT,
    "reading": _one_of(*get_args(Reading)),
    "part": _one_of(*get_args(Part)),
    **dict.fromkeys(("statement", "engine", "scope"), TEXT),
    "verdict": VERDICT,
    "expected": _one_of(*(v for v in Verdict if v not in (Verdict.UNKNOWN, Verdict.VACUOUS))),
    **dict.fromkeys(("reason", "erratum"), _or_null(TEXT)),
    **dict.fromkeys(("cases", "reused_tasks"), COUNT),
    "fault": FLAG,
    "seconds": AMOUNT,
    "work": _each(COUNT),
    "figures": OBJECT,
    "witness": _or_null(OBJECT),
}
OUTCOME = {"verdict": VERDICT, "repaired": _or_null(VERDICT), "proof_gap": FLAG}
RUN = {
    "deep": FLAG,
    "seed": COUNT,
    "seconds": AMOUNT,
    "versions": _each(TEXT),
    "code": TEXT,
    "summary": dict.fromkeys(COUNTS, COUNT)
    | {"confidence": AMOUNT, "work": _each(COUNT), "reused_tasks": COUNT},
    "checks": [CHECK],
    "results": [{"result": RESULT} | OUTCOME],
}
LATER_CHECK = {"clauses": [TEXT], "given": [ID]}
CLAUSE = {"name": TEXT, "verdict": VERDICT, "repaired": _or_null(VERDICT), "checks": [ID]}
CLAUSE |= dict.fromkeys(("claimed", "asymptotic"), FLAG)
WITNESS = {
    "format": _one_of(witness.FORMAT),
    "schema": _one_of(witness.VERSION),
    "message": TEXT,
    **dict.fromkeys(("bounds", "case", "detail"), OBJECT),
}


def read_run(path: Path) -> Json:
    """Read what `dlaudit check --json` printed, and refuse a file that contradicts itself."""
    run = read_json(path)
    try:
        if run.get("format") != FORMAT:
            raise InputError(f'not the output of `dlaudit check --json` ("format": "{FORMAT}")')
        if (schema := run.get("schema")) != SCHEMA:
            raise InputError(f"it has schema {show(schema)}, and this dlaudit reads {SCHEMA}")
        if _too_deep(run, DEEPEST):
            raise InputError(f"it is nested more than {DEEPEST} deep")
        _match(run, RUN, "")
        _add_later_fields(run)
        _check_entries(run["checks"])
        _check_conclusions(run)
    except InputError as error:
        raise InputError(printable(f"{path}: {error}")) from None
    return run


def _add_later_fields(run: Json) -> None:
    """The first release wrote no clauses and no givens."""
    for check in run["checks"]:
        check |= {name: check.get(name, []) for name in LATER_CHECK}
    for result in run["results"]:
        result.setdefault("clauses", [])
    _match(run, {"checks": [LATER_CHECK], "results": [{"clauses": [CLAUSE]}]}, "")


def _too_deep(value: object, room: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(room == 0 or _too_deep(item, room - 1) for item in inner)


def _match(value: Any, shape: Any, place: str) -> None:
    """A shape is a `Kind`, a dictionary of shapes, or a list of the one shape of its items."""
    if isinstance(shape, Kind):
        if not shape.admits(value):
            raise InputError(f"{place} must be {shape.name}, not {show(value)}")
    elif isinstance(shape, list):
        _match(value, Kind("a list", lambda value: isinstance(value, list)), place)
        for i, item in enumerate(value):
            _match(item, shape[0], f"{place}[{i}]")
    else:
        _match(value, OBJECT, place)
        for name, inner in shape.items():
            field = f"{place}.{name}".lstrip(".")
            if name not in value:
                raise InputError(f"{field} is missing")
            _match(value[name], inner, field)


def _check_entries(checks: list[Json]) -> None:
    if not checks:
        raise InputError("checks is empty, so there is nothing to report")
    uses = Counter(check["id"] for check in checks)
    for i, check in enumerate(checks):
        id, found = check["id"], check["witness"]
        if uses[id] > 1:
            raise InputError(f"checks[{i}]: {id} appears {uses[id]} times")
        if id.split("/")[0] != check["result"]:
            raise InputError(f"checks[{i}]: {id} is not a check of {check['result']}")
        if (check["verdict"] == Verdict.REFUTED) != (found is not None):
            has = "no" if found is None else "a"
            raise InputError(f"checks[{i}]: {id} is {check['verdict']}, but has {has} witness")
        if found is not None:
            _check_witness(found, id, f"checks[{i}].witness")


def _check_witness(found: Json, id: str, place: str) -> None:
    _match(found, WITNESS | {"check": _one_of(id)}, place)
    _match(found.get("values", {}), OBJECT, f"{place}.values")
    if "function" not in found:
        return
    function, place = found["function"], f"{place}.function"
    _match(function, {"n": COUNT}, place)
    if "ones" in function:
        bits = Kind("a bit string", lambda value: TEXT.admits(value) and not value.strip("01"))
        _match(function, {"ones": [bits]}, place)
    else:
        _match(function, {"rules": [[COUNT]], "default": COUNT}, place)
    try:
        in_words(function)
    except (InputError, TypeError):
        raise InputError(f"{place} is not a decision list on {function['n']} variables") from None


def _check_conclusions(run: Json) -> None:
    """The summary and each result's verdict must be what the file's own checks give."""
    counted = run_record(run["checks"], Options(), 0)["summary"]
    _agree(run["summary"], {name: counted[name] for name in COUNTS}, "summary")
    together = {check["id"]: check for check in _settled(run["checks"])}
    for i, check in enumerate(run["checks"]):
        if check["id"] not in together:
            raise InputError(f"checks[{i}]: {check['id']} is given a check that the file lacks")
        _agree(check, {"verdict": together[check["id"]]["verdict"]}, f"checks[{i}]")
    for i, stored in enumerate(run["results"]):
        checks = [c for c in run["checks"] if c["result"] == stored["result"]]
        judged = judge_result(checks, {c["name"]: c["asymptotic"] for c in stored["clauses"]})
        if not stored["clauses"] and catalogue.results()[stored["result"]].asymptotic:
            lifted = [f for f in ("verdict", "repaired") if judged[f] in ("holds", "proved")]
            judged |= dict.fromkeys(lifted, Verdict.SUPPORTED.value)
        _agree(stored, judged, f"results[{i}]")


def _settled(checks: list[Json]) -> list[Json]:
    try:
        return settled(checks)
    except CycleError as error:
        raise InputError(f"these checks rest on each other: {', '.join(error.args[1])}") from None


def _agree(stored: Json, derived: Json, place: str) -> None:
    for name, value in derived.items():
        if stored[name] != value:
            raise InputError(
                f"{place}.{name} is {show(stored[name])}, but the file's checks give {show(value)}"
            )
