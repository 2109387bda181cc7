"""The whole audit on one screen: a line for each result, then what most readers come for."""

from rich.text import Text

from dlaudit import catalogue
from dlaudit.cli.output import out
from dlaudit.cli.verdicts import COLOURS, print_check, print_summary, say
from dlaudit.engines.base import Json
from dlaudit.runner.outcome import is_surprise
from dlaudit.runner.results import clause_verdicts, headlines, result_verdict


def print_overview(run: Json) -> None:
    """Print a run in brief. A check that is not as expected is printed in full."""
    outcomes = {record["result"]: record for record in run["results"]}
    for number in dict.fromkeys(check["result"] for check in run["checks"]):
        _print_result(number, outcomes.get(number))
        for check in run["checks"]:
            if check["result"] == number and is_surprise(check):
                print_check(check, len(check["id"]))
    _print_headlines(run)
    _print_repairs(run)
    out.print()
    print_summary(run)
    say(
        "For checks and scopes, name a result (`dlaudit check 4.19`) or add --verbose.", style="dim"
    )


def _print_result(number: str, outcome: Json | None) -> None:
    line = Text(f"{number:<8}{catalogue.results()[number].title}: ")
    if outcome:
        line.append(result_verdict(outcome), COLOURS.get(outcome["verdict"], "bold"))
        line.append(f" ({clauses})" if (clauses := clause_verdicts(outcome)) else "", "dim")
    else:
        line.append("some checks only")
    out.print(line, soft_wrap=True)


def _print_headlines(run: Json) -> None:
    if claims := list(headlines(run["results"])):
        out.print()
        say("The main claims", style="bold")
    for number, words, verdict in claims:
        line = Text.assemble(
            f"  {number:<6}{words}: ", (verdict, COLOURS.get(verdict.split()[0], ""))
        )
        out.print(line, soft_wrap=True)


def _print_repairs(run: Json) -> None:
    shown = {
        check["erratum"] for check in run["checks"] if check["witness"] and not is_surprise(check)
    }
    if faults := [e for e in catalogue.errata().values() if e.to_implement and e.id in shown]:
        out.print()
        say(
            "To implement the paper, make these repairs. This run reproduced each fault.",
            style="bold",
        )
    for fault in faults:
        out.print(
            Text.assemble(f"  {fault.to_implement} ", (f"[{fault.id}]", "dim")), soft_wrap=True
        )
