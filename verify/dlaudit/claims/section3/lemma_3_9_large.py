"""Lemma 3.9 beyond the exhaustive scopes."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import long_edge_cases
from dltest.ordering.cycles import find_long_edge


@fidelity(
    "3.9/large",
    EXACT,
    scope="seeded tournaments with names past 2^64; {size} members and as many samples, of which "
    "only the last may be long",
    bounds={"size": (WIDE, 2**19)},
    legal={"size": (2, 2**20)},
    reaches=["accepts", "rejects"],
    covers=[find_long_edge],
)
def one_long_edge_among_many_is_found(size: int) -> None:
    """At large sizes too, TestLongCycles rejects just when it draws a long edge."""
    for less, sketch, pairs, answer in long_edge_cases(generator("order"), size):
        count()
        found = find_long_edge(less, sketch, iter(pairs))
        require(found == answer, "the answer is wrong", found=str(found), due=str(answer))
        reach("rejects" if found else "accepts")
