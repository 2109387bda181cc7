"""`dlaudit replay`."""

import os
from collections.abc import Callable
from math import isnan
from pathlib import Path
from typing import Annotated, TypeAlias, TypeVar

import typer

from dlaudit import child
from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.cli.output import STATUSES, JsonFlag, Status, print_json
from dlaudit.cli.verdicts import say
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.harness.small_lists import plain_inputs
from dlaudit.runner import story, witness
from dlaudit.runner.own import Source, load_claims
from dlaudit.runner.replay_text import heading_of, replay_lines
from dlaudit.runner.stored import OBJECT, match, one_of, or_null, read_json
from dlaudit.variants.variant import Variant
from dltest.errors import InputError
from dltest.oracles import printable

FAILURE_FORMAT = "dlaudit-failure"
T = TypeVar("T")
Step: TypeAlias = Callable[[Check, Json, float], T]


def command(
    file: Annotated[Path, typer.Argument(help="A witness, or the JSON output of a run.")],
    target: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE.py | -- COMMAND...]",
            help="Your own claim or variant. For a failure of conform: the code to rerun.",
        ),
    ] = None,
    budget: Annotated[float, typer.Option(min=0.001, help="Seconds for each witness.")] = 120,
    as_json: JsonFlag = False,
) -> None:
    """Run a saved counterexample again in plain Python, with no solver."""
    if isnan(budget):
        raise InputError("--budget takes a positive number of seconds, not nan")
    if not os.path.lexists(file) and os.path.lexists(kept := "witnesses" / file):
        file = kept  # A page's command also works in the report's folder.
    stored, target, reruns = read_json(file), target or [], list[Json]()
    try:
        found = _witnesses(stored)
        failures = [item for item in found if item["format"] == FAILURE_FORMAT]
        witnesses = [item for item in found if item["format"] != FAILURE_FORMAT]
        is_of_conform = not witnesses and "checks" not in stored
        if is_of_conform and as_json and len(failures) > 1:
            raise InputError("it holds several failures; with --json, give one of their files")
        for item in witnesses:
            witness.require_shape(item)
        source = _source(witnesses, target) if witnesses else None
        headings = [_on(source, _heading, item, budget) for item in witnesses]
        replays = [_replay(source, item, budget) for item in witnesses]
        for heading, replay in () if as_json else zip(headings, replays, strict=True):
            _show(heading, replay)
        if failures:
            from dlaudit.cli.conform import replay_failure

            reruns = [replay_failure(item, target, shown=not as_json) for item in failures]
    except InputError as error:
        raise InputError(f"{printable(str(file))}: {error}") from None
    outcomes = [each["reproduced"] for each in replays + reruns]
    if as_json:
        whole = {"reproduced": all(outcomes), "replays": replays, "failures": reruns}
        print_json(reruns[0] if is_of_conform else whole)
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
        match(tried := stored.get("conform", []), [{"witness": or_null(OBJECT)}], "conform")
        if not (found := witness.in_run(entries) + [e["witness"] for e in tried if e["witness"]]):
            raise InputError("this run has no witness to replay")
    formats = (witness.FORMAT, FAILURE_FORMAT)
    if not all(item.get("format") in formats for item in found):
        raise InputError(f'not a witness, whose "format" is {" or ".join(formats)}')
    return found


def _source(found: list[Json], target: list[str]) -> Source | None:
    """A witness never names code to run, so the user names the file of their claim."""
    if not any(item.get("own") or item.get("variant") for item in found):
        if target:
            raise InputError("it is a witness of the audit, which runs on the reference alone")
        return None
    is_variant = any(item.get("variant") for item in found)
    if len(target) != 1:
        what = "a variant" if is_variant else "your own claim"
        raise InputError(f"it is a witness of {what}: name its FILE.py after it")
    return Source.of(Path(target[0]), Variant if is_variant else load_claims)


def _on(source: Source | None, step: Step[T], stored: Json, budget: float) -> T:
    """Take a step on the check of a witness: in a child, if it needs a user's file."""
    if source and (stored.get("own") or stored.get("variant")):
        result: T = source.call(budget, _with_file, step, stored, budget)
        return result
    return step(witness.check_of(stored, all_checks()), stored, budget)


def _with_file(
    contents: Variant | dict[str, Check], step: Step[T], stored: Json, budget: float
) -> T:
    check = witness.check_of(stored, all_checks() if isinstance(contents, Variant) else contents)
    child.begin(f"replaying {check.id}", budget)
    if not isinstance(contents, Variant):
        return step(check, stored, budget)
    with contents.in_place(), plain_inputs():
        return step(check, stored, budget)


def _heading(check: Check, stored: Json, budget: float) -> str:
    return heading_of(check)


def _replay(source: Source | None, stored: Json, budget: float) -> Json:
    try:
        return _on(source, story.narrated, stored, budget)
    except (Undecided, child.Overran) as reason:
        return story.undecided(stored, reason)


def _show(heading: str, replay: Json) -> None:
    say(heading, style="bold")
    for indent, text in replay_lines(replay):
        say(text, indent=indent, hang=3 if replay["story"] and indent else 0)
