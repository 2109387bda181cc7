"""A rectangular table whose columns are handed out one by one to their roles."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from dlaudit.tables.cells import MISSING, Cells, Row, any_number, quoted
from dlaudit.tables.heading import as_header, count_titles, find_header
from dlaudit.tables.sheet import Sheet
from dlaudit.tables.text import read_lines
from dltest.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What the user says about a file. A column is a name, a number from 1, "first" or "last"."""

    label: str | None = None
    weight: str | None = None
    ignore: Sequence[str] = ()
    header: bool | None = None
    encoding: str | None = None
    winner: str | None = None
    loser: str | None = None
    categories: Sequence[str] = ()
    between: tuple[str, str] | None = None
    scores: tuple[str, str] | None = None
    wins: tuple[str, str] | None = None
    codes: tuple[str, str] | None = None
    ties: Sequence[str] = ()


@dataclass(frozen=True)
class Reading:
    """What was decided about a file: the line of its header, and the columns set aside."""

    header_row: int | None
    weight: str | None
    ignored: list[str]


HeaderRule = Callable[[Sheet, Layout], Callable[[Cells], bool]]


@contextmanager
def open_table(path: Path, layout: Layout, header_rule: HeaderRule) -> Iterator["Table"]:
    """Read `path`, and put its name before the message of any error in the block."""
    try:
        notes: list[str] = []
        sheet = Sheet(read_lines(path, layout.encoding, notes), notes)
        yield Table(sheet, layout, header_rule, notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


class Table:
    """`rows` of equal width under a `header`, which may be empty. `free` columns have no role."""

    def __init__(self, sheet: Sheet, layout: Layout, rule: HeaderRule, notes: list[str]) -> None:
        self.sheet, self.layout, self.notes = sheet, layout, notes
        start, top = _locate(sheet, layout, rule)
        has_header = top is not None
        self.header = as_header(sheet, top.cells) if top else ()
        self.header_row = top.line if top else None
        self.rows = sheet.rows[start + (top is sheet.rows[start]) :]
        self.header_in_doubt = layout.header is None and not has_header
        if top and top is sheet.caption:
            notes.append(f"took the comment in row {top.line} as the header")
        if start:
            notes.append(f"skipped the title above row {sheet.rows[start].line}")
        if sheet.padded and not has_header:
            notes.append(f"ignored the empty cells after column {sheet.width}")
        if not self.rows:
            raise InputError("the table has a header but no rows")
        self._check_shape(Row(sheet.rows[start].line, self.header or self.rows[0].cells))
        self.free = list(range(sheet.width))
        self.ignored: list[int] = []
        self._drop_unnamed()
        self.ignored += {self.find("--ignore", name) for name in layout.ignore}
        self.free = [i for i in self.free if i not in self.ignored]
        self.weight = None if layout.weight is None else self.take("--weight", layout.weight)

    def column(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def filled_column(self, column: int) -> list[str]:
        """The cells of a column in which none may be missing."""
        cells = self.column(column)
        if not MISSING.isdisjoint(cells):
            raise self.reject(column, next(cell for cell in cells if cell in MISSING), "")
        return cells

    def names(self) -> list[str]:
        """A different name for each column: the header's, or else its number."""
        header = self.header or [""] * self.sheet.width
        counts = Counter(header)
        return [
            f"column {i}" if not name else name if counts[name] == 1 else f"{name} (column {i})"
            for i, name in enumerate(header, 1)
        ]

    def reading(self) -> Reading:
        names = self.names()
        weight = None if self.weight is None else names[self.weight]
        return Reading(self.header_row, weight, [names[i] for i in sorted(self.ignored)])

    def note_lookalikes(self, names: Iterable[str]) -> None:
        """Names that differ only in case, spacing, punctuation or width stay apart, with a note."""
        alike: dict[str, str] = {}
        for name in names:
            bare = "".join(c for c in _folded(name) if unicodedata.category(c)[0] not in "PZC")
            if any_number(name) is None and (other := alike.setdefault(bare or name, name)) != name:
                self.notes.append(f"took {quoted(other)} and {quoted(name)} as different names")
                return

    def note_first_row(self) -> None:
        self.notes.append(f"took row {self.rows[0].line} as data; if it is a header, give --header")

    def take(self, option: str, wanted: str) -> int:
        """Give the column `wanted` to `option`."""
        self.free.remove(column := self.find(option, wanted))
        return column

    def find(self, option: str, wanted: str) -> int:
        """The free column that the user means by `wanted`."""
        alike = {i for i, name in enumerate(self.header) if _folded(name) == _folded(wanted)}
        found = {i for i in alike if self.header[i] == wanted} or alike
        if wanted in ("first", "last"):
            found.update(self.free[:1] if wanted == "first" else self.free[-1:])
        elif not found:
            found = {i for i in range(self.sheet.width) if str(i + 1) == wanted}
        asked = f"{option} {quoted(wanted)}"
        if not found:
            raise InputError(f"{asked} is no column; {self._choices()}")
        if len(found) > 1:
            numbers = " or ".join(str(i + 1) for i in sorted(found)[:5])
            raise InputError(f"{asked} could be column {numbers}; give the number")
        if (column := found.pop()) not in self.free:
            raise InputError(f"{asked} is column {column + 1}, which is already taken or ignored")
        return column

    def place(self, column: int) -> str:
        name = self.header[column] if column < len(self.header) else ""
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def fault(self, row: Row, column: int, problem: str) -> InputError:
        """The error for `problem` at one cell."""
        if self.header_in_doubt and row is self.rows[0]:
            problem += "; if this row is the header, give --header"
        return InputError(f"row {row.line}, {self.place(column)}: {problem}")

    def reject(self, column: int, cell: str, problem: str) -> InputError:
        """The error for `cell` in `column`, in the first row that has it."""
        row = next(row for row in self.rows if row.cells[column] == cell)
        if not cell:
            return self.fault(row, column, "the cell is missing")
        problem = "marks a missing cell" if cell in MISSING else problem
        return self.fault(row, column, f"{quoted(cell)} {problem}")

    def _choices(self) -> str:
        if not self.header:
            return f"there is no header, so give first, last or a number up to {self.sheet.width}"
        more = ", ..." if len(self.header) > 12 else ""
        return f"the header has {', '.join(map(quoted, self.header[:12]))}{more}"

    def _check_shape(self, top: Row) -> None:
        width = self.sheet.width
        for row in (top, *self.rows):
            if (count := len(row.cells)) != width:
                usual = next(other.line for other in self.sheet.rows if len(other.cells) == width)
                problem = "the cell is missing" if count < width else "a cell too many"
                problem += f": this row ends at column {count}, and row {usual} at column {width}"
                raise self.fault(row, min(count, width), problem)

    def _drop_unnamed(self) -> None:
        """Drop empty columns with no name, and the index that pandas or R puts first."""
        if not self.header:
            return
        self.free = [i for i in self.free if self.header[i] or any(self.column(i))]
        first = self.free[0]
        is_unnamed = self.header[first] in ("", "Unnamed: 0") and len(self.free) > 2
        if is_unnamed and len(set(self.column(first))) >= min(3, len(self.rows)):
            self.free.remove(first)
            self.ignored.append(first)
            self.notes.append(f"ignored column {first + 1}, an index with no name")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lstrip("#% ").strip().casefold() or name


def _locate(sheet: Sheet, layout: Layout, rule: HeaderRule) -> tuple[int, Row | None]:
    """The index of the first row below the title, and the header: that row, a comment or none."""
    start = min(count_titles(sheet), len(sheet.rows) - 1)
    if layout.header is False:
        return start, None
    is_header = rule(sheet, layout)
    if (found := find_header(sheet, is_header)) is not None:
        return found, sheet.rows[found]
    options = (layout.label, layout.weight, layout.winner, layout.loser, *(layout.between or ()))
    asked = {_folded(name) for name in (*options, *layout.ignore, *layout.categories) if name}
    asked -= {"first", "last"}

    def is_asked_for(row: Row) -> bool:
        return any(_folded(cell) in asked and not cell.isdecimal() for cell in row.cells)

    first, caption = sheet.rows[start], sheet.caption
    if caption and not is_asked_for(first) and (is_header(caption.cells) or is_asked_for(caption)):
        return start, caption
    return start, first if layout.header or is_asked_for(first) else None
