"""Tables of winners and losers, for the distance to orders."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from dlaudit.tables import outcomes
from dlaudit.tables.cells import Cells, any_number, is_letter, is_numbering, quoted
from dlaudit.tables.columns import Layout, Reading, Table, open_table
from dlaudit.tables.roles import Role, direction, is_outcome, role
from dlaudit.tables.sheet import Sheet
from dlaudit.tables.sides import Sides, find_sides
from dlaudit.tables.weights import read_weights
from dltest.errors import InputError

_SAMPLE = 1000


@dataclass(frozen=True)
class Comparisons:
    """Rows `(winner, loser, weight)`, and the columns that they came from.

    Where one column picks `between` two others, only one of `winner` and `loser` is set.
    """

    rows: list[tuple[str, str, int | Fraction]]
    notes: list[str]
    reading: Reading
    winner: str | None
    loser: str | None
    between: list[str] | None


def read_comparisons(path: Path, layout: Layout) -> Comparisons:
    """Read a table with two columns of names, besides the weight and perhaps the outcome."""
    if layout.label is not None or layout.categories:
        option = "--category" if layout.label is None else "--label"
        raise InputError(f"{option} is for lists; with --class order, give --winner and --loser")
    with open_table(path, layout, _header_rule) as table:
        sides = find_sides(table, layout)
        pairs = _pairs(table, sides)
        if table.header_in_doubt:
            _check_first_pair(table, pairs)
        rows = [(*pair, w) for pair, w in zip(pairs, read_weights(table), strict=True)]
    names = table.names()
    winner, loser = (None if i is None else names[i] for i in (sides.winner, sides.loser))
    between = [names[i] for i in sides.outcome.sides] if sides.outcome else None
    return Comparisons(rows, table.notes, table.reading(), winner, loser, between)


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


def _pairs(table: Table, sides: Sides) -> list[tuple[str, str]]:
    """Each row's winner and loser."""
    if sides.outcome:
        left, right = sides.outcome.sides
        picks = outcomes.apply(table, sides.outcome)
        swaps = [bool(pick) == (sides.winner is not None) for pick in picks]
    else:
        assert sides.winner is not None and sides.loser is not None
        left, right, swaps = sides.winner, sides.loser, [False] * len(table.rows)
    lefts, rights = table.filled_column(left), table.filled_column(right)
    name = _one_spelling(table, dict.fromkeys(lefts + rights))
    pairs = [(name[u], name[v]) for u, v in zip(lefts, rights, strict=True)]
    _check_pairs(table, pairs, right)
    return [(v, u) if swap else (u, v) for (u, v), swap in zip(pairs, swaps, strict=True)]


def _one_spelling(table: Table, spellings: Collection[str]) -> dict[str, str]:
    """Merge 7 with 7.0."""
    whole = ((s, re.sub(r"^([0-9]+)[.,]0$", r"\1", s)) for s in spellings)
    name = {s: short if short in spellings else s for s, short in whole}
    table.note_lookalikes(name.values())
    return name


def _check_pairs(table: Table, pairs: list[tuple[str, str]], column: int) -> None:
    for row, (winner, loser) in zip(table.rows, pairs, strict=True):
        if winner == loser:
            raise table.fault(row, column, f"{quoted(loser)} is compared with itself")
        if row.cells == table.header or _says_winner_and_loser((winner, loser)):
            raise table.fault(row, column, "a header stands among the comparisons")


def _check_first_pair(table: Table, pairs: list[tuple[str, str]]) -> None:
    """Refuse a first row whose names are unlike all the others, since it could be a header."""
    first, line = pairs[0], table.rows[0].line
    others = {name for pair in pairs if pair != first for name in pair}
    if is_numbering(table.rows[0].cells):
        table.note_first_row("it could be the header that pandas writes")
        return
    if not others.isdisjoint(first):
        if named := next((name for name in first if role(name) and name not in others), None):
            table.note_first_row(f"with {quoted(named)} it could be a header")
        return
    if others and {*map(_shape, first)}.isdisjoint(map(_shape, others)):
        raise InputError(
            f"row {line} could be a header or a comparison, as no other row has "
            f"{' or '.join(map(quoted, first))}; give --header or --no-header"
        )
    table.notes.append(f"took row {line} as a comparison; if it is the header, give --header")


def _shape(name: str) -> str:
    """What v1 and v20 have in common, or a and b."""
    return "" if is_letter(name) else re.sub(r"[0-9]+", "0", name)
