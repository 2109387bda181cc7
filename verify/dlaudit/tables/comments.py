"""Which lines are comments. A name can start with # too, so the other rows have a say."""

import re
from collections.abc import Callable, Sequence
from itertools import chain
from statistics import mode

from dlaudit.tables.cells import Cells, Row, quoted

MARK = re.compile(r"\s*(?:#+|%+|//+)")

_GLUED = re.compile(r"\s*(?:#|%|//)[^\s#%/]")
_TRAILING = re.compile(r'\s#\s+[^"\s][^"]*+$')

Split = Callable[[str], Cells]


def rows_among(marked: dict[int, str], plain: Sequence[Row], split: Split) -> list[Row]:
    """The lines that start with a comment mark and yet are rows, such as `#1,#2`."""
    glued = [Row(line, split(text)) for line, text in marked.items() if _GLUED.match(text)]
    glued += [Row(line, split(text)) for line, text in marked.items() if text.startswith("#\t")]
    if not glued:
        return []
    widths = {len(row.cells) for row in plain or glued} - {0, 1}
    glued = [row for row in glued if len(row.cells) in widths]
    known = set(chain.from_iterable(row.cells for row in plain))
    names = chain(known, (cell for row in glued for cell in row.cells[1:]))
    marks_are_names = any(map(_GLUED.match, names)) or len(plain) <= 1 < len(glued)

    def is_row(line: int, cells: Cells) -> bool:
        if cells[0] == "#":  # In a header, this names a column of row numbers.
            return all(cells) and bool(plain) and line < plain[0].line
        is_commented_out = MARK.sub("", cells[0], count=1) in known
        return marks_are_names or not (is_commented_out or known.isdisjoint(cells[1:]))

    return [row for row in glued if is_row(*row)]


def cut_trailing(rows: list[Row], lines: Sequence[str], split: Split) -> list[int]:
    """Remove ` # remark` from the end of rows that are whole without it. Return their lines."""
    cut = {
        i: split(text[: found.start()])
        for i, row in enumerate(rows)
        if "#" in (text := lines[row.line - 1]) and (found := _TRAILING.search(text))
    }
    if not cut:
        return []
    others = [len(row.cells) for i, row in enumerate(rows) if i not in cut]
    if min(map(len, cut.values())) < max(2, mode(others or [2])):
        return []  # The mark is part of a name, such as `Seed # 1`.
    for i, cells in cut.items():
        rows[i] = Row(rows[i].line, cells)
    return [rows[i].line for i in cut]


def describe(comments: Sequence[int], trailing: Sequence[int], kept: Sequence[Row]) -> list[str]:
    """A note on each thing that was decided here."""
    notes = []
    if comments:
        notes.append(f"skipped {_places(comments)}; to keep a name that starts so, quote it")
    if trailing:
        notes.append(f"cut off {_places(trailing)}; to keep a name with ' # ' in it, quote it")
    if name := next((row for row in kept if row.cells[0] != "#"), None):
        notes.append(
            f"took {quoted(name.cells[0])} in row {name.line} as a cell; "
            "if the row is a comment, put a space after its mark"
        )
    return notes


def _places(lines: Sequence[int]) -> str:
    if len(lines) == 1:
        return f"the comment in row {lines[0]}"
    return f"{len(lines):,} comments, from row {lines[0]}"
