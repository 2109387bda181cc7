"""`dlaudit explain`."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated

import typer

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.cli.check import Jobs, audit, status_of
from dlaudit.cli.output import JsonFlag, out, print_json
from dlaudit.cli.verdicts import print_check, say
from dlaudit.engines.base import Json
from dlaudit.runner.job import Options
from dlaudit.runner.results import result_verdict
from dlaudit.runner.selection import normal, select, unknown_name, with_givens
from dlaudit.runner.workers import LocalWorkers, available_cores


def command(
    name: Annotated[str, typer.Argument(metavar="RESULT", help="A result, such as 4.10.")],
    run: Annotated[bool, typer.Option(help="Compute the verdicts, or only describe.")] = True,
    jobs: Jobs = None,
    as_json: JsonFlag = False,
) -> None:
    """Say what a result states, how it is checked, what it rests on and what is wrong with it."""
    number = normal(name)
    if number in all_checks():
        number = all_checks()[number].result
    elif number in catalogue.errata():
        number = catalogue.errata()[number].results[0]
    if number not in catalogue.results():
        raise unknown_name(name, [*catalogue.results(), *catalogue.errata()])
    checks = select([number])
    workers = jobs or available_cores()
    record = audit(with_givens(checks), Options(), LocalWorkers(workers)) if run else None
    (print_json if as_json else _show)(_explanation(number, checks, record))
    raise typer.Exit(status_of(record) if record else 0)


def _explanation(number: str, checks: list[Check], record: Json | None) -> Json:
    results = catalogue.results()
    outcomes = {r["result"]: r for r in record["results"]} if record else {}
    outcomes |= {c["id"]: c for c in record["checks"]} if record else {}
    return {
        **asdict(results[number]),
        "asymptotic": bool(results[number].asymptotic),
        "outcome": outcomes.get(number),
        "used_by": [other for other, result in results.items() if number in result.depends],
        "parts": [
            {
                "id": check.id,
                "part": check.part,
                "statement": check.statement,
                "source": _name(check.claim),
                "bounds": check.bounds_at(),
                "deep_bounds": check.bounds_at(deep=True),
                "legal_bounds": {name: check.range_of(name) for name in check.bounds},
                "clauses": check.clauses,
                "given": check.given,
                "outcome": outcomes.get(check.id),
            }
            for check in checks
        ],
        "code": sorted({_name(function) for check in checks for function in check.covers}),
        "errata": [asdict(e) for e in catalogue.errata().values() if number in e.results],
    }


def _name(function: Callable[..., object]) -> str:
    return f"{function.__module__}.{function.__qualname__}"


def _show(it: Json) -> None:
    verdict = result_verdict(it["outcome"]) if it["outcome"] else "not run"
    say(f"{it['number']} ({it['kind']}) {it['title']}: {verdict}", style="bold")
    say(it["statement"], indent=2)
    say(it["pointer"], indent=2, style="italic")
    if it["outcome"]:
        _heading("Clauses")
        for clause in it["outcome"]["clauses"]:
            by = ", ".join(clause["checks"]) or "the steps of its proof"
            say(f"{clause['name']}: {result_verdict(clause)}, by {by}", indent=2)
    _heading("Parts")
    for part in it["parts"]:
        if part["outcome"]:
            print_check(part["outcome"], max(len(part["id"]) for part in it["parts"]))
        else:
            say(part["id"], indent=2)
        say(
            f"{'proof step' if part['part'] == 'proof' else 'claim'}: {part['statement']}", indent=6
        )
        bounds = [
            f"{k}={v} (deep {part['deep_bounds'][k]}; may be {part['legal_bounds'][k]})"
            for k, v in part["bounds"].items()
        ]
        say(
            f"bounds: {', '.join(bounds) or 'none'}; source: {part['source']}",
            indent=6,
            style="dim",
        )
    sections = {
        "Encoding": it["encoding"],
        "Why the scope covers it": it["coverage"],
        "Trusted": it["trusted"],
        "Not checked": it["unchecked"],
        "Depends on": ", ".join(it["depends"]) or "no other result",
        "Used by": ", ".join(it["used_by"]),
        "Code covered": ", ".join(it["code"]),
    }
    for title, text in sections.items():
        if text:
            _heading(title)
            say(text, indent=2)
    if it["errata"]:
        _heading("Errata")
        for erratum in it["errata"]:
            severity = catalogue.SEVERITIES[erratum["severity"]].lower()
            say(f"{erratum['id']} ({severity}; {erratum['where']})", indent=2, style="bold")
            say(f"{erratum['fault']} {erratum['argument']}", indent=6)
            say(f"Repair: {erratum['repair']}", indent=6)
        say(catalogue.UNCONFIRMED, indent=2)


def _heading(title: str) -> None:
    out.print()
    say(title, style="bold")
