"""What the names in a header say about who won."""

import re
from collections.abc import Sequence
from enum import Enum

from dlaudit.tables.cells import Cells


class Role(Enum):
    WINNER = "winner"
    LOSER = "loser"


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_WINNING = _set(
    "winner winners winning won win wins victor better best preferred chosen selected picked "
    "stronger dominant superior"
)
_LOSING = _set(
    "loser losers looser losing lost lose loses loss defeated beaten beat beats vanquished worse "
    "worst rejected dispreferred unchosen weaker subordinate inferior"
)
# These tell the columns of a header apart, but are no sign that a row is the header.
_WINNING_TOO = _set("w higher sieger gewinner gagnant vainqueur ganador vincitore vencedor winnaar")
_LOSING_TOO = _set("l lower verlierer perdant vaincu perdedor perdente verliezer")
_DOUBTFUL = _set("w l higher lower")
_NEGATIONS = _set("not non less least")
_LINKS = _set("to than against over vs versus")
_NAMING = _set("name team player item model")
_OUTCOMES = _set("result outcome choice preference vote verdict decision label ftr")
_TALLIES = _set("wins count times games n num number score goals points")
_TIES = _set("tie tied draw drawn equal neither both 1/2-1/2")
_DIRECTIONS = {  # The word for what comes first, and the word for what comes second.
    "before": "after",
    "earlier": "later",
    "first": "second",
    "from": "to",
    "source": "target",
    "src": "dst",
    "u": "v",
}


def words(name: str) -> list[str]:
    """The words of a name.

    >>> words("WinningTeam"), words("player_1"), words("LOSER ID")
    (['winning', 'team'], ['player', '1'], ['loser', 'id'])
    """
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def role(name: str, *, surely: bool = False) -> Role | None:
    """Whether a column of this name holds winners or losers.

    >>> [role(name).value for name in ("losing_team", "lost_to", "not chosen", "won against")]
    ['loser', 'winner', 'loser', 'loser']
    """
    said = words(name)
    wins = not _WINNING.isdisjoint(said) or not (surely or _WINNING_TOO.isdisjoint(said))
    loses = not _LOSING.isdisjoint(said) or not (surely or _LOSING_TOO.isdisjoint(said))
    if wins == loses:
        return None
    if not {"beat", "beats"}.isdisjoint(said[1:-1]):  # As in `a_beats_b`.
        return Role.WINNER
    names_the_other = said[-1] in _LINKS or (loses and said[-1] == "by")
    return Role.WINNER if wins ^ names_the_other ^ bool(_NEGATIONS & {*said}) else Role.LOSER


def _is_doubtful(name: str) -> bool:
    """L may be left, and W white. Such words count only in a pair, with no outcome beside them."""
    is_weak = role(name) is not None and role(name, surely=True) is None
    return is_weak and not _DOUBTFUL.isdisjoint(words(name))


def with_role(wanted: Role, header: Cells, columns: Sequence[int]) -> list[int]:
    """The `columns` named for `wanted`. `winner_name` goes before `winner_id` and `winner_age`."""

    def rank(column: int) -> int:
        rest = {*words(header[column])} - _WINNING - _LOSING - _WINNING_TOO - _LOSING_TOO
        return 0 if rest <= _NAMING else 1 if rest <= _NAMING | {"id"} else 2

    doubtful = [name for name in header if _is_doubtful(name)]
    has_outcome = any(is_outcome(name) and not is_tally(name) for name in header)
    ignored = doubtful if has_outcome or len({*map(role, doubtful)}) < 2 else []
    found = [
        i for i in columns if header and role(header[i]) is wanted and header[i] not in ignored
    ]
    best = min(map(rank, found), default=0)
    return [i for i in found if rank(i) == best]


def direction(header: Cells) -> tuple[int, int] | None:
    """The columns of a pair of names such as `from` and `to`, in that order."""
    bare = [[w for w in words(name) if w not in (*_NAMING, "id", "node")] for name in header]
    for first, second in _DIRECTIONS.items():
        if bare.count([first]) == bare.count([second]) == 1:
            return bare.index([first]), bare.index([second])
    return None


def is_tally(name: str) -> bool:
    """Whether numbers under this name count something."""
    return not _TALLIES.isdisjoint(words(name))


def says_tie(cell: str) -> bool:
    return cell.casefold() in _TIES or cell.casefold().startswith("tie ")


def is_outcome(name: str) -> bool:
    """Whether a column of this name says how a comparison ended."""
    return role(name, surely=True) is not None or not _OUTCOMES.isdisjoint(words(name))
