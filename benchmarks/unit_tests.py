"""The unit tests and doctests of `reference/`, run by pytest inside this process."""

import doctest
import os
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import pytest
from hypothesis import Phase, settings

PROJECT = Path(__file__).resolve().parent.parent
PLACES = (
    "tests/reference",
    "reference",
    "tests/verify/report/test_corrigendum.py::test_the_sizes_are_those_that_lean_proves_enough",
)
WRONG_ANSWERS = (AssertionError, pytest.fail.Exception, doctest.DocTestFailure)


def is_unit_test(killer: str) -> bool:
    return "::" in killer


def file_of(test: str) -> Path:
    return PROJECT / test.split("::")[0]


def all_tests() -> list[str]:
    """The id of each test function and each doctest. It stands for all of its parameters."""
    status, seen = _pytest("--collect-only", *(str(PROJECT / place) for place in PLACES))
    if status != pytest.ExitCode.OK:
        raise RuntimeError(f"pytest cannot collect the unit tests: {status!r}")
    return list(dict.fromkeys(id.split("[")[0] for id in seen.ids))


def failure_of(test: str) -> str | None:
    """How a test fails: "refutation" on a wrong answer, and "crash" on any other exception."""
    status, seen = _pytest("--exitfirst", str(PROJECT / test))
    if status == pytest.ExitCode.OK:
        return None
    return "refutation" if any(isinstance(e, WRONG_ANSWERS) for e in seen.errors) else "crash"


class _Observer:
    """A pytest plugin that notes which tests there are, and what they raise."""

    def __init__(self) -> None:
        self.ids, self.errors = list[str](), list[BaseException]()

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        self.ids.append(item.nodeid)

    def pytest_exception_interact(self, call: pytest.CallInfo[Any]) -> None:
        if call.excinfo:  # A doctest's failures come wrapped in one exception.
            self.errors += getattr(call.excinfo.value, "failures", [call.excinfo.value])


def _pytest(*arguments: str) -> tuple[int, _Observer]:
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    # Shrinking a failure could outlast the time limit, and a crash would then count as a timeout.
    settings.register_profile("no shrinking", phases=[Phase.explicit, Phase.generate])
    settings.load_profile("no shrinking")
    quiet = "--assert=plain", "--tb=no", "-p", "no:cacheprovider"
    seen = _Observer()
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere):
        return pytest.main([*quiet, *arguments], plugins=[seen]), seen
