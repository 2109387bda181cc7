"""The definitions of Section 7, on plain values and on solver terms.

A permutation pi puts the variable `pi[p]` at the position p, from 0. The first half of the
positions are guards, and the rest form groups of four. A variable is seen once it has been 1 in a
sample or a query, and is fresh until then.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations
from math import isqrt
from typing import Any

from dlaudit.engines.terms import all_of, any_of, ite, not_
from dltest.instances.lower_bound import NO, YES, Side, groups, guards

SIDES = {"yes": YES, "no": NO}


def formula(side: Side, held: Sequence[Any]) -> Any:
    """f on the string that has the positions `held`, from the shipped rule for one group."""
    starts, value = groups(len(held)), True
    guarded = any_of(held[: starts.start])
    for start in reversed(starts) if guarded is not True else ():
        value = side.decide(held[start : start + 4], value, ite)
    return guarded | value


def is_drawn(pairs: Iterable[tuple[Any, Any]], pi: Any, u: Any, v: Any) -> Any:
    """The variables u and v are at one of these pairs of positions, in either order."""
    return any_of((pi[i] == a) & (pi[j] == b) for i, j in pairs for a, b in [(u, v), (v, u)])


def least_large(log_n: int) -> int:
    """Definition 7.2: a query with this many fresh variables, or more, is large."""
    return 10 * log_n


def is_sparse(seen: Iterable[Any], most: int = 2) -> Any:
    """Definition 7.4 for one group, given whether each of its variables is seen."""
    return all_of(not_(all_of(some)) for some in combinations(seen, most + 1))


def in_pi(positions: Iterable[int], n: int) -> bool:
    """Definition 7.4, for seen variables at `positions`. The group with the most of them decides.

    >>> in_pi([0, 1, 2, 8, 9, 12], 16), in_pi([8, 9, 11], 16)
    (True, False)
    """
    first = guards(n)
    seen: dict[int, int] = {0: 0}  # By group. A Counter would take most of the time.
    for position in set(positions):
        if position >= first:
            seen[position // 4] = seen.get(position // 4, 0) + 1
    return _may_show(max(seen.values()))


@cache
def _may_show(variables: int) -> bool:
    return bool(is_sparse([True] * variables))


def budget(log_n: int) -> int:
    """The most samples and queries that Lemma 7.5 allows: sqrt(n) / (100 log n)."""
    return isqrt(2**log_n) // (100 * log_n)
