"""Lemma 7.1: NO instances are far from halfspaces.

Let $n$ be a multiple of 16. A permutation of the $n$ variables puts the first half aside as guards,
and the rest in groups of four. It defines a YES and a NO instance, each a function and a
distribution that draws two variables of one group. The YES function is a monotone list, and in the
NO function the variables of a group prevail over each other in a cycle. Let $f$ and $D$ be the NO
instance of any permutation, and $g$ any halfspace, which is a linear threshold function.

Then $g$ differs from $f$ on a draw from $D$ with probability at least 1/4.
"""

from dlaudit.claims.declare import PROOF, claim
from dlaudit.claims.proving import proof
from dlaudit.claims.section7.lemma_7_1_proof import (
    DRAWN,
    assume_a_group,
    counting,
    excess_errors,
    the_labels_alternate_round_a_group,
)
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import Bool, Call, Comparison, Int, every
from dlaudit.engines.terms import all_of, any_of, boolean, function, ite, not_, real
from dltest.instances.lower_bound import NO, Side


@proof(
    "7.1/every-n",
    excess_errors,
    scope="every $n$; all real weights and thresholds, strict or not; strings as positions; "
    + DRAWN,
    uses=[the_labels_alternate_round_a_group],
    given=["7.1/sampler", "7.6/supports", "7.6/oracle"],
    covers=[Side.pair],
    clauses=["far from halfspaces"],
)
def every_halfspace_errs_on_a_quarter(run: Call, g: Comparison, n: Int) -> None:
    """Every halfspace errs on a quarter of the strings that $D$ draws, or on more."""
    weight_at, threshold = function("weight at", "Real"), real("threshold")

    def halfspace(i: Int, j: Int) -> Bool:
        total = weight_at(i) + weight_at(j)
        return ite(boolean("strict"), total > threshold, total >= threshold)

    assume_a_group(n)
    assume(every(lambda i, j: g(i, j) == halfspace(i, j), g), "g is that halfspace")
    require(run(counting) >= 0, "a halfspace errs on less than a quarter")


@claim(
    "7.1/no-halfspace",
    PROOF,
    scope="any group of any NO instance; all real weights and thresholds, strict or not",
    reaches=["three of four fit"],
    covers=[Side.decide],
    part="proof",
)
def no_halfspace_fits_a_group() -> None:
    """Every halfspace errs on one of the four strings that $D$ draws from a NO group."""
    weight, threshold, strict = [real(f"w{i}") for i in range(4)], real("theta"), boolean("strict")
    fits = []
    for pair in NO.pairs:
        total = sum(weight[place] for place in pair)
        value = NO.decide([place in pair for place in range(4)], boolean("later rules"), ite)
        fits.append(ite(strict, total > threshold, total >= threshold) == value)
    require(any_of(map(not_, fits)), "a halfspace fits the group")
    reach("three of four fit", all_of(fits[:3]))
