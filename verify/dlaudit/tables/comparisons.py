"""Tables of winners and losers, for the distance to orders."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from dlaudit.tables.cells import any_number, is_letter, quoted
from dlaudit.tables.columns import Layout, Table, open_table
from dlaudit.tables.sheet import Cells, Sheet
from dlaudit.tables.weights import read_weights
from dltest.errors import InputError

_ROLES = {  # The word in a header for what comes first, and the word for what comes second.
    "winner": "loser",
    "winners": "losers",
    "won": "lost",
    "better": "worse",
    "before": "after",
    "first": "second",
    "from": "to",
    "source": "target",
    "src": "dst",
    "u": "v",
}
_SAMPLE = 1000


@dataclass(frozen=True)
class Comparisons:
    """Rows `(winner, loser, weight)`."""

    rows: list[tuple[str, str, int | Fraction]]
    notes: list[str]


def read_comparisons(path: Path, layout: Layout) -> Comparisons:
    """Read a table with two columns of names, besides the weight."""
    if layout.label is not None:
        raise InputError("--label is for lists; with --class order, a row is winner,loser")
    with open_table(path, layout, _header_rule) as table:
        left, right = _two_columns(table)
        winners, losers = table.filled_column(left), table.filled_column(right)
        name = _one_spelling(table, dict.fromkeys(winners + losers))
        pairs = [(name[u], name[v]) for u, v in zip(winners, losers, strict=True)]
        _check_pairs(table, pairs, right)
        if table.header_in_doubt:
            _check_first_pair(table, pairs)
        weights = read_weights(table)
    return Comparisons([(*pair, w) for pair, w in zip(pairs, weights, strict=True)], table.notes)


def _header_rule(sheet: Sheet) -> Callable[[Cells], bool]:
    """A header names the two roles or, as the first row, has text above a column of numbers."""
    if any(_says_winner_and_loser(row.cells) for row in sheet.rows[:_SAMPLE]):
        return _says_winner_and_loser
    numbers = [[any_number(cell) is not None for cell in row] for row in sheet.full[:_SAMPLE]]
    above_numbers = not any(numbers[0]) and any(map(all, zip(*numbers[1:], strict=True)))

    def is_header(cells: Cells) -> bool:
        if any(map(sheet.recurs, cells)):
            return False
        if cells == sheet.full[0]:
            return above_numbers or _named_roles(cells) is not None
        return _named_roles(cells) is not None and not any(map(is_letter, cells))

    return is_header


def _says_winner_and_loser(cells: Cells) -> bool:
    return {"winner", "loser"} <= {cell.casefold() for cell in cells}


def _named_roles(header: Cells) -> tuple[int, int] | None:
    """The columns of the winner and the loser, if names such as `Winner` or `winner_id` tell."""
    words = [re.sub(r"[ _.](id|name|team)$", "", cell.casefold()) for cell in header]
    for first, second in _ROLES.items():
        if words.count(first) == words.count(second) == 1:
            return words.index(first), words.index(second)
    return None


def _two_columns(table: Table) -> tuple[int, int]:
    """The winners and the losers. Beside named ones, text is ignored; numbers could be weights."""
    if len(table.free) < 2:
        raise InputError("it needs a winner and a loser, besides weights and ignored columns")
    roles = _named_roles(tuple(table.header[i] for i in table.free if table.header))
    left, right = (table.free[i] for i in roles or (0, 1))
    for column in table.free:
        if column in (left, right):
            continue
        if not roles or any(any_number(c) is not None for c in table.column(column)[:_SAMPLE]):
            problem = "a row is winner,loser; name any other column with --weight or --ignore"
            raise table.fault(table.rows[0], column, problem)
        table.notes.append(f"ignored column {column + 1} ({quoted(table.header[column])})")
    return left, right


def _one_spelling(table: Table, spellings: Collection[str]) -> dict[str, str]:
    """Merge 7 with 7.0. Names that differ only in case or spacing stay apart, with a note."""
    whole = ((s, re.sub(r"^([0-9]+)[.,]0$", r"\1", s)) for s in spellings)
    name = {s: short if short in spellings else s for s, short in whole}
    alike: dict[str, str] = {}
    for spelling in name.values():
        other = alike.setdefault("".join(spelling.casefold().split()), spelling)
        if other != spelling:
            table.notes.append(f"took {quoted(other)} and {quoted(spelling)} as different names")
            break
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
    if not others.isdisjoint(first):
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
