"""For the proof of Lemma 7.1: the labels of a NO instance, and a loop that counts errors."""

from collections.abc import Callable, Sequence

from numpy.random import Generator

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Dice,
    Facts,
    Int,
    Row,
    join,
    loop,
    unit,
    within,
)
from dlaudit.engines.terms import all_of, distinct, implies, not_
from dltest.instances.lower_bound import NO, YES, Side

DRAWN = "the shipped sampler is shown to draw from $D$ only for $n$ up to $2^56$"


def assume_a_group(n: Int) -> None:
    """The hypothesis that all proofs of Section 7 share."""
    assume(n >= 8, "n is 8 or more")


def assume_a_pair(n: Int, group: Int, which: Int) -> None:
    """The two numbers name a string that D draws."""
    assume_a_group(n)
    assume(within(0, group, n // 8) & within(0, which, 4), "it is one of the four pairs of a group")


def require_four_pairs(side: Side) -> None:
    """Conclude that a shipped side has what the words of these proofs take it to have."""
    are_pairs = all(0 <= i < j < 4 for i, j in side.pairs)
    require(are_pairs and len(side.pairs) == 4 and distinct(side.pairs), "a side has other pairs")


def _label(n: int, group: int, which: int) -> int:
    i, j = NO.pair(n, group, which)
    return NO.value([i, j], n)


@proof(
    "7.1/labels",
    _label,
    scope="every $n$, group and pair",
    part="proof",
    given=["7.6/oracle"],
    covers=[Side.pair, Side.value],
)
def the_labels_alternate_round_a_group(run: Call, n: Int, group: Int, which: Int) -> None:
    """The four strings that `Side.pair` gives for a NO group have the values 0, 1, 0, 1."""
    assume_a_pair(n, group, which)
    require_four_pairs(NO)
    require(run() == which % 2, "a string has another value")


def _sample(is_yes: bool, pi: Sequence[int], rng: Generator) -> int:
    return (YES if is_yes else NO).sample(pi, rng)


@proof(
    "7.1/sampler",
    _sample,
    scope="either side, every $n$ and permutation; any two random numbers",
    part="proof",
    covers=[Side.sample, Side.draw],
)
def the_sampler_draws_a_group_and_a_pair(run: Call, is_yes: Bool, pi: Row, rng: Dice) -> None:
    """The shipped sampler draws one of all the groups and one of the four pairs, and returns the
    string of those two places."""
    assume_a_group(n := pi.size)
    assume(n <= 2**56, "n is at most 2^56")
    assume(pi.each(lambda v: v >= 0), "no variable is negative")
    string, start = run(), n - 4 * (n // 8) + 4 * rng(0, n // 8)
    for side, is_it in (YES, is_yes), (NO, not_(is_yes)):
        require_four_pairs(side)
        dues = [join(unit(pi[start + i]), unit(pi[start + j])) for i, j in side.pairs]
        is_due = all_of(implies(rng(1, 4) == i, string == due) for i, due in enumerate(dues))
        require(implies(is_it, is_due), "it returns another string")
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
