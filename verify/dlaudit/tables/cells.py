"""What the text of one cell means."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple, TypeAlias

Cells: TypeAlias = tuple[str, ...]

MISSING = frozenset(["", "?", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null"])

_WORDS = {  # With the words that Excel writes in German, French, Spanish and Italian.
    **dict.fromkeys(["false", "no", "f", "n", "falsch", "faux", "falso"], 0),
    **dict.fromkeys(["true", "yes", "t", "y", "wahr", "vrai", "verdadero", "vero"], 1),
}
_LONGEST_NUMBER = 400
_RATIO = re.compile(r"[+-]?[0-9]+/0*[1-9][0-9]*")
_DECIMALS = {
    point: re.compile(
        rf"(?P<whole>[+-]?(?=[{point}]?[0-9])(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{groups}][0-9]{{3}})+))"
        rf"(?:[{point}](?P<part>[0-9]*))?(?P<power>[eE][+-]?[0-9]{{1,3}})?(?P<percent> ?%)?"
    )
    for point, groups in ((".", ", '\u202f"), (",", ". '\u202f"))
}


class Row(NamedTuple):
    """The line of the file where a row starts, and its trimmed cells."""

    line: int
    cells: Cells


def number(cell: str, point: str) -> Fraction | None:
    """The exact value of `cell` with `point` as the decimal mark, or None if it has none.

    >>> print(number("1.250", "."), number("1.250", ","), number("0,5", "."), number("2/6", "."))
    5/4 1250 None 1/3
    """
    if len(cell) > _LONGEST_NUMBER:
        return None
    if _RATIO.fullmatch(cell):
        return Fraction(cell)
    if not (found := _DECIMALS[point].fullmatch(cell)):
        return None
    whole = re.sub(r"[^-0-9]", "", found["whole"])
    value = Fraction(f"{whole}.{found['part'] or 0}{found['power'] or ''}")
    return value / 100 if found["percent"] else value


def any_number(cell: str) -> Fraction | None:
    """The value of `cell`, taking whichever mark it has as the decimal mark."""
    return number(cell, "," if cell.rfind(",") > cell.rfind(".") else ".")


def bit(cell: str) -> int | None:
    """The bit that `cell` spells, if any.

    >>> [bit(cell) for cell in ("1", "0,0", "1.00e+00", "No", "2", "")]
    [1, 0, 1, 0, None, None]
    """
    value = any_number(cell)
    return int(value == 1) if value in (0, 1) else _WORDS.get(cell.casefold())


def is_letter(cell: str) -> bool:
    """Whether `cell` is one letter. Such a cell can be a name even if it spells a bit."""
    return len(cell) == 1 and cell.isalpha()


def letters_clash(cells: Collection[str]) -> bool:
    """Whether two letters spell one bit. Then, like N and F, they are not meant as bits."""
    letters = {cell.casefold() for cell in cells if is_letter(cell)}
    return len(letters) > len({bit(letter) for letter in letters})


def is_numbering(cells: Cells) -> bool:
    """Whether `cells` are 0, 1, 2, ..., which is how pandas names columns by default."""
    return len(cells) > 1 and all(cell == str(i) for i, cell in enumerate(cells))


def quoted(cell: str) -> str:
    """`cell` for a message: short, and with control characters escaped."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")
