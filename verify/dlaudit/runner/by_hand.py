"""What a run leaves to a reader under a result, through all that the result rests on."""

import re
from typing import NamedTuple

from dlaudit import catalogue
from dlaudit.engines.base import Json, Verdict
from dlaudit.prose import Prose, source_of

NO_VERDICT = "no verdict"
CONDITION = re.compile(r"(?:^|(?<=[.;] ))with(?:(out) `?--lean`?| `?--lean`?| it), ", re.IGNORECASE)
"""In a note, "Without --lean, ..." and "With it, ..." each govern the text up to the next."""


class Link(NamedTuple):
    """A result, its verdict in a run once repaired, and what the run leaves unchecked of it."""

    result: str
    verdict: str
    unchecked: str

    @property
    def strength(self) -> int:
        return Verdict(self.verdict.replace(NO_VERDICT, Verdict.UNKNOWN)).strength


def left_by_hand(number: str, run: Json) -> list[Link]:
    """What is left of the result itself, and then of all below it in the order of the paper."""
    return [link for link in chain(number, run) if link.unchecked]


def weakest_link(number: str, run: Json) -> Link:
    """The weakest of a result and all below it. Of equals, the one that rests on the fewest."""
    links = chain(number, run)
    if min(link.strength for link in links) == Verdict.PROVED.strength:
        return links[0]
    return min(links, key=lambda link: (link.strength, len(below(link.result))))


def below(number: str, *, stop_at: frozenset[str] = frozenset()) -> list[str]:
    """All that the paper's proof of a result uses, but for what is reached only past `stop_at`."""
    direct = () if number in stop_at else catalogue.results()[number].depends
    found = {*direct, *(each for other in direct for each in below(other, stop_at=stop_at))}
    return sorted(found, key=catalogue.result_order)


def proved_in_lean(run: Json) -> dict[str, set[str]]:
    """The clauses of each result that Lean proved in this run."""
    proved: dict[str, set[str]] = {}
    for check in run["checks"]:
        if check["engine"] == "lean" and check["verdict"] == Verdict.PROVED:
            proved.setdefault(check["result"], set()).update(check["clauses"])
    return proved


def parts_for_run(note: str, *, has_lean: bool) -> list[str]:
    """The source of the parts of a note that apply to a run with a proof in Lean, or without.

    >>> parts_for_run("The time. Without --lean, large $n$; with it, one step.", has_lean=False)
    ['The time.', 'Large $n$.']
    """
    always, *rest = CONDITION.split(source_of(note))
    pairs = zip(rest[::2], rest[1::2], strict=True)
    parts = [always, *(text for is_without, text in pairs if bool(is_without) != has_lean)]
    return [f"{part[0].upper()}{part[1:].rstrip('.; ')}." for part in parts if part]


def unchecked_in(number: str, run: Json) -> str:
    """A result's note on what is not checked, as far as it applies to this run."""
    note = catalogue.results()[number].unchecked
    return Prose(" ".join(parts_for_run(note, has_lean=number in proved_in_lean(run))))


def chain(number: str, run: Json) -> list[Link]:
    """A result and all below it. A proof in Lean has its own lemmas, so the chain ends there."""
    verdicts = {r["result"]: r["repaired"] or r["verdict"] for r in run["results"]}
    whole = frozenset(key for key in proved_in_lean(run) if verdicts.get(key) == Verdict.PROVED)
    keys = number, *below(number, stop_at=whole)
    return [_link(key, verdicts.get(key, NO_VERDICT), run) for key in keys]


def _link(number: str, verdict: str, run: Json) -> Link:
    if verdict == NO_VERDICT:
        left = "All of it, since this run left out checks of it."
    elif Verdict(verdict).strength <= Verdict.UNKNOWN.strength:
        left = "All of it, since a check of it did not pass."
    else:
        left = unchecked_in(number, run)
    if not left and verdict != Verdict.PROVED:
        left = "Every case outside the scopes of its checks."
    return Link(number, verdict, left)
