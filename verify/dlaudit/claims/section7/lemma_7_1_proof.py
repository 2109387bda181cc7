"""Lemma 7.1 for every n, on the source of the NO instances."""

from collections.abc import Callable

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import Bool, Call, Comparison, Facts, Int, every, loop, within
from dlaudit.engines.terms import boolean, function, ite, real
from dltest.instances.lower_bound import MIN_N, NO, Side, groups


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


def _excess(g: Callable[[int, int], bool], n: int) -> int:
    """Four times the strings of D on which g errs, less the number of strings."""
    excess = 0
    for group in range(len(groups(n))):
        for which in range(len(NO.pairs)):
            i, j = NO.pair(n, group, which)
            excess += 4 * (g(i, j) != _label(n, group, which)) - 1
    return excess


@proof(
    "7.1/every-n",
    _excess,
    scope="every n from 8; all real weights and thresholds, strict or not; strings as positions",
    uses=[the_labels_alternate_round_a_group],
    covers=[Side.pair, Side.value],
    clauses=["far from halfspaces"],
)
def every_halfspace_errs_on_a_quarter(run: Call, g: Comparison, n: Int) -> None:
    """Every halfspace errs on a quarter of the strings that D draws, or on more."""
    weight_at, threshold = function("weight at", "Real"), real("threshold")

    def halfspace(i: Int, j: Int) -> Bool:
        total = weight_at(i) + weight_at(j)
        return ite(boolean("strict"), total > threshold, total >= threshold)

    assume((n >= MIN_N) & every(lambda i, j: g(i, j) == halfspace(i, j), g))

    @loop("for group")
    def counting(excess: Int) -> Facts:
        yield excess >= 0

    require(run(counting) >= 0, "a halfspace errs on less than a quarter")
