"""Lemma 3.9: TestLongCycles."""

from fractions import Fraction
from itertools import permutations

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.harness.tournaments import any_subset, search_queries, with_sketch
from dltest.constants import PAPER
from dltest.ordering.cycles import find_long_edge
from dltest.ordering.sketch import find_order_block


@claim(
    "3.9/finds-long-edges",
    EXACT,
    scope="every tournament on up to {n} vertices, every consistent sketch, up to 2 samples",
    bounds={"n": (4, 6)},
    cases=up_to(n=2),
    reaches=["accepts", "first sample", "second sample"],
    covers=[find_long_edge],
    clauses=["query bound"],
)
def rejects_exactly_on_a_long_edge(n: int) -> None:
    """TestLongCycles rejects just when it draws a long edge, in O(log k) comparisons a sample."""
    less, sketch = with_sketch(n)
    pairs = [choose(list(permutations(range(n), 2))) for _ in range(choose(range(3)))]
    found = find_long_edge(less, sketch, pairs)
    limit = len(pairs) * (1 + 2 * search_queries(len(sketch)))
    require(less.calls <= limit, "too many comparisons", calls=less.calls)
    edges = [(u, v) if less(u, v) else (v, u) for u, v in pairs]
    block = {u: find_order_block(less, sketch, u) for pair in pairs for u in pair}
    long = [(u, v) for u, v in edges if block[u] > block[v]]
    seen = {"sketch": list(sketch), "samples": [list(e) for e in edges], "edges": less.edges}
    matches = found in long if long else found is None
    require(matches, "the answer does not match the long edges drawn", **seen)
    reach("accepts" if not found else "first sample" if found == edges[0] else "second sample")


@claim(
    "3.9/one-sided",
    EXACT,
    scope="total orders on up to {n} vertices, every consistent sketch, every sample",
    bounds={"n": (8, 13)},
    cases=up_to(n=2),
    covers=[find_long_edge],
    clauses=["one-sided"],
)
def a_total_order_has_no_long_edge(n: int) -> None:
    """TestLongCycles accepts a total order, even if it draws every pair."""
    sketch = any_subset(range(n))
    assume(sketch)
    found = find_long_edge(int.__lt__, sketch, permutations(range(n), 2))
    require(found is None, "a total order was rejected", sketch=sketch)


@claim(
    "3.9/chance",
    EXACT,
    scope="eps = j/{steps} for j = 1 to {steps}; paper constants; exact rationals",
    bounds={"steps": (100, 1000)},
    part="proof",
    clauses=["rejects far inputs"],
    given=["3.9/finds-long-edges"],
)
def a_long_edge_is_drawn(steps: int) -> None:
    """If the long edges have mass eps/2, one is drawn with probability 0.99."""
    eps = Fraction(choose(range(steps, 0, -1)), steps)
    missed = (1 - eps / 2) ** PAPER.long_edges(2, float(eps))
    require(missed <= Fraction(1, 100), "they are missed too often", eps=str(eps))
