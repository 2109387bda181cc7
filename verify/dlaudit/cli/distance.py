"""`dlaudit distance`: how far a table is from the nearest list or order."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

import typer

from dlaudit.cli.output import JsonFlag, Status, err, out, print_json
from dlaudit.cli.progress import progress
from dlaudit.distance import Distance, list_distance, order_distance
from dlaudit.prose import counted
from dlaudit.tables import Comparisons, Labelled, Layout, read_comparisons, read_labelled
from dlaudit.tables.variables import Variable
from dltest.errors import InputError
from dltest.oracles import printable
from dltest.run import one_of

CLASSES = {"dl": "decision lists", "monotone": "monotone decision lists", "order": "total orders"}
Table = TypeVar("Table", Labelled, Comparisons)
Two = tuple[str, str] | None


class Answer(NamedTuple):
    """A distance, what was read to get it, and the nearest member as JSON and as lines of text."""

    found: Distance[Any]
    table: Labelled | Comparisons
    contents: str
    nearest: Any
    lines: list[str]
    columns: dict[str, Any]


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
    category: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="A column of codes, with a test for each. Repeatable."),
    ] = None,
    winner: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="The winners, or which side won.  [default: detect]"),
    ] = None,
    loser: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="The losers, or which side lost.  [default: detect]"),
    ] = None,
    between: Annotated[
        Two, typer.Option(metavar="A B", help="The two columns of names, if others say who won.")
    ] = None,
    scores: Annotated[
        Two, typer.Option(metavar="P Q", help="Columns of scores. A won if P is higher.")
    ] = None,
    wins: Annotated[
        Two, typer.Option(metavar="P Q", help="Columns of how often A and B won.")
    ] = None,
    codes: Annotated[
        Two, typer.Option(metavar="X Y", help="The cells of --winner that stand for A and for B.")
    ] = None,
    tie: Annotated[
        list[str] | None,
        typer.Option(metavar="CELL", help="A result that means neither won. Repeatable."),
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
    for_lists = {"--label": label, "--category": category}
    for_orders = {"--winner": winner, "--loser": loser, "--between": between, "--scores": scores}
    for_orders |= {"--wins": wins, "--codes": codes}
    others = for_lists if kind == "order" else {**for_orders, "--tie": tie}
    for option in filter(others.get, others):
        use = "lists; with --class order, give --winner and --loser"
        raise InputError(f"{option} is for {use if kind == 'order' else '--class order'}")
    layout = Layout(
        label=label,
        weight=weight,
        ignore=ignore or (),
        header=header,
        encoding=encoding,
        winner=winner,
        loser=loser,
        categories=category or (),
        between=between,
        scores=scores,
        wins=wins,
        codes=codes,
        ties=tie or (),
    )
    if kind == "order":
        answer = _to_orders(table, layout, time_limit)
    else:
        answer = _to_lists(table, layout, time_limit, monotone=kind == "monotone")
    found = answer.found
    if as_json:
        bounds = {"distance": str(found.distance), "lower_bound": str(found.lower_bound)}
        rest = {"exact": found.exact, "rows": len(answer.table.rows), "nearest": answer.nearest}
        read = {**answer.columns, **asdict(answer.table.reading), "notes": answer.table.notes}
        print_json({"class": kind, **bounds, **rest, **read})
    else:
        out.out("\n".join(map(printable, _describe(answer, members))))
    raise typer.Exit(Status.OK if found.exact else Status.UNDECIDED)


def _to_lists(path: Path, layout: Layout, time_limit: float, *, monotone: bool) -> Answer:
    table = _read(read_labelled, path, layout)
    n = len(table.tests)
    with _searching(time_limit):
        found = list_distance(table.rows, n, monotone=monotone, time_limit=time_limit)
    rules = [
        {"column": table.tests[variable].name, "equals": when, "label": table.labels[output]}
        for variable, when, output in found.nearest.rules
    ]
    steps = [
        f"if {_condition(table.tests[variable], when)} then {table.spellings[output]}"
        for variable, when, output in found.nearest.rules
    ]
    steps.append(("" if rules else "always ") + table.spellings[found.nearest.default])
    lines = [steps[0], *(f"else {step}" for step in steps[1:])]
    contents = f"{counted(n, 'variable')}, labels in {table.label_column}"
    nearest = {"rules": rules, "default": table.labels[found.nearest.default]}
    categories: dict[str, list[str]] = {}
    for column, value in table.tests:
        if value is not None:
            categories.setdefault(column, []).append(value)
    columns = {"label": table.label_column, "categories": categories}
    return Answer(found, table, contents, nearest, lines, columns)


def _condition(test: Variable, when: int) -> str:
    if test.value is None:
        return f"{test.column} = {when}"
    return f"{test.column} {'=' if when else '!='} {test.value}"


def _to_orders(path: Path, layout: Layout, time_limit: float) -> Answer:
    table = _read(read_comparisons, path, layout)
    with _searching(time_limit):
        found = order_distance(table.rows, time_limit=time_limit)
    digits = len(str(len(found.nearest)))
    lines = [f"{place:{digits}}. {name}" for place, name in enumerate(found.nearest, 1)]
    if table.between is None:
        roles = f"winners in {table.winner}, losers in {table.loser}"
    elif numbers := table.scores or table.wins:
        held = f"{'scores' if table.scores else 'wins'} in {' and '.join(dict.fromkeys(numbers))}"
        roles = f"{' against '.join(table.between)}, {held}"
    else:
        column, verb = (table.winner, "won") if table.winner else (table.loser, "lost")
        roles = f"{column} says which of {' and '.join(table.between)} {verb}"
    contents = f"{counted(len(lines), 'name')}, {roles}"
    columns = {"winner": table.winner, "loser": table.loser, "between": table.between}
    columns |= {"scores": table.scores, "wins": table.wins}
    return Answer(found, table, contents, found.nearest, lines, columns)


def _searching(time_limit: float) -> AbstractContextManager[None]:
    if math.isinf(time_limit):
        return progress(lambda: "searching, with no --time-limit")
    return progress(lambda: f"searching; at --time-limit {time_limit:g} it settles for bounds")


def _read(reader: Callable[[Path, Layout], Table], path: Path, layout: Layout) -> Table:
    with progress(lambda: "reading the table"):
        table = reader(path, layout)
    for note in table.notes:
        err.out(printable(f"dlaudit: {path}: {note}"))
    return table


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
    header, weight = answer.table.reading.header_row, answer.table.reading.weight
    read = f"{counted(len(answer.table.rows), 'row')}, {answer.contents}"
    read += f", weights in {weight}" if weight else ""
    read += f", header in row {header}" if header else ", no header"
    return [read, *verdict, *(f"  {line}" for line in answer.lines)]


def _share(share: Fraction) -> str:
    return f"{share} ({float(share):.4g})" if share else "0"
