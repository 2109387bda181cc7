"""How each comparison ended, once its columns are known. Ties are left out."""

import re
from fractions import Fraction
from functools import cache
from itertools import compress, product
from operator import eq, gt
from typing import Any

from dlaudit.tables.cells import any_number, bit, quoted
from dlaudit.tables.columns import Table
from dlaudit.tables.outcomes import FLAGS, MOST_COLUMNS, Outcome
from dlaudit.tables.sides import Sides, ask, tie_marks
from dlaudit.tables.weights import read_numbers
from dltest.errors import InputError

Result = tuple[int | Fraction, int | Fraction]

_SCORE = re.compile(r"([0-9]{1,9}) ?[-:\u2013] ?([0-9]{1,9})")


def read_results(table: Table, sides: Sides) -> list[Result]:
    """Drop the ties from `table`, and return how often each side of each other row won."""
    before, given = table.rows, {*table.layout.ties}
    deciding = sides.numbers or ([sides.outcome.column] if sides.outcome else table.ignored)
    for i, marks in [*((i, given) for i in deciding), *tie_marks(table, sides).items()]:
        table.rows = [row for row in table.rows if row.cells[i] not in marks]
    results: list[Result] = [(1, 0)] * len(table.rows)
    if sides.outcome:
        results = _picks(table, sides.outcome)
    elif sides.numbers:
        results = _numbers(table, *sides.numbers)
        results = results if table.layout.wins else [(p > q, q > p) for p, q in results]
    table.rows = list(compress(table.rows, map(any, results)))
    if not table.rows:
        raise InputError("every row is a tie, so there is nothing to rank")
    if ties := {row.line for row in before} - {row.line for row in table.rows}:
        table.notes.append(f"left out the ties: {len(ties):,}, from row {min(ties)}")
    return [result[::-1] if sides.role == "loser" else result for result in filter(any, results)]


def _numbers(table: Table, p: int, q: int) -> list[Result]:
    if p != q:
        bits: list[Any] = [list(map(cache(bit), table.column(i))) for i in (p, q)]
        numbers = (read_numbers(table, i, signed=not table.layout.wins) for i in (p, q))
        return list(zip(*(numbers if None in bits[0] + bits[1] else bits), strict=True))
    for cell in (cell for cell in table.column(p) if not _SCORE.fullmatch(cell)):
        raise table.reject(p, cell, "is not a score such as 2-1")
    return [(int(a), int(b)) for cell in table.column(p) for a, b in _SCORE.findall(cell)]


def _picks(table: Table, outcome: Outcome) -> list[Result]:
    column, cells = outcome.column, table.column(outcome.column)
    picks = [outcome.pick(row.cells) for row in table.rows]
    for row, cell, pick in zip(table.rows, map(quoted, cells), picks, strict=True):
        if pick is None and not outcome.is_tie(row.cells):
            a, b = map(quoted, outcome.codes or [row.cells[side] for side in outcome.sides])
            advice = f"if neither won, give --tie {cell}"
            raise table.fault(row, column, f"{cell} is neither {a} nor {b}; {advice}")
    if not outcome.codes and {*cells} <= {"1", "2"} and [int(c) - 1 for c in cells] != picks:
        table.notes.append(f"read 1 and 2 in column {column + 1} as names; for sides, see --codes")
    if outcome.codes in FLAGS and None not in picks and not table.layout.codes:
        if _hides_ties(table, column):
            raise ask(table, column, "by the other columns, a 0 here can be a tie or a loss")
        table.notes.append(f"took each 0 in {table.place(column)} as decided, and not as a tie")
    return [(pick == 0, pick == 1) for pick in picks]


def _hides_ties(table: Table, flag: int) -> bool:
    """Whether `flag` is 1 just when one column exceeds another, and those two can be equal."""
    columns = [table.column(i) for i in (flag, *table.ignored[:MOST_COLUMNS])]
    value = {cell: bit(cell) or any_number(cell) or 0 for cell in set().union(*columns)}
    numbers = [[value[cell] for cell in column] for column in columns]
    return any(numbers[0]) and any(
        any(q) and all(map(eq, numbers[0], map(gt, p, q))) and any(map(eq, p, q))
        for p, q in product(numbers, numbers[1:])
    )
