"""Tables of winners and losers, for the distance to orders."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from dlaudit.tables.cells import Cells, any_number, is_letter, is_numbering, quoted
from dlaudit.tables.columns import Layout, Reading, Table, open_table
from dlaudit.tables.results import read_results
from dlaudit.tables.roles import Role, direction, is_outcome, role
from dlaudit.tables.sheet import Sheet
from dlaudit.tables.sides import find_sides
from dlaudit.tables.weights import read_weights
from dltest.errors import InputError

_SAMPLE = 1000


@dataclass(frozen=True)
class Comparisons:
    """Rows `(winner, loser, weight)`, and the columns that they came from.

    Where other columns decide `between` two columns of names, just one of the other four is set.
    """

    rows: list[tuple[str, str, int | Fraction]]
    notes: list[str]
    reading: Reading
    winner: str | None = None
    loser: str | None = None
    between: list[str] | None = None
    scores: list[str] | None = None
    wins: list[str] | None = None


def read_comparisons(path: Path, layout: Layout) -> Comparisons:
    """Read a table with two columns of names, besides the weight and perhaps the outcome."""
    with open_table(path, layout, _header_rule) as table:
        sides, top = find_sides(table), table.rows[0]
        results = read_results(table, sides)
        pairs = _pairs(table, *sides.names)
        if table.header_in_doubt and table.rows[0] is top:
            _check_first_pair(table, pairs)
        rows = [
            (*names, weight * count)
            for pair, result, weight in zip(pairs, results, read_weights(table), strict=True)
            for names, count in zip((pair, pair[::-1]), result, strict=True)
            if count
        ]
    names = table.names()
    a, b = (names[i] for i in sides.names)
    roles: dict[str, Any] = {"winner": a, "loser": b}
    if sides.outcome:
        roles = {"between": [a, b], sides.role: names[sides.outcome.column]}
    elif sides.numbers:
        roles = {"between": [a, b], sides.role: [names[i] for i in sides.numbers]}
    return Comparisons(rows, table.notes, table.reading(), **roles)


def _header_rule(sheet: Sheet, _: Layout) -> Callable[[Cells], bool]:
    """A header names the roles or, as the first row, is unlike the rows below it."""
    if any(_says_winner_and_loser(row.cells) for row in sheet.rows[:_SAMPLE]):
        return _says_winner_and_loser
    first, *below = sheet.full[:_SAMPLE]
    numbers = [[any_number(cell) is not None for cell in row] for row in (first, *below)]
    above_numbers = not any(numbers[0]) and any(map(all, zip(*numbers[1:], strict=True)))
    above_picks = len(first) == len({*first}) > 2 and len(below) > 1 and _picks(first, below)

    def heads_its_column(cells: Cells) -> bool:
        """Whether no cell stands again in its own column."""
        return not any(
            cell == other for row in below for cell, other in zip(cells, row, strict=True)
        )

    def is_header(cells: Cells) -> bool:
        fresh = [cell for cell in cells if not sheet.recurs(cell)]
        if sheet.caption and cells is sheet.caption.cells:
            return any(map(role, fresh)) or direction(cells) is not None
        if cells == first:
            if cells[0] == "" and is_numbering(cells[1:]):
                return True
            if any(cell.casefold() in ("winner", "loser") for cell in fresh):
                return True
            if above_picks and heads_its_column(cells):
                return True
        # The cells of an outcome column can repeat the names in the header.
        if len(cells) > 2 and any(map(is_outcome, fresh)) and heads_its_column(cells):
            return cells == first
        if len(fresh) < len(cells):
            return False
        roles = {role(cell, surely=True) for cell in cells} - {None}
        if cells == first:
            return above_numbers or len(roles) == 2 or direction(cells) is not None
        if any(map(is_letter, cells)):
            return False
        return len(roles) == 2 or direction(cells) is not None

    return is_header


def _picks(first: Cells, below: list[Cells]) -> bool:
    """Whether the last cell of each row repeats a name from its own row or from the `first`."""
    return all(any_number(row[-1]) is None and row[-1] in row[:-1] + first[:-1] for row in below)


def _says_winner_and_loser(cells: Cells) -> bool:
    return {Role.WINNER.value, Role.LOSER.value} <= {cell.casefold() for cell in cells}


def _pairs(table: Table, left: int, right: int) -> list[tuple[str, str]]:
    """Each row's two names, with 7.0 merged into 7."""
    lefts, rights = table.filled_column(left), table.filled_column(right)
    spellings = dict.fromkeys(lefts + rights)
    whole = ((s, re.sub(r"^([0-9]+)[.,]0$", r"\1", s)) for s in spellings)
    name = {s: short if short in spellings else s for s, short in whole}
    table.note_lookalikes(name.values())
    pairs = [(name[u], name[v]) for u, v in zip(lefts, rights, strict=True)]
    for row, (u, v) in zip(table.rows, pairs, strict=True):
        if u == v:
            raise table.fault(row, right, f"{quoted(v)} is compared with itself")
        if row.cells == table.header or _says_winner_and_loser((u, v)):
            raise table.fault(row, right, "a header stands among the comparisons")
    return pairs


def _check_first_pair(table: Table, pairs: list[tuple[str, str]]) -> None:
    """Refuse a first row whose names are unlike all the others, since it could be a header."""
    first, top = pairs[0], table.rows[0]
    others = {name for pair in pairs if pair != first for name in pair}
    new = [name for name in first if name not in others]
    is_unlike = others and {*map(_shape, first)}.isdisjoint(map(_shape, others))
    if is_unlike and not is_numbering(top.cells):
        raise InputError(
            f"row {top.line} could be a header or a comparison, as no other row has "
            f"{' or '.join(map(quoted, first))}; give --header or --no-header"
        )
    if len(new) == 2 or any(map(role, new)) or is_numbering(top.cells):
        table.note_first_row()


def _shape(name: str) -> str:
    """What v1 and v20 have in common, or a and b."""
    return "" if is_letter(name) else re.sub(r"[0-9]+", "0", name)
