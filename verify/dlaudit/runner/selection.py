"""From the user's words to checks and bounds, with the nearest valid ones for a wrong word."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from dlaudit import catalogue
from dlaudit.claims import all_checks, current_id
from dlaudit.claims.declare import Check, require_grounded
from dlaudit.engines.base import Json
from dltest.errors import InputError


def select(
    words: Sequence[str], *, with_self: bool = False, with_lean: bool = False
) -> list[Check]:
    """The checks that the words name, each a result, a check or an erratum. No word means all.

    Without `with_self`, a self-check is selected only by its id. So is a proof in Lean without
    `with_lean`.
    """
    checks = list(all_checks().values())
    wanted = set(map(normal, words))
    known = {name for check in checks for name in (check.id, check.result, check.erratum) if name}
    for word in words:
        if is_file_of_claims(word):
            raise InputError(f"{word!r:.60}: only `dlaudit check FILE.py` takes a file of claims")
        if normal(word) not in known:
            raise unknown_name(word, sorted(known))
    named = (c for c in checks if not words or wanted & {c.id, c.result, c.erratum})
    return [
        c
        for c in named
        if c.id in wanted
        or ((with_self or c.subject != "self") and (with_lean or not c.needs_lean))
    ]


def is_file_of_claims(word: str) -> bool:
    """Whether a word names a user's file, and not a part of the paper."""
    return word.lower().endswith(".py")


def select_own(checks: Mapping[str, Check], words: Sequence[str]) -> list[Check]:
    """Those of a user's checks that the words name, by id or by its first part."""
    for word in words:
        if is_file_of_claims(word):
            raise InputError("give one file of claims; it may import others")
        if not any(word in (check.id, check.result) for check in checks.values()):
            raise InputError(f"the file has no check {word!r:.60}; it has {', '.join(checks)}")
    return [check for check in checks.values() if not words or {check.id, check.result} & {*words}]


def under_old_ids(entries: Sequence[Json], words: Sequence[str]) -> list[Json]:
    """The entries of checks, each after a copy under any of its aliases that the words name."""
    named, listed = {word.strip().lower() for word in words}, list[Json]()
    for entry in entries:
        old = [
            entry | {"id": id, "alias_of": entry["id"]} for id in entry["aliases"] if id in named
        ]
        listed += [*old, entry]
    return listed


def normal(word: str) -> str:
    """Read "Lemma 4.3" as "4.3", "Claim 1" as "claim-1", and an alias as today's id."""
    word = re.sub(r"^(lemma|theorem|corollary|proposition)[ _-]?", "", word.strip().lower())
    return current_id(re.sub(r"^claim[ _]?(?=\d)", "claim-", word))


def unknown_name(word: str, known: Sequence[str]) -> InputError:
    """The error for a word that names nothing."""
    if number := re.fullmatch(r"([0-9]{1,6})(?:\.([0-9]{1,6}))?", normal(word)):
        section, place = int(number[1]), int(number[2] or 0)

        def distance(result: str) -> tuple[int, int]:
            s, p = catalogue.result_order(result)
            return abs(s - section), abs(p - place)

        near = sorted(sorted(catalogue.results(), key=distance)[:3], key=catalogue.result_order)
    else:
        near = get_close_matches(normal(word), known, cutoff=0.3) or list(catalogue.results())[:3]
    return InputError(
        f"no result or check is named {word!r:.60}; the nearest are {', '.join(near)}"
    )


def parse_bounds(words: Sequence[str], checks: Sequence[Check]) -> dict[str, int]:
    """Read NAME=VALUE words. Each name must be a bound of some selected check."""
    names = sorted({name for check in checks for name in check.bounds})
    bounds = {}
    for word in words:
        parts = re.fullmatch(r"\s*(\w+)\s*=\s*([0-9]{1,18})\s*", word)
        if not parts:
            raise InputError(f"--bound takes NAME=VALUE with a whole number, not {word!r:.60}")
        if parts[1] not in names:
            have = f"theirs are {', '.join(names)}" if names else "they have none"
            raise InputError(f"--bound: the selected checks have no bound {parts[1]!r:.60}; {have}")
        bounds[parts[1]] = int(parts[2])
    return bounds


def out_of_range(checks: Sequence[Check], bounds: Mapping[str, int]) -> dict[str, str]:
    """The checks that cannot take one of the bounds, each with the reason to skip it.

    A value that no selected check can take is bad usage.
    """
    skipped: dict[str, str] = {}
    for name, value in bounds.items():
        users = [check for check in checks if name in check.bounds]
        unfit = {
            check.id: f"{name} must be {check.range_of(name)}"
            for check in users
            if not check.allows(name, value)
        }
        if len(unfit) == len(users):
            reasons = "; ".join(f"for {id}, {why}" for id, why in islice(unfit.items(), 3))
            raise InputError(f"--bound {name}={value} suits no selected check: {reasons}")
        skipped |= unfit
    if len(skipped) == len(checks):
        raise InputError("--bound: no selected check can take all of these values")
    return skipped


def with_givens(checks: Sequence[Check], own: Mapping[str, Check] | None = None) -> list[Check]:
    """The checks and all that they rest on: the paper's in its order, then a user's `own`."""
    known = dict(own or {})
    if not own or any(id not in own for check in own.values() for id in check.given):
        for id, check in known.items():
            given = [name if name in known else current_id(name) for name in check.given]
            known[id] = replace(check, given=given)
        known = {id: check for id, check in all_checks().items() if id not in known} | known
    wanted, waiting = set(), [check.id for check in checks]
    while waiting:
        if (id := waiting.pop()) in known and id not in wanted:
            wanted.add(id)
            waiting += known[id].given
    found = {id: check for id, check in known.items() if id in wanted}
    require_grounded(found)
    for check in found.values():
        for id in check.given:
            if found[id].own and not check.own:
                raise InputError(
                    f"{found[id].own}: {check.id} rests on the audit's {id}: rename it"
                )
    return list(found.values())
