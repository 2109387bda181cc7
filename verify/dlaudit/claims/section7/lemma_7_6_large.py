"""Lemma 7.6 beyond the exhaustive scopes."""

from itertools import combinations

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, shuffled
from dlaudit.printed import lower_bound as printed
from dltest.instances.lower_bound import to_no, to_yes


@fidelity(
    "7.6/large",
    EXACT,
    scope="n = 16 x {sixteenths}; one seeded permutation, with up to two variables a group seen",
    bounds={"sixteenths": (WIDE // 16, 2**15)},
    legal={"sixteenths": (1, 2**16)},
    covers=[to_no, to_yes],
)
def a_long_permutation_is_mapped_as_printed(sixteenths: int) -> None:
    """At large n too, the shipped map is the printed one, and its inverse undoes it."""
    n, rng = 16 * sixteenths, generator("pi")
    pi, starts = shuffled(rng, range(n)), range(n // 2, n, 4)
    places = [held for size in range(3) for held in combinations(range(4), size)]
    picks = rng.integers(len(places), size=len(starts)).tolist()
    seen = {pi[start + j] for start, pick in zip(starts, picks, strict=True) for j in places[pick]}
    count(len(starts))
    image = to_no(pi, seen.__contains__)
    require(image == printed.composed(pi, seen), "the two maps differ")
    require(to_yes(image, seen.__contains__) == pi, "the inverse does not undo the map")
