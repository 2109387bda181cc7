"""Whose fault an exception is, and where it was raised."""

import sys
from collections.abc import Mapping
from functools import cache
from os.path import basename
from traceback import walk_stack, walk_tb
from types import CodeType, FrameType
from typing import Any

from dltest.errors import InputError, OverBudget
from dltest.oracles import printable

ALGORITHMS = ("dltest.monotone.", "dltest.general.", "dltest.ordering.", "dlaudit.printed.")
"""The paper as code. The rest of `dltest` builds inputs for it, or serves it."""
CHECKS = ("dlaudit.claims.", "dlaudit.selfchecks.", "dlaudit.spec.", "dlaudit.harness.")
ILLEGAL = (InputError, OverBudget, OverflowError, RecursionError, SystemExit)
"""These speak of the input or of the machine, wherever they are raised."""


class VariantError(Exception):
    """A user's variant of an algorithm crashed, or gave what is no answer at all."""


def accuses_the_code(error: BaseException) -> bool:
    """Whether one of the paper's algorithms crashed, on an input that one of our claims gave it.

    A callback's crash is the claim's. So is any crash under a user's claim, since nothing says
    that it passes legal inputs only.
    """
    if isinstance(error, VariantError):
        return True
    modules = [_module(frame) for frame, _ in _frames(error)]
    if isinstance(error, ILLEGAL) or not all(map(_is_ours, modules)):
        return False
    for module in reversed(modules):
        if module.startswith(ALGORITHMS):
            return True
        if not module.startswith("dltest."):
            break
    return False


def located(message: str, error: BaseException, declared: str | None = None) -> str:
    """`message` after its place: the last line that `error` passed in a user's file, or else where
    the user `declared` the claim, or else the last line in one of our claims."""
    frames = [(_module(frame), frame.f_code.co_filename, line) for frame, line in _frames(error)]
    places = [f"{name}, line {line}" for name, _, line in frames if name.startswith(CHECKS)]
    places += [declared] if declared else []
    places += [f"{file}, line {line}" for name, file, line in frames if not _is_ours(name)]
    return f"{printable(places[-1])}: {message}" if places else message


def calling_line() -> str | None:
    """The line of a user's code that called us, or None if one of our modules is being loaded."""
    for frame, line in walk_stack(sys._getframe()):
        if not _is_ours(_module(frame)):
            return printable(f"{frame.f_code.co_filename}, line {line}")
        if frame.f_code.co_name == "<module>":
            break
    return None


def running_line(*, with_column: bool = False) -> str:
    """Where the running claim is: the line of a user's file, or else that of one of our claims."""
    ours = ""
    for frame, line in walk_stack(sys._getframe()):
        module, code = _module(frame), frame.f_code
        if is_users(frame.f_globals):
            column = _columns(code)[frame.f_lasti // 2] if with_column else None
            return place_of(code.co_filename, line) + (f", column {column + 1}" if column else "")
        if not ours and module.startswith(CHECKS):
            ours = place_of(code.co_filename, line)
        if module == "dlaudit.engines.assertions" and code.co_name == "attempt":
            break
    return ours or "at the claim's end"


@cache
def _columns(code: CodeType) -> list[int | None]:
    return [column for _, _, column, _ in code.co_positions()]


def place_of(file: str, line: int) -> str:
    """A place in a note. It has no folder, which may differ from worker to worker."""
    return printable(f"{basename(file)}, line {line}")  # noqa: PTH119


def is_users(names: Mapping[str, Any]) -> bool:
    """Whether these are the globals of a module that is neither ours nor a library."""
    module, file = str(names.get("__name__")), str(names.get("__file__"))
    return not _is_ours(module) and not _is_installed(module, file)


def _frames(error: BaseException) -> list[tuple[FrameType, int]]:
    """The frames of the error and then of its causes, without those of libraries."""
    frames = [step for step in walk_tb(error.__traceback__) if not _is_library(step[0])]
    cause = error.__cause__
    return frames + (_frames(cause) if cause and cause is not error else [])


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("dlaudit", "dltest")


def _is_library(frame: FrameType) -> bool:
    module, file = _module(frame), frame.f_code.co_filename
    return not _is_ours(module) and _is_installed(module, file)


def _is_installed(module: str, file: str) -> bool:
    installed = "site-packages" in file or "dist-packages" in file or file == "<string>"
    return installed or module.split(".")[0] in sys.stdlib_module_names
