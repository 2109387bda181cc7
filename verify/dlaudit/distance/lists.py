"""Distance to decision lists and monotone lists."""

from collections.abc import ItemsView, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.result import Distance
from dlaudit.distance.rowsets import Columns
from dlaudit.distance.search import ListSearch
from dlaudit.distance.weights import Weight, is_pair, whole_weights
from dltest.bits import Bits, key, to_text
from dltest.errors import InputError
from dltest.lists import DecisionList, check_rows, fit


def list_distance(
    rows: Iterable[tuple[Bits, int] | tuple[Bits, int, Weight]]
    | Mapping[tuple[Bits, int], Weight]
    | Iterable[tuple[tuple[Bits, int], Weight]],
    n: int,
    *,
    monotone: bool = False,
    time_limit: float | None = None,
) -> Distance[DecisionList]:
    """The least share of `rows`, each `(x, y)` or `(x, y, weight)`, that a list gets wrong.

    A mapping of `(x, y)` to weights, such as a `Counter`, will do too, and so will its items.
    Distance 0 is always found, whatever the `time_limit` in seconds.

    >>> print(list_distance([(0b00, 0), (0b01, 1), (0b10, 1), (0b11, 0, 5)], 2).distance)
    1/8
    """
    deadline = Deadline.after(time_limit)
    tally = _tally(whole_weights(_unmistakable(rows, n)), n)
    total = sum(zeros + ones for _, zeros, ones in tally)
    # Every function loses the lighter label of a string, so only the margins need a search.
    lower = sum(min(zeros, ones) for _, zeros, ones in tally)
    margins = [
        (x, int(ones > zeros), abs(ones - zeros)) for x, zeros, ones in tally if ones != zeros
    ]
    table = Columns(margins, monotone=monotone)
    nearest = fit([(x, y) for x, y, _ in margins], n, monotone=monotone)
    if nearest is None:
        search = ListSearch(table)
        search.run(deadline)
        lower += search.lower
        marks = to_text(search.best.wrong, len(margins))
        kept = [(x, y) for (x, y, _), mark in zip(margins, marks, strict=True) if mark == "0"]
        nearest = fit(kept, n, monotone=monotone)
        assert nearest is not None, "the search's own list fits these rows"
    nearest = _shorten(nearest, table)
    error = sum(zeros if nearest(x) else ones for x, zeros, ones in tally)
    return Distance(Fraction(error, total), Fraction(lower, total), nearest)


def _unmistakable(rows: Any, n: int) -> Any:
    """Refuse `(row of bits, label)`, which would otherwise pass for `((x, y), weight)`."""
    if hasattr(rows, "items") or isinstance(rows, ItemsView):
        return rows
    rows = list(rows)
    is_nested = all(map(is_pair, rows)) and all(
        isinstance(x, tuple | list) and len(x) == n and {*x, y} <= {0, 1} for x, y in rows
    )
    if rows and is_nested:
        raise InputError(
            "x must be an integer: turn a row of bits into one with dltest.from_row, or give "
            "counts of (x, y) as a mapping"
        )
    return rows


def _tally(rows: Sequence[tuple[Bits, int, int]], n: int) -> list[tuple[Bits, int, int]]:
    """Each string, in increasing order, with its weight under label 0 and under label 1."""
    tally: dict[bytes, list[int]] = {}
    for (x, y), (_, _, weight) in zip(check_rows((row[:2] for row in rows), n), rows, strict=True):
        tally.setdefault(key(x), [x, 0, 0])[1 + y] += weight
    return sorted((x, zeros, ones) for x, zeros, ones in tally.values())


def _shorten(nearest: DecisionList, table: Columns) -> DecisionList:
    """Drop, from the last to the first, each rule without which no more weight is wrong."""
    steps, left = [], table.everything
    for rule in nearest.rules:
        column = table.variables[rule.variable]
        fires = column if rule.when else table.everything ^ column
        steps.append((rule, fires, left & fires))
        left &= ~fires
    mistakes = (table.ones, table.everything ^ table.ones)  # Of answering 0, and of answering 1.
    rules, wrong = [], mistakes[nearest.default]
    for rule, fires, decided in reversed(steps):
        if table.weigh(decided & mistakes[rule.output]) < table.weigh(decided & wrong):
            rules.append(rule)
            wrong = wrong & ~fires | mistakes[rule.output] & fires
    return DecisionList(nearest.n, tuple(reversed(rules)), nearest.default)
