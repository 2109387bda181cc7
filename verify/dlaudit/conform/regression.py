"""A folder of saved failures, run as regression cases."""

from collections.abc import Sequence
from pathlib import Path

from dlaudit.conform import failures
from dlaudit.conform.session import CONFORMS, FAILS, UNDECIDED, chosen, failure_record
from dlaudit.conform.transport.calls import Implementation
from dlaudit.conform.transport.remote import NoGreeting
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.runner.stored import read_json
from dltest.errors import InputError
from dltest.oracles import printable


def read_folder(folder: Path, only: Sequence[str] = ()) -> dict[Path, failures.Saved]:
    """The failures in the folder's JSON files, or those of the procedures in `only`."""
    where = printable(str(folder))
    if not folder.is_dir():
        raise InputError(f"{where} is not a folder")
    found = {}
    for file in sorted(folder.glob("*.json")):
        stored = read_json(file)
        try:
            if stored.get("format") != failures.FORMAT:
                raise InputError(f'not a saved failure, whose "format" is {failures.FORMAT}')
            saved = failures.load(stored)
        except InputError as error:
            raise InputError(f"{printable(str(file))}: {error}") from None
        if not only or stored["procedure"] in only:
            found[file] = saved
    if not found:
        raise InputError(f"{where} holds no saved failure{' of those procedures' * bool(only)}")
    return found


def rerun(
    saved: dict[Path, failures.Saved], implementation: Implementation, only: Sequence[str] = ()
) -> Json:
    """The result that `--json` prints. `conforms` is None if none fails but one shows nothing."""
    try:
        chosen(implementation, only)
    except NoGreeting as silence:
        header = next(iter(saved.values())).header
        failure = failure_record(failures.of_start(header, silence.call))
        return {"conforms": False, "cases": [], "failures": [failure | {"file": None}]}
    cases, still = [], []
    for file, each in saved.items():
        try:
            now = each.rerun(implementation)
            verdict, reason = (FAILS, now["reason"]) if now else (CONFORMS, None)
            still += [failure_record(now) | {"file": str(file)}] if now else []
        except Undecided as cause:
            verdict, reason = UNDECIDED, str(cause)
        except InputError as error:
            raise InputError(f"{printable(str(file))}: {error}") from None
        cases.append({"file": str(file), "verdict": verdict, "reason": reason})
    passes = all(case["verdict"] == CONFORMS for case in cases) or None
    return {"conforms": False if still else passes, "cases": cases, "failures": still}
