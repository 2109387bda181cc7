"""What a run costs, stage by stage, for an n of any size. docs/cost.md explains the formulas.

With `worst`, a figure bounds every run whose big blocks are good (Lemma 4.9). Without it, it
estimates a run that accepts a member whose samples are all distinct and that has no big block.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from dltest.constants import Constants, Size, evaluate
from dltest.learners import check_size, occam_size
from dltest.oracles import OrderOracle, tie_sample

MAX_LOG_N = 4096
_REPEATS = OrderOracle.BOTH_WAYS


class Cost(NamedTuple):
    """The calls that one stage makes to the function and to the sampler."""

    stage: str
    queries: int
    samples: int

    def times(self, runs: int) -> "Cost":
        """The cost of so many runs."""
        return Cost(self.stage, runs * self.queries, runs * self.samples)


def total(costs: Sequence[Cost]) -> Cost:
    """The sum of some stages."""
    return Cost("total", sum(c.queries for c in costs), sum(c.samples for c in costs))


def calls(kind: str, n: int, costs: Sequence[Cost]) -> int:
    """Queries plus samples. No input is asked about twice, which caps the queries at small n."""
    _, queries, samples = total(costs)
    if kind == "order":
        return min(queries, n * (n - 1) + _REPEATS) + samples
    return min(queries, 1 << min(n, queries.bit_length())) + samples


def learner_costs(kind: str, n: int, eps: float) -> list[Cost]:
    """The stages of `dltest.learners`. These figures are upper bounds."""
    if kind == "dl":
        return [Cost("learn", occam_size(n, eps), occam_size(n, eps))]
    learn = n * _depth(n) + _REPEATS if kind == "order" else _sorting(n) + 1
    stages = [Cost("learn", learn, 0), Cost("check", check_size(eps), check_size(eps))]
    return [*stages, _ties(eps, check_size(eps))] if kind == "order" else stages


def sublinear_costs(
    kind: str, n: int, eps: float, constants: Constants[Size], *, worst: bool = False
) -> list[Cost]:
    """The stages of Algorithm 18 ("dl"), 12 ("monotone") or 5 ("order")."""
    stages = {"dl": _general, "monotone": _monotone, "order": _order}[kind]
    return stages(n, eps, constants, worst)


def crossover(
    kind: str, eps: float, constants: Constants[Size], *, worst: bool = False
) -> int | None:
    """The k from which the paper's tester makes fewer calls than the learner at n = 2^k.

    It is found by bisection, and is None if it lies beyond `MAX_LOG_N`.
    """

    def wins(k: int) -> bool:
        stages = sublinear_costs(kind, 2**k, eps, constants, worst=worst)
        return calls(kind, 2**k, stages) < calls(kind, 2**k, learner_costs(kind, 2**k, eps))

    k = bisect_left(range(MAX_LOG_N + 1), True, key=wins)
    return k if k <= MAX_LOG_N else None


def _depth(count: int) -> int:
    """The steps of a binary search among `count` things."""
    return max(count - 1, 0).bit_length()


def _sorting(count: int) -> int:
    """Algorithm 8 on `count` strings, up to the intervals."""
    return count * (_depth(count) + 2)


def _order(n: int, eps: float, constants: Constants[Size], worst: bool) -> list[Cost]:
    s = evaluate(constants, n, eps)
    k = min(n, s.order_sketch)
    place = _depth(k) + 2
    placed = min(n, 2 * s.local_edges + s.local_vertices)
    triangles = s.local_edges * (1 + 2 * min(n, s.crowd)) if worst else 0
    return [
        Cost("sketch", k * _depth(k) + _REPEATS, s.order_sketch),
        Cost("long-cycles", s.long_edges + min(n, 2 * s.long_edges) * place, s.long_edges),
        Cost("local-cycles", placed * place + triangles, s.local_edges + s.local_vertices),
        _ties(eps, s.order_sketch + s.long_edges + s.local_edges + s.local_vertices),
    ]


def _ties(eps: float, drawn: int) -> Cost:
    """Asking sampled pairs both ways round. The `drawn` pairs of the run count among them."""
    return Cost("ties", 2 * tie_sample(eps), max(0, tie_sample(eps) - drawn))


def _monotone(n: int, eps: float, constants: Constants[Size], worst: bool) -> list[Cost]:
    s = evaluate(constants, n, eps)
    # On a monotone list each member of the sketch has a top variable of its own.
    block = _depth(s.sketch if worst else min(n, s.sketch)) + 3
    collected = min(n, s.cap) if worst else 1
    locate = block + collected * (_depth(n) + 2 + (block if worst else 0))
    # With no big block, L has no neighbours to sample and TestType-2 needs no Q.
    growth = s.neighbour_draws * s.growth_rounds if worst else 0
    type2 = s.type2_p + (s.type2_q if worst else 0)
    in_big = 2 * block + _depth(n) + 1 if worst else block

    def stage(name: str, samples: int, duels: bool = False) -> Cost:
        rivals = 2 * collected if duels and worst else 0
        return Cost(name, samples * (locate + rivals), samples)

    return [
        Cost(
            "sketch", _sorting(s.sketch) + 2 * (s.sketch if worst else min(n, s.sketch)), s.sketch
        ),
        Cost("big-blocks", (min(n, s.probes) + growth) * block, growth),
        stage("nil", s.nil),
        stage("type-1", 2 * s.type1),
        Cost("type-2", type2 * in_big, type2),
        stage("type-3", 2 * s.type3, duels=True),
        stage("type-4", s.type4, duels=True),
        stage("type-5", s.type5, duels=True),
    ]


def _amplified(stage: str, n: int, eps: float, constants: Constants[Size], worst: bool) -> Cost:
    s = evaluate(constants, n, eps)
    screened = 3 * s.screen // 2  # Its samples triple each time.
    each = 3 * _depth(screened) + _depth(n) + 11 if worst else 2 * _depth(screened)
    runs = 2 * s.majority - 1 if worst else s.majority
    _, queries, samples = total(_monotone(n, eps, constants, worst)).times(runs)
    return Cost(stage, screened * each + queries, screened + samples)


def _general(n: int, eps: float, constants: Constants[Size], worst: bool) -> list[Cost]:
    s = evaluate(constants, n, eps)
    rounds = s.rounds if worst else 1
    checks = rounds * s.checks if worst else s.checks_needed
    first = _amplified("monotone-shift", n, eps, constants, worst)
    second = _amplified("monotone-h", n, eps / 2, constants, worst)
    # A typical line 1 fails early, in the screen if there is one, and leaves few queries to sort.
    if not worst:
        early = s.screen or s.majority * s.sketch
        first = Cost(first.stage, _sorting(early), early)
    searches = first.queries * (5 * _depth(n) + 2) if worst else 0
    tries = 2 * checks if worst else checks  # CheckDL tries at most two strings z.
    return [
        Cost("draw-r", rounds, rounds),
        first.times(checks),
        Cost("choose-z", _sorting(first.queries) + searches, 0).times(checks),
        Cost("distance", 2 * s.distance_draws + 1, s.distance_draws).times(tries),
        # h asks f twice for each of its own queries.
        Cost(second.stage, 2 * second.queries, second.samples).times(tries),
    ]
