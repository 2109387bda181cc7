"""Finished tasks of a deep run, kept until the run completes so that it can resume."""

import json
import sqlite3
from collections.abc import Iterable
from pathlib import Path

from dlaudit.engines.base import Tally
from dlaudit.runner.tasks import Task
from dltest.errors import InputError

VERSION = 1


class Journal:
    """Tallies by `Task.key`, which covers the source code and the solvers' versions."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / f"resume-{VERSION}.sqlite"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(self.path, isolation_level=None, timeout=60)
            self._db.execute("pragma synchronous = off")
            self._db.execute("create table if not exists done (key primary key, name, tally)")
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"cannot keep finished tasks in {self.path}: {error}") from None

    def find(self, task: Task) -> Tally | None:
        """The tally of an identical task, if one is stored and can be read."""
        row = self._db.execute("select tally from done where key = ?", [task.key]).fetchone()
        try:
            return Tally(**json.loads(row[0])) if row else None
        except (TypeError, ValueError):
            return None

    def keep(self, task: Task, tally: Tally) -> None:
        """Store a tally, unless another try could give a different one."""
        if not tally.undecided and not tally.fault:
            row = [task.key, task.check, json.dumps(vars(tally))]
            self._db.execute("insert or replace into done values (?, ?, ?)", row)

    def forget(self, checks: Iterable[str]) -> None:
        """Drop the tasks of these checks, so that their next verdicts are computed afresh."""
        self._db.executemany("delete from done where name = ?", [[check] for check in checks])
