"""Lemma 7.1: NO instances are far from halfspaces."""

from dlaudit.claims.declare import PROOF, claim
from dlaudit.engines.assertions import reach, require
from dlaudit.engines.terms import all_of, any_of, boolean, ite, not_, real
from dltest.instances.lower_bound import NO, Side


@claim(
    "7.1/no-halfspace",
    PROOF,
    scope="any group of any NO instance; all real weights and thresholds, strict or not",
    reaches=["three of four fit"],
    covers=[Side.decide],
    part="proof",
)
def no_halfspace_fits_a_group() -> None:
    """Every halfspace errs on one of the four strings that D draws from a NO group."""
    weight, threshold, strict = [real(f"w{i}") for i in range(4)], real("theta"), boolean("strict")
    fits = []
    for pair in NO.pairs:
        total = sum(weight[place] for place in pair)
        value = NO.decide([place in pair for place in range(4)], boolean("later rules"), ite)
        fits.append(ite(strict, total > threshold, total >= threshold) == value)
    require(any_of(map(not_, fits)), "a halfspace fits the group")
    reach("three of four fit", all_of(fits[:3]))
