"""`dlaudit explain`."""

from collections.abc import Callable, Collection
from dataclasses import asdict
from textwrap import indent
from typing import Annotated

import typer

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.cli.check import Jobs, Verbose, WithLean, audit, status_of
from dlaudit.cli.output import JsonFlag, out, print_json
from dlaudit.cli.verdicts import heading, print_by_role, print_check, say
from dlaudit.engines.base import Json
from dlaudit.engines.lean import Lean
from dlaudit.runner import by_hand
from dlaudit.runner.evidence import result_verdict, scope_lines
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import described
from dlaudit.runner.selection import normal, select, under_old_ids, unknown_name, with_givens
from dlaudit.runner.workers import LocalWorkers


def command(
    name: Annotated[str, typer.Argument(metavar="RESULT", help="A result (4.10), or a check.")],
    run: Annotated[bool, typer.Option(help="Compute the verdicts, or only describe.")] = True,
    with_lean: WithLean = False,
    jobs: Jobs = None,
    verbose: Verbose = False,
    as_json: JsonFlag = False,
) -> None:
    """Say what a result states, how it is checked, what it rests on and what is wrong with it."""
    number = word = normal(name)
    if word in all_checks():
        number = all_checks()[word].result
    elif word in catalogue.errata():
        number = catalogue.errata()[word].results[0]
    if number not in catalogue.results():
        raise unknown_name(name, [*catalogue.results(), *catalogue.errata()])
    checks = select([number, word] if word in all_checks() else [number], with_lean=with_lean)
    record = audit(with_givens(checks), Options(), LocalWorkers(jobs)) if run else None
    it = _explanation(number, checks, record)
    if as_json:
        print_json(it | {"parts": under_old_ids(it["parts"], [name])})
    else:
        _show(it, [check.id for check in checks] if verbose else [word])
    raise typer.Exit(status_of(record) if record else 0)


def _explanation(number: str, checks: list[Check], record: Json | None) -> Json:
    results = catalogue.results()
    outcomes = {r["result"]: r for r in record["results"]} if record else {}
    outcomes |= {c["id"]: c for c in record["checks"]} if record else {}
    return {
        **asdict(results[number]),
        "asymptotic": bool(results[number].asymptotic),
        "outcome": outcomes.get(number),
        "left_by_hand": _left_by_hand(number, record or {"checks": [], "results": []}),
        "used_by": [other for other, result in results.items() if number in result.depends],
        "parts": [
            {
                **described(check),
                "source": _name(check.claim),
                "bounds": check.bounds_at(),
                "deep_bounds": check.bounds_at(deep=True),
                "legal_bounds": {name: check.range_of(name) for name in check.bounds},
                "outcome": outcomes.get(check.id),
            }
            for check in checks
        ],
        "formal": [
            {
                "id": c.id,
                "file": str(c.engine.file),
                "text": c.engine.formal(),
                "ran": c.id in outcomes,
            }
            for c in all_checks().values()
            if c.result == number and isinstance(c.engine, Lean)
        ],
        "code": sorted({_name(function) for check in checks for function in check.covers}),
        "errata": [asdict(e) for e in catalogue.errata().values() if number in e.results],
    }


def _left_by_hand(number: str, run: Json) -> list[Json]:
    """Only one result is run here. Of any other, give what is left even when its checks pass."""
    links = (
        link._replace(unchecked=by_hand.unchecked_in(link.result, run))
        if link.verdict == by_hand.NO_VERDICT
        else link
        for link in by_hand.chain(number, run)
    )
    return [link._asdict() for link in links if link.unchecked]


def _name(function: Callable[..., object]) -> str:
    return f"{function.__module__}.{function.__qualname__}"


def _show(it: Json, unfolded: Collection[str]) -> None:
    verdict = result_verdict(it["outcome"]) if it["outcome"] else "not run"
    say(f"{it['number']} ({it['kind']}) {it['title']}: {verdict}", style="bold")
    say(it["statement"], indent=2)
    say(it["pointer"], indent=2, style="italic")
    if it["outcome"]:
        heading("Clauses")
        for clause in it["outcome"]["clauses"]:
            by = ", ".join(clause["checks"]) or "the steps of its proof"
            say(f"{clause['name']}: {result_verdict(clause)}, by {by}", indent=2)
    heading("Parts")
    width = max(len(part["id"]) for part in it["parts"])
    parts = [part | (part["outcome"] or {}) for part in it["parts"]]
    print_by_role(parts, unfolded, lambda part: _show_part(part, width))
    for formal in it["formal"]:
        heading("Formal statement")
        state = "" if formal["ran"] else ", and was not checked: add --lean"
        out.print(f"  It is in {formal['file']}.\n  Its proof is {formal['id']}{state}.\n")
        out.print(indent(formal["text"], "    "))
    sections = {
        "Encoding": it["encoding"],
        "Why the scope covers it": it["coverage"],
        "Trusted": it["trusted"],
        "Depends on": ", ".join(it["depends"]) or "no other result",
        "Used by": ", ".join(it["used_by"]),
        "Code covered": ", ".join(it["code"]),
    }
    for title, text in sections.items():
        if text:
            heading(title)
            say(text, indent=2)
    heading("Left to check by hand, in it and in all that it rests on")
    if any(link["verdict"] == by_hand.NO_VERDICT for link in it["left_by_hand"]):
        say("Of a result not run here, this is what is left once its checks pass.", indent=2)
    for link in it["left_by_hand"]:
        verdict = link["verdict"].replace(by_hand.NO_VERDICT, "not run here")
        say(f"{catalogue.name_of(link['result'])} ({verdict}): {link['unchecked']}", indent=2)
    say("" if it["left_by_hand"] else "Nothing but what is trusted, if its checks pass.", indent=2)
    if it["errata"]:
        heading("Errata")
        for erratum in it["errata"]:
            severity = catalogue.SEVERITIES[erratum["severity"]].lower()
            say(f"{erratum['id']} ({severity}; {erratum['where']})", indent=2, style="bold")
            say(f"{erratum['fault']} {erratum['argument']}", indent=6)
            say(f"Repair: {erratum['repair']}", indent=6)
        say(catalogue.UNCONFIRMED, indent=2)


def _show_part(part: Json, width: int) -> None:
    if part["outcome"]:
        print_check(part, width)
    else:
        say(part["id"], indent=2)
        for line in scope_lines(part):
            say(line, indent=6)
    say(f"{'proof step' if part['part'] == 'proof' else 'claim'}: {part['statement']}", indent=6)
    bounds = ", ".join(
        f"{k}={v} (deep {part['deep_bounds'][k]}; may be {part['legal_bounds'][k]})"
        for k, v in part["bounds"].items()
    )
    say(f"bounds: {bounds or 'none'}; source: {part['source']}", indent=6, style="dim")
