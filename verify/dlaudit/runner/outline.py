"""A user's checks as the command knows them. Their file runs only in children."""

import json
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dlaudit import child
from dlaudit.claims.declare import Check, one_case, up_to
from dlaudit.engines.assertions import time_limit
from dlaudit.engines.base import Json, Tally
from dlaudit.engines.paths import Paths
from dlaudit.runner.job import Unlisted, cases_of, key_of
from dlaudit.runner.own import Source
from dltest.errors import InputError

BATCH_SECONDS, BATCH_BYTES = 1, 2**22
"""Where a listing stops, once it has the cases that were asked for."""


def outline(source: Source, seconds: float) -> dict[str, Check]:
    """The file's checks by id, with all that it takes to schedule and report them."""
    return source.call(seconds, _outlines, source, seconds)


def _outlines(checks: Mapping[str, Check], source: Source, seconds: float) -> dict[str, Check]:
    return {_plain(id): _outline(check, source, seconds) for id, check in checks.items()}


def _outline(check: Check, source: Source, seconds: float) -> Check:
    is_ours = check.cases is one_case or isinstance(check.cases, type(up_to()))
    stand_ins: Json = {
        "claim": _Claim(check.statement),
        "engine": _Engine(None, check.engine.name, check.engine.success, basis=_plain(check.basis)),
        "cases": check.cases if is_ours else _Cases(source, _plain(check.id), seconds),
        "covers": (),
        "expected": check.expected,
        "own": source.as_typed(str(check.own)),
    }
    rest = {name: _plain(value) for name, value in vars(check).items() if name not in stand_ins}
    return replace(check, **stand_ins, **rest)


@dataclass(frozen=True)
class _Engine(Paths):
    """What a report says of an engine."""

    basis: str | None = None


class _Claim:
    """The statement of a claim, without its code."""

    def __init__(self, statement: str) -> None:
        self.__doc__ = statement


@dataclass
class _Cases:
    """A user's `cases`, listed in a child. Each batch starts anew, and is twice as long."""

    source: Source
    id: str
    seconds: float
    batches: dict[str, tuple[list[Json], bool] | Tally] = field(default_factory=dict)

    def __call__(self, **bounds: int) -> Iterator[Json]:
        given, is_whole = Counter[str](), False
        while not is_whole:
            cases, is_whole = self._batch(bounds, 2 * given.total() + 1)
            listed = Counter[str]()
            for case in cases:  # Another child may list a set in another order.
                listed[text := key_of(case)] += 1
                if listed[text] > given[text]:
                    given[text] += 1
                    yield case

    def _batch(self, bounds: dict[str, int], least: int) -> tuple[list[Json], bool]:
        if (key := repr((bounds, least))) not in self.batches:
            request = self.id, bounds, least, self.seconds
            try:
                self.batches[key] = self.source.call(self.seconds, _listed, *request)
            except (child.Died, child.Overran) as cause:
                self.batches[key] = Tally(undecided=str(cause))
            except InputError as cause:
                self.batches[key] = Tally(fault=str(cause))
        if isinstance(batch := self.batches[key], Tally):
            raise Unlisted(batch)
        return batch


def _listed(
    checks: Mapping[str, Check], id: str, bounds: dict[str, int], least: int, seconds: float
) -> tuple[list[Json], bool] | Tally:
    """The first cases and whether they are all, or else why there are none."""
    child.begin(f"listing the cases of {id}", seconds)
    cases, size, enough = list[Json](), 0, time.monotonic() + BATCH_SECONDS
    try:
        with time_limit(seconds):
            for case in cases_of(checks[id], bounds):
                cases.append(_plain(case))
                size += len(key_of(case))
                if len(cases) >= least and (size > BATCH_BYTES or time.monotonic() > enough):
                    return cases, False
    except Unlisted as why:
        if why.tally.fault:
            raise InputError(why.tally.fault) from None
        return why.tally
    return cases, True


def _plain(value: Any) -> Any:
    """A value in Python's own types. To unpickle a user's class would be to run their file."""
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return (tuple if isinstance(value, tuple) else list)(map(_plain, value))
    return value if type(value) is int else json.loads(json.dumps(value))
