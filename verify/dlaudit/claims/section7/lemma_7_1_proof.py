"""For the proof of Lemma 7.1: the labels of a NO instance, and a loop that counts errors."""

from collections.abc import Callable

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import Call, Facts, Int, loop, within
from dltest.instances.lower_bound import MIN_N, NO, Side


def _label(n: int, group: int, which: int) -> int:
    i, j = NO.pair(n, group, which)
    return NO.value([i, j], n)


@proof(
    "7.1/labels",
    _label,
    scope="every n from 8, and every string that D draws",
    part="proof",
    covers=[Side.pair, Side.value],
)
def the_labels_alternate_round_a_group(run: Call, n: Int, group: Int, which: Int) -> None:
    """The strings that D draws from a NO group have the values 0, 1, 0, 1."""
    assume((n >= MIN_N) & within(0, group, n // 8) & within(0, which, len(NO.pairs)))
    require(run() == which % 2, "a string has another value")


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
