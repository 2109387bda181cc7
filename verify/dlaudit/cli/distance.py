"""`dlaudit distance`: how far a table is from the nearest list or order."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from dlaudit.cli.output import JsonFlag, Status, err, out, print_json
from dlaudit.distance import Distance, list_distance, order_distance
from dlaudit.tables import Layout, read_comparisons, read_labelled
from dltest.errors import InputError
from dltest.run import one_of

CLASSES = {"dl": "decision lists", "monotone": "monotone decision lists", "order": "total orders"}


class Answer(NamedTuple):
    """A distance, what was read to get it, and the nearest member as JSON and as lines of text."""

    found: Distance[Any]
    rows: int
    contents: str
    nearest: Any
    lines: list[str]


def command(
    table: Annotated[Path, typer.Argument(help="Rows of bits with a label, or winner,loser rows.")],
    kind: Annotated[
        str, typer.Option("--class", metavar="|".join(CLASSES), help="The class.")
    ] = "dl",
    label: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The labels.  [default: last]")
    ] = None,
    weight: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The weights.  [default: 1 for each row]")
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="A column to leave out. Repeatable.")
    ] = None,
    header: Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether there is a header.  [default: detect]"),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as cp1251.  [default: detect]")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="When to settle for bounds; inf is never.")
    ] = 60,
    as_json: JsonFlag = False,
) -> None:
    """Find a table's exact distance to a class. Exits 0 if exact, or 3 with both bounds.

    A COLUMN is a name from the header, a number counted from 1, first or last.
    """
    members = CLASSES[one_of("--class", kind, CLASSES)]
    if not time_limit >= 0:
        raise InputError(f"--time-limit must be 0 or more seconds, not {time_limit:g}")
    layout = Layout(
        label=label, weight=weight, ignore=ignore or (), header=header, encoding=encoding
    )
    if kind == "order":
        answer = _to_orders(table, layout, time_limit)
    else:
        answer = _to_lists(table, layout, time_limit, monotone=kind == "monotone")
    found = answer.found
    if as_json:
        bounds = {"distance": str(found.distance), "lower_bound": str(found.lower_bound)}
        rest = {"exact": found.exact, "rows": answer.rows, "nearest": answer.nearest}
        print_json({"class": kind, **bounds, **rest})
    else:
        out.out("\n".join(map(_harmless, _describe(answer, members))))
    raise typer.Exit(Status.OK if found.exact else Status.UNDECIDED)


def _to_lists(path: Path, layout: Layout, time_limit: float, *, monotone: bool) -> Answer:
    table = read_labelled(path, layout)
    _show_notes(path, table.notes)
    n = len(table.variables)
    found = list_distance(table.rows, n, monotone=monotone, time_limit=time_limit)
    rules = [
        {"column": table.variables[variable], "equals": when, "label": table.labels[output]}
        for variable, when, output in found.nearest.rules
    ]
    default = table.labels[found.nearest.default]
    steps = [f"if {rule['column']} = {rule['equals']} then {rule['label']}" for rule in rules]
    steps.append(default if rules else f"always {default}")
    lines = [steps[0], *(f"else {step}" for step in steps[1:])]
    contents = f"{_count(n, 'variable')}, labels in {table.label_column}"
    nearest = {"rules": rules, "default": default}
    return Answer(found, len(table.rows), contents, nearest, lines)


def _to_orders(path: Path, layout: Layout, time_limit: float) -> Answer:
    table = read_comparisons(path, layout)
    _show_notes(path, table.notes)
    found = order_distance(table.rows, time_limit=time_limit)
    digits = len(str(len(found.nearest)))
    lines = [f"{place:{digits}}. {name}" for place, name in enumerate(found.nearest, 1)]
    contents = f"{_count(len(lines), 'name')}, winners first"
    return Answer(found, len(table.rows), contents, found.nearest, lines)


def _show_notes(path: Path, notes: Sequence[str]) -> None:
    for note in notes:
        err.out(_harmless(f"dlaudit: {path}: {note}"))


def _describe(answer: Answer, members: str) -> list[str]:
    found = answer.found
    if found.exact:
        verdict = [f"distance to {members}: exactly {_share(found.distance)}", "nearest:"]
    else:
        bounds = f"at least {_share(found.lower_bound)}, at most {_share(found.distance)}"
        verdict = [
            f"distance to {members}: {bounds}",
            "not exact: the search reached --time-limit, or its limit on memory",
            "nearest found:",
        ]
    read = f"{_count(answer.rows, 'row')}, {answer.contents}"
    return [read, *verdict, *(f"  {line}" for line in answer.lines)]


def _share(share: Fraction) -> str:
    return f"{share} ({float(share):.4g})" if share else "0"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _harmless(line: str) -> str:
    """Escape what a terminal would obey or could not show."""
    escaped = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    return escaped.encode(out.encoding, "backslashreplace").decode(out.encoding)
