"""From columns to variables. A column holds bits, strings of bits, or categories."""

import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from dlaudit.tables.cells import MISSING, any_number, bit, is_letter, letters_clash, quoted
from dlaudit.tables.columns import Table
from dltest.bits import Bits
from dltest.errors import InputError

MAX_CATEGORIES = 1000

_NOT_A_BIT = "is not a bit (0/1, true/false or yes/no)"
_FEW = 10


class Variable(NamedTuple):
    """A column of bits or, with a `value`, the test of whether a column holds that value."""

    column: str
    value: str | None = None

    @property
    def name(self) -> str:
        return self.column if self.value is None else f"{self.column}={self.value}"


def read_variables(table: Table, categories: Collection[int]) -> tuple[list[Variable], list[Bits]]:
    """The variables in the free columns, and each row's string. `categories` are the user's."""
    names, variables, digits, found = table.names(), [], [], []
    for column in table.free:
        counts, name = Counter(table.filled_column(column)), names[column]
        if column not in categories and _is_packed(counts):
            length = len(next(iter(counts)))
            variables += [Variable(f"bit {i} of {name}") for i in range(1, length + 1)]
            digits.append({cell: cell[::-1] for cell in counts})
            table.notes.append(f"read {quoted(name)} as {length} bits, counted from the left")
        elif column in categories or _holds_categories(table, column, counts):
            if len(counts) > MAX_CATEGORIES:
                raise InputError(f"{quoted(name)} has over {MAX_CATEGORIES:,} categories")
            values = sorted(counts)
            variables += [Variable(name, value) for value in values]
            digits.append({v: f"{1 << i:0{len(values)}b}" for i, v in enumerate(values)})
            table.note_lookalikes(values)
            found += [] if column in categories else [quoted(name)]
        else:
            variables.append(Variable(name))
            digits.append({cell: str(bit(cell)) for cell in counts})
    if found:
        listed = ", ".join(found[:_FEW]) + (", ..." if len(found) > _FEW else "")
        table.notes.append(f"read {listed} as categories, with a test for each value")
    parts = list(zip(table.free, digits, strict=True))[::-1]
    texts = ("".join([digit[row.cells[i]] for i, digit in parts]) for row in table.rows)
    return variables, [int(text, 2) for text in texts]


def _is_packed(cells: Collection[str]) -> bool:
    lengths = set(map(len, cells))
    return len(lengths) == 1 and lengths != {1} and not any(cell.strip("01") for cell in cells)


def _holds_categories(table: Table, column: int, counts: Counter[str]) -> bool:
    """Tell categories from bits. Slips among bits, numbers and identifiers are errors."""
    strange = [cell for cell in counts if bit(cell) is None and cell not in MISSING]
    if not strange:
        return letters_clash(counts)
    rows = counts.total()
    is_rare = 4 * sum(counts[cell] for cell in strange) <= rows
    if any(any_number(cell) is not None for cell in counts):
        raise table.reject(column, strange[0], _NOT_A_BIT + _advice(counts, strange, is_rare))
    spelled = {cell.casefold() for cell in counts if bit(cell) is not None}
    has_bits = not all(map(is_letter, spelled)) or spelled in ({"y", "n"}, {"t", "f"})
    if has_bits and is_rare and (slip := next((c for c in strange if counts[c] == 1), None)):
        raise table.reject(column, slip, f"{_NOT_A_BIT}; if it is meant, give --category")
    if len(counts) == rows > 2 or len(counts) > max(_FEW, rows / 2):
        raise table.reject(
            column,
            strange[0],
            f"{_NOT_A_BIT}, and with {len(counts):,} values in {rows:,} rows the column looks like "
            "an identifier; if it is one, give --ignore, or else --category",
        )
    return True


def _advice(cells: Collection[str], strange: list[str], is_rare: bool) -> str:
    if all(re.fullmatch("[01]+", cell) for cell in cells) and not is_rare:
        return "; if these are strings of bits, they differ in length, as when zeros are dropped"
    if is_rare and len(strange) == 1:
        return ""
    return (
        "; give --category if the column holds codes, --weight if it counts rows, --label if it "
        "holds the labels, or --ignore if no rule may read it; cut measurements into bits first"
    )
