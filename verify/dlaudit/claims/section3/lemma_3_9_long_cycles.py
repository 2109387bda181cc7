r"""Lemma 3.9: TestLongCycles, which is Algorithm 3. Its contract is in `spec/long_cycles.py`.

Let $D$ be a distribution on the edges of a tournament on $n$ vertices, let $\varepsilon > 0$, and
let a consistent sketch put the vertices in blocks, as in Lemma 3.4. A directed cycle is long if one
of its edges goes to an earlier block.

Then TestLongCycles makes $O(\log(n)/\varepsilon)$ queries, and always accepts a total order. If
every set of edges that meets each long cycle has mass at least $\varepsilon/2$, it rejects with
probability at least 0.99.
"""

from fractions import Fraction
from itertools import permutations

from dlaudit.claims.declare import EXACT, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import long_edge_cases, streaming
from dlaudit.harness.tournaments import any_subset, with_sketch
from dlaudit.spec.contract import ALL
from dlaudit.spec.long_cycles import LONG_CYCLES
from dltest.constants import PAPER
from dltest.ordering.cycles import find_long_edge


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
    r"""TestLongCycles rejects just when it draws a long edge, in $O(\log k)$ comparisons a
    sample."""
    less, sketch = with_sketch(n)
    pairs = [choose(list(permutations(range(n), 2))) for _ in range(choose(range(3)))]
    found = less.run(LONG_CYCLES, find_long_edge, sketch=sketch, samples=pairs)
    reach(
        "accepts" if not found else "first sample" if {*found} == {*pairs[0]} else "second sample"
    )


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
    assume(len(sketch) > 0)
    found = find_long_edge(int.__lt__, sketch, permutations(range(n), 2))
    require(found is None, "a total order was rejected", sketch=sketch)


@claim(
    "3.9/chance",
    EXACT,
    scope=r"$\varepsilon = j/{steps}$ for $j = 1$ to {steps}; paper constants; exact rationals",
    bounds={"steps": (100, 1000)},
    part="proof",
    clauses=["rejects far inputs"],
    given=["3.9/finds-long-edges"],
    needs=["rejects far inputs"],
)
def a_long_edge_is_drawn(steps: int) -> None:
    r"""If the long edges have mass at least $\varepsilon/2$, one is drawn with probability at least
    0.99."""
    eps = Fraction(choose(range(steps, 0, -1)), steps)
    missed = (1 - eps / 2) ** PAPER.long_edges(2, float(eps))
    require(missed <= Fraction(1, 100), "they are missed too often", eps=str(eps))


@fidelity(
    "3.9/large",
    EXACT,
    scope="seeded tournaments with names past $2^64$; {size} members and as many samples, of "
    "which only the last may be long",
    bounds={"size": (WIDE, 2**19)},
    legal={"size": (2, 2**20)},
    reaches=["accepts", "rejects"],
    covers=[find_long_edge],
)
def one_long_edge_among_many_is_found(size: int) -> None:
    """At large sizes too, TestLongCycles rejects just when it draws a long edge."""
    for less, arguments, place in long_edge_cases(generator("order"), size):
        count()
        found = LONG_CYCLES.run(streaming(find_long_edge), less, *arguments, known=ALL, place=place)
        reach("rejects" if found else "accepts")
