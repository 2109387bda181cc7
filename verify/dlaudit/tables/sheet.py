"""From lines to rows of cells, with no view yet on which row is the header."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice
from statistics import mode
from typing import NamedTuple, TypeAlias

from dltest.errors import InputError

Cells: TypeAlias = tuple[str, ...]

MAX_COLUMNS = 100_000

_DELIMITERS = "\t;,|"  # A comma is the likeliest to be part of a name or a number.
_SAMPLE = 200


class Row(NamedTuple):
    """The line of the file where a row starts, and its trimmed cells."""

    line: int
    cells: Cells


class Sheet:
    """The `rows` that are not blank, of which those with `width` cells are `full`.

    Empty cells are dropped from the end of a title, and from past the width in a `padded` sheet.
    """

    def __init__(self, lines: Sequence[str]) -> None:
        declared = re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', lines[0], re.IGNORECASE)
        self.delimiter = declared[1] if declared else _delimiter(lines)
        rows = list(_rows(lines, self.delimiter, skip=1 if declared else 0))
        filled = [_filled(row.cells) for row in rows]
        top, self.width = _extent(rows, filled)
        self.padded = len(rows[-1].cells) > self.width
        for i, (line, cells) in enumerate(rows):
            keep = max(filled[i], self.width if i > top else 0)
            if keep < len(cells):
                rows[i] = Row(line, cells[:keep])
        self.rows = rows
        self.full = [row.cells for row in self.rows if len(row.cells) == self.width]

    def recurs(self, cell: str) -> bool:
        """Whether `cell` stands in two places, with equal rows counted once."""
        return bool(cell) and self._counts[cell] > 1

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(chain.from_iterable({row.cells for row in self.rows}))


def _filled(cells: Cells) -> int:
    """How many cells there are up to the last that is not empty."""
    count = len(cells)
    while not cells[count - 1]:
        count -= 1
    return count


def _extent(rows: Sequence[Row], filled: Sequence[int]) -> tuple[int, int]:
    """The index of the first row that is as wide as most, and the width of the table."""
    if not rows:
        raise InputError("the table has no rows")
    if max(filled) == 1:
        raise InputError(
            f"row {rows[0].line}, column 2: no row has a second cell; "
            "separate cells by commas, semicolons, tabs or spaces"
        )
    usual = mode(count for count in filled if count > 1)
    top = next(i for i, count in enumerate(filled) if count >= usual)
    # The header can name a last column that most rows leave empty.
    has_room = filled[top] <= mode(len(row.cells) for row in rows if len(row.cells) > 1)
    return top, filled[top] if has_room else usual


def _delimiter(lines: Sequence[str]) -> str:
    """The first that splits all lines alike, or else most lines, or else the last; or a space."""
    sample = "\n".join(islice(filter(str.strip, lines), _SAMPLE))
    bare = re.sub(r'(?<![^\s,;|])"[^"]*+(?:""[^"]*+)*+"', "_", sample).split("\n")
    bare = [re.sub(r"(?<=[,;])\s+", "", line.strip()) for line in bare]
    counts = {mark: [line.count(mark) for line in bare] for mark in _DELIMITERS}
    choices = chain(
        (mark for mark, found in counts.items() if 0 < min(found) == max(found)),
        (mark for mark, found in counts.items() if 2 * found.count(0) < len(found)),
        (mark for mark, found in counts.items() if found[-1]),
    )
    return next(choices, " ")


def _rows(lines: Sequence[str], delimiter: str, skip: int) -> Iterator[Row]:
    source = _unpadded(islice(lines, skip, None), delimiter)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    trim = cache(_trim)  # Equal cells then share one string, which saves most of the memory.
    line = skip + 1
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise InputError(f"row {line} has over {MAX_COLUMNS:,} cells, which is the limit")
            if any(trimmed := tuple(map(trim, cells))):
                yield Row(line, trimmed)
            line = skip + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"row {line}: a quote is unmatched, or a cell is far too long ({error})"
        ) from None


def _unpadded(lines: Iterator[str], delimiter: str) -> Iterator[str]:
    """Remove the padding that the csv module would take for cells or for broken quotes."""
    after_quote = re.compile(rf'" ++(?={re.escape(delimiter)}|$)')
    for line in lines:
        if delimiter == " ":
            yield line.replace("\t", " ").strip() + "\n"
        else:
            yield (after_quote.sub('"', line) if '" ' in line else line) + "\n"


def _trim(cell: str) -> str:
    return cell.replace("\xa0", " ").replace("\u200b", "").strip()
