"""Lemma 3.4 beyond the exhaustive scopes."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import Ranking, landmarks
from dlaudit.harness.tournaments import search_queries
from dltest.ordering.sketch import Blocks, find_order_block


@fidelity(
    "3.4/large",
    EXACT,
    scope="one seeded order with names past 2^64; a sketch of {members} vertices; u at both ends, "
    "round each power of two and at random",
    bounds={"members": (WIDE, 2**19)},
    legal={"members": (1, 2**20)},
    reading="repaired",
    covers=[find_order_block, Blocks],
)
def a_long_sketch_places_the_vertex(members: int) -> None:
    """On a long sketch, both forms of FindBlock give the block, within 2 + log k comparisons."""
    rng = generator("order")
    less = Ranking(rng, 2 * members + 1)
    sketch = less.names[1::2]
    table = Blocks(less, sketch)
    for place in landmarks(rng, len(less.names)):
        for find in table.__getitem__, lambda u: find_order_block(less, sketch, u):
            count()
            less.calls, due = 0, (place + 1) // 2
            block = find(less.names[place])
            require(block == due, "u is not in the block returned", returned=block, due=due)
            require(less.calls <= search_queries(members), "too many comparisons", calls=less.calls)
