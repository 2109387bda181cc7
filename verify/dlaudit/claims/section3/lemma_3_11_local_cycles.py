r"""Lemma 3.11: TestLocalCycles, which is Algorithm 4. Its contract is in `spec/local_cycles.py`.

Let $D$ be a distribution on the edges of a tournament on $n$ vertices, let $\varepsilon > 0$, and
let a consistent sketch put the vertices in blocks, as in Lemma 3.4. A directed cycle is local if it
lies within one block.

Then TestLocalCycles makes $O(\sqrt n/\varepsilon)$ queries, up to logarithmic factors. If the
tournament is a total order and the sketch's gaps are as light as in Lemma 3.3, it accepts with
probability at least $1 - o(1)$ as $n$ grows. If every set of edges that meets each local cycle has
mass at least $\varepsilon/2$, it rejects with probability at least $1 - o(1)$.
"""

from itertools import permutations

from dlaudit.claims.declare import EXACT, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import local_cycle_cases, streaming
from dlaudit.harness.tournaments import Tournament, any_subset, with_sketch
from dlaudit.printed import ordering as printed
from dlaudit.spec.contract import ALL
from dlaudit.spec.local_cycles import LOCAL_CYCLES, members
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell
from dltest.ordering.cycles import Crowded, Triangle, find_local_cycle
from dltest.ordering.sketch import Edge


@claim(
    "3.11/endpoint",
    EXACT,
    scope="every tournament on up to {n} vertices, every consistent sketch and $T$; one edge in "
    "$S$",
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
    seen = {"sketch": sketch, "S": [list(pair)], "T": t, "edges": less.edges}
    asked: list[Edge] = []
    tell(orders.comparisons, less, sketch, pair, t, asked)
    repair(_shipped_queries_are_pairs, less, sketch, pair, t)
    for u, w in printed.triangle_queries(less, sketch, [pair], t):
        asked.append((u, w))
        require(u != w, "a vertex is compared with itself", **seen)


def _shipped_queries_are_pairs(
    less: Tournament, sketch: list[int], pair: Edge, t: list[int]
) -> None:
    found = less.run(LOCAL_CYCLES, find_local_cycle, sketch=sketch, S=[pair], T=t, cutoff=len(t))
    tell(orders.local_cycle, found)


@claim(
    "3.11/finds-triangles",
    EXACT,
    scope="every tournament on up to {n} vertices, every consistent sketch, every $T$ with "
    "repeats; $S$ of one pair or all; cutoffs 1 and 3",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    reading="repaired",
    reaches=["accepts", "crowded", "triangle"],
    covers=[find_local_cycle],
    erratum="order-triangle-endpoint",
    clauses=["query bound"],
)
def rejects_exactly_on_a_crowd_or_a_triangle(n: int) -> None:
    """TestLocalCycles rejects just when a block is crowded or its samples hold an edge of $H$."""
    less, sketch = with_sketch(n)
    every = list(permutations(range(n), 2))
    pairs, t = choose([*([pair] for pair in every), every]), any_subset(range(n))
    crowd = choose([1, 3])
    found = less.run(LOCAL_CYCLES, find_local_cycle, sketch=sketch, S=pairs, T=t + t, cutoff=crowd)
    if isinstance(found, Triangle):
        largest = max(map(len, members(less, sketch, t).values()))
        require(largest <= crowd, "line 3 did not come first", T=t, cutoff=crowd, edges=less.edges)
    reach("crowded" if isinstance(found, Crowded) else "triangle" if found else "accepts")


@fidelity(
    "3.11/large",
    EXACT,
    scope="seeded tournaments with names past $2^64$; {size} blocks, as many samples in $S$, "
    "and as many of $T$ in one block; the last samples decide",
    bounds={"size": (WIDE, 2**19)},
    legal={"size": (2, 2**20)},
    reading="repaired",
    reaches=["Triangle", "Crowded"],
    covers=[find_local_cycle],
)
def one_triangle_among_many_samples_is_found(size: int) -> None:
    """At large sizes too, TestLocalCycles rejects just on a crowded block or a local triangle."""
    core = streaming(find_local_cycle)
    for less, arguments, place in local_cycle_cases(generator("order"), size):
        count()
        found = LOCAL_CYCLES.run(core, less, *arguments, known=ALL, place=place)
        reach(type(found).__name__)
