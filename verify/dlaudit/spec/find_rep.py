"""Algorithm 7, FindRep, and what Lemma 4.3 promises of it."""

from collections.abc import Sequence

from dlaudit.engines.assertions import require
from dlaudit.engines.source.formulas import union
from dlaudit.spec.contract import ANY_FUNCTION, MONOTONE, ON_MONOTONE_LISTS, Contract, log2
from dltest.bits import Bits, Oracle


def hypotheses(f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits]) -> bool:
    """X is not empty."""
    return len(xs) >= 1


def find_rep_queries(size: int) -> int:
    """The most queries when X has `size` strings."""
    return 1 + log2(size)


def queries(f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits]) -> int:
    return find_rep_queries(len(xs))


FIND_REP = Contract(hypotheses, queries)


@FIND_REP.clause(ANY_FUNCTION)
def it_returns_a_member(f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits], rep: Bits) -> None:
    require(rep in xs, "FindRep returned a string that is not in X")


@FIND_REP.clause(ON_MONOTONE_LISTS, MONOTONE)
def it_keeps_the_value(f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits], rep: Bits) -> None:
    same = f(rep | union(ys)) == f(union(xs) | union(ys))
    require(same, "the representative changes the value of the union")
