"""`dltest.cost`, on which the query bounds and `dlaudit budget` rest, against its derivation.

A stage costs the samples of its printed lines, times the queries that the lemmas allow for each.
A query that is repeated counts once. With `worst` no loop ends early, and otherwise the run is on
the easy member of docs/cost.md.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil
from typing import Any, TypeAlias

import numpy as np

from dlaudit.engines.assertions import choose, count, require
from dlaudit.harness.whole_runs import whole_run
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dlaudit.spec.contract import log2
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.find_order_block import find_order_block_queries
from dlaudit.spec.find_rep import find_rep_queries
from dltest import run_tester
from dltest.constants import PAPER, PRACTICAL, Size, evaluate
from dltest.cost import Cost, calls, crossover, learner_costs, sublinear_costs, total
from dltest.instances import FAMILIES
from dltest.learners import check_size, occam_size
from dltest.run import KINDS, estimate

Stages: TypeAlias = dict[str, Any]
"""For each stage, the pair of its queries and its samples."""
BOTH_WAYS = 16  # The first pairs of an order are asked twice.


@self_check(
    "1.1/cost-bound",
    scope="each class, method and set of constants, and one with majorities of 3; "
    "n = 1, 5, 2^10, 2^10 + 1, 2^70 + 1 and 2^300, eps = 0.3",
    cases=lambda: ({"kind": kind} for kind in KINDS),
    covers=[sublinear_costs, learner_costs, calls, estimate],
)
def the_costs_are_those_of_the_printed_lines(kind: str) -> None:
    """Each stage's bound and estimate are the samples of its printed lines, times the queries of
    the procedures that it runs on each. No estimate is above its bound."""
    n = choose([1, 5, 2**10, 2**10 + 1, 2**70 + 1, 2**300])
    constants = choose([PRACTICAL, PAPER, replace(PRACTICAL, majority=Size(3))])
    derived = partial(
        {"order": order, "monotone": monotone, "dl": general}[kind], n, 0.3, constants
    )
    costs = partial(sublinear_costs, kind, n, 0.3, constants)
    for method, found, due in [
        ("sublinear", costs(), derived(False)),
        (None, costs(worst=True), derived(True)),
        ("learner", learner_costs(kind, n, 0.3), learner(kind, n, 0.3)),
    ]:
        count()
        require([c.stage for c in found] == list(due), "the stages are others", kind=kind)
        for stage, *pair in found:
            is_due = pair == due[stage].tolist() and {*map(type, pair)} == {int}
            require(is_due, "a stage has another cost", kind=kind, stage=stage, n=str(n))
        queries, samples = map(sum, zip(*due.values(), strict=True))
        require(total(found) == ("total", queries, samples), "the stages have another sum")
        inputs = n * (n - 1) + BOTH_WAYS if kind == "order" else 2 ** min(n, 2000)
        spent = min(queries, inputs) + samples
        require(calls(kind, n, found) == spent, "the calls differ", n=str(n))
        is_used = not method or estimate(kind, method, n, 0.3, constants) == spent
        require(is_used, "a run is given another's estimate")
    for low, high in zip(costs(), costs(worst=True), strict=True):
        is_below = low.queries <= high.queries and low.samples <= high.samples
        require(is_below, "an estimate is above its bound", stage=low.stage)


_cost_check = partial(self_check, covers=[sublinear_costs, crossover])


@_cost_check(
    "1.1/cost-estimate",
    scope="each class; one easy member at n = 256, and at 128, 500 or 20,000; eps = 1/2",
)
def the_estimate_is_near_a_counted_run() -> None:
    """A learner stays within its bound and uses over half of it. A tester's estimate is above its
    count, by a factor of less than 2, or of 6 for general lists."""
    kind = choose(KINDS)
    n = choose([256, {"dl": 128, "monotone": 500, "order": 20_000}[kind]])
    given = FAMILIES["order-uniform" if kind == "order" else "sparse"].build(n, 0.5)
    run = whole_run(kind, given, 0.5, seed=0)
    ratio = estimate(kind, "sublinear", n, 0.5, PRACTICAL) / (run.queries + run.samples)
    require(1 <= ratio < (6 if kind == "dl" else 2), "an estimate is off", ratio=ratio)
    if n == 256:
        found = run_tester(given.oracle, given.sample, n, kind=kind, eps=0.5, method="learner")
        bound = estimate(kind, "learner", n, 0.5, PRACTICAL)
        require(bound / 2 < found.queries + found.samples <= bound, "a learner's bound is off")
        require(found.samples == total(learner_costs(kind, n, 0.5)).samples, "its draws differ")


@_cost_check(
    "1.1/crossover",
    scope="each class at eps = 0.1, with the practical estimate and bound; and made-up costs that "
    "tie until n = 2^k, for k = 0 to 5, 4,095, 4,096 and 4,097",
    aliases=["1.1/crossover-search"],
)
def the_tester_wins_from_the_crossover() -> None:
    """The crossover is the first k at which the tester makes fewer calls than the learner for
    n = 2^k, or None if that is past 4,096."""
    kind, worst = choose(KINDS), choose([False, True])
    k: Any = crossover(kind, 0.1, PRACTICAL, worst=worst)
    require(k is not None, "there is no crossover")
    for n in (2**j for j in [k, k - 1, *range(1, 20), *range(20, 500, 20)]):
        ours = calls(kind, n, sublinear_costs(kind, n, 0.1, PRACTICAL, worst=worst))
        wins = ours < calls(kind, n, learner_costs(kind, n, 0.1))
        require(wins == (n >= 2**k), "it is elsewhere", k=k)
    for k in *range(6), 4095, 4096, 4097:
        with (
            replaced(sublinear_costs, lambda *_, worst: [Cost("", 10**9, worst)]),
            replaced(learner_costs, lambda _, n, __, k=k: [Cost("", 10**9, n >= 2**k)]),
        ):
            found = crossover("dl", 0.1, PRACTICAL)
        require(found == (k if k <= 4096 else None), "it is elsewhere", k=k, found=found)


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
    require(k < 2 or queries >= find_block_queries(k), "FindBlock may make more queries")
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
        require(queries >= find_order_block_queries(k), "placing a vertex may make more queries")
        return min(n, vertices) * queries

    closing = 1 + 2 * min(n, s.crowd)  # An edge's direction, and two queries for each third vertex.
    closed = worst * s.local_edges * closing
    stages = {
        "sketch": _pair(k * log2(k) + BOTH_WAYS, s.order_sketch),
        "long-cycles": _each(s.long_edges, 1) + _pair(place(2 * s.long_edges), 0),
        "local-cycles": _pair(place(local + s.local_edges) + closed, local),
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
