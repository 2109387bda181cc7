"""An independent check of a tester's certificate. It imports nothing from `dltest`.

It reads the JSON form, and works by columns where the tester's search works by rows.
"""

from collections import deque
from collections.abc import Callable
from typing import Any


def certificate_fault(
    certificate: object,
    kind: str,
    n: int,
    oracle: Callable[..., Any] | None = None,
    *,
    minimal: bool = True,
) -> str | None:
    """Why `certificate` does not prove an input to be outside the class, or None if it does.

    `kind` is "dl", "monotone" or "order". Given `oracle`, the certificate's answers are compared
    with it; otherwise they are taken on trust. With `minimal`, no part of it may suffice.

    >>> rows = [{"x": "10", "y": 0}, {"x": "01", "y": 0}, {"x": "11", "y": 1}]
    >>> certificate_fault(rows, "monotone", 2), certificate_fault(rows, "dl", 2)
    (None, 'a list of the class fits all its rows')
    """
    if not isinstance(certificate, list) or not certificate:
        return "it is not a list with at least one entry"
    if kind == "order":
        return _cycle_fault(certificate, n, oracle, minimal)
    for number, row in enumerate(certificate):
        if not _is_row(row, n):
            return f'row {number} is not {{"x": {n} characters 0 or 1, "y": 0 or 1}}'
        if oracle is not None and _plain(oracle(int(row["x"][::-1], 2))) != row["y"]:
            return f"row {number} is not what f answers"
    return _rows_fault(certificate, {"dl": "01", "monotone": "1"}[kind], minimal)


class LastCalls:
    """A user's oracle that keeps its latest answers, so that a check need ask nothing more.

    `run_tester` ends by asking again about each entry of its certificate, of which there are at
    most 4n: one row of each label for each literal. Of very wide strings only 128 MB are kept,
    and `recall` asks again about any other.
    """

    def __init__(self, oracle: Callable[..., Any], kind: str, n: int) -> None:
        self._oracle = oracle
        needed = 3 if kind == "order" else 4 * n
        kept = min(needed, max(3, 2**27 // (n // 8 + 100)))
        self._forgets = kept < needed
        self._calls: deque[tuple[tuple[int, ...], Any]] = deque(maxlen=kept)

    def __call__(self, *arguments: int) -> Any:
        answer = self._oracle(*arguments)
        self._calls.append((arguments, _plain(answer)))
        return answer

    def recall(self, *arguments: int) -> bool | None:
        """The latest answer for a string, or for a pair in either order. None if there is none."""
        for asked, answer in reversed(self._calls):
            if asked in (arguments, arguments[::-1]):
                return bool(answer) is (asked == arguments)
        return bool(_plain(self._oracle(*arguments))) if self._forgets else None


def _plain(answer: Any) -> Any:
    """The one item of a model's prediction, or else the answer as it is."""
    if hasattr(answer, "__array__"):
        answer = answer.__array__().tolist()
    while isinstance(answer, list | tuple) and len(answer) == 1:
        (answer,) = answer
    return answer


def _cycle_fault(
    cycle: list[Any], n: int, less: Callable[..., Any] | None, minimal: bool
) -> str | None:
    if not all(type(u) is int and 0 <= u < n for u in cycle):
        return f"it holds something other than a vertex from 0 to {n - 1}"
    if len(cycle) < 3 or len(set(cycle)) < len(cycle):
        return "a cycle needs three or more vertices, all different"
    for u, v in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        if less is not None and not _plain(less(u, v)):
            return f"less({u}, {v}) is false"
    if minimal and len(cycle) > 3:
        return "it is not minimal: every cycle of a tournament holds a triangle"
    return None


def _is_row(row: object, n: int) -> bool:
    if not isinstance(row, dict) or not isinstance(x := row.get("x"), str):
        return False
    return len(x) == n and set(x) <= {"0", "1"} and row.get("y") in (0, 1)


def _rows_fault(rows: list[Any], tested: str, minimal: bool) -> str | None:
    """A set of rows is an int here, with one bit for each row."""
    columns = {"".join(column) for column in zip(*(row["x"] for row in rows), strict=True)}
    literals = {_where(column, value) for column in columns for value in tested}
    positive = _where("".join(str(int(row["y"])) for row in rows), "1")
    everything = (1 << len(rows)) - 1
    if _fits(everything, literals, positive):
        return "a list of the class fits all its rows"
    for number in range(len(rows)) if minimal else ():
        if not _fits(everything ^ 1 << number, literals, positive):
            return f"it is not minimal: row {number} can be dropped"
    return None


def _where(column: str, value: str) -> int:
    return sum(1 << number for number, cell in enumerate(column) if cell == value)


def _fits(rows: int, literals: set[int], positive: int) -> bool:
    """Strike out the rows of any literal that sees one label, until one label is left or none."""
    while rows & positive and rows & ~positive:
        before = rows
        for literal in literals:
            fired = literal & rows
            if fired & positive in (0, fired):
                rows ^= fired
        if rows == before:
            return False
    return True
