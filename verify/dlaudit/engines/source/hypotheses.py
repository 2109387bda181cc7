"""The words of a proof's hypotheses, which go into its scope."""

import linecache
import sys
from inspect import getdoc
from traceback import walk_stack
from typing import Any

ENGINE = "dlaudit.engines.", "dlaudit.claims.proving."


def line_of_the_statement() -> tuple[str, int]:
    """The file and the line that have called the engine."""
    frames = walk_stack(sys._getframe())
    outside = (x for x in frames if not f"{x[0].f_globals.get('__name__')}.".startswith(ENGINE))
    frame, line = next(outside)
    return frame.f_code.co_filename, line


def words_of_the_line() -> str:
    """What stands for a hypothesis that has no words."""
    file, line = line_of_the_statement()
    return f"{linecache.getline(file, line).strip()}, at line {line}"


def words_of(plain: Any) -> str:
    """The first sentence of the docstring of a function that is taken to be true."""
    words = " ".join((getdoc(plain) or "").split()).partition(". ")[0].removesuffix(".")
    if words.partition(" ")[0][1:].islower():
        words = words[0].lower() + words[1:]
    return words or f"{plain.__name__}, at line {plain.__code__.co_firstlineno}"
