"""`dlaudit report`."""

from pathlib import Path
from typing import Annotated

import typer

from dlaudit.cli.check import (
    BUDGET,
    DEEP_BUDGET,
    STATE,
    Deep,
    Jobs,
    WithLean,
    audit,
    release,
    status_of,
)
from dlaudit.cli.output import JsonFlag, out, print_json
from dlaudit.cli.verdicts import say
from dlaudit.report.findings import Findings
from dlaudit.report.folder import prepare, write_report
from dlaudit.report.reading import read_run
from dlaudit.runner.job import Options
from dlaudit.runner.journal import Journal
from dlaudit.runner.selection import select, with_givens
from dlaudit.runner.workers import LocalWorkers
from dltest.errors import InputError
from dltest.oracles import printable


def command(
    folder: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to put index.html.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[RESULT]...", help="Results, checks or errata. Default: all."),
    ] = None,
    results: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Show what `dlaudit check --json` printed; run nothing."),
    ] = None,
    deep: Deep = False,
    with_lean: WithLean = False,
    jobs: Jobs = None,
    as_json: JsonFlag = False,
) -> None:
    """Run the audit, or read a stored run, and write it as one self-contained HTML page."""
    if results and (names or deep or with_lean or jobs):
        raise InputError(
            "--results runs nothing, so it takes no result names, --deep, --lean or --jobs"
        )
    checks = with_givens(select(names or [], with_lean=with_lean))
    run = results and read_run(results)
    prepare(folder)
    journal = Journal(STATE) if deep else None
    if not run:
        options = Options(deep=deep, budget=DEEP_BUDGET if deep else BUDGET)
        run = audit(checks, options, LocalWorkers(jobs), journal)
    findings = Findings(run, stored=results is not None)
    page, witnesses = write_report(findings, folder)
    if as_json:
        files = {"page": str(page), "witnesses": list(map(str, witnesses))}
        origin = {"stored": findings.stored, "other_code": findings.other_code}
        print_json(files | origin | {"results": findings.tally, "summary": run["summary"]})
    else:
        out.print(f"Wrote {printable(str(page))}")
        tally = ", ".join(f"{count} {state}" for state, count in findings.tally.items())
        say(f"{len(findings.results)} results: {tally}.")
        if ids := ", ".join(check["id"] for check in findings.surprises):
            out.print(f"NOT AS EXPECTED: {ids}.", style="bold red")
        if findings.other_code:
            say("The stored run came from other code or library versions, and the page says so.")
    release(journal, run)
    raise typer.Exit(status_of(run))
