"""Distance to total orders, which is the weight of a minimum feedback arc set."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from dlaudit.distance import subsets
from dlaudit.distance.anneal import anneal, by_score
from dlaudit.distance.cycles import pack_cycles
from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import Graph, backward_weight, components, induced, total_weight
from dlaudit.distance.result import Distance
from dlaudit.distance.weights import Weight, whole_weights
from dltest.errors import InputError

Vertex = TypeVar("Vertex", bound=Hashable)

_TINY = 14  # Up to this many vertices, trying all subsets is quicker than any heuristic,
_SMALL = 20  # and up to this many, quicker than branch and cut.
_TRIAL_NODES = 30  # What branch and cut may spend where subsets would still do.
_SWEEPS = 100


def order_distance(
    pairs: Iterable[tuple[Vertex, Vertex] | tuple[Vertex, Vertex, Weight]]
    | Mapping[tuple[Vertex, Vertex], Weight]
    | Iterable[tuple[tuple[Vertex, Vertex], Weight]],
    *,
    time_limit: float | None = None,
) -> Distance[tuple[Vertex, ...]]:
    """The least share of `pairs` that a total order goes against.

    A pair `(u, v)` or `(u, v, weight)` says that u comes before v. `nearest` lists every vertex.
    A mapping of pairs to weights, such as a `Counter`, will do too, and so will its items.

    >>> found = order_distance([("a", "b", 2), ("b", "c", 2), ("c", "a", 1)])
    >>> print(found.distance, found.nearest)
    1/5 ('a', 'b', 'c')
    """
    deadline = Deadline.after(time_limit)
    if _could_be_matrix(pairs):
        raise InputError(
            "this could be a matrix of wins; give a matrix m as {(i, j): m[i][j] for i in "
            "range(len(m)) for j in range(len(m)) if i != j}, or give rows as map(tuple, rows)"
        )
    names, graph = _numbered(whole_weights(pairs))
    total = total_weight(graph)
    # Every order loses the lighter direction of a pair, so only the margins need a search.
    margins = [
        {v: w - graph[v].get(u, 0) for v, w in heads.items() if w > graph[v].get(u, 0)}
        for u, heads in enumerate(graph)
    ]
    lower = (total - total_weight(margins)) // 2
    parts = components(margins)
    cyclic = sorted((part for part in parts if len(part) > 1), key=len)
    waiting = sum(map(len, cyclic))
    for part in cyclic:
        allowed = deadline if len(part) <= _TINY else deadline.share(len(part) / waiting)
        bound, order = _solve(induced(margins, part), allowed)
        waiting -= len(part)
        lower += bound
        part[:] = [part[i] for i in order]
    order = [v for part in parts for v in part]
    error = Fraction(backward_weight(graph, order), total)
    return Distance(error, Fraction(lower, total), tuple(names[v] for v in order))


def _could_be_matrix(rows: Any) -> bool:
    """Whether an array or a list of lists is square, with a diagonal that counts no wins."""
    rows = rows.tolist() if getattr(rows, "ndim", 0) == 2 and hasattr(rows, "tolist") else rows
    if not isinstance(rows, list) or rows in ([], [[0, 1], [1, 0]]):  # Both readings agree there.
        return False
    return all(
        isinstance(row, list)
        and len(row) == len(rows)
        and (row[i] in (0, 0.5, None) or row[i] != row[i])
        for i, row in enumerate(rows)
    )


def _solve(graph: Graph, deadline: Deadline) -> tuple[int, list[int]]:
    """A lower bound for a strongly connected graph, and the best order found."""
    if len(graph) <= _TINY and (found := subsets.best_order(graph, deadline)):
        return found
    order = anneal(graph, by_score(graph), _SWEEPS, deadline.share(0.3))
    packing = pack_cycles(graph, order, deadline.share(0.5))
    lower = sum(share for _, share in packing)
    if len(graph) > _SMALL and lower < backward_weight(graph, order) and not deadline.passed:
        from dlaudit.distance.branching import BranchAndCut  # HiGHS is slow to import.

        search = BranchAndCut(graph, order, [cycle for cycle, _ in packing])
        lower = search.run(lower, _TRIAL_NODES if subsets.fits(graph) else None, deadline)
        order = search.order
    if lower < backward_weight(graph, order) and subsets.fits(graph):
        return subsets.best_order(graph, deadline) or (lower, order)
    return lower, order


def _numbered(pairs: Sequence[tuple[Vertex, Vertex, int]]) -> tuple[list[Vertex], Graph]:
    index: dict[Vertex, int] = {}
    for number, (u, v, _) in enumerate(pairs):
        if u != u or v != v:
            raise InputError(f"row {number}: a name is NaN, which marks a missing cell")
        if index.setdefault(u, len(index)) == index.setdefault(v, len(index)):
            raise InputError(f"row {number}: {u!r} is compared with itself")
    graph: Graph = [{} for _ in index]
    for u, v, weight in pairs:
        if weight:
            heads = graph[index[u]]
            heads[index[v]] = heads.get(index[v], 0) + weight
    return list(index), graph
