"""Lemma 7.1: the NO instances are far from halfspaces, and so from lists."""

from typing import Any

from dlaudit.claims.declare import PROOF, SMT, claim
from dlaudit.claims.lower_bound.sides import each_n
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, boolean, ite, not_, real
from dltest.instances.lower_bound import NO, Side


@claim(
    "7.1/no-halfspace",
    PROOF,
    scope="any group of any NO instance; all real weights and thresholds, strict or not",
    reaches=["three of four fit"],
    covers=[Side.decide],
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


@claim(
    "7.7/no-is-far",
    SMT,
    scope="the whole NO instance for n <= {n}; all real weights and thresholds",
    bounds={"n": (32, 48)},
    cases=each_n,
    part="proof",
    reaches=["exactly a quarter"],
    covers=[Side.value, Side.support],
)
def a_halfspace_errs_on_a_quarter(n: int) -> None:
    """Every halfspace errs on a quarter of a NO instance, so the tester must reject it."""
    strings, threshold = NO.support(n), real("theta")
    errors = sum(
        ite((real(f"w{i}") + real(f"w{j}") >= threshold) == bool(NO.value((i, j), n)), 0, 1)
        for i, j in strings
    )
    require(4 * errors >= len(strings), "a halfspace errs on less than a quarter")
    reach("exactly a quarter", 4 * errors == len(strings))


@claim("1.2/lists-are-halfspaces", PROOF, scope="every list, by induction", part="proof")
def a_new_first_rule_keeps_a_halfspace() -> None:
    """If a list is the sign of a bounded linear form, so is the list with one more rule on top."""
    form, bound = real("form"), real("bound")
    later, fires, output = map(boolean, ["later rules", "fires", "output"])

    def represents(form: Any, bound: Any, value: Any) -> Any:
        return ite(value, form > 0, form < 0) & (-bound <= form) & (form <= bound)

    require(represents(ite(later, 1, -1), 1, later), "a constant is not a halfspace")
    assume(represents(form, bound, later))
    longer = form + ite(fires, ite(output, 2 * bound, -2 * bound), 0)
    require(represents(longer, 3 * bound, ite(fires, output, later)), "the new rule breaks it")
