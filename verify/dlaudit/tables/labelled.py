"""Tables of bits with a label, for the distance to lists."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from dlaudit.tables.cells import (
    MISSING,
    Cells,
    any_number,
    bit,
    is_letter,
    is_numbering,
    letters_clash,
    quoted,
)
from dlaudit.tables.columns import Layout, Reading, Table, open_table
from dlaudit.tables.roles import role
from dlaudit.tables.sheet import Sheet
from dlaudit.tables.variables import Variable, read_variables
from dlaudit.tables.weights import read_weights
from dltest.bits import Bits
from dltest.errors import InputError

_LABEL_NAMES = ("label", "class", "y", "target", "outcome")
_SAMPLE = 1000


@dataclass(frozen=True)
class Labelled:
    """Rows `(x, y, weight)`, where bit i of x is `tests[i]` and y is `labels[y]`.

    Labels that spell bits are "0" and "1" in `labels`, and as the file has them in `spellings`.
    """

    rows: list[tuple[Bits, int, int | Fraction]]
    tests: list[Variable]
    label_column: str
    labels: list[str]
    spellings: list[str]
    notes: list[str]
    reading: Reading

    @property
    def variables(self) -> list[str]:
        return [test.name for test in self.tests]


def read_labelled(path: Path, layout: Layout) -> Labelled:
    """Read a table in which every column but the label and the weight holds variables."""
    with open_table(path, layout, header_rule) as table:
        if len(table.free) < 2:
            raise InputError("it needs a label and a variable, besides weights and ignored columns")
        _refuse_comparisons(table, layout)
        label = table.free.pop() if layout.label is None else table.take("--label", layout.label)
        categories = {table.find("--category", name) for name in layout.categories}
        tests, strings = read_variables(table, categories)
        outputs, labels = _labels(table, label)
        rows = list(zip(strings, outputs, read_weights(table), strict=True))
        name = table.names()[label]
        is_sure = layout.label or name.casefold() in _LABEL_NAMES
        is_bare = is_letter(name) or name.isdecimal() or (not table.header and labels == ["0", "1"])
        if len(set(outputs)) == 1 and not (is_sure or is_bare):
            advice = f"give --ignore {label + 1}, or --label {label + 1} if it holds the labels"
            raise table.fault(table.rows[0], label, f"every row has this same value; {advice}")
    if len(set(outputs)) == 1:
        table.notes.append(f"every row has the same label in {quoted(name)}")
    elif not is_sure and _is_doubtful(name, tests):
        advice = "for another, give --label; if it counts rows, give --weight"
        table.notes.append(f"took the last column, {quoted(name)}, as the label; {advice}")
    note_numbering(table)
    spelled = dict(zip(reversed(outputs), reversed(table.column(label)), strict=True))
    spellings = [
        spelled[y] if text in "01" and spelled.get(y, "").isalpha() else text
        for y, text in enumerate(labels)
    ]
    return Labelled(rows, tests, name, labels, spellings, table.notes, table.reading())


def _refuse_comparisons(table: Table, layout: Layout) -> None:
    """Names are categories too, so a table meant for `--class order` could pass for labels."""
    roles = {role(table.header[i], surely=True) for i in table.free if table.header}
    has_names = any(bit(row.cells[table.free[0]]) is None for row in table.rows[:_SAMPLE])
    if layout.label is None and len(table.free) == len(roles - {None}) == 2 and has_names:
        raise InputError("this looks like winners and losers; give --class order, or --label")


def _is_doubtful(label: str, tests: list[Variable]) -> bool:
    """Whether the names suggest weights, a set of one-hot columns, or a label elsewhere."""
    stem, others = label.rpartition("_")[0], {test.column for test in tests}
    has_kin = bool(stem) and any(name.startswith(stem + "_") for name in others)
    has_label = any(name.casefold() in _LABEL_NAMES for name in others)
    return has_kin or has_label or label.casefold() in ("weight", "count")


def note_numbering(table: Table) -> None:
    """Note a first row that is 0, 1, ..., perhaps with a last name that no other row has."""
    *numbers, last = cells = table.rows[0].cells
    is_new = bit(last) is None and all(row.cells[-1] != last for row in table.rows[1:])
    if table.header_in_doubt and (is_numbering(cells) or (is_new and is_numbering(tuple(numbers)))):
        table.note_first_row()


def header_rule(sheet: Sheet, layout: Layout) -> Callable[[Cells], bool]:
    """A header has names in most of the columns where the last row has bits or numbers."""
    model, sample = sheet.full[-1], sheet.full[-_SAMPLE:]

    def holds_values(i: int) -> bool:  # F is no bit in a column that also has M.
        letters = (row[i] for row in sample[1:] if is_letter(row[i]))
        return _is_value(model[i]) and not (is_letter(model[i]) and None in map(bit, letters))

    columns = list(filter(holds_values, range(len(model))))

    def is_header(cells: Cells) -> bool:
        others = [row for row in sample if row != cells]
        if not columns or not others:  # There are no bits to compare with.
            is_top = cells == sheet.full[0] or (sheet.caption and cells is sheet.caption.cells)
            recurs = any(cell == row[i] for row in others for i, cell in enumerate(cells[:-1]))
            return (
                bool(is_top) and not recurs and all(_is_name(c, "") for c in cells[not cells[0] :])
            )
        names = [cells[i] for i in columns if _is_name(cells[i], model[i])]
        if cells == ("0", "1", "2") and layout.weight is None:  # Its 2 would be a third label.
            return {bit(row[2]) for row in others} == {0, 1}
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
    has_label = len(numbers) + len(names) == len(cells) and set(_LABEL_NAMES) & set(names)
    has_index = cells[0] == "" and len(numbers) == len(cells) - 1 > 2
    return counts and (len(numbers) >= 4 or bool(has_label) or has_index)


def _labels(table: Table, column: int) -> tuple[list[int], list[str]]:
    """Each row's label as a bit, and the name of each bit."""
    cells = table.filled_column(column)
    counts = Counter(cells)
    meaning = _meanings([cell for cell, _ in counts.most_common()])
    if set(meaning.values()) <= {"0", "1"}:
        names = ["0", "1"]
    else:
        # On a tie the first row is the odd one out, since it could be a header.
        totals = Counter(map(meaning.__getitem__, cells[1:] + cells[:1]))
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
    if None not in bits.values() and not letters_clash(spellings):
        return {cell: str(value) for cell, value in bits.items()}
    first: dict[Fraction | str, str] = {}

    def key(cell: str) -> Fraction | str:
        if (value := any_number(cell)) is not None:
            return value
        return cell.casefold() if len(spellings) > 2 else cell

    return {cell: first.setdefault(key(cell), cell) for cell in spellings}
