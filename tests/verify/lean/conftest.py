import os
import shutil
from functools import cache, partial

import pytest

from dlaudit.engines import lean
from dlaudit.harness import general_model, monotone_model
from dlaudit.runner.outcome import run_here
from planting import planted


@pytest.fixture
def toolchain():
    if not shutil.which("lake"):
        (pytest.fail if os.environ.get("DLAUDIT_REQUIRE_LEAN") else pytest.skip)("Lean is absent")


@pytest.fixture
def sources(toolchain, tmp_path, monkeypatch):
    """A copy of the Lake project, which the engine then takes for the installed one."""
    folder = shutil.copytree(lean.SOURCES, tmp_path / "lean", ignore=shutil.ignore_patterns(".*"))
    monkeypatch.setattr(lean, "SOURCES", folder)
    return folder


@pytest.fixture
def assert_tied(toolchain, monkeypatch):
    """Assert that each bug voids a theorem, and that one of them voids all the checks given.

    The proofs are taken as right, since `make theorems` builds and audits them. Each model answers
    its cases once, before any bug is planted.
    """
    monkeypatch.setattr(lean.Lean, "_audit", lambda self: None)
    for model in monotone_model, general_model:  # `planted` would clear a bare cache.
        monkeypatch.setattr(model, "answered_cases", partial(cache(model.answered_cases)))

    def assert_tied(theorem, bugs, checks, common_bug):
        assert run_here(theorem)["verdict"] == "proved"
        pairs = [(theorem, bug) for bug in bugs] + [(c, common_bug) for c in checks if c != theorem]
        for check, bug in pairs:
            with planted(*bug):
                record = run_here(check)
            assert record["verdict"] == "unknown", (check.id, bug)
            assert record["reason"].startswith("the Python differs from the model"), record[
                "reason"
            ]

    return assert_tied
