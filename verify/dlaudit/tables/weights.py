"""The column of weights, as exact numbers under one decimal mark."""

from fractions import Fraction

from dlaudit.tables.cells import number, quoted
from dlaudit.tables.columns import Table


def read_weights(table: Table) -> list[int | Fraction]:
    """Each row's weight, which is 1 if the table has no column for it."""
    if (column := table.weight) is None:
        return [1] * len(table.rows)
    if not any(weights := read_numbers(table, column)):
        raise table.fault(table.rows[-1], column, "this weight is 0, and so is every other")
    return weights


def read_numbers(table: Table, column: int, *, signed: bool = False) -> list[int | Fraction]:
    """The numbers in a column, of which none is negative unless they are `signed`."""
    cells = table.filled_column(column)
    values = _values(table, column, list(dict.fromkeys(cells)))
    for cell in (cell for cell, value in values.items() if value < 0 and not signed):
        raise table.reject(column, cell, "is negative, and a weight is 0 or more")
    return [values[cell] for cell in cells]


def _values(table: Table, column: int, cells: list[str]) -> dict[str, Fraction]:
    """Read `cells` with the decimal mark that suits them all."""
    points, commas = (
        {cell: value for cell in cells if (value := number(cell, mark)) is not None}
        for mark in ".,"
    )
    best = max(points, commas, key=len)
    for cell in cells:
        if cell not in best:
            mixed = cell in points or cell in commas
            problem = "differs from other rows in its decimal mark" if mixed else "is not a number"
            raise table.reject(column, cell, problem)
    doubtful = next((cell for cell in cells if points.get(cell) != commas.get(cell)), None)
    if doubtful is None or len(points) != len(commas):
        return best
    # Each mark is followed by three digits, so it could be grouping thousands.
    if table.sheet.delimiter == ";":
        table.notes.append(f"read the weight {quoted(doubtful)} as a decimal, not as thousands")
    elif "," in doubtful:
        problem = "could be a decimal or thousands; write it with a point, or with no mark"
        raise table.reject(column, doubtful, problem)
    return commas if "," in doubtful else points
