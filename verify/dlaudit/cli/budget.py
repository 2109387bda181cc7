"""`dlaudit budget`: what each tester costs at any n and eps, and where the paper's first wins."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.table import Table

from dlaudit.cli.output import JsonFlag, WithVariant, out, print_json
from dlaudit.cli.progress import progress
from dlaudit.trace.text import NOUNS
from dltest import cost
from dltest.constants import Constants, Size
from dltest.errors import InputError
from dltest.oracles import printable, show
from dltest.run import CONSTANTS, KINDS, input_size, one_of, proximity

_SIZE = re.compile(r"(\d{1,1300})(?:(\^|\*\*|e)(\d{1,4}))?", re.ASCII)
YOURS, SECONDS, GROWTH = "yours", 300, 4
"""A variant is measured at up to GROWTH times the largest n of `check --with`."""


def command(
    n: Annotated[
        str, typer.Option(metavar="N", help="Variables or vertices, such as 1024, 1e6 or 2^300.")
    ],
    eps: Annotated[float, typer.Option(help="The distance from the class that must be rejected.")],
    kind: Annotated[
        str | None, typer.Option("--class", metavar="|".join(KINDS), help="Only this class.")
    ] = None,
    variant_file: WithVariant = None,
    as_json: JsonFlag = False,
) -> None:
    """Count queries and samples by stage, for each set of constants and for the learner."""
    size, eps = _parse_size(n), proximity(eps)
    kinds = KINDS if kind is None else [one_of("--class", kind, KINDS)]
    classes = {kind: _figures(kind, size, eps, CONSTANTS) for kind in kinds}
    theirs = _with_variant(variant_file, classes, size, eps) if variant_file else {}
    if as_json:
        print_json({"n": size, "eps": eps, "classes": classes, **theirs})
        return
    for name, figures in classes.items():
        out.print(f"{NOUNS[name].capitalize()}s, n = {_number(size)}, eps = {eps:g}", style="bold")
        for sets in ("practical", "paper"), ("proved", *figures.keys() & {YOURS}):
            out.print(_stage_table(figures, sets))
        out.print(_summary_table(figures))
    out.print("A call is a query or a sample. The estimate is for accepting an easy member.")
    if theirs:
        from dlaudit.cli.changes import print_costs, print_variant

        out.print("These formulas are for our procedures. Yours can only be measured.\n")
        print_variant(theirs["variant"])
        print_costs(theirs["cost"])


def _with_variant(path: Path, classes: dict[str, Any], n: int, eps: float) -> dict[str, Any]:
    """Measure a variant up to n, and add the figures for its constants to `classes`."""
    from dlaudit.runner.variant import SIZES, Outline  # Slow, as it loads the solvers.

    with progress(lambda: f"measuring {printable(str(path))}"):
        variant = Outline.of(path, SECONDS)
        for kind in classes if "constants" in variant.names else ():
            classes[kind] |= variant.source.call(SECONDS, _yours, kind, n, eps)
        tops = {kind: min(n, GROWTH * SIZES[kind][-1]) for kind in classes}
        sizes = {k: sorted({max(2, top // 4**i) for i in range(3)}) for k, top in tops.items()}
        return {"variant": variant.record, "cost": variant.costs(sizes, eps, seconds=SECONDS)}


def _yours(variant: Any, kind: str, n: int, eps: float) -> dict[str, Any]:
    return _figures(kind, n, eps, {YOURS: variant.constants})


def _parse_size(text: str) -> int:
    match = _SIZE.fullmatch(re.sub(r"(?<=\d)[,_](?=\d{3}(?!\d))", "", text.strip().lower()))
    if not match:
        raise InputError(f"--n must be a whole number such as 1024, 1e6 or 2^300, not {show(text)}")
    base, sign, power = int(match[1]), match[2], int(match[3] or 1)
    if sign == "e":
        return input_size(base * 10**power)
    # A larger power is over the limit too, and slow to compute.
    return input_size(base ** min(power, cost.MAX_LOG_N // max(1, base.bit_length() - 1) + 1))


def _figures(kind: str, n: int, eps: float, sets: Mapping[str, Constants[Size]]) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for name, constants in sets.items():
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
    stages = {name: figures[name]["estimate"]["stages"] for name in sets}
    for row, stage in enumerate(stages[sets[0]]):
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
