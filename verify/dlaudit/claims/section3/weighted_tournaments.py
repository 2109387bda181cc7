"""Small tournaments whose weights, blocks and edge sets are unknowns of a formula."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from typing import Any, TypeAlias

from dlaudit.engines.assertions import assume
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, implies, integer, ite, not_, real
from dlaudit.spec.orders import around, is_long
from dltest.ordering.sketch import Edge

EdgeSet: TypeAlias = dict[Edge, Any]
"""For each edge, the condition under which it is in the set."""


SCOPE = "every tournament on 3 to {n} vertices, all real weights"


def tournaments(n: int) -> Iterator[Json]:
    """One tournament of each isomorphism class on 3 to n vertices.

    >>> [sum(case["n"] == n for case in tournaments(5)) for n in (3, 4, 5)]  # OEIS A000568
    [2, 4, 12]
    """
    for size in range(3, n + 1):
        seen: set[frozenset[Edge]] = set()
        for edges in product(*([(u, v), (v, u)] for u, v in combinations(range(size), 2))):
            if frozenset(edges) not in seen:
                yield {"n": size, "edges": [list(edge) for edge in edges]}
                for name in permutations(range(size)):
                    seen.add(frozenset((name[u], name[v]) for u, v in edges))


class Weighted:
    """A tournament under any distribution D on its edges, with any block for each vertex."""

    def __init__(self, n: int, edges: Sequence[Sequence[int]]) -> None:
        self.vertices = range(n)
        self.weight = {(u, v): real(f"D({u},{v})") for u, v in edges}
        self.block = [integer(f"block({u})") for u in self.vertices]
        assume(all_of([sum(self.weight.values()) == 1, *(w >= 0 for w in self.weight.values())]))

    def edge_set(self, name: str) -> EdgeSet:
        """An unknown set of edges."""
        return {(u, v): boolean(f"({u},{v}) in {name}") for u, v in self.weight}

    def mass(self, edges: EdgeSet) -> Any:
        """D of a set of edges."""
        parts = {edge: ite(inside, self.weight[edge], 0) for edge, inside in edges.items()}
        # This always holds. Saying so spares the solvers a case split on every edge.
        unknown = (edge for edge, inside in edges.items() if not isinstance(inside, bool))
        assume(all_of((parts[edge] >= 0) & (parts[edge] <= self.weight[edge]) for edge in unknown))
        return sum(parts.values())

    def vertex_mass(self, u: int) -> Any:
        """D*(u)."""
        return Fraction(1, 2) * sum(w for edge, w in self.weight.items() if u in edge)

    def against_orders(self) -> list[EdgeSet]:
        """For each total order, the edges that go against it.

        A set that holds another is left out, since it weighs at least as much.
        """
        places = permutations(self.vertices)
        sets = {frozenset((u, v) for u, v in self.weight if p[u] > p[v]) for p in places}
        least = sorted(sorted(one) for one in sets if not any(other < one for other in sets))
        return [dict.fromkeys(edges, True) for edges in least]

    def cycles(self) -> Iterator[list[Edge]]:
        """Each directed cycle once."""
        for length in range(3, len(self.vertices) + 1):
            for cycle in permutations(self.vertices, length):
                if cycle[0] == min(cycle) and all(edge in self.weight for edge in around(cycle)):
                    yield around(cycle)

    def is_long(self, cycle: Sequence[Edge]) -> Any:
        """Definition 3.7."""
        return any_of(is_long(self.block[u], self.block[v]) for u, v in cycle)

    def is_local(self, cycle: Sequence[Edge]) -> Any:
        """Definition 3.7."""
        return all_of(not_(is_long(self.block[u], self.block[v])) for u, v in cycle)

    def breaks(self, edges: EdgeSet, kind: Callable[[list[Edge]], Any] = lambda _: True) -> Any:
        """Whether this is a feedback edge set for the cycles of a kind."""
        return all_of(implies(kind(c), any_of(edges[edge] for edge in c)) for c in self.cycles())


def far_by(g: Weighted) -> Any:
    """Any eps > 0 such that the tournament is eps-far from total orders."""
    eps = real("eps")
    assume(all_of([eps > 0, *(g.mass(against) >= eps for against in g.against_orders())]))
    return eps
