"""A column that says which of two others won, as in `left,right,winner`."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from dlaudit.tables.cells import Cells, any_number, bit
from dlaudit.tables.columns import Table
from dlaudit.tables.roles import says_tie, words

FLAGS = (("1", "0"), ("0", "1"))
MOST_COLUMNS = 40

_PLACES = (("left", "right"), ("first", "second"), ("1-0", "0-1"), ("1", "2"))
_RESULTS = (("w", "l"), ("win", "loss"), ("win", "lose"), ("won", "lost"))
_SAMPLE = 200


@dataclass(frozen=True)
class Outcome:
    """`column` picks one of two `sides`: by one of two `codes`, or else by repeating its name."""

    column: int
    sides: tuple[int, int]
    codes: tuple[str, str] | None

    def pick(self, cells: Cells) -> int | None:
        """Which side a row picks, 0 or 1."""
        cell = cells[self.column]
        if self.codes is None:
            fits = [cell == cells[side] for side in self.sides]
        else:
            cell = str(bit(cell)) if self.codes in FLAGS else cell.casefold()
            fits = [cell in (code, *code.split(",")) for code in map(str.casefold, self.codes)]
        return fits.index(True) if any(fits) else None

    def is_tie(self, cells: Cells) -> bool:
        cell = cells[self.column].casefold()
        is_half = self.codes in FLAGS and any_number(cell) == 0.5
        is_word = says_tie(cell) or (cell == "d" and bool(self.codes))
        return (is_half or is_word) and self.pick(cells) is None


def find_outcome(table: Table, column: int, others: Sequence[int]) -> Outcome | None:
    """The way to read `column` as a pick between two of `others` that suits best, if one does."""
    sample = [r.cells for r in table.rows[:_SAMPLE] if r.cells[column] not in table.layout.ties]
    others = [i for i in others if i != column][:MOST_COLUMNS]
    numeric = {i for i in others if all(any_number(row[i]) is not None for row in sample)}
    scores: dict[Outcome, tuple[int, ...]] = {}
    for sides in combinations(others, 2):
        shared = any({row[sides[0]] for row in sample} & {row[sides[1]] for row in sample})
        for codes in (None, *_codes(table, column, sides, alone=len(others) == 2)):
            outcome = Outcome(column, sides, codes)
            decided = [row for row in sample if not outcome.is_tie(row)]
            picks = [outcome.pick(row) for row in decided]
            hits = len(picks) - picks.count(None)
            # Among many columns, one that is never picked could be any of them.
            is_pair = len(others) == 2 or codes is not None or {0, 1} <= {*picks}
            if is_pair and 2 * hits > len(decided):
                scores[outcome] = (hits, shared, -len(numeric & {*sides}), sides[0] - sides[1])
    top = max(scores.values(), default=None)
    best = [outcome for outcome, score in scores.items() if score == top]
    return best[0] if len({outcome.sides for outcome in best}) == 1 else None


def _codes(
    table: Table, column: int, sides: tuple[int, int], *, alone: bool
) -> list[tuple[str, str]]:
    """The pairs of words that could stand for the two sides, those from the header first."""
    codes: list[tuple[str, str]] = []
    places = list(_PLACES)
    if table.header:
        a, b = (table.header[i] for i in sides)
        own_a, own_b = ([w for w in words(x) if w not in words(y)] for x, y in ((a, b), (b, a)))
        is_matched = len(own_a) == len(own_b) == 1
        is_twin = is_matched and len(words(a)) == len(words(b))
        if alone or is_twin:
            codes.append((a.casefold(), b.casefold()))
        if is_twin:
            x, y = own_a[0], own_b[0]
            said = words(table.header[column])
            if (x in said) != (y in said):  # As in `home_win`.
                return [("1", "0") if x in said else ("0", "1")]
            if x in said:  # As in `a_beats_b`.
                codes.append(("1", "0") if said.index(x) < said.index(y) else ("0", "1"))
            codes.append((x, y))
            if x[0] != y[0] and not (x + y).isdecimal():
                codes.append((x[0], y[0]))
            places = [pair for pair in places if x not in pair and y not in pair]
        if "opponent" in words(a) + words(b):
            step = 1 if "opponent" in words(b) else -1
            codes += [(pair[::step][0], pair[::step][1]) for pair in _RESULTS]
            if words(table.header[column]) in (["won"], ["win"]):
                return [*codes, ("1", "0") if step == 1 else ("0", "1")]
    if "0" in table.column(column):  # Then 1 could be either side.
        places = [pair for pair in places if "1" not in pair]
    return codes + places if alone else codes
