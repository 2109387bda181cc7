"""For the proof of Lemma 7.1: the labels of a NO instance, and a loop that counts errors."""

from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Dice,
    Facts,
    Instance,
    Int,
    Row,
    join,
    loop,
    unit,
    within,
)
from dlaudit.engines.terms import all_of, implies
from dltest.instances.lower_bound import MIN_N, NO, Side


def _label(n: int, group: int, which: int) -> int:
    i, j = NO.pair(n, group, which)
    return NO.value([i, j], n)


@proof(
    "7.1/labels",
    _label,
    scope="every $n$ from 8, and every string that $D$ draws",
    part="proof",
    covers=[Side.pair, Side.value],
)
def the_labels_alternate_round_a_group(run: Call, n: Int, group: Int, which: Int) -> None:
    """The strings that $D$ draws from a NO group have the values 0, 1, 0, 1."""
    assume((n >= MIN_N) & within(0, group, n // 8) & within(0, which, len(NO.pairs)))
    require(run() == which % 2, "a string has another value")


_FIELDS = {"outputs": (Bool,) * 4, "pairs": ((Int, Int),) * 4, "twisted": Bool}
AnySide: TypeAlias = Annotated[Any, Instance(Side, _FIELDS)]


@proof(
    "7.1/sampler",
    Side.sample,
    scope="either side, every permutation and every $n$ from 8 to $2^56$; any two random numbers",
    part="proof",
    covers=[Side.sample, Side.draw],
)
def the_sampler_draws_a_group_and_a_pair(run: Call, side: AnySide, pi: Row, rng: Dice) -> None:
    """The shipped sampler draws one of all the groups and one of the four pairs, and returns the
    string of those two places."""
    n, places = pi.size, [place for pair in side.pairs for place in pair]
    assume(within(MIN_N, n, 2**56 + 1) & pi.each(lambda v: v >= 0))
    assume(all_of(within(0, place, 4) for place in places))
    string, start = run(), n - 4 * (n // 8) + 4 * rng(0, n // 8)
    for which, (i, j) in enumerate(side.pairs):
        due = join(unit(pi[start + i]), unit(pi[start + j]))
        require(implies(rng(1, 4) == which, string == due), "it returns another string")
    require(within(0, rng(1, 4), 4) & (run.queries == 2), "it draws something else")


def excess_errors(g: Callable[[int, int], bool], n: int) -> int:
    """Four times the strings of D on which g errs, less the number of strings."""
    excess = 0
    for group in range(n // 8):
        for which in range(len(NO.pairs)):
            i, j = NO.pair(n, group, which)
            excess += 4 * (g(i, j) != _label(n, group, which)) - 1
    return excess


@loop("for group")
def counting(excess: Int) -> Facts:
    """The halfspace errs on at least a quarter of the strings of the groups so far."""
    yield excess >= 0
