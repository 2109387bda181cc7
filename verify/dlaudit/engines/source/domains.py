"""The paper's oracles, which answer only on strings or on vertices. Code must ask nothing else.

A domain belongs to a shape, so it is the same where a statement is proved and where it is used.
"""

from typing import Any

from dlaudit.engines.source.integers import length
from dlaudit.engines.source.logic import Comparison, Definition, Oracle, within
from dlaudit.engines.source.path import symbol


def dimension() -> Any:
    """The paper's n, the number of variables or of vertices. It is one unknown in all proofs."""
    return symbol("n", "Int")()


def is_index(i: Any) -> Any:
    """i is a variable or a vertex: a number from 0 to n - 1."""
    return within(0, i, dimension())


@Definition
def is_string(x: Any) -> Any:
    """x is a string on n variables."""
    return (x >= 0) & (length(x) <= dimension())


class StringOracle(Oracle):
    """Any function from the strings on n variables to 0 and 1."""

    @staticmethod
    def takes(*query: Any) -> Any:
        return is_string(*query)


class VertexOracle(Comparison):
    """Any function from two different vertices to False and True."""

    @staticmethod
    def takes(*query: Any) -> Any:
        u, v = query
        return is_index(u) & is_index(v) & (u != v)
