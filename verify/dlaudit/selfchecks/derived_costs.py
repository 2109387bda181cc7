"""What each stage costs: the samples of its printed lines, times the queries that the lemmas allow.

This is the derivation of `dltest.cost`. A query that is repeated counts once. With `worst` no loop
ends early, and otherwise the run is on the easy member of docs/cost.md.
"""

from fractions import Fraction
from math import ceil
from typing import Any, TypeAlias

import numpy as np

from dlaudit.engines.assertions import require
from dlaudit.harness.tournaments import search_queries
from dlaudit.spec.contract import log2
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.find_rep import find_rep_queries
from dltest.constants import evaluate
from dltest.learners import check_size, occam_size

Stages: TypeAlias = dict[str, Any]
"""For each stage, the pair of its queries and its samples."""
BOTH_WAYS = 16  # The first pairs of an order are asked twice.


def _pair(queries: int, samples: int) -> Any:
    return np.array([queries, samples], object)


def _each(samples: int, queries: int) -> Any:
    return _pair(samples * queries, samples)


def _sort(strings: int) -> int:
    """Algorithm 8 asks for the value of each string, and takes it out by one FindRep."""
    return strings * (1 + find_rep_queries(strings))


def _find_block(k: int) -> int:
    """The value of the string, the two ends of the sketch, and a binary search."""
    queries = 1 + 2 + log2(k)
    require(k < 2 or queries >= find_block_queries(k), "FindBlock costs more than its price")
    return queries


def _in_big_block(n: int, k: int) -> int:
    """MaxIndex places the string, takes one variable by FindRep, and places that."""
    return 2 * _find_block(k) + find_rep_queries(n)


def _ties(eps: float, drawn: int) -> Any:
    pairs = ceil(24 / Fraction(str(eps)))
    return _pair(2 * pairs, pairs - min(pairs, drawn))


def order(n: int, eps: float, constants: Any, worst: bool) -> Stages:
    """Algorithm 5. No vertex is placed twice."""
    s = evaluate(constants, n, eps)
    k, local = min(n, s.order_sketch), s.local_edges + s.local_vertices

    def place(vertices: int) -> int:
        queries = 2 + log2(k)
        require(queries >= search_queries(k), "placing a vertex costs more than its price")
        return min(n, vertices) * queries

    closing = 1 + 2 * min(n, s.crowd)  # An edge's direction, and two queries for each third vertex.
    stages = {
        "sketch": _pair(k * log2(k) + BOTH_WAYS, s.order_sketch),
        "long-cycles": _each(s.long_edges, 1) + _pair(place(2 * s.long_edges), 0),
        "local-cycles": _pair(
            place(local + s.local_edges) + worst * s.local_edges * closing, local
        ),
    }
    return stages | {"ties": _ties(eps, sum(samples for _, samples in stages.values()))}


def monotone(n: int, eps: float, constants: Any, worst: bool) -> Stages:
    """Algorithm 12. The sketch of a member has at most n strings."""
    s = evaluate(constants, n, eps)
    k, taken = (s.sketch, min(n, s.cap)) if worst else (min(n, s.sketch), 1)
    block = _find_block(k)
    # MaxIndex takes each variable by FindRep, places it unless that is known, and tries it.
    locate = block + taken * (find_rep_queries(n) + worst * block + 1)
    duel = locate + worst * 2 * taken  # With each variable of the two blocks beside its own.
    return {
        "sketch": _pair(_sort(s.sketch) + 2 * k, s.sketch),
        "big-blocks": _pair(min(n, s.probes) * block, 0)
        + _each(worst * s.growth_rounds * s.neighbour_draws, block),
        "nil": _each(s.nil, locate),
        "type-1": _each(2 * s.type1, locate),
        "type-2": _each(s.type2_p + worst * s.type2_q, _in_big_block(n, k) if worst else block),
        "type-3": _each(2 * s.type3, duel),
        "type-4": _each(s.type4, duel),
        "type-5": _each(s.type5, duel),
    }


def _amplified(n: int, eps: float, constants: Any, worst: bool) -> Any:
    """MonotoneDL*. The screen sorts, checks and locates. On a member that is two searches."""
    s = evaluate(constants, n, eps)
    m = s.screen + s.screen // 2  # A third, a ninth and so on add up to under a half.
    each = _sort(m) // max(m, 1) + 2 + _in_big_block(n, m) if worst else 2 * log2(m)
    runs = s.majority + worst * (s.majority - 1)
    return _each(m, each) + runs * sum(monotone(n, eps, constants, worst).values())


def general(n: int, eps: float, constants: Any, worst: bool) -> Stages:
    """Algorithm 18. On an easy member, line 1 of CheckDL fails in its first sorts."""
    s = evaluate(constants, n, eps)
    rounds, checks = (s.rounds, s.rounds * s.checks) if worst else (1, s.checks_needed)
    early = s.screen if s.screen else s.majority * s.sketch
    first = _amplified(n, eps, constants, worst) if worst else _pair(_sort(early), early)
    search = 2 + 2 * (2 * log2(n)) + log2(n)  # f(r), f(y), two descents, and the halves set aside.
    tries, h = checks * (1 + worst), _amplified(n, eps / 2, constants, worst)
    return {
        "draw-r": _each(rounds, 1),
        "monotone-shift": checks * first,
        "choose-z": checks * _pair(_sort(first[0]) + worst * first[0] * search, 0),
        "distance": tries * (_pair(1, 0) + _each(s.distance_draws, 2)),
        "monotone-h": tries * (h + _pair(h[0], 0)),
    }


def learner(kind: str, n: int, eps: float) -> Stages:
    """MergeSort, or Algorithm 8 and the zero string, and then a check; or Occam's razor."""
    if kind == "dl":
        return {"learn": _each(occam_size(n, eps), 1)}
    learn = n * log2(n) + BOTH_WAYS if kind == "order" else _sort(n) + 1
    stages = {"learn": _pair(learn, 0), "check": _each(check_size(eps), 1)}
    return stages | ({"ties": _ties(eps, check_size(eps))} if kind == "order" else {})


TESTERS = {"order": order, "monotone": monotone, "dl": general}
