"""What a claim may use as a condition, and what to write in place of anything else.

A condition is a Python or numpy bool, the integer 0 or 1, or a Boolean term. A few other values
have one plain reading, "there is something", and are read that way with a warning.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from numbers import Number
from types import FunctionType, GeneratorType
from typing import Any

import numpy as np

from dlaudit.engines.crashes import is_users
from dltest.lists import DecisionList
from dltest.run import Outcome
from dltest.stages import Decision

COLLECTIONS = (list, tuple, set, frozenset, dict, range)
PLACES = ("[0]", "[0, 1]")
ADVICE: list[tuple[Any, str]] = [
    (Outcome, "use its field accept"),
    (str, "write the condition itself, without quotes, and then its message"),
    ((*COLLECTIONS, Iterator, np.ndarray), "join conditions with all_of or any_of, or test len()"),
    (int | np.integer, "compare it with a number, and for ~ use not_"),
    (Number, "compare it with a number"),
]


def is_condition(value: Any) -> bool:
    """Whether a plain value is on the closed list."""
    if isinstance(value, Decision):  # It is true when it accepts.
        return True
    return isinstance(value, int | np.integer | np.bool_) and bool(value == 0 or value == 1)


def is_something_or_nothing(value: Any, *, concluded: bool) -> bool:
    """Whether a value that is no condition can only mean "not zero", "not empty" or "not None".

    A collection of conditions cannot. In a conclusion, nor can 0s and 1s that may be
    answers of f rather than places. Text can if it is one word, such as the name of a stage.
    """
    truth = getattr(type(value), "__bool__", None)
    if isinstance(truth, FunctionType) and is_users(truth.__globals__):  # Its author's meaning.
        return True
    if isinstance(value, COLLECTIONS):
        items = [] if any(isinstance(item, dict) for item in value) else list(_leaves(value))
        if hides_conditions(value):
            return False
        if concluded and items and all(type(item) is str or is_condition(item) for item in items):
            return (
                all(item == 1 for item in items)
                or isinstance(value, set | frozenset | range)
                or repr(value) in PLACES
            )
        return True
    if isinstance(value, str):
        return value not in ("True", "False") and bool(re.fullmatch(r"([A-Za-z][\w-]*)?", value))
    if isinstance(value, int | np.integer | Fraction):
        return bool(value >= 0)
    return isinstance(value, DecisionList | re.Match | BaseException | None)


def advice(value: Any) -> str:
    """What to write in place of a value that is no condition."""
    if type(value).__module__.startswith(("z3", "cvc5", "pysmt")):
        return "make unknowns with integer, real or boolean, and compare a solver's answer with =="
    if hasattr(value, "_fields"):
        return "use one of its fields"
    other = "call it" if callable(value) else "compare it with something"
    return next((words for kinds, words in ADVICE if isinstance(value, kinds)), other)


def hides_conditions(value: Any) -> bool:
    """Whether a value is true however the conditions inside it turn out."""
    if isinstance(value, COLLECTIONS) and not isinstance(value, Decision):
        return any(isinstance(it, bool | np.bool_) or _is_symbolic(it) for it in _leaves(value))
    return isinstance(value, GeneratorType | Outcome)


def source_of(items: Any) -> tuple[Any, bool]:
    """What a generator expression reads from, and whether that is a generator that has ended."""
    frame = getattr(items, "gi_frame", None)
    source = frame.f_locals.get(".0", items) if frame else items
    return source, getattr(source, "gi_frame", True) is None


def _is_symbolic(item: Any) -> bool:
    return type(item).__module__.startswith(("z3", "dlaudit.engines.terms"))


def _leaves(value: Any) -> Iterator[Any]:
    for item in value.values() if isinstance(value, dict) else value:
        yield from _leaves(item) if isinstance(item, (*COLLECTIONS, np.ndarray)) else [item]
