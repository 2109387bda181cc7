"""`dlaudit budget`: what each tester costs at any n and eps, and where the paper's first wins."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any

import typer
from rich import box
from rich.table import Table

from dlaudit.cli.output import JsonFlag, out, print_json
from dlaudit.cli.test import NOUNS
from dltest import cost
from dltest.errors import InputError
from dltest.oracles import show
from dltest.run import CONSTANTS, KINDS, input_size, one_of, proximity

_SIZE = re.compile(r"(\d{1,1300})(?:(\^|\*\*|e)(\d{1,4}))?", re.ASCII)


def command(
    n: Annotated[
        str, typer.Option(metavar="N", help="Variables or vertices, such as 1024, 1e6 or 2^300.")
    ],
    eps: Annotated[float, typer.Option(help="The distance from the class that must be rejected.")],
    kind: Annotated[
        str | None, typer.Option("--class", metavar="|".join(KINDS), help="Only this class.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Count queries and samples by stage, for each set of constants and for the learner."""
    size, eps = _parse_size(n), proximity(eps)
    kinds = KINDS if kind is None else [one_of("--class", kind, KINDS)]
    classes = {kind: _figures(kind, size, eps) for kind in kinds}
    if as_json:
        print_json({"n": size, "eps": eps, "classes": classes})
        return
    for name, figures in classes.items():
        out.print(f"{NOUNS[name].capitalize()}s, n = {_number(size)}, eps = {eps:g}", style="bold")
        for sets in ("practical", "paper"), ("proved",):
            out.print(_stage_table(figures, sets))
        out.print(_summary_table(figures))
    out.print("A call is a query or a sample. The estimate is for accepting an easy member.")


def _parse_size(text: str) -> int:
    match = _SIZE.fullmatch(re.sub(r"(?<=\d)[,_](?=\d{3}(?!\d))", "", text.strip().lower()))
    if not match:
        raise InputError(f"--n must be a whole number such as 1024, 1e6 or 2^300, not {show(text)}")
    base, sign, power = int(match[1]), match[2], int(match[3] or 1)
    if sign == "e":
        return input_size(base * 10**power)
    # A larger power is over the limit too, and slow to compute.
    return input_size(base ** min(power, cost.MAX_LOG_N // max(1, base.bit_length() - 1) + 1))


def _figures(kind: str, n: int, eps: float) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for name, constants in CONSTANTS.items():
        figures[name] = {
            reading: {
                **_totals(kind, n, cost.sublinear_costs(kind, n, eps, constants, worst=worst)),
                "crossover_log2_n": cost.crossover(kind, eps, constants, worst=worst),
            }
            for reading, worst in (("estimate", False), ("bound", True))
        }
    return figures | {"learner": {"bound": _totals(kind, n, cost.learner_costs(kind, n, eps))}}


def _totals(kind: str, n: int, stages: Sequence[cost.Cost]) -> dict[str, Any]:
    return {"stages": [stage._asdict() for stage in stages], "calls": cost.calls(kind, n, stages)}


def _stage_table(figures: dict[str, Any], sets: Sequence[str]) -> Table:
    counts = [(name, count) for name in sets for count in ("queries", "samples")]
    table = _table("estimate by stage", *(f"{name}\n{count}" for name, count in counts))
    stages = {name: figures[name]["estimate"]["stages"] for name in CONSTANTS}
    for row, stage in enumerate(stages["practical"]):
        table.add_row(stage["stage"], *(_number(stages[name][row][c]) for name, c in counts))
    return table


def _summary_table(figures: dict[str, Any]) -> Table:
    table = _table("tester", "calls", "beats the learner from")
    for name, readings in figures.items():
        for reading, totals in readings.items():
            wins = ""
            if name != "learner":
                power = totals["crossover_log2_n"]
                wins = f"beyond 2^{cost.MAX_LOG_N}" if power is None else f"n = 2^{power}"
            table.add_row(f"{name}, {reading}", _number(totals["calls"]), wins)
    return table


def _table(first: str, *figures: str) -> Table:
    table = Table(first, box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in figures:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _number(value: int) -> str:
    return f"{value:,}" if value < 10**9 else f"{Decimal(value):.2e}"
