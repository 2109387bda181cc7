"""Witness files: a counterexample with all that is needed to run it again without a solver."""

import json
import re
import sys
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from dlaudit.claims import all_checks, current_id
from dlaudit.claims.declare import Check
from dlaudit.engines.assertions import Fault, check_time, time_limit, waiving
from dlaudit.engines.base import Json, Verdict
from dlaudit.engines.crashes import located
from dlaudit.engines.exact import portable
from dlaudit.engines.functions import in_words
from dlaudit.engines.paths import Paths
from dlaudit.engines.smt import Smt
from dlaudit.runner.stored import COUNT, FLAG, OBJECT, TEXT, Kind, each, match, one_of, write_files
from dltest.errors import InputError
from dltest.oracles import describe_error, printable, show

FORMAT, VERSION = "dlaudit-witness", 1
MOST_VARIABLES = 2**24

VALUE = Kind(
    'true, false, an integer or a fraction such as "-1/2"',
    lambda value: (
        isinstance(value, int)
        or (
            isinstance(value, str) and re.fullmatch(r"-?([0-9]+(/[1-9][0-9]*)?|0x[0-9a-f]+)", value)
        )
    ),
)
WIDTH = Kind(
    f"a number of variables up to {MOST_VARIABLES:,}",
    lambda value: COUNT.admits(value) and value <= MOST_VARIABLES,
)
REQUIRED = {
    "format": one_of(FORMAT),
    "schema": one_of(VERSION),
    "check": TEXT,
    "bounds": each(COUNT),
    "case": OBJECT,
    "message": TEXT,
    "detail": OBJECT,
}
OPTIONAL = {
    "seed": COUNT,
    "choices": [COUNT],
    "values": each(VALUE),
    "function": {"n": WIDTH},
    "crash": FLAG,
    "own": FLAG,
    "variant": [TEXT],
    "clause": TEXT,
    "waived": [TEXT],
}


def witness_of(check: Check, bounds: dict[str, int], counterexample: Json) -> Json:
    """The stored form of a counterexample."""
    header = {"format": FORMAT, "schema": VERSION, "check": check.id, "result": check.result}
    return header | ({"own": True} if check.own else {}) | {"bounds": bounds} | counterexample


def to_text(witness: Json) -> str:
    """A witness as a file's contents, one field to a line."""
    fields = [f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in witness.items()]
    return "{\n" + ",\n".join(fields) + "\n}\n"


def in_run(records: Iterable[Json]) -> list[Json]:
    """The witnesses in some records. A check has one for each clause that it refutes."""
    parts = (part for record in records for part in record.get("by_clause") or [record])
    return [part["witness"] for part in parts if part["witness"] is not None]


def file_name(witness: Json) -> str:
    """It ends in a hash of the contents, so that no other witness is overwritten."""
    stem = (witness.get("check") or witness["procedure"]).replace("/", "-")
    return f"{stem}-{sha256(to_text(witness).encode()).hexdigest()[:8]}.json"


def try_saving(witness: Json, folder: Path) -> str | None:
    """Write a witness, or a failure of `conform`. If that fails, the user still gets the run."""
    path = folder / file_name(witness)
    try:
        write_files({path: to_text(witness)})
    except InputError as error:
        print(f"dlaudit: cannot save a witness: {error}", file=sys.stderr)
        return None
    return str(path)


def require_shape(witness: Json, place: str = "") -> None:
    """Refuse a witness with a field that no check could have written."""
    if "schema" in witness and not one_of(VERSION).admits(witness["schema"]):
        found = show(witness["schema"])
        raise InputError(f"the witness has schema {found}, and this dlaudit reads {VERSION}")
    optional = {name: shape for name, shape in OPTIONAL.items() if name in witness}
    match(witness, REQUIRED | optional, place)
    if "function" not in witness:
        return
    function, place = witness["function"], f"{place}.function".lstrip(".")
    if "ones" in function and "rules" in function:
        raise InputError(f"{place} has both ones and rules")
    if "ones" in function:
        bits = re.compile(f"[01]{{{function['n']}}}").fullmatch
        string = Kind(f"a string of {function['n']} bits", lambda x: TEXT.admits(x) and bits(x))
        match(function, {"ones": [string]}, place)
        return
    match(function, {"rules": [[COUNT]], "default": one_of(0, 1)}, place)
    try:
        in_words(function)
    except (InputError, TypeError):
        raise InputError(f"{place} is not a decision list on {function['n']} variables") from None


def check_of(witness: Json, checks: Mapping[str, Check]) -> Check:
    """The check that a witness is for. Refuse a witness that this check could not have given."""
    require_shape(witness)
    id = witness["check"]
    if (check := checks.get(id if witness.get("own") else current_id(id))) is None:
        raise InputError(f"there is no check {show(id)}")
    match(witness, {"result": one_of(id.split("/")[0])})
    for name, value in witness["bounds"].items():
        if name not in check.bounds:
            raise InputError(f"bounds: {check.id} has no bound {show(name)}")
        if not check.allows(name, value):
            raise InputError(f"bounds.{name} must be {check.range_of(name)}, not {show(value)}")
    if isinstance(engine := check.engine, Paths | Smt):
        wanted = {"values"} if isinstance(engine, Smt) else {"seed", "choices"}
        if isinstance(engine, Paths) and engine.over:
            wanted.add("function")
        wanted |= witness.keys() & {"values"}  # A path may have unknowns too.
        for field in sorted(wanted ^ (witness.keys() & {"values", "seed", "choices", "function"})):
            what = "is missing" if field in wanted else f"is no part of a witness of {check.id}"
            raise InputError(f"{field} {what}")
    return check


def replay(witness: Json, seconds: float, checks: Mapping[str, Check] | None = None) -> Json | None:
    """Run a witness of one of `checks` in plain Python, and describe the failure if it recurs.

    Its case must be one that the check generates, since a claim may rely on how cases are made.
    """
    check = check_of(witness, all_checks() if checks is None else checks)
    try:
        with time_limit(seconds), waiving(witness.get("waived", [])):
            failure = check.engine.replay(check.claim, _case(check, witness), witness)
    except InputError:
        raise
    except (Exception, Fault) as error:
        cause = str(error) if isinstance(error, Fault) else describe_error(error)
        raise InputError(
            f"the witness cannot be used: {located(cause, error, check.own)}"
        ) from None
    is_finding = witness.get("crash") and check.expected is not Verdict.REFUTED
    if failure and failure.get("crash") and not is_finding:
        raise InputError(f"the witness cannot be used: the check {failure['message']}")
    stored: Json | None = portable(failure)
    return stored


def _case(check: Check, witness: Json) -> Json:
    wanted = json.dumps(witness["case"], sort_keys=True)
    for case in check.cases(**check.bounds_at() | witness["bounds"]):
        check_time()
        if json.dumps(json.loads(json.dumps(portable(case))), sort_keys=True) == wanted:
            return case
    raise InputError(f"its case is not in the scope of {check.id}")


def facts(witness: Json) -> list[tuple[str, str]]:
    """The parts of a witness for a reader, as (name, text)."""
    found = [("f", in_words(witness["function"]))] if "function" in witness else []
    for field in ("case", "values", "detail"):
        for name, value in witness.get(field, {}).items():
            text = value if isinstance(value, str) else json.dumps(value, default=str)
            found.append((printable(name), printable(text)))
    return found + [("any unknown not shown", "0 or false")] * ("values" in witness)
