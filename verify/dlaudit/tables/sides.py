"""Which columns of a table of comparisons hold the winner and the loser."""

from dataclasses import dataclass

from dlaudit.tables.cells import any_number, bit, quoted
from dlaudit.tables.columns import Layout, Table
from dlaudit.tables.outcomes import Outcome, find_outcome
from dlaudit.tables.roles import Role, direction, is_outcome, is_tally, with_role
from dltest.errors import InputError

_SAMPLE = 1000
_MOST_COLUMNS = 12


@dataclass(frozen=True)
class Sides:
    """The columns of the `winner` and the `loser`. With an `outcome`, only one is set, to that."""

    winner: int | None
    loser: int | None
    outcome: Outcome | None = None


def find_sides(table: Table, layout: Layout) -> Sides:
    """Go by the options, then by the header, then by position. Refuse where that could mislead."""
    if len(table.free) < 2:
        raise InputError("it needs a winner and a loser, besides weights and ignored columns")
    winner = None if layout.winner is None else table.take("--winner", layout.winner)
    loser = None if layout.loser is None else table.take("--loser", layout.loser)
    winner = _take_named(table, Role.WINNER) if winner is None else winner
    loser = _take_named(table, Role.LOSER) if loser is None else loser
    if winner is not None and loser is not None:
        sides = Sides(winner, loser)
    elif (known := loser if winner is None else winner) is not None:
        sides = _from_one(table, known, is_winner=known == winner)
    else:
        sides = _from_none(table)
    for column in sides.outcome.sides if sides.outcome else (sides.winner, sides.loser):
        if column in table.free:
            table.free.remove(column)
    _ignore_text(table)
    return sides


def _take_named(table: Table, role: Role) -> int | None:
    found = with_role(role, table.header, table.free)
    if len(table.free) > 2:  # Beside two columns of names, `wins` holds counts.
        texts = [i for i in table.free if not _has_numbers(table, i)]
        if len(texts) == 2 and found and not {*found} & {*texts}:
            found = [i for i in found if not _holds_counts(table, i)]
    if len(found) > 1:
        names = " or ".join(quoted(table.names()[i]) for i in found[:4])
        raise InputError(f"the {role.value} could be in {names}; give --winner and --loser")
    if found:
        table.free.remove(found[0])
    return found[0] if found else None


def _from_one(table: Table, known: int, *, is_winner: bool) -> Sides:
    """`known` picks between two other columns, or holds the names that face those of one other."""
    if outcome := find_outcome(table, known, table.free):
        return Sides(known, None, outcome) if is_winner else Sides(None, known, outcome)
    others = table.free
    if len(others) > 1:  # The other side shares names with this one.
        others = [i for i in others if not {*table.column(i)}.isdisjoint(table.column(known))]
    if len(others) != 1 or (len(table.free) > 1 and _has_numbers(table, known)):
        raise _unread(table, known)
    return Sides(known, others[0]) if is_winner else Sides(others[0], known)


def _from_none(table: Table) -> Sides:
    names = table.names()
    pair = direction(tuple(table.header[i] for i in table.free if table.header))
    first, second = (table.free[i] for i in pair or (0, 1))
    others = [i for i in table.free if i not in (first, second)] if pair else table.free
    for column in others if len(table.free) > 2 else ():
        if table.header and is_outcome(table.header[column]) and not _holds_counts(table, column):
            if outcome := find_outcome(table, column, table.free):
                table.free.remove(column)
                table.notes.append(
                    f"took {quoted(names[column])} to pick the winner; "
                    "if it picks the loser, name it with --loser"
                )
                return Sides(column, None, outcome)
            raise _unread(table, column)
    if len(table.free) > 2 and not pair:
        raise _too_many(table)
    for column in others if pair else ():
        if _has_numbers(table, column):
            continue
        if find_outcome(table, column, (first, second)):
            raise _too_many(table)
        if all(bit(cell) is not None for cell in {*table.column(column)}):
            problem = "this could say who won; only if it does not, name it with --ignore"
            raise table.fault(table.rows[0], column, problem)
    for column in table.ignored:
        outcome = find_outcome(table, column, (first, second))
        is_named = bool(table.header) and is_outcome(table.header[column])
        is_winner = bool(table.header) and table.header[column].casefold() in ("winner", "loser")
        if is_winner or (outcome and (is_named or not (pair or _has_numbers(table, column)))):
            raise InputError(
                f"the ignored {quoted(names[column])} seems to say who won; name it with --winner, "
                f"or give --winner {first + 1} if column {first + 1} always won"
            )
    if table.header and not pair:
        table.notes.append(
            f"took {quoted(names[first])} as the winners only because it comes first; "
            "if it is not, give --winner"
        )
    return Sides(first, second)


def _unread(table: Table, column: int) -> InputError:
    row = table.rows[0]
    return table.fault(
        row,
        column,
        f"cannot tell from {quoted(row.cells[column])} who beat whom; write the winner's name "
        "here, or give --winner and --loser if two columns hold them",
    )


def _too_many(table: Table) -> InputError:
    """The error for more than two columns when none is named for a role."""
    row, free = table.rows[0], table.free
    for column in reversed(free[:_MOST_COLUMNS]):
        if not _has_numbers(table, column) and find_outcome(table, column, free):
            problem = f"this picks a side of each row; give --winner {column + 1} if it picks "
            return table.fault(row, column, f"{problem}the winner, or else --loser {column + 1}")
    if sum(_has_numbers(table, i) for i in free) > 1 + 2 * _has_numbers(table, free[0]):
        problem = "scores are not read; if two columns hold them, give --winner and --loser"
        return table.fault(row, free[2], f"a row is winner,loser, and {problem}")
    return table.fault(
        row,
        free[2],
        "a row is winner,loser, and nothing says what this column is; only if it has no bearing "
        "on who won, name it with --weight or --ignore",
    )


def _ignore_text(table: Table) -> None:
    """Beside the two sides, text is ignored. Numbers could be weights."""
    for column in table.free:
        if _has_numbers(table, column):
            problem = "a row is winner,loser; name any other column with --weight or --ignore"
            raise table.fault(table.rows[0], column, problem)
        name = f" ({quoted(table.header[column])})" if table.header else ""
        table.notes.append(f"ignored column {column + 1}{name}")
    table.ignored += table.free


def _holds_counts(table: Table, column: int) -> bool:
    """Whether a column holds numbers that, by its name or their variety, pick no side."""
    values = {any_number(cell) for cell in {*table.column(column)}}
    can_pick = values <= {0, 1} or values <= {1, 2}
    return None not in values and (is_tally(table.header[column]) or not can_pick)


def _has_numbers(table: Table, column: int) -> bool:
    return any(any_number(row.cells[column]) is not None for row in table.rows[:_SAMPLE])
