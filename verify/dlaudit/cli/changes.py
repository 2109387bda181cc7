"""How a variant looks in a terminal: what it changes, and what it costs."""

import shlex
from collections.abc import Sequence
from itertools import groupby

from rich import box
from rich.table import Table
from rich.text import Text

from dlaudit import catalogue
from dlaudit.cli.output import out
from dlaudit.cli.verdicts import COLOURS, heading, print_check, say
from dlaudit.engines.base import Json
from dlaudit.runner.changes import is_refuted
from dlaudit.runner.outcome import verdict_on
from dlaudit.trace.text import NOUNS
from dlaudit.variants.judging import PLAIN
from dlaudit.variants.measuring import COUNTS

REPEATS = (
    "A query counts once, in the stage that first asks it, as in `dlaudit test`. With repeats, "
    "every call of the function counts, as in the lemmas' query bounds."
)


def print_variant(variant: Json) -> None:
    """Say what stands in for our code."""
    for note in variant["notes"]:
        say(note)
    say(f"With {', '.join(variant['names'])} of {variant['file']} in the place of ours:")


def print_changes(run: Json, *, verbose: bool) -> None:
    """Print each result that the variant bears on, then its cost, then the outcome."""
    variant, evidence = run["variant"], [check for check in run["checks"] if check["affected"]]
    print_variant(variant)
    told = set[str]()
    for result in run["results"]:
        checks = [check for check in evidence if check["result"] == result["result"]]
        out.print(Text(f"{result['result']} {result['title']}", "bold"))
        _print_clauses(result, checks, told)
        _print_steps([check for check in checks if not check["clauses"]], told)
        for found in (each for each in run["conform"] if each["result"] == result["result"]):
            _print_conform(found, variant["file"])
        for note in [PLAIN] if any(PLAIN in check["notes"] for check in checks) else []:
            say(f"note: {note}", indent=2, style="dim")
        refuted = sorted(filter(is_refuted, checks), key=lambda check: not check["clauses"])
        for check in checks if verbose else refuted[:3]:
            print_check(check, len(check["id"]), variant["file"])
    print_costs(run["cost"])
    out.print()
    count = len(evidence)
    say(f"Checks that bear on your code: {count}, in {run['seconds']:.0f} s. --verbose lists them.")
    if run["unfinished"]:
        say(f"Stopped early: {len(run['unfinished'])} more did not finish.")
    if refuted := [each["result"] for each in run["results"] if each["verdict"] == "refuted"]:
        say(f"REFUTED with your code: {', '.join(refuted)}.", style="bold red")
    elif run["summary"]["undecided"] or run["unfinished"]:
        what = "not everything was decided" if evidence else "no check used your code"
        say(f"Nothing is refuted, but {what}.", style="bold")
    else:
        say("Nothing that held is refuted.", style="bold")


def _print_clauses(result: Json, checks: Sequence[Json], told: set[str]) -> None:
    for clause in result["clauses"]:
        was, now = clause["ours"], clause["verdict"]
        words = {"holds": "holds in a scope", "unknown": "undecided"}.get(now, now)
        if now == was:
            words = f"still {words}"
        elif now in ("holds", "supported"):
            words += f", but is no longer {'proved' if was == 'proved' else 'checked in full'}"
        colour = "bold red" if now == "refuted" else COLOURS.get(now, "bold")
        out.print(Text.assemble(f"  {clause['name']}: ", (words, colour)))
        if now in ("holds", "supported"):
            deciding = (c for c in checks if verdict_on(c, clause["name"]) == now)
            say(next(map(_scope, deciding), ""), indent=6, style="dim")
        if now != "refuted":
            _print_cause(clause["reason"], told)
    judged = {clause["name"] for clause in result["clauses"]}
    if rest := [c for c in catalogue.results()[result["result"]].clauses if c not in judged]:
        say(f"{', '.join(rest)}: not decided for your code by any one check", indent=2, style="dim")


def _scope(check: Json) -> str:
    return f"scope{', narrowed by the note below' * (PLAIN in check['notes'])}: {check['scope']}"


def _print_steps(steps: Sequence[Json], told: set[str]) -> None:
    """The checks that decide no clause, such as steps of the proof and large cases."""
    lost = [step for step in steps if step["cause"] and not is_refuted(step)]
    counts = {
        "still passing": sum(not step["cause"] for step in steps),
        "no longer proved": sum(step["expected"] == "proved" for step in lost),
        "undecided": sum(step["expected"] != "proved" for step in lost),
        "REFUTED": sum(map(is_refuted, steps)),
    }
    words = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
    say(words and f"steps and other checks: {words}", indent=2)
    for cause in dict.fromkeys(step["cause"] for step in lost):
        _print_cause(cause if cause not in told else None, told)


def _print_conform(found: Json, file: str) -> None:
    from dlaudit.conform.wording import failure_lines

    say(f"on the cases of conform, {found['procedure']}: {found['verdict']}", indent=2)
    say("" if found["witness"] else found["reason"] or "", indent=6, style="dim")
    for line in failure_lines(found["witness"]) if found["witness"] else []:
        out.print(f"      {line}")
    if path := found["witness_file"]:
        out.print(f"      {shlex.join(['dlaudit', 'replay', path, file])}", style="dim")


def _print_cause(cause: str | None, told: set[str]) -> None:
    """Many losses share a cause, which is given in full once."""
    if cause:
        text = f"see {cause.partition(':')[0]} above" if cause in told else cause
        say(text, indent=6, style="dim")
        told.add(cause)


def print_costs(costs: Sequence[Json]) -> None:
    """Print a table for each tester, with our figure and then the variant's."""
    for kind, group in groupby(costs, lambda cost: cost["class"]):
        rows = list(group)
        setting = "eps = {eps:g}; mean of {runs} runs on the family {family}".format(**rows[0])
        heading(f"Measured cost for {NOUNS[kind]}s, ours -> yours ({setting})")
        table = Table("n", "stage", box=box.SIMPLE_HEAD, pad_edge=False)
        for count in COUNTS:
            table.add_column(count.replace("_", " "), justify="right", overflow="fold")
        for row in (row for row in rows if "stages" in row):
            for i, stage in enumerate([*row["stages"], row["total"] | {"stage": "total"}]):
                figures = (_pair(stage["ours"][c], stage["yours"][c]) for c in COUNTS)
                style = "bold" if stage["stage"] == "total" else None
                table.add_row("" if i else f"{row['n']:,}", stage["stage"], *figures, style=style)
        out.print(table if table.rows else "")
        for row in rows:
            if "reason" in row:
                say(f"Not measured from n = {row['n']:,}: {row['reason']}.")
            elif min(row["accepted"].values()) < row["runs"]:
                accepted = "ours accepted {ours} and yours {yours}".format(**row["accepted"])
                say(f"At n = {row['n']:,}, {accepted} of these members. A rejection stops early.")
    if not costs:
        say("No cost is shown, since no run that was measured used your code.")
    say(REPEATS if any("stages" in cost for cost in costs) else "")


def _pair(ours: int, yours: int) -> str:
    return f"{ours:,}" if ours == yours else f"{ours:,} -> {yours:,}"
