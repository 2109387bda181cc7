"""Which columns of a table of comparisons hold the two sides, and which say who won."""

from dataclasses import dataclass
from itertools import combinations

from dlaudit.tables import roles
from dlaudit.tables.cells import any_number, bit, is_letter, quoted
from dlaudit.tables.columns import Table
from dlaudit.tables.outcomes import FLAGS, MOST_COLUMNS, Outcome, find_outcome
from dltest.errors import InputError

_SAMPLE = 1000
_WAYS = (
    "give --winner W --loser L if two columns hold the names of the winner and the loser. Or give "
    "--between A B, the two columns of names, with one of: --scores P Q (A won if P is higher; for "
    "2-1 in one cell, name it twice); --wins P Q (how often A and B won); --winner C (C names the "
    "winner); --winner C --codes X Y (C is X if A won, Y if B did; join several by commas). Then "
    "other columns are ignored, so give --weight if one counts the rows; --tie CELL leaves out a "
    "result. A row has just two sides: rewrite a matrix or a ranking as winner,loser,count"
)


@dataclass(frozen=True)
class Sides:
    """The columns of `names`. The first won, unless an `outcome` or `numbers` in `role` decide."""

    names: tuple[int, int]
    role: str = "winner"
    outcome: Outcome | None = None
    numbers: tuple[int, int] | None = None


def find_sides(table: Table) -> Sides:
    """Go by the options, then by the header, then by position. Ask where that could mislead."""
    layout = table.layout
    if len(table.free) < 2:
        raise InputError("it needs a winner and a loser, besides weights and ignored columns")
    is_told = layout.between or layout.scores or layout.wins or layout.codes
    sides = _as_told(table) if is_told else _detected(table)
    used = {*sides.names, *(sides.numbers or ()), sides.outcome and sides.outcome.column}
    table.free = [i for i in table.free if i not in used]
    spare = sorted({*table.free} - {*tie_marks(table, sides)})
    if not is_told and None in (layout.winner, layout.loser):
        for column in (i for i in spare if _has_numbers(table, i)):
            raise ask(table, column, "nothing says what these numbers are")
    if spare:
        listed = ", ".join(map(table.place, spare[:8])) + ", ..." * (len(spare) > 8)
        counts = table.weight is None and any(_has_numbers(table, i) for i in spare)
        table.notes.append(f"ignored {listed}" + "; if one counts the rows, give --weight" * counts)
    table.ignored += spare
    return sides


def tie_marks(table: Table, sides: Sides) -> dict[int, set[str]]:
    """The cells that mark a tie in each spare column such as `is_draw` or `result`."""
    if sides.numbers or (sides.outcome and sides.outcome.codes not in FLAGS):
        return {}  # These show their own ties, and a spare column could be a second opinion.
    found = {}
    for i, name in ((i, table.header[i]) for i in table.free if table.header):
        cells = {*table.column(i)}
        if roles.words(name)[-1:] in (["tie"], ["tied"], ["draw"]) and None not in map(bit, cells):
            found[i] = {*filter(bit, cells)}
        elif roles.is_outcome(name) and not roles.role(name) and any(map(roles.says_tie, cells)):
            found[i] = {*filter(roles.says_tie, cells)}
    return found


def ask(table: Table, column: int, problem: str) -> InputError:
    """The one refusal where it is unclear who won. Its advice settles every column."""
    return table.fault(table.rows[0], column, f"{problem}; {_WAYS}")


def _as_told(table: Table) -> Sides:
    layout = table.layout
    ways = [way for way in ("scores", "wins", "winner", "loser") if getattr(layout, way)]
    if not layout.between or len(ways) != 1 or (layout.codes and (layout.scores or layout.wins)):
        raise InputError(f"these options do not say in one way who won; {_WAYS}")
    (role,), (a, b) = ways, (table.find("--between", name) for name in layout.between)
    if numbers := layout.scores or layout.wins:
        p, q = (table.find(f"--{role}", name) for name in numbers)
        return Sides((a, b), role, numbers=(p, q))
    column = table.find(f"--{role}", getattr(layout, role))
    if layout.codes or column in (a, b):
        return Sides((a, b), role, Outcome(column, (a, b), layout.codes))
    return _picked(table, column, role, find_outcome(table, column, (a, b)))


