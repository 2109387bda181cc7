"""Planted bugs: a change to one function's source that a named check must notice."""

import inspect
import linecache
import sys
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import count

from dlaudit.claims import all_checks
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.source.reading import codes
from dlaudit.runner import witness
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here

CACHED = type(cache(len))
NUMBERS = count()


@contextmanager
def planted(function, old, new):
    """Run with `old` replaced by `new` in the function's source, wherever it was imported.

    The new code comes from a changed copy of the whole file, which is where a proof then reads it.
    """
    function = getattr(function, "statement", function)
    function = inspect.unwrap(getattr(function, "fget", function))
    original, (lines, start) = function.__code__, inspect.getsourcelines(function)
    source, file = "".join(lines), linecache.getlines(original.co_filename)
    assert source.count(old) == 1, f"{old!r} occurs {source.count(old)} times in {function}"
    text = "".join([*file[: start - 1], source.replace(old, new), *file[start - 1 + len(lines) :]])
    name = f"{original.co_filename} (plant {next(NUMBERS)})"
    linecache.cache[name] = len(text), None, text.splitlines(keepends=True), name
    function.__code__ = next(
        code
        for code in codes(compile(text, name, "exec"))
        if code.co_qualname == original.co_qualname and code.co_firstlineno >= start
    )
    _clear_caches()
    try:
        yield
    finally:
        function.__code__ = original
        _clear_caches()


def _clear_caches():
    """What the old code computed must not serve the new, nor the other way round."""
    for name, module in list(sys.modules.items()):
        if name.startswith(
            (
                "dltest.",
                "dlaudit.claims.",
                "dlaudit.selfchecks.",
                "dlaudit.spec.",
                "dlaudit.harness.",
            )
        ):
            for value in vars(module).values():
                if isinstance(value, CACHED) and value.__module__ == name:
                    value.cache_clear()


@dataclass
class Plant:
    """For a check that expects a refutation, the change is the repair, and the check must pass."""

    check: str
    function: object
    old: str
    new: str
    bounds: dict = field(default_factory=dict)

    def __str__(self):
        return f"{self.check}:{self.new.strip()[:30]}"

    def assert_caught(self):
        check = all_checks()[self.check]
        with planted(self.function, self.old, self.new):
            record = run_here(check, Options(bounds=self.bounds, fail_fast=True))
            if check.expected == "refuted":
                assert record["verdict"] == check.engine.success, record["reason"]
                return
            if check.engine.name == "source":  # An obligation fails, even if no run shows why.
                found = record["witness"]["detail"]["proof"] if record["witness"] else None
                assert (found or record["reason"] or "").startswith("no proof rules out"), record
                if not found:
                    return
            assert record["verdict"] == "refuted", record["reason"]
            assert not record["witness"].get("crash"), record["reason"]
            assert witness.replay(record["witness"], 600)
        with suppress(Undecided):  # Few trials can refute a rate and yet not confirm it.
            assert witness.replay(record["witness"], 600) is None, "it fails without the bug too"
