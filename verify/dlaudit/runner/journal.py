"""Finished tasks of a deep run, kept until the run completes so that it can resume.

The journal is a cache. Whatever is wrong with it, the run says so and goes on.
"""

import json
import sqlite3
import sys
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from dlaudit.engines.base import Tally
from dlaudit.runner.tasks import Task

VERSION = 1
LOCK_SECONDS = 5
"""How long to wait for another run that is writing to the same journal."""
DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class Journal:
    """Tallies by `Task.key`, which covers the source code and the solvers' versions."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / f"resume-{VERSION}.sqlite"
        self._db: sqlite3.Connection | None = None
        self._may_restart = True
        self._open()

    def find(self, task: Task) -> Tally | None:
        """The tally of an identical task, if one is stored whole."""
        key = task.key
        for (stored,) in self._run("select cast(tally as blob) from done where key = ?", key):
            text = (stored or b"").decode(errors="replace").partition(" ")[2]
            if stored == _sealed(key, text).encode():
                return Tally(**json.loads(text))
        return None

    def keep(self, task: Task, tally: Tally) -> None:
        """Store a tally, unless another try could give a different one."""
        if not tally.undecided and not tally.fault:
            row = task.key, task.check, _sealed(task.key, json.dumps(vars(tally)))
            self._run("insert or replace into done values (?, ?, ?)", *row)

    def forget(self, checks: Iterable[str]) -> None:
        """Drop the tasks of these checks, so that their next verdicts are computed afresh."""
        for check in checks:
            self._run("delete from done where name = ?", check)

    def _open(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(self.path, isolation_level=None, timeout=LOCK_SECONDS)
        except (OSError, sqlite3.Error) as error:
            self._failed(error)
        self._run("pragma synchronous = off")
        self._run("create table if not exists done (key primary key, name, tally)")

    def _run(self, statement: str, *values: str) -> list[Any]:
        try:
            return self._db.execute(statement, values).fetchall() if self._db else []
        except sqlite3.Error as error:
            self._failed(error)
            return []

    def _failed(self, error: Exception) -> None:
        """Replace a damaged journal, once. Do without one that cannot be written."""
        if self._db:
            self._db.close()
        self._db = None
        if self._may_restart and getattr(error, "sqlite_errorcode", 0) & 0xFF in DAMAGED:
            self._may_restart = False
            with suppress(OSError):
                self.path.unlink()
                _warn(f"the journal {self.path} was damaged ({error}), so it starts anew")
                self._open()
                return
        _warn(f"the journal {self.path} cannot be used ({error}), so this run cannot be resumed")


def _sealed(key: str, text: str) -> str:
    """`text` after a checksum, since SQLite does not notice a changed byte in a value."""
    return f"{sha256((key + text).encode()).hexdigest()} {text}"


def _warn(message: str) -> None:
    print(f"dlaudit: {message}", file=sys.stderr)