def _detected(table: Table) -> Sides:
    layout = table.layout
    winner = None if layout.winner is None else table.take("--winner", layout.winner)
    loser = None if layout.loser is None else table.take("--loser", layout.loser)
    winner = _take_named(table, roles.Role.WINNER) if winner is None else winner
    loser = _take_named(table, roles.Role.LOSER) if loser is None else loser
    if winner is not None and loser is not None:
        return _of_names(table, winner, loser)
    if (known := loser if winner is None else winner) is None:
        return _from_none(table)
    others = table.free
    outcome = find_outcome(table, known, others)
    if len(others) > 1:  # The other side shares names with this one.
        others = [i for i in others if _overlap(table, i, known) and not _has_numbers(table, known)]
    if not outcome and len(others) == 1:
        return Sides((known, others[0]) if known == winner else (others[0], known))
    return _picked(table, known, "winner" if known == winner else "loser", outcome)


def _take_named(table: Table, role: roles.Role) -> int | None:
    found = roles.with_role(role, table.header, table.free)
    if len(found) > 1:
        raise ask(table, found[0], f"the {role.value} could be in {table.place(found[1])} too")
    return table.free.pop(table.free.index(found[0])) if found else None


def _of_names(table: Table, winner: int, loser: int) -> Sides:
    """Numbers and bits are names only if they are ids, or no other columns could hold the names."""
    names = table.names()
    cells = (row.cells[winner] for row in table.rows[:_SAMPLE])
    if all(any_number(c) is not None or (bit(c) is not None and not is_letter(c)) for c in cells):
        others = [i for i in table.free if not roles.role(names[i], surely=True)][:MOST_COLUMNS]
        has_rival = any(_overlap(table, *pair) for pair in combinations(others, 2))
        is_score = roles.is_tally(names[winner]) and table.free
        if "id" not in roles.words(names[winner]) and (has_rival or is_score):
            raise ask(table, winner, "these look like results, and not like names")
    return Sides((winner, loser))


def _picked(table: Table, column: int, role: str, outcome: Outcome | None) -> Sides:
    is_count = outcome and outcome.codes == ("1", "2") and roles.is_tally(table.names()[column])
    if outcome is None or is_count:
        cell = quoted(table.rows[0].cells[column])
        raise ask(table, column, f"cannot tell from {cell} who beat whom")
    return Sides(outcome.sides, role, outcome)


def _from_none(table: Table) -> Sides:
    names = table.names()
    pair = roles.direction(tuple(table.header[i] for i in table.free if table.header))
    first, second = (table.free[i] for i in pair or (0, 1))
    others = [i for i in table.free if i not in (first, second)]
    for column in table.free if others and not pair else others:
        if roles.is_outcome(names[column]):
            advice = "if it picks the loser, name it with --loser"
            table.notes.append(f"took {quoted(names[column])} to pick the winner; {advice}")
            return _picked(table, column, "winner", find_outcome(table, column, table.free))
    for column in others:
        is_bits = None not in map(bit, {*table.column(column)})
        picks = find_outcome(table, column, (first, second))
        if not pair or is_bits or picks or _overlap(table, column, second):
            raise ask(table, column, "this column could bear on who won")
    for column in (i for i in table.ignored if names[i].casefold() in ("winner", "loser")):
        raise ask(table, column, "this ignored column seems to say who won")
    if table.header and not pair:
        why = "only because it comes first; if it is not, give --winner"
        table.notes.append(f"took {quoted(names[first])} as the winners {why}")
    return Sides((first, second))


def _has_numbers(table: Table, column: int) -> bool:
    return any(any_number(row.cells[column]) is not None for row in table.rows[:_SAMPLE])


def _overlap(table: Table, i: int, j: int) -> bool:
    return not {*table.column(i)}.isdisjoint(table.column(j))
