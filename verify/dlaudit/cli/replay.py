"""`dlaudit replay`."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import isnan
from pathlib import Path
from typing import Annotated

import typer

from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.cli.output import STATUSES, JsonFlag, Status, print_json
from dlaudit.cli.verdicts import say
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.runner import witness
from dlaudit.runner.own import load_claims
from dlaudit.runner.stored import OBJECT, match, one_of, or_null, read_json
from dlaudit.userfile import as_script, prints_to_stderr
from dltest.errors import InputError

FAILURE_FORMAT = "dlaudit-failure"


def command(
    file: Annotated[Path, typer.Argument(help="A witness, or the JSON output of a run.")],
    target: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE.py | -- COMMAND...]",
            help="The file of your own claim. For a failure of conform: the code to rerun.",
        ),
    ] = None,
    budget: Annotated[float, typer.Option(min=0.001, help="Seconds for each witness.")] = 120,
    as_json: JsonFlag = False,
) -> None:
    """Run a saved counterexample again in plain Python, with no solver."""
    if isnan(budget):
        raise InputError("--budget takes a positive number of seconds, not nan")
    stored = read_json(file)
    try:
        found = _witnesses(stored)
        if all(item["format"] == FAILURE_FORMAT for item in found):
            from dlaudit.cli.conform import replay_failure

            if as_json and len(found) > 1:
                raise InputError("it holds several failures; with --json, give one of their files")
            raise typer.Exit(max(replay_failure(item, target or [], as_json) for item in found))
        for item in found:
            witness.require_shape(item)
        with _own_checks(found, target or []) as own:
            checks = [witness.check_of(w, own if w.get("own") else all_checks()) for w in found]
            replays = [_replay(*pair, budget) for pair in zip(checks, found, strict=True)]
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    outcomes = [replay["reproduced"] for replay in replays]
    if as_json:
        print_json({"reproduced": all(outcomes), "replays": replays})
    else:
        for check, replay in zip(checks, replays, strict=True):
            _show(check, replay)
    raise typer.Exit(Status.FAILED if False in outcomes else max(STATUSES[o] for o in outcomes))


def _witnesses(stored: Json) -> list[Json]:
    found = [stored]
    if field := next((name for name in ("checks", "failures") if name in stored), None):
        match(stored, {"schema": one_of(1), field: [{"witness": or_null(OBJECT)}]})
        entries = [{"by_clause": []} | e for e in stored[field] if "alias_of" not in e]
        for i, entry in enumerate(entries):
            match(entry, {"by_clause": [{"witness": or_null(OBJECT)}]}, f"{field}[{i}]")
            for each in witness.in_run([entry]) if field == "checks" else ():
                match(entry, {"id": one_of(each.get("check"))}, f"{field}[{i}]")
        if not (found := witness.in_run(entries)):
            raise InputError("this run has no witness to replay")
    formats = (witness.FORMAT, FAILURE_FORMAT)
    if not all(item.get("format") in formats for item in found):
        raise InputError(f'not a witness, whose "format" is {" or ".join(formats)}')
    return found


@contextmanager
def _own_checks(found: list[Json], target: list[str]) -> Iterator[dict[str, Check]]:
    """A witness never names code to run, so the user names the file of their claim."""
    if not any(item.get("own") for item in found):
        if target:
            raise InputError("it is a witness of the audit, which runs on the reference alone")
        yield {}
        return
    if len(target) != 1:
        raise InputError("it is a witness of your own claim: name that claim's FILE.py after it")
    with prints_to_stderr():
        checks = load_claims(Path(target[0]))
        with as_script(Path(target[0])):
            yield checks


def _replay(check: Check, stored: Json, budget: float) -> Json:
    """What is shown comes from this replay, and not from what the file says that it will show."""
    replay: Json = {"check": stored["check"], "reproduced": None, "clause": None, "facts": {}}
    try:
        failure = witness.replay(stored, budget, {check.id: check})
    except Undecided as reason:
        return replay | {"reason": str(reason)}
    return replay | {
        "reproduced": failure is not None,
        "clause": failure and failure.get("clause"),
        "reason": failure["message"] if failure else "the claim does not fail on this input",
        "facts": dict(witness.facts(stored | {"detail": {}} | (failure or {}))),
    }


def _show(check: Check, replay: Json) -> None:
    say(f"{check.id} ({'own' if check.own else check.reading}): {check.statement}", style="bold")
    for name, text in replay["facts"].items():
        say(f"{name} = {text}", indent=2)
    outcome = {True: "Reproduced", False: "NOT reproduced", None: "Undecided"}
    charged = f" This breaks the clause '{replay['clause']}'." if replay["clause"] else ""
    say(f"{outcome[replay['reproduced']]}: {replay['reason']}.{charged}")
