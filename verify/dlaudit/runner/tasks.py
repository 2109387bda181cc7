"""A task is one case of one check, or a part of one, as plain data that any worker can run."""

import json
import platform
import threading
import time
from dataclasses import asdict, dataclass
from functools import cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path

import dlaudit
import dltest
from dlaudit.claims import all_checks
from dlaudit.engines.assertions import Fault, Undecided, time_limit
from dlaudit.engines.base import Json, Settings, Tally

_ONE_AT_A_TIME = threading.Lock()  # A Dask worker may have several threads.


@dataclass(frozen=True)
class Task:
    """All that decides a tally. `code` is the `fingerprint` of the side that asks."""

    check: str
    case: Json
    settings: Settings
    code: str

    @property
    def key(self) -> str:
        """A name that changes whenever the tally could."""
        return sha256(json.dumps(asdict(self), sort_keys=True).encode()).hexdigest()


def perform(task: Task, seconds: float) -> Tally:
    """Run a task within a time limit."""
    if task.code != fingerprint():
        return Tally(undecided="a worker has other code or other library versions than this run")
    check, deadline = all_checks()[task.check], time.monotonic() + seconds
    try:
        with _ONE_AT_A_TIME, time_limit(deadline - time.monotonic()):
            tally = check.engine.run(check.claim, task.case, task.settings)
    except Undecided as reason:
        return Tally(undecided=str(reason))
    except Fault as reason:
        return Tally(fault=str(reason))
    except Exception as error:
        if time.monotonic() > deadline:  # The timer fired inside a library that rewraps errors.
            return Tally(undecided="the time budget ran out")
        return Tally(fault=f"the engine raised {type(error).__name__}: {error}")
    if tally.counterexample:
        tally.counterexample = {"case": task.case} | tally.counterexample
    return Tally(**json.loads(json.dumps(vars(tally), default=str)))


def versions() -> dict[str, str]:
    """The versions of everything that a verdict rests on."""
    names = ["dlaudit", "z3-solver", "cvc5", "numpy", "mpmath"]
    found = {name: d.version for name in names for d in metadata.distributions(name=name)}
    return found | {"python": platform.python_version()}


@cache
def fingerprint() -> str:
    """A hash of the source of both packages and of `versions`."""
    digest = sha256(json.dumps(versions()).encode())
    for package in (dltest, dlaudit):
        root = Path(package.__path__[0])
        for file in sorted(root.rglob("*.py")):
            digest.update(f"\0{file.relative_to(root).as_posix()}\0".encode() + file.read_bytes())
    return digest.hexdigest()
