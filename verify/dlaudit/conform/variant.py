"""The cases of `conform` as further evidence on a variant.

The audit's checks are made for our code. These also have what trips other code, such as strings
that overlap.
"""

import time
from collections.abc import Collection, Iterator
from pathlib import Path

from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search.judge import QUERIES
from dlaudit.conform.session import Options, conform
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
    tried = [*_tried(run["variant"], wanted, seed, seconds)]
    for found in (each for each in tried if each["witness"] and each["result"] in results):
        witness, result = found["witness"], results[found["result"]]
        name = QUERY_BOUND if witness["kind"] == QUERIES else witness.get("clause")
        result["verdict"] = Verdict.REFUTED
        for clause in (each for each in result["clauses"] if each["name"] == name):
            clause |= {"verdict": Verdict.REFUTED, "reason": f"conform: {found['reason']}"}
        run["summary"]["unexpected"] += 1
    return run | {"conform": [each for each in tried if each["result"] in results]}


def _tried(variant: Json, wanted: Collection[str], seed: int, seconds: float) -> Iterator[Json]:
    for name in (name for name in variant["names"] if name in SIGNATURES):
        own = SIGNATURES[name].result
        if own in wanted or (name == "build_sketch" and {*OWED_TO.values()} & {*wanted}):
            yield {"procedure": name, "result": own} | _one(variant["file"], name, seed, seconds)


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
        return {"verdict": "undecided", "reason": str(reason), "witness": None}
    verdict = {True: "conforms", False: "fails", None: "undecided"}[found["conforms"]]
    failure: Json = next((each for each in found["failures"] if each["result"]), {})
    return {"verdict": verdict, "reason": None, "witness": None} | failure
