"""Section 7 in the paper's own terms, with positions from 1. It shares no code with `dltest`."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache
from math import perm


def _groups(n: int) -> range:
    return range(n // 8, n // 4)


@lru_cache(maxsize=4)
def outputs(side: str, n: int, last_guard: int) -> dict[int, int]:
    """The entries of nu that are defined. As printed, `last_guard` is n/4 - 1."""
    nu = dict.fromkeys([*range(1, last_guard + 1), n + 1], 1)
    zeros = (1, 4) if side == "yes" else (1, 3)
    return nu | {4 * k + j: int(j not in zeros) for k in _groups(n) for j in (1, 2, 3, 4)}


def value(side: str, n: int, positions: Collection[int]) -> int:
    """f on the string whose variables are at `positions`, with guards up to n/2."""
    i = min(positions, default=n + 1)
    heads_a_group = i % 4 == 1 and i // 4 in _groups(n)
    if side == "no" and heads_a_group and {*positions} & {*range(i, i + 4)} == {i, i + 3}:
        return 1
    return outputs(side, n, n // 2)[i]


def support(side: str, n: int) -> set[tuple[int, int]]:
    """The two positions of each string that D draws, the lower first."""
    pairs = [(1, 2), (3, 4), *([(1, 3), (2, 4)] if side == "yes" else [(2, 3), (1, 4)])]
    return {(4 * k + i, 4 * k + j) for k in _groups(n) for i, j in pairs}


def cases_of(places: set[int]) -> list[int]:
    """Which cases of the proof of Lemma 7.6 apply to a group with these places seen."""
    first, second = places <= {1, 2, 4} or places <= {2, 3}, places in ({1, 3}, {3, 4})
    return [1] * first + [2] * second


def composed(pi: Sequence[int], seen: Collection[int]) -> list[int]:
    """The permutation pi' of Lemma 7.6: pi after each tau_k."""
    tau: dict[int, int] = {}
    for k in _groups(len(pi)):
        case = cases_of({j for j in (1, 2, 3, 4) if pi[4 * k + j - 1] in seen})[0]
        moves = {3: 4, 4: 3} if case == 1 else {3: 1, 1: 4, 4: 3}
        tau |= {4 * k + j: 4 * k + image for j, image in moves.items()}
    return [pi[tau.get(i, i) - 1] for i in range(1, len(pi) + 1)]


def sample_chance(n: int, m: int) -> Fraction:
    """The product that the proof of Lemma 7.5 equates with the chance of pi in Pi(S, empty)."""
    return Fraction(perm(n // 8, m), (n // 8) ** m)


def query_bound(n: int, seen: int, fresh: int) -> Fraction:
    """The proof's lower bound on the chance that one more query keeps pi in Pi."""
    return max(Fraction(0), 1 - Fraction(4 * seen, n - seen)) ** fresh
