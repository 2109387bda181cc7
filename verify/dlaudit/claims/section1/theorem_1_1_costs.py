"""The cost model, on which the query bounds and `dlaudit budget` rest."""

from functools import partial
from itertools import product
from typing import Any

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared.contracts import (
    find_block_queries,
    find_rep_queries,
    log2,
)
from dlaudit.claims.shared.tournaments import search_queries
from dlaudit.claims.shared.whole_testers import whole_run
from dlaudit.engines.assertions import choose, count, require
from dltest import run_tester
from dltest.constants import PAPER, PRACTICAL, evaluate
from dltest.cost import calls, crossover, learner_costs, sublinear_costs
from dltest.instances import FAMILIES
from dltest.run import KINDS, estimate

_model = partial(claim, engine=EXACT, reading="stronger", covers=[sublinear_costs])


def _most_samples(kind: str, n: int, eps: float, constants: Any) -> dict[str, int]:
    """What each stage draws if no loop ends early, from the printed lines."""
    s = evaluate(constants, n, eps)
    if kind == "order":
        local = s.local_edges + s.local_vertices
        return {"sketch": s.order_sketch, "long-cycles": s.long_edges, "local-cycles": local}
    if kind == "monotone":
        first = {
            "sketch": s.sketch,
            "big-blocks": s.growth_rounds * s.neighbour_draws,
            "nil": s.nil,
        }
        types = 2 * s.type1, s.type2_p + s.type2_q, 2 * s.type3, s.type4, s.type5
        return first | {f"type-{number}": size for number, size in enumerate(types, 1)}

    def amplified(eps: float) -> int:
        s, one = evaluate(constants, n, eps), _most_samples("monotone", n, eps, constants)
        return s.screen * 3 // 2 + (2 * s.majority - 1) * sum(one.values())

    checks = s.rounds * s.checks
    test_dl = {"distance": s.distance_draws, "monotone-h": amplified(eps / 2)}
    first = {"draw-r": s.rounds, "monotone-shift": checks * amplified(eps), "choose-z": 0}
    return first | {stage: 2 * checks * size for stage, size in test_dl.items()}


def _searches(kind: str, n: int, s: Any, samples: dict[str, int]) -> dict[str, int]:
    """The queries of each stage's binary searches, by the lemmas."""
    if kind == "order":
        k, ends = min(n, s.order_sketch), min(n, 2 * s.long_edges)
        local = 2 * s.local_edges * min(n, s.crowd)  # These close its triangles.
        return {
            "sketch": k * log2(k),
            "long-cycles": ends * search_queries(k),
            "local-cycles": local,
        }
    block = find_block_queries(s.sketch)
    locate = block + min(n, s.cap) * (find_rep_queries(n) + block)
    each = dict.fromkeys(["nil", "type-1", "type-3", "type-4", "type-5"], locate)
    each |= {"sketch": find_rep_queries(s.sketch), "big-blocks": block, "type-2": 2 * block}
    return {stage: samples[stage] * queries for stage, queries in each.items() if kind != "dl"}


@_model("1.1/cost-bound", scope="each class and set of constants; n = 2^10, 2^70 and 2^300")
def the_bound_counts_every_draw() -> None:
    """Each stage's bound has the samples of its printed lines, and for Algorithms 5 and 12 the
    queries of its binary searches. No estimate is above its bound."""
    for kind, n, constants in product(KINDS, [2**10, 2**70, 2**300], [PAPER, PRACTICAL]):
        count()
        typical = sublinear_costs(kind, n, 0.3, constants)
        worst = {c.stage: c for c in sublinear_costs(kind, n, 0.3, constants, worst=True)}
        s, due = evaluate(constants, n, 0.3), _most_samples(kind, n, 0.3, constants)
        require({name: worst[name].samples for name in due} == due, "the samples differ", kind=kind)
        for stage, queries, samples in typical:
            is_below = 0 <= queries <= worst[stage].queries and 0 <= samples <= worst[stage].samples
            require(is_below and type(queries + samples) is int, "an estimate is above its bound")
        for stage, queries in _searches(kind, n, s, due).items():
            require(worst[stage].queries >= queries, "a bound is too low", stage=stage)


@_model("1.1/cost-estimate", scope="each class; one easy member at n = 256, eps = 1/2")
def the_estimate_is_near_a_counted_run() -> None:
    """A learner stays within its bound and uses over half of it. A tester's estimate is above its
    count, by a factor of less than 2, or of 6 for general lists."""
    kind = choose(KINDS)
    given = FAMILIES["order-uniform" if kind == "order" else "sparse"].build(256, 0.5)
    found = run_tester(given.oracle, given.sample, 256, kind=kind, eps=0.5, method="learner")
    bound = estimate(kind, "learner", 256, 0.5, PRACTICAL)
    require(bound == calls(kind, 256, learner_costs(kind, 256, 0.5)), "it is another's bound")
    require(bound / 2 < found.queries + found.samples <= bound, "a learner's bound is off")
    require(
        found.samples == sum(c.samples for c in learner_costs(kind, 256, 0.5)), "its draws differ"
    )
    run = whole_run(kind, given, 0.5, seed=0)
    ratio = estimate(kind, "sublinear", 256, 0.5, PRACTICAL) / (run.queries + run.samples)
    require(1 <= ratio < (6 if kind == "dl" else 2), "an estimate is off", ratio=ratio)


@_model("1.1/crossover", scope="each class at eps = 0.1, with the practical estimate and bound")
def the_tester_wins_from_the_crossover() -> None:
    """The tester makes fewer calls than the learner at the crossover, and not at half that n."""
    kind, worst = choose(KINDS), choose([False, True])
    k = crossover(kind, 0.1, PRACTICAL, worst=worst)
    require(k, "there is no crossover")
    for n, wins in (2 ** (k or 1), True), (2 ** (k or 1) // 2, False):
        ours, theirs = (
            sublinear_costs(kind, n, 0.1, PRACTICAL, worst=worst),
            learner_costs(kind, n, 0.1),
        )
        require((calls(kind, n, ours) < calls(kind, n, theirs)) == wins, "it is elsewhere", k=k)
