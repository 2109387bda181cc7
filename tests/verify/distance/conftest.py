from itertools import count
from types import SimpleNamespace

import pytest

from dlaudit.distance import deadline


@pytest.fixture
def countdown(monkeypatch):
    """Make a second pass at each look at the clock, so that a time limit stops at a fixed step."""
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))
