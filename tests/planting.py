"""Planted bugs: a change to one function's source that a named check must notice."""

import ast
import inspect
import sys
import textwrap
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache

from dlaudit.claims import all_checks
from dlaudit.engines.assertions import Undecided
from dlaudit.runner import witness
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here

CACHED = type(cache(len))


@contextmanager
def planted(function, old, new):
    """Run with `old` replaced by `new` in the function's source, wherever it was imported."""
    function = inspect.unwrap(getattr(function, "fget", function))
    source = inspect.getsource(function)
    assert source.count(old) == 1, f"{old!r} occurs {source.count(old)} times in {function}"
    module = ast.parse(textwrap.dedent(source.replace(old, new)))
    module.body[0].decorator_list = []
    compiled = compile(module, "<planted>", "exec")
    original = function.__code__
    function.__code__ = next(
        code for code in compiled.co_consts if getattr(code, "co_name", "") == original.co_name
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
        if name.startswith(("dltest.", "dlaudit.claims.")):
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
            record = run_here(check, Options(bounds=self.bounds))
            if check.expected == "refuted":
                assert record["verdict"] == check.engine.success, record["reason"]
                return
            assert record["verdict"] == "refuted", record["reason"]
            assert not record["witness"].get("crash"), record["reason"]
            assert witness.replay(record["witness"], 600)
        with suppress(Undecided):  # Few trials can refute a rate and yet not confirm it.
            assert witness.replay(record["witness"], 600) is None, "it fails without the bug too"
