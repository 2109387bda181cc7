"""Lemma 3.11: what TestLocalCycles does with given samples."""

from collections import Counter
from itertools import permutations

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.harness.tournaments import any_subset, search_queries, with_sketch
from dlaudit.printed import ordering as printed
from dltest.ordering.cycles import Crowded, find_local_cycle
from dltest.ordering.sketch import find_order_block


@claim(
    "3.11/endpoint",
    EXACT,
    scope="every tournament on up to {n} vertices, every consistent sketch and T; one edge in S",
    bounds={"n": (3, 3)},
    cases=up_to(n=2),
    part="proof",
    refuted=True,
    erratum="order-triangle-endpoint",
)
def printed_queries_are_pairs(n: int) -> None:
    """Line 5 of Algorithm 4 compares only different vertices."""
    less, sketch = with_sketch(n)
    pair, t = choose(list(permutations(range(n), 2))), any_subset(range(n))
    seen = {"sketch": list(sketch), "S": [list(pair)], "T": t, "edges": less.edges}
    for u, w in printed.triangle_queries(less, sketch, [pair], t):
        require(u != w, "a vertex is compared with itself", **seen)


@claim(
    "3.11/finds-triangles",
    EXACT,
    scope="every tournament on up to {n} vertices, every consistent sketch, every T with repeats; "
    "S of one pair or all; cutoffs 1 and 3",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    reading="repaired",
    reaches=["accepts", "crowded", "triangle"],
    covers=[find_local_cycle],
    erratum="order-triangle-endpoint",
    clauses=["query bound"],
)
def rejects_exactly_on_a_crowd_or_a_triangle(n: int) -> None:
    """TestLocalCycles rejects just when a block is crowded or its samples hold an edge of H."""
    less, sketch = with_sketch(n)
    every = list(permutations(range(n), 2))
    pairs, t = choose([*([pair] for pair in every), every]), any_subset(range(n))
    crowd = choose([1, 3])
    found = find_local_cycle(less, sketch, pairs, t + t, crowd)
    limit = (2 * len(pairs) + len(t)) * search_queries(len(sketch)) + len(pairs) * (1 + 2 * crowd)
    require(less.calls <= limit, "too many comparisons", calls=less.calls)
    block = {u: find_order_block(less, sketch, u) for u in sorted(set(t).union(*pairs))}
    crowded = [b for b, size in Counter(block[w] for w in t).items() if size > crowd]
    seen = {"sketch": list(sketch), "S": [list(pair) for pair in pairs], "T": t, "cutoff": crowd}
    seen["edges"] = less.edges
    if crowded or isinstance(found, Crowded):
        require(
            isinstance(found, Crowded) and found.block in crowded,
            "the cutoff was misapplied",
            **seen,
        )
        reach("crowded")
        return
    triples = [(*edge, w) for pair in pairs for edge in (pair, pair[::-1]) for w in t]
    local = [(u, v, w) for u, v, w in triples if u != w != v and block[u] == block[v] == block[w]]
    cycles = [(u, v, w) for u, v, w in local if less(u, v) and less(v, w) and less(w, u)]
    matches = found in cycles if cycles else found is None
    require(matches, "the answer does not match the triangles drawn", **seen)
    reach("triangle" if found else "accepts")
