"""A task is one case of one check, or a part of one, as plain data that any worker can run."""

import json
import platform
import time
from dataclasses import asdict, dataclass, replace
from functools import cache, partial
from hashlib import sha256
from importlib import metadata
from pathlib import Path

import dlaudit
import dltest
from dlaudit.child import begin
from dlaudit.claims import all_checks
from dlaudit.claims.declare import Check
from dlaudit.engines.assertions import Fault, Undecided, time_limit, waiving
from dlaudit.engines.base import RATE, Json, Settings, Tally, Verdict
from dlaudit.engines.crashes import located
from dlaudit.engines.exact import any_size, portable
from dlaudit.runner.own import Source, loaded
from dlaudit.variants.judging import tally_with
from dlaudit.variants.variant import Variant
from dltest.errors import InputError
from dltest.oracles import describe_error

EMPTY_CASE = "is vacuous: nothing in it meets the hypotheses and comes to a conclusion"


@dataclass(frozen=True)
class Task:
    """All that decides a tally. `code` is the `fingerprint` of the side that asks."""

    check: str
    case: Json
    settings: Settings
    code: str
    source: Source | None = None
    """The file of a user's own check, or else that of the variant to run it with."""

    @property
    def key(self) -> str:
        """A name that changes whenever the tally could."""
        return sha256(json.dumps(portable(asdict(self)), sort_keys=True).encode()).hexdigest()


def perform(task: Task, seconds: float) -> Tally:
    """In a child: run a task within a time limit, which starts once its check is loaded."""
    if task.code != fingerprint():
        return Tally(undecided="a worker has other code or other library versions than this run")
    if not (source := task.source):
        return _timed(all_checks()[task.check], task, seconds)
    with loaded(source, seconds) as (contents, path):
        if isinstance(contents, Variant):
            check = all_checks()[task.check]
            return tally_with(contents, check, partial(_timed, check, task), seconds)
        if task.check not in contents:
            raise InputError(f"on a worker, {source.typed} does not declare {task.check}")
        tally = _timed(contents[task.check], task, seconds)
    if tally.fault:  # Name the files as the user knows them.
        theirs = tally.fault.replace(str(path.parent), str(Path(source.path).parent))
        tally.fault = source.as_typed(theirs)
    return tally


def _timed(check: Check, task: Task, seconds: float) -> Tally:
    begin(f"running {task.check}", seconds)
    start = time.monotonic()
    tally = decide(check, task, seconds)
    tally.seconds = time.monotonic() - start
    return tally


def decide(check: Check, task: Task, seconds: float) -> Tally:
    """Run a task of a check that is at hand."""
    try:
        with time_limit(seconds), waiving(task.settings.waived):
            tally = check.engine.run(check.claim, task.case, task.settings)
        is_sampled = any(name.startswith(RATE) for name in tally.figures)
        if is_sampled and check.engine.success is not Verdict.SUPPORTED:
            raise Fault("trials can only support a claim: declare it with TRIALS")
        if tally.counterexample:
            tally.counterexample = {"case": task.case} | tally.counterexample
            tally.clause = tally.counterexample.get("clause")
        if task.case:
            empty = f"the case {json.dumps(portable(task.case))[:200]} {EMPTY_CASE}"
            tally.add_notes({empty: tally.cases == 0})
        with any_size():
            stored = json.dumps(portable(vars(tally) | {"remaining": []}))
        return replace(Tally(**json.loads(stored, parse_constant=str)), remaining=tally.remaining)
    except Undecided as reason:
        return Tally(undecided=str(reason))
    except Fault as reason:
        return Tally(fault=located(str(reason), reason, check.own))
    except Exception as error:
        return Tally(fault=located(f"the engine raised {describe_error(error)}", error, check.own))


def versions() -> dict[str, str]:
    """The versions of everything that a verdict rests on."""
    names = ["dlaudit", "z3-solver", "cvc5", "numpy", "python-flint"]
    found = {name: d.version for name in names for d in metadata.distributions(name=name)}
    return found | {"python": platform.python_version()}


@cache
def fingerprint() -> str:
    """A hash of the source of both packages and of `versions`."""
    digest = sha256(json.dumps(versions()).encode())
    for package in (dltest, dlaudit):
        root = Path(package.__path__[0])
        for file in sorted([*root.rglob("*.py"), *root.glob("lean/**/*.lean")]):
            digest.update(f"\0{file.relative_to(root).as_posix()}\0".encode() + file.read_bytes())
    return digest.hexdigest()
