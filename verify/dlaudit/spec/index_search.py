"""Algorithm 20, IndexSearch, and what Lemma 5.2 promises of it. None is the paper's nil."""

from dlaudit.engines.assertions import require
from dlaudit.engines.source.formulas import unit
from dlaudit.spec.contract import ANY_FUNCTION, LISTS, Contract, log2
from dlaudit.spec.decision_lists import ON_LISTS, fired, rank
from dltest.bits import Bits, Oracle
from dltest.lists import DecisionList


def hypotheses(f: Oracle, r: Bits, y: Bits) -> bool:
    """r and y are strings of different values."""
    return r >= 0 and y >= 0 and f(r) != f(y)


def queries(f: Oracle, r: Bits, y: Bits) -> int:
    return 2 + 5 * log2((y ^ r).bit_count())


INDEX_SEARCH = Contract(hypotheses, queries)


@INDEX_SEARCH.clause(ANY_FUNCTION)
def it_is_nil_or_flips(f: Oracle, r: Bits, y: Bits, i: int | None) -> None:
    if i is not None:
        require(i >= 0, "IndexSearch returned something that is not a variable", returned=i)
        require(f(unit(i) ^ r) != f(r), "flipping the variable returned keeps f(r)", returned=i)


@INDEX_SEARCH.clause(ON_LISTS, LISTS)
def its_rule_is_not_late(f: DecisionList, r: Bits, y: Bits, i: int | None) -> None:
    own = fired(f, r)
    y_is_first = fired(f, y) < own
    if i is None:
        require(not y_is_first, "IndexSearch returned nil although y fires before r")
    elif y_is_first:
        require(rank(f, i) <= own, "the variable has a later rule than r", returned=i)
    else:
        is_own = rank(f, i) == own
        require(is_own, "r fires before y, and the variable is not that of r's rule", returned=i)
