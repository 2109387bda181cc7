"""The cases of `conform` as further evidence on a variant.

The audit's checks are made for our code. These also have what trips other code, such as strings
that overlap.
"""

import time
from collections.abc import Collection, Iterator
from pathlib import Path

from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search.judge import QUERIES
from dlaudit.conform.session import UNDECIDED, Options, conform
from dlaudit.conform.transport.remote import Remote
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json, Verdict
from dlaudit.spec.build_sketch import OWED_TO
from dlaudit.spec.contract import QUERY_BOUND

PATIENCE_SECONDS = 30
"""To `conform` a silence is a failure, so it is longer here than a busy machine could cause."""


def with_conform(run: Json, named: Collection[str], seed: int, seconds: float) -> Json:
    """Try each procedure whose result the run has, unless that is refuted or was not `named`."""
    results = {result["result"]: result for result in run["results"]}
    open_ = {number for number, each in results.items() if each["verdict"] != Verdict.REFUTED}
    wanted = open_ & {*named} if named else open_
    tried = [*_tried(run, wanted, seed, seconds)]
    for found in (each for each in tried if each["witness"]):
        witness, result = found["witness"], results[found["result"]]
        name = QUERY_BOUND if witness["kind"] == QUERIES else witness.get("clause")
        result["verdict"] = Verdict.REFUTED
        for clause in (each for each in result["clauses"] if each["name"] == name):
            clause |= {"verdict": Verdict.REFUTED, "reason": f"conform: {found['reason']}"}
        run["summary"]["unexpected"] += 1
    run["summary"]["undecided"] += sum(each["verdict"] == UNDECIDED for each in tried)
    return run | {"conform": tried}


def _tried(run: Json, wanted: Collection[str], seed: int, seconds: float) -> Iterator[Json]:
    """A failure ends the search. So one of a result that the run lacks leaves the rest open."""
    for name in (name for name in run["variant"]["names"] if name in SIGNATURES):
        owed = SIGNATURES[name].result, *(OWED_TO.values() if name == "build_sketch" else ())
        if result := next((number for number in owed if number in wanted), None):
            found = {"result": result} | _one(run["variant"]["file"], name, seed, seconds)
            if found["result"] not in (each["result"] for each in run["results"]):
                found = _undecided(f"it first fails {found['result']}: {found['reason']}")
            yield {"procedure": name, "result": result} | found


def _undecided(reason: str) -> Json:
    return {"verdict": UNDECIDED, "reason": reason, "witness": None}


def _one(file: str, name: str, seed: int, seconds: float) -> Json:
    deadline = time.monotonic() + seconds

    def in_time(_: str) -> None:
        if time.monotonic() > deadline:
            raise Undecided("the time budget ran out")

    options = Options(only=[name], seed=seed, timeout=PATIENCE_SECONDS)
    try:
        with Remote(Path(file), options.timeout) as remote:
            found = conform(remote, options, in_time)
    except Undecided as reason:
        return _undecided(str(reason))
    (record,) = found["procedures"]
    answer = {"verdict": record["verdict"], "reason": record.get("undecided"), "witness": None}
    return answer | next(iter(found["failures"]), {})
