"""What Lemma 5.2 promises of an IndexSearch, ours or anyone's."""

from collections.abc import Callable
from typing import Any

from dlaudit.engines.assertions import Undecided, reach, require
from dlaudit.spec.contract import Counted, log2
from dltest.bits import Bits, Oracle, unit
from dltest.lists import DecisionList, fit

LARGEST_TABLE = 10
"""The most variables on which a function is read in full to find its rules."""


def index_search_queries(weight: int) -> int:
    """The most queries that our IndexSearch makes when r and y differ in `weight` variables."""
    return 2 + 5 * log2(weight)


def fired(f: DecisionList, x: Bits) -> int:
    """The paper's min(x), counted from 0: the place of the first rule to fire, the default last."""
    places = (j for j, rule in enumerate(f.rules) if x >> rule.variable & 1 == rule.when)
    return next(places, len(f.rules))


def index_search_contract(
    index_search: Callable[..., Any],
    f: Oracle,
    r: Bits,
    y: Bits,
    *,
    n: int,
    is_list: bool,
    limit: int,
) -> None:
    """Lemma 5.2, for strings on n variables with f(r) != f(y).

    `is_list` says whether f is a decision list. The lemma speaks of its rules, which a few queries
    cannot reveal, so above `LARGEST_TABLE` variables f must then be a `DecisionList`.
    """
    i = index_search(Counted(f, limit), r, y)
    reach("nil" if i is None else "variable")
    if i is not None:
        require(i in range(n), "IndexSearch returned something that is not a variable", returned=i)
        require(f(r ^ unit(i)) != f(r), "flipping the variable returned keeps f(r)", returned=i)
    else:
        require(f(r) != f(y), "the strings r and y have one value")
    # A variable that flips f(r) is that of r's rule or of an earlier one. If r and y differ in an
    # earlier one, then y fires first. So the rules matter only for the other answers.
    if not is_list or (i is not None and (r ^ y) & unit(i)):
        return
    rules = _as_list(f, n)
    if fired(rules, y) < fired(rules, r):
        require(i is not None, "IndexSearch returned nil although y fires before r")
    else:
        require(i is None, "r fires before y, and the variable is not that of r's rule", returned=i)


def _as_list(f: Oracle, n: int) -> DecisionList:
    if isinstance(f, DecisionList):
        return f
    found = fit(((x, f(x)) for x in range(unit(n))), n) if n <= LARGEST_TABLE else None
    if found is None:
        raise Undecided("the rules of f are not known")
    return found
