"""Lemma 3.11 beyond the exhaustive scopes."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import local_cycle_cases
from dltest.ordering.cycles import find_local_cycle


@fidelity(
    "3.11/large",
    EXACT,
    scope="seeded tournaments with names past 2^64; {size} blocks, as many samples in S, and as "
    "many of T in one block; the last samples decide",
    bounds={"size": (WIDE, 2**19)},
    legal={"size": (2, 2**20)},
    reading="repaired",
    reaches=["Triangle", "Crowded"],
    covers=[find_local_cycle],
)
def one_triangle_among_many_samples_is_found(size: int) -> None:
    """At large sizes too, TestLocalCycles rejects just on a crowded block or a local triangle."""
    for less, sketch, s, t, crowd, answer in local_cycle_cases(generator("order"), size):
        count()
        found = find_local_cycle(less, sketch, iter(s), iter(t), crowd)
        require(found == answer, "the answer is wrong", found=str(found), due=str(answer))
        reach(type(found).__name__)
