"""`dlaudit conform`, and the part of `dlaudit replay` that reruns its failures."""

import shlex
import shutil
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from dlaudit.cli.output import STATUSES, JsonFlag, err, out, print_json
from dlaudit.conform import failures, regression
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search.rates import allowed_error
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.remote import Remote
from dlaudit.conform.wording import failure_lines, regression_lines, summary_lines
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.runner.witness import try_saving
from dltest.errors import InputError
from dltest.oracles import printable

FOLDER = Path(".dlaudit", "failures")


def command(
    target: Annotated[
        list[str],
        typer.Argument(
            metavar="IMPL.py | -- COMMAND...",
            help="A Python file, or a program that speaks the line protocol.",
        ),
    ],
    identical: Annotated[
        bool, typer.Option("--identical", help="Demand dltest's very queries and answers.")
    ] = False,
    same_answers: Annotated[
        bool, typer.Option("--same-answers", help="Demand dltest's answers, by any queries.")
    ] = False,
    saved: Annotated[
        Path | None,
        typer.Option(
            "--failures", metavar="DIR", help="Run only the failures saved in this folder."
        ),
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Check this procedure. Repeatable.")
    ] = None,
    seed: Annotated[
        int, typer.Option(min=0, max=10**12, help="The same seed gives the same cases.")
    ] = Options.seed,
    examples: Annotated[
        int, typer.Option(min=1, max=10**6, help="Random cases for each procedure.")
    ] = Options.examples,
    timeout: Annotated[
        float, typer.Option(help="Seconds that the code may keep us waiting.")
    ] = Options.timeout,
    n: Annotated[int | None, typer.Option("--n", help="The size of the testers' trials.")] = None,
    eps: Annotated[float, typer.Option(help="The eps of the testers' trials.")] = Options.eps,
    error: Annotated[
        str, typer.Option(metavar="E", help="The error rate that a whole tester is held to.")
    ] = "1/3",
    as_json: JsonFlag = False,
) -> None:
    """Check your own implementation against the lemmas. Exits 0 if it conforms, 1 if not."""
    if not 0 < timeout <= failures.LONGEST_TIMEOUT:
        raise InputError(f"--timeout must be above 0 and at most {failures.LONGEST_TIMEOUT}")
    rate = allowed_error(error)
    options = Options(identical, only or (), seed, examples, timeout, n, eps, same_answers, rate)
    if saved:
        cases = regression.read_folder(saved, options.only)
        with _running(target, timeout) as implementation:
            result = regression.rerun(cases, implementation, options.only)
    else:
        with _running(target, timeout) as implementation:
            result = conform(implementation, options, lambda stage: err.print(f"checking {stage}"))
        for failure in result["failures"]:
            failure["file"] = try_saving(failure["witness"], FOLDER)
    if as_json:
        print_json(result)
    else:
        out.print("\n".join(_describe(result, target)))
    raise typer.Exit(STATUSES[result["conforms"]])


def replay_failure(failure: Json, target: Sequence[str], *, shown: bool) -> Json:
    """Rerun a failure on `target`, or with none judge its record again."""
    saved = failures.load(failure)
    now, reason = None, "it keeps its promise on this input"
    try:
        with _running(target, saved.header.timeout) if target else nullcontext() as implementation:
            now = saved.rerun(implementation)
        reproduced: bool | None = now is not None
    except Undecided as cause:
        reproduced, reason = None, str(cause)
    if shown:
        word = {True: "Reproduced", False: "NOT reproduced", None: "Inconclusive"}[reproduced]
        lines = [*failure_lines(now), f"{word}."] if now else [f"{word}: {reason}."]
        if not target:
            lines.append("This judged the recorded run. Add IMPL.py or -- COMMAND to rerun code.")
        out.print("\n".join(lines))
    answer = {"reproduced": reproduced, "reran": bool(target), "witness": now}
    return answer | {"procedure": failure["procedure"], "reason": now["reason"] if now else reason}


def _is_command(target: Sequence[str]) -> bool:
    """The parser drops the `--` that marks a command, so look for it in the raw arguments."""
    if sys.argv[-len(target) - 1 :] == ["--", *target]:
        return True
    if len(target) > 1 and target[0].endswith(".py"):
        raise InputError("give one Python file, or put -- before a command")
    return len(target) > 1 or (not target[0].endswith(".py") and bool(shutil.which(target[0])))


@contextmanager
def _running(target: Sequence[str], timeout: float) -> Iterator[Remote]:
    """The implementation, which ends with us even if we are terminated."""
    endings = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    handlers = [signal.signal(ending, lambda n, _: sys.exit(128 + n)) for ending in endings]
    try:
        with Remote(target if _is_command(target) else Path(target[0]), timeout) as remote:
            yield remote
    finally:
        for ending, handler in zip(endings, handlers, strict=True):
            signal.signal(ending, handler)


def _describe(result: Json, target: Sequence[str]) -> Iterator[str]:
    records = result.get("procedures", [])
    for record in records:
        yield from summary_lines(record)
    code = printable(shlex.join(["--"] * _is_command(target) + list(target)))
    for failure in result["failures"]:
        yield from ["", *failure_lines(failure["witness"])]
        if failure["file"]:
            yield f"  Replay: dlaudit replay {failure['file']} {code}"
    if "cases" in result:
        yield from ["", *regression_lines(result)][not result["failures"] :]
        return
    checked = [record["procedure"] for record in records]
    for flag in "identical", "same-answers":
        if result[flag.replace("-", "_")] and any(SIGNATURES[name].tests for name in checked):
            yield f"\nWhole testers are random, so --{flag} did not apply to them."
    if records:
        verdict = {True: "Conforms", False: "Does not conform", None: "Undecided"}
        passed = sum(record["verdict"] == "conforms" for record in records)
        yield f"\n{verdict[result['conforms']]}: {passed} of {len(records)} checked passed."
        if others := [name for name in SIGNATURES if name not in checked]:
            yield f"Not checked: {', '.join(others)}."
        yield from result["notes"]
