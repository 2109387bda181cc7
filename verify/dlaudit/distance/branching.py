"""The best order of a larger graph, by branch and cut over the arcs that it goes against."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import count, cycle, islice

from dlaudit.distance.anneal import anneal
from dlaudit.distance.cycles import Cycle, short_cycles
from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import Graph, arcs, backward_weight, components
from dlaudit.distance.relaxation import Fixed, Relaxation

_TOLERANCE = 1e-6


class BranchAndCut:
    """Improves `order` and bounds it from below. Floats only steer; integers decide."""

    def __init__(self, graph: Graph, order: list[int], cycles: Iterable[Cycle]) -> None:
        self.graph, self.order = graph, order
        self._cost = backward_weight(graph, order)
        self._ends = [(u, v) for u, v, _ in arcs(graph)]
        self._arcs = {ends: i for i, ends in enumerate(self._ends)}
        self._weights = [weight for _, _, weight in arcs(graph)]
        self._sources = cycle(range(len(graph)))
        self._relaxation = Relaxation(self._weights)
        self._add(cycles)

    def run(self, lower: int, nodes: int | None, deadline: Deadline) -> int:
        """Visit at most `nodes` nodes, the weakest bound first; return the new lower bound."""
        serial = count()
        frontier: list[tuple[int, int, Fixed]] = [(lower, next(serial), {})]
        stuck = self._cost  # The least bound of a node that can be neither closed nor split.
        for _ in islice(count(), nodes):
            if not frontier or frontier[0][0] >= self._cost or deadline.passed:
                break
            bound, _, fixed = heappop(frontier)
            bound, arc = self._visit(bound, fixed, deadline)
            if arc is None:
                stuck = min(stuck, bound)
                continue
            for child in ({**fixed, arc: 0}, {**fixed, arc: 1}):
                if len(self._following(i for i in child if not child[i])) == len(self.graph):
                    heappush(frontier, (bound, -next(serial), child))
        return min(self._cost, stuck, *(bound for bound, _, _ in frontier))

    def _visit(self, bound: int, fixed: Fixed, deadline: Deadline) -> tuple[int, int | None]:
        """Add violated cycles while there are any; return the bound and an arc to branch on."""
        self._relaxation.fix(fixed)
        bound = max(bound, sum(self._weights[arc] for arc in fixed if fixed[arc]))
        while (lost := self._relaxation.solve(deadline)) is not None:
            bound = max(bound, self._relaxation.bound())
            if bound >= self._cost:
                break
            if not self._cut(lost, deadline):
                self._round(lost, deadline)
                return bound, self._most_doubtful(lost, fixed)
        return bound, None

    def _most_doubtful(self, lost: Sequence[float], fixed: Fixed) -> int | None:
        """A heavy arc that is half lost or, where rounding has left a gap, one that is lost."""
        scores = [
            (round(min(extent, 1 - extent) * 1000) * self._weights[arc], self._weights[arc], arc)
            for arc, extent in enumerate(lost)
            if extent > 1e-3 and arc not in fixed
        ]
        return max(scores)[-1] if scores else None

    def _cut(self, lost: Sequence[float], deadline: Deadline) -> int:
        """Add cycles that lose less than a whole arc; return how many."""
        lengths: list[dict[int, float]] = [{} for _ in self.graph]
        for (u, v), extent in zip(self._ends, lost, strict=True):
            if extent < 1 - _TOLERANCE:
                lengths[u][v] = max(0, extent) + _TOLERANCE  # Of equals, prefer fewer arcs.
        found: list[Cycle] = []
        for source in islice(self._sources, len(self.graph)):
            if len(found) > len(lost) or deadline.passed:
                break
            found += short_cycles(lengths, source)
        return self._add(found)

    def _add(self, cycles: Iterable[Cycle]) -> int:
        return self._relaxation.add([self._arcs[arc] for arc in found] for found in cycles)

    def _round(self, lost: Sequence[float], deadline: Deadline) -> None:
        """Try an order that follows the arcs which are mostly kept."""
        parts = self._following(arc for arc, extent in enumerate(lost) if extent < 0.33)
        order = anneal(self.graph, [v for part in parts for v in part], 0, deadline)
        if (cost := backward_weight(self.graph, order)) < self._cost:
            self.order, self._cost = order, cost

    def _following(self, kept: Iterable[int]) -> list[list[int]]:
        """The strong components of the arcs `kept`: single vertices if an order keeps them all."""
        graph: Graph = [{} for _ in self.graph]
        for arc in kept:
            u, v = self._ends[arc]
            graph[u][v] = 1
        return components(graph)
