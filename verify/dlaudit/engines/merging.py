"""Turn real code into a formula: walk each of its paths, and merge the results with `ite`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from dlaudit.engines.assertions import check_time
from dlaudit.engines.terms import Term, ite, text_of

Branch: TypeAlias = Callable[[Any], bool]
"""Gives a condition a truth value on the current path."""


def merged(
    code: Callable[[Branch], tuple[Any, ...]], decided: Mapping[str, bool] | None = None
) -> tuple[Any, ...]:
    """What deterministic `code` returns, as terms in the conditions that it branches on.

    In a replay the conditions are plain values, and the code just runs once.
    """
    check_time()
    known, fresh = dict(decided or {}), list[Term]()

    def branch(condition: Any) -> bool:
        if not isinstance(condition, Term):
            return bool(condition)
        if condition.text not in known:
            known[condition.text] = True
            fresh.append(condition)
        return known[condition.text]

    result = code(branch)
    for condition in reversed(fresh):
        known.popitem()
        otherwise = merged(code, known | {condition.text: False})
        result = tuple(
            a if a is b or text_of(a) == text_of(b) else ite(condition, a, b)
            for a, b in zip(result, otherwise, strict=True)
        )
    return result
