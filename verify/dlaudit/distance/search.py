"""The lightest set of rows whose removal lets a list fit the rest, by A* over the rows left."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush

from dlaudit.distance.cores import pack_cores
from dlaudit.distance.deadline import Deadline
from dlaudit.distance.rowsets import Columns, Rows, State

MEMORY = 2**29
"""Roughly the most bytes that a search holds. It stops there as it does at the deadline."""

_PLAIN_STATES = 5000  # Most tables are solved within this many states, with no need for cores.


class ListSearch:
    """Closes the gap between `lower` and `best`, which are sound at every moment."""

    def __init__(self, table: Columns) -> None:
        self.table = table
        self.start = State(0, 0, table.everything)
        self.best = table.decide(self.start, table.everything)
        self.lower = 0

    def run(self, deadline: Deadline) -> None:
        capacity = MEMORY // (300 + len(self.table.weights) // 3)
        self._complete(self.start, deadline)
        self._explore([], min(_PLAIN_STATES, capacity), deadline.share(0.5))
        if self.lower < self.best.cost:
            cores = pack_cores(self.table, capacity, deadline.share(0.3))
            self.lower = max(self.lower, sum(share for _, share in cores))
            self._look_ahead(deadline.share(0.3))
            self._explore(cores, capacity, deadline)

    def _complete(self, state: State, deadline: Deadline) -> int:
        """Finish a list greedily, by the rule with the least share of errors; return its cost."""
        while state.left and not deadline.passed:
            state = self._purest(state)
        state = self.table.decide(state, state.left)
        self.best = min(self.best, state)
        return state.cost

    def _purest(self, state: State) -> State:
        left, hits = self.table.settle(state.left)
        state = state._replace(left=left)
        return min(
            (self.table.decide(state, hit) for hit in hits),
            key=lambda move: (move.cost - state.cost) / self.table.weigh(left ^ move.left),
            default=state,
        )

    def _look_ahead(self, deadline: Deadline) -> None:
        """Improve `best`: at each step take the rule whose greedy completion costs least."""
        state = self.start
        while state.left and self.lower < self.best.cost and not deadline.passed:
            moves = self.table.successors(state)
            state = min(moves, key=lambda move: self._complete(move, deadline))

    def _explore(
        self, cores: Sequence[tuple[Rows, int]], capacity: int, deadline: Deadline
    ) -> None:
        """Expand states in order of their bound: the cost so far plus the cores still whole."""
        frontier = [(0, 0, self.start)]
        cheapest = {self.start.left: 0}
        while frontier and max(self.lower, frontier[0][0]) < self.best.cost:
            bound, depth, state = heappop(frontier)
            self.lower = max(self.lower, bound)
            if len(cheapest) + len(frontier) > capacity or deadline.passed:
                return
            if state.cost > cheapest[state.left]:
                continue
            sharper = state.cost + sum(share for core, share in cores if core & state.left == core)
            if sharper > bound:
                heappush(frontier, (sharper, depth, state))
                continue
            for move in self.table.successors(state):
                if not move.left:
                    self.best = min(self.best, move)
                elif move.cost < min(self.best.cost, cheapest.get(move.left, math.inf)):
                    cheapest[move.left] = move.cost
                    heappush(frontier, (max(bound, move.cost), depth - 1, move))
        self.lower = self.best.cost
