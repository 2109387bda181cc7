import os
import shutil

import pytest

from dlaudit.engines import lean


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
