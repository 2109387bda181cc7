"""Witness files: a counterexample with all that is needed to run it again without a solver."""

import json
from hashlib import sha256
from pathlib import Path

from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.engines.assertions import Fault, check_time, time_limit
from dlaudit.engines.base import Json
from dlaudit.engines.functions import in_words
from dltest.errors import InputError

FORMAT, VERSION = "dlaudit-witness", 1


def witness_of(check: Check, bounds: dict[str, int], counterexample: Json) -> Json:
    """The stored form of a counterexample."""
    header = {"format": FORMAT, "schema": VERSION, "check": check.id, "result": check.result}
    return header | {"bounds": bounds} | counterexample


def to_text(witness: Json) -> str:
    """A witness as a file's contents, one field to a line."""
    fields = [f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in witness.items()]
    return "{\n" + ",\n".join(fields) + "\n}\n"


def save(witness: Json, folder: Path, stem: str) -> Path:
    """Write a witness under a name that ends in its hash, so that no other is overwritten."""
    text = to_text(witness)
    path = folder / f"{stem.replace('/', '-')}-{sha256(text.encode()).hexdigest()[:8]}.json"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def replay(witness: Json, seconds: float) -> Json | None:
    """Run a witness in plain Python, and describe the failure if it recurs.

    Its case must be one that the check generates, since a claim may rely on how cases are made.
    """
    if witness.get("schema") != VERSION:
        found = witness.get("schema")
        raise InputError(f"the witness has schema {found!r:.20}, and this dlaudit reads {VERSION}")
    try:
        check = all_checks().get(witness["check"])
        if check is None:
            raise InputError(f"there is no check {witness['check']!r:.80}")
        with time_limit(seconds):
            for case in check.cases(**check.bounds_at() | witness["bounds"]):
                check_time()
                if json.loads(json.dumps(case)) == witness["case"]:
                    failure = check.engine.replay(check.claim, case, witness)
                    break
            else:
                raise InputError(f"its case is not in the scope of {check.id}")
    except KeyError as field:
        raise InputError(f"the witness has no field {field}") from None
    except (TypeError, ValueError, AttributeError, ArithmeticError, MemoryError, Fault) as error:
        raise InputError(f"the witness cannot be used: {error}") from None
    if failure and failure.get("crash") and not witness.get("crash"):
        raise InputError(f"the witness cannot be used: the check {failure['message']}")
    return failure


def facts(witness: Json) -> list[tuple[str, str]]:
    """The parts of a witness for a reader, as (name, text)."""
    found = [("f", in_words(witness["function"]))] if "function" in witness else []
    for field in ("case", "values", "detail"):
        for name, value in witness.get(field, {}).items():
            found.append((name, value if isinstance(value, str) else json.dumps(value)))
    return found
