"""Algorithm 21, CheckDL, from line 2, and what the proof of the second Claim needs of it.

That core takes r and the set S of queries to g(x) = f(x xor r). It returns the strings z that it
gives to TestDL.
"""

from collections.abc import Callable, Iterable, Sequence

from dlaudit.engines.assertions import require
from dlaudit.spec import index_search
from dlaudit.spec.build_sketch import sketch_queries
from dlaudit.spec.contract import ANY_FUNCTION, LISTS, Contract
from dlaudit.spec.decision_lists import ON_LISTS, is_late
from dltest.bits import Bits, Oracle, distinct
from dltest.lists import DecisionList


def unlike_r(f: Oracle, r: Bits, s: Sequence[Bits]) -> list[Bits]:
    """x xor r for the strings x of S whose value under g is not f(r)."""
    return [x ^ r for x in distinct(s) if f(x ^ r) != f(r)]


def queries(f: Oracle, r: Bits, s: Sequence[Bits]) -> int:
    return 1 + sketch_queries(len(s)) + sum(index_search.queries(f, r, x ^ r) for x in s)


CHECK_DL = Contract(lambda f, r, s: True, queries)


@CHECK_DL.clause(ANY_FUNCTION)
def each_z_comes_from_a_line(f: Oracle, r: Bits, s: Sequence[Bits], zs: Sequence[Bits]) -> None:
    others = unlike_r(f, r, s)
    require(len(zs) <= 2, "it tries more than two strings")
    require(
        len(zs) > 0 or not others, "it tries no string, though S has one whose value is not f(r)"
    )
    for place, z in enumerate(zs):
        flips = place == 1 and (z ^ r).bit_count() == 1 and f(z) != f(r)
        require(flips or z in others, "a string comes from none of lines 5, 10 and 12")


@CHECK_DL.clause(ON_LISTS, LISTS)
def some_z_is_late(
    f: DecisionList,
    r: Bits,
    s: Sequence[Bits],
    zs: Iterable[Bits],
    is_late: Callable[[DecisionList, Bits, Bits], bool] = is_late,
) -> None:
    """If S is rich: if it has late strings of both values."""
    found = any(is_late(f, r, z) for z in zs)
    holds = found or len({f(x ^ r) for x in s if is_late(f, r, x ^ r)}) < 2
    require(holds, "no string fires after r, though S has such strings of both values")
