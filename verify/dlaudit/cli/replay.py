"""`dlaudit replay`."""

from pathlib import Path
from typing import Annotated

import typer

from dlaudit.claims import all_checks
from dlaudit.cli.output import JsonFlag, Status, print_json
from dlaudit.cli.verdicts import say
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.runner import witness
from dlaudit.runner.stored import read_json
from dltest.errors import InputError

FAILURE_FORMAT = "dlaudit-failure"


def command(
    file: Annotated[Path, typer.Argument(help="A witness, or the JSON output of a run.")],
    target: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[IMPL.py | -- COMMAND...]", help="For a failure of conform: the code to rerun."
        ),
    ] = None,
    budget: Annotated[float, typer.Option(min=0.001, help="Seconds for each witness.")] = 120,
    as_json: JsonFlag = False,
) -> None:
    """Run a saved counterexample again in plain Python, with no solver."""
    found = _witnesses(read_json(file), file)
    try:
        if all(item["format"] == FAILURE_FORMAT for item in found):
            from dlaudit.cli.conform import replay_failure

            if as_json and len(found) > 1:
                raise InputError("it holds several failures; with --json, give one of their files")
            raise typer.Exit(max(replay_failure(item, target or [], as_json) for item in found))
        if target:
            raise InputError("it is a witness of the audit, which runs on the reference alone")
        replays = [_replay(item, budget) for item in found]
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    outcomes = [replay["reproduced"] for replay in replays]
    if as_json:
        print_json({"reproduced": all(outcomes), "replays": replays})
    else:
        for replay in replays:
            _show(replay)
    if False in outcomes:
        raise typer.Exit(Status.FAILED)
    raise typer.Exit(Status.UNDECIDED if None in outcomes else Status.OK)


def _witnesses(stored: Json, file: Path) -> list[Json]:
    entries = stored.get("checks", stored.get("failures"))
    found = [stored]
    if isinstance(entries, list):
        found = [e["witness"] for e in entries if isinstance(e, dict) and e.get("witness")]
        if not found:
            raise InputError(f"{file}: this run has no witness to replay")
    formats = (witness.FORMAT, FAILURE_FORMAT)
    if not all(isinstance(item, dict) and item.get("format") in formats for item in found):
        raise InputError(f'{file}: not a witness, whose "format" is {" or ".join(formats)}')
    return found


def _replay(stored: Json, budget: float) -> Json:
    """What is shown comes from this replay, and not from what the file says that it will show."""
    try:
        failure = witness.replay(stored, budget)
    except Undecided as reason:
        return {"check": stored["check"], "reproduced": None, "reason": str(reason), "facts": {}}
    return {
        "check": stored["check"],
        "reproduced": failure is not None,
        "reason": failure["message"] if failure else "the claim does not fail on this input",
        "facts": dict(witness.facts(stored | {"detail": {}} | (failure or {}))),
    }


def _show(replay: Json) -> None:
    check = all_checks()[replay["check"]]
    say(f"{check.id} ({check.reading}): {check.statement}", style="bold")
    for name, text in replay["facts"].items():
        say(f"{name} = {text}", indent=2)
    outcome = {True: "Reproduced", False: "NOT reproduced", None: "Undecided"}
    say(f"{outcome[replay['reproduced']]}: {replay['reason']}.")
