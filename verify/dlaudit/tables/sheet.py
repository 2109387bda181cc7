"""From lines to rows of cells, with no view yet on which row is the header."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice
from statistics import mode

from dlaudit.tables import comments
from dlaudit.tables.cells import Cells, Row
from dltest.errors import InputError

MAX_COLUMNS = 100_000

_DELIMITERS = "\t;,|"  # A comma is the likeliest to be part of a name or a number.
_SAMPLE = 200


class Sheet:
    """The `rows` that are not blank, of which those with `width` cells are `full`.

    Empty cells are dropped from the end of a title, and from past the width in a `padded` sheet.
    The `caption` is the last comment above the rows that has their width: it may be a header.
    """

    def __init__(self, lines: Sequence[str], notes: list[str]) -> None:
        declared = re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', lines[0], re.IGNORECASE)
        self.delimiter = declared[1] if declared else _delimiter(lines)
        marked: dict[int, str] = {}
        rows = list(_rows(lines, self.delimiter, marked, skip=1 if declared else 0))
        trailing = comments.cut_trailing(rows, lines, self._split)
        if kept := comments.rows_among(marked, rows, self._split):
            rows = sorted(rows + kept)
        for row in kept:
            del marked[row.line]
        notes += comments.describe(list(marked), trailing, kept)
        filled = [_filled(row.cells) for row in rows]
        top, self.width = _extent(rows, filled)
        self.padded = len(rows[-1].cells) > self.width
        for i, (line, cells) in enumerate(rows):
            keep = max(filled[i], self.width if i > top else 0)
            if keep < len(cells):
                rows[i] = Row(line, cells[:keep])
        self.rows = rows
        self.full = [row.cells for row in self.rows if len(row.cells) == self.width]
        above = (
            Row(line, self._split(comments.MARK.sub("", text, count=1)))
            for line, text in reversed(marked.items())
            if line < rows[0].line
        )
        self.caption = next((row for row in above if len(row.cells) == self.width), None)

    def recurs(self, cell: str) -> bool:
        """Whether `cell` stands in two places, with equal rows counted once."""
        return bool(cell) and self._counts[cell] > 1

    def _split(self, line: str) -> Cells:
        """The cells of one line, or none if it cannot be a row."""
        try:
            return tuple(
                map(_trim, next(_reader(_unpadded([line], self.delimiter), self.delimiter)))
            )
        except csv.Error:
            return ()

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
    plain = (line for line in lines if line.strip() and not comments.MARK.match(line))
    chosen = list(islice(plain, _SAMPLE)) or islice(filter(str.strip, lines), _SAMPLE)
    sample = "\n".join(chosen)
    bare = re.sub(r'(?<![^\s,;|])"[^"]*+(?:""[^"]*+)*+"', "_", sample).split("\n")
    bare = [re.sub(r"(?<=[,;])\s+", "", _before_remark(line).strip()) for line in bare]
    counts = {mark: [line.count(mark) for line in bare] for mark in _DELIMITERS}
    choices = chain(
        (mark for mark, found in counts.items() if 0 < min(found) == max(found)),
        (mark for mark, found in counts.items() if 2 * found.count(0) < len(found)),
        (mark for mark, found in counts.items() if found[-1]),
    )
    return next(choices, " ")


def _before_remark(line: str) -> str:
    """`line` without a closing ` # remark`, whose commas say nothing about the delimiter."""
    start = line.partition(" # ")[0]
    return start if re.search(r"\S[\s,;|]+\S", start) else line


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _rows(lines: Sequence[str], delimiter: str, marked: dict[int, str], skip: int) -> Iterator[Row]:
    """The rows, but for those that start with a comment mark, which go in `marked`."""
    line, last = skip + 1, skip

    def source() -> Iterator[str]:
        nonlocal last
        for last, text in enumerate(islice(lines, skip, None), skip + 1):
            if last == line and comments.MARK.match(text):  # Else it is inside a quoted cell.
                marked[line], text = text, ""
            yield text

    reader = _reader(_unpadded(source(), delimiter), delimiter)
    trim = cache(_trim)  # Equal cells then share one string, which saves most of the memory.
    try:
        for cells in reader:
            if len(cells) > MAX_COLUMNS:
                raise InputError(f"row {line} has over {MAX_COLUMNS:,} cells, which is the limit")
            if any(trimmed := tuple(map(trim, cells))):
                yield Row(line, trimmed)
            line = last + 1
    except csv.Error as error:
        raise InputError(
            f"row {line}: a quote is unmatched, or a cell is far too long ({error})"
        ) from None


def _unpadded(lines: Iterable[str], delimiter: str) -> Iterator[str]:
    """Remove the padding that the csv module would take for cells or for broken quotes."""
    after_quote = re.compile(rf'" ++(?={re.escape(delimiter)}|$)')
    for line in lines:
        if delimiter == " ":
            yield line.replace("\t", " ").strip() + "\n"
        else:
            yield (after_quote.sub('"', line) if '" ' in line else line) + "\n"


def _trim(cell: str) -> str:
    return cell.replace("\xa0", " ").replace("\u200b", "").strip()
