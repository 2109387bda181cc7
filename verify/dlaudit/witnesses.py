"""Replaying a witness in a script or a notebook. See docs/checking.md.

The names in `__all__` are the stable interface.
"""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from textwrap import fill

from dlaudit.claims import all_checks
from dlaudit.claims.declare import OWN
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.prose import html
from dlaudit.runner.replay_text import heading_of, replay_lines, story_html
from dlaudit.runner.stored import read_json
from dlaudit.runner.story import narrated, undecided
from dlaudit.runner.witness import FORMAT, check_of
from dltest.errors import InputError
from dltest.oracles import printable, show

__all__ = ["Replay", "replayed"]


@dataclass(frozen=True, repr=False)
class Replay:
    """A replayed witness. Its fields are those of an entry of `dlaudit replay --json`."""

    check: str
    reproduced: bool | None
    clause: str | None
    reason: str
    facts: dict[str, str]
    story: Json | None
    _heading: str

    def __repr__(self) -> str:
        return "\n".join(
            fill(
                printable(text),
                100,
                initial_indent=" " * indent,
                subsequent_indent=" " * (indent + 3),
            )
            for indent, text in [(0, self._heading), *replay_lines(vars(self))]
        )

    def _repr_html_(self) -> str:
        *facts, outcome = (html(printable(text)) for _, text in replay_lines(vars(self)))
        body = story_html(self.story) if self.story else f"<p>{'<br>'.join(facts)}</p>"
        claim = f"<p><b>The claim under test:</b> {html(self._heading)}</p>"
        return f"<div>{claim}{body}<p><b>{outcome}</b></p></div>"


def replayed(witness: str | PathLike[str] | Json, *, budget: float = 120) -> Replay:
    """Run a witness again in this process, as `dlaudit replay` does, for up to `budget` seconds.

    Give its file, or the object that the file holds. A claim of your own must have been declared
    in this process. Raises `InputError` for a witness that cannot be used.
    """
    if not isinstance(budget, int | float) or not budget > 0:
        raise InputError(f"budget must be a positive number of seconds, not {show(budget)}")
    stored = read_json(Path(witness)) if isinstance(witness, str | PathLike) else witness
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError(f'{show(witness)} is not a witness, whose "format" is {FORMAT}')
    if stored.get("variant"):
        raise InputError("it is a witness of a variant: give it and its FILE.py to dlaudit replay")
    check = check_of(stored, {own.id: own for own in OWN} if stored.get("own") else all_checks())
    try:
        replay = narrated(check, stored, budget)
    except Undecided as reason:
        replay = undecided(stored, reason)
    return Replay(**replay, _heading=heading_of(check))
