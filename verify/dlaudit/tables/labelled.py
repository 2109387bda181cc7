"""Tables of bits with a label, for the distance to lists."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from dlaudit.tables.cells import MISSING, any_number, bit, is_letter, quoted
from dlaudit.tables.columns import Layout, Table, open_table
from dlaudit.tables.sheet import Cells, Sheet
from dlaudit.tables.weights import read_weights
from dltest.bits import Bits
from dltest.errors import InputError


@dataclass(frozen=True)
class Labelled:
    """Rows `(x, y, weight)`, where bit i of x is column `variables[i]` and y is `labels[y]`."""

    rows: list[tuple[Bits, int, int | Fraction]]
    variables: list[str]
    label_column: str
    labels: list[str]
    notes: list[str]


def read_labelled(path: Path, layout: Layout) -> Labelled:
    """Read a table in which every column but the label and the weight holds bits."""
    with open_table(path, layout, _header_rule) as table:
        if len(table.free) < 2:
            raise InputError("it needs a label and a variable, besides weights and ignored columns")
        label = table.free.pop() if layout.label is None else table.take("--label", layout.label)
        strings = _strings(table)
        outputs, labels = _labels(table, label)
        rows = list(zip(strings, outputs, read_weights(table), strict=True))
    names = table.names()
    if len(set(outputs)) == 1:
        table.notes.append(f"every row has the same label in {quoted(names[label])}")
    if table.weight is None and names[label].casefold() in ("weight", "count"):
        table.notes.append(f"took {quoted(names[label])} as the label; for weights, give --weight")
    return Labelled(rows, [names[i] for i in table.free], names[label], labels, table.notes)


def _header_rule(sheet: Sheet) -> Callable[[Cells], bool]:
    """A header has names in most of the columns where the last row has bits or numbers."""
    model = sheet.full[-1]
    columns = [i for i, cell in enumerate(model) if _is_value(cell)]

    def is_header(cells: Cells) -> bool:
        if not columns or len(sheet.full) == 1:  # There is no row of bits to compare with.
            return cells == sheet.full[0] and all(_is_name(cell, "") for cell in cells)
        names = [cells[i] for i in columns if _is_name(cells[i], model[i])]
        return 2 * len(names) > len(columns) or _is_numbering(cells, names)

    return is_header


def _is_value(cell: str) -> bool:
    return bit(cell) is not None or any_number(cell) is not None


def _is_name(cell: str, below: str) -> bool:
    if is_letter(cell) and not is_letter(below):
        return True
    return cell not in MISSING and not _is_value(cell)


def _is_numbering(cells: Cells, names: Sequence[str]) -> bool:
    """Whether the columns are named 0, 1, 2, ... as by pandas, in a way that no data row is."""
    numbers = [cell for cell in cells if cell.isdecimal()]
    counts = any(numbers == [str(first + i) for i in range(len(numbers))] for first in (0, 1))
    has_label = len(numbers) + len(names) == len(cells) and {"label", "class", "y"} & set(names)
    return counts and (len(numbers) >= 4 or bool(has_label))


def _strings(table: Table) -> list[Bits]:
    digit = cache(lambda cell: "?" if (value := bit(cell)) is None else str(value))
    columns, strings = table.free[::-1], []
    for row in table.rows:
        text = "".join(map(digit, map(row.cells.__getitem__, columns)))
        if "?" in text:
            column = columns[text.rindex("?")]
            raise table.reject(column, row.cells[column], _not_a_bit(table, column))
        strings.append(int(text, 2))
    return strings


def _not_a_bit(table: Table, column: int) -> str:
    problem = "is not a bit (0/1, true/false or yes/no)"
    sample = table.column(column)[:100]
    if 4 * sum(bit(cell) is None for cell in sample) > len(sample):
        problem += "; if the column is no variable, name it with --label, --weight or --ignore"
    return problem


def _labels(table: Table, column: int) -> tuple[list[int], list[str]]:
    """Each row's label as a bit, and the name of each bit."""
    cells = table.filled_column(column)
    counts = Counter(cells)
    meaning = _meanings([cell for cell, _ in counts.most_common()])
    if set(meaning.values()) <= {"0", "1"}:
        names = ["0", "1"]
    else:
        totals = Counter(map(meaning.__getitem__, cells))
        names = sorted(name for name, _ in totals.most_common(2))
    for cell in counts:
        if meaning[cell] not in names:
            problem = f"is a third label, after {' and '.join(map(quoted, names))}"
            hint = "; to take another column, give --label" if len(counts) > 3 else ""
            raise table.reject(column, cell, problem + hint)
    return [names.index(meaning[cell]) for cell in cells], names


def _meanings(spellings: Sequence[str]) -> dict[str, str]:
    """Give the spellings of one label one name: "0" or "1" for bits, or else the first spelling."""
    bits = {cell: bit(cell) for cell in spellings}
    # Two letters such as N and F are two labels, though both can spell 0.
    clash = len({cell.casefold() for cell in spellings if is_letter(cell)}) > len({*bits.values()})
    if None not in bits.values() and not clash:
        return {cell: str(value) for cell, value in bits.items()}
    first: dict[Fraction | str, str] = {}

    def key(cell: str) -> Fraction | str:
        if (value := any_number(cell)) is not None:
            return value
        return cell.casefold() if len(spellings) > 2 else cell

    return {cell: first.setdefault(key(cell), cell) for cell in spellings}
