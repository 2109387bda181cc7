"""Where the title ends and the table starts.

A damaged first row must not pass for a title or a header, so each has to show positive signs.
"""

from collections.abc import Callable
from itertools import takewhile

from dlaudit.tables.cells import Cells, bit, is_letter
from dlaudit.tables.sheet import Sheet

_LONGEST_TITLE = 50


def find_header(sheet: Sheet, is_header: Callable[[Cells], bool]) -> int | None:
    """The index of the header among the rows above the data, if `is_header` accepts any."""
    found = None
    for index, row in enumerate(sheet.rows[:_LONGEST_TITLE]):
        cells = as_header(sheet, row.cells)
        full, values = len(cells) == sheet.width, _count_values(sheet, cells)
        if full and is_header(cells):
            # A title can happen to have as many cells as the header below it.
            if found is None or not values:
                found = index
        elif 2 * values > len(cells) or (full and values):
            break
    return found


def count_titles(sheet: Sheet) -> int:
    """How many rows at the top are plainly text, even with no header below them."""

    def is_title(cells: Cells) -> bool:
        if len(cells) == sheet.width and all(cells):
            return False
        is_prose = sum(map(bool, cells)) == 1 or sheet.delimiter == " "
        return cells[0].startswith("#") or (is_prose and not _count_values(sheet, cells))

    return len(list(takewhile(is_title, (row.cells for row in sheet.rows[:_LONGEST_TITLE]))))


def as_header(sheet: Sheet, cells: Cells) -> Cells:
    """Add the blank name that R's `write.table` leaves out above its row numbers."""
    if 2 <= len(cells) == sheet.width - 1:
        numbers = {row[0] for row in sheet.full}
        distinct = len(numbers) == len(sheet.full) and not numbers <= {"0", "1"}
        if distinct and all(map(str.isdecimal, numbers)):
            return ("", *cells)
    return cells


def _count_values(sheet: Sheet, cells: Cells) -> int:
    """How many of `cells` look like the contents of the table."""
    return sum(sheet.recurs(c) or (bit(c) is not None and not is_letter(c)) for c in cells)
