"""Corollary 4.16: One type is heavy."""

from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations, starmap

from dlaudit.claims.declare import PROOF, SMT, claim, up_to
from dlaudit.claims.shared.cycle_types import place_of, types_of
from dlaudit.claims.shared.survey import ANY_FUNCTION, Survey
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, function, implies, not_, real

SHARE = Fraction(2, 25)
"""What the proof of 4.16 leaves for one type, as a share of eps: (1/2 - 1/10) / 5."""


@claim(
    "4.16/arithmetic", PROOF, scope="every eps and all masses; given 4.13 and 4.15", part="proof"
)
def one_share_is_large() -> None:
    """If sets for types 0 to 5 weigh eps/2 together, and the first at most eps/10, then one of the
    other five weighs 0.08 eps."""
    eps, masses = real("eps"), [real(f"type {c}") for c in range(6)]
    assume((2 * sum(masses) >= eps) & (10 * masses[0] <= eps))
    require(any_of(mass >= SHARE * eps for mass in masses[1:]), "every type is light")


@claim(
    "4.16/five-sets",
    SMT,
    scope=f"{ANY_FUNCTION}; every choice of the five sets",
    bounds={"n": (3, 4)},
    cases=up_to(n=2),
    reaches=["f is no list, and nothing is nil"],
    clauses=["one type is heavy"],
)
def the_five_sets_cover_the_distance(n: int) -> None:
    """Take out the nil strings, those in N(L), and for each type a set that meets all its cycles.
    A monotone list fits what is left, so these weigh eps together if f is eps-far."""
    survey = Survey(n)
    is_edge, wins = cache(survey.is_edge), cache(survey.wins)
    removed = [function(f"removed for type {c}", "Bool") for c in range(1, 6)]
    # The sets need only meet the short cycles, which makes the claim stronger.
    for length in range(2, n + 1, 2):
        for cycle in permutations([x for x in survey.strings if x.bit_count() > 1], length):
            if cycle[0] == min(cycle):
                edges = list(pairwise([*cycle, cycle[0]]))
                places = [place_of(survey, survey.block[x]) for x in cycle]
                types = types_of(places, list(starmap(wins, edges)))
                closed = all_of(starmap(is_edge, edges))
                for has_type, is_removed in zip(types[1:], removed, strict=True):
                    assume(implies(closed & has_type, any_of(map(is_removed, cycle))))
    outs = [survey.is_nil, survey.is_beside_big, *removed]
    kept = [True, *(not_(any_of(is_out(x) for is_out in outs)) for x in survey.strings)]
    require(survey.fits(kept), "no monotone list fits what is left")
    no_nil = not_(any_of(map(survey.is_nil, survey.strings)))
    reach("f is no list, and nothing is nil", no_nil & not_(survey.fits([True] * 2**n)))
