"""The cost model, on which the query bounds and `dlaudit budget` rest."""

from dataclasses import replace
from functools import partial

from dlaudit.engines.assertions import choose, count, require
from dlaudit.harness.whole_runs import whole_run
from dlaudit.replacing import replaced
from dlaudit.selfchecks import derived_costs, self_check
from dltest import run_tester
from dltest.constants import PAPER, PRACTICAL, Size
from dltest.cost import Cost, calls, crossover, learner_costs, sublinear_costs, total
from dltest.instances import FAMILIES
from dltest.run import KINDS, estimate

_model = partial(self_check, covers=[sublinear_costs])


def _require_priced(kind: str, n: int, found: list[Cost], due: derived_costs.Stages) -> int:
    """The stages and their sums are the `due` ones. It returns the number of calls."""
    count()
    require([c.stage for c in found] == list(due), "the stages are others", kind=kind)
    for stage, *pair in found:
        is_due = pair == due[stage].tolist() and {*map(type, pair)} == {int}
        require(is_due, "a stage has another cost", kind=kind, stage=stage, n=str(n))
    queries, samples = map(sum, zip(*due.values(), strict=True))
    inputs = n * (n - 1) + derived_costs.BOTH_WAYS if kind == "order" else 2 ** min(n, 2000)
    require(total(found) == ("total", queries, samples), "the stages have another sum")
    require(calls(kind, n, found) == min(queries, inputs) + samples, "the calls differ", n=str(n))
    return calls(kind, n, found)


@_model(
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
    costs, due = partial(sublinear_costs, kind, n, 0.3, constants), derived_costs.TESTERS[kind]
    typical = _require_priced(kind, n, costs(), due(n, 0.3, constants, False))
    _require_priced(kind, n, costs(worst=True), due(n, 0.3, constants, True))
    for low, high in zip(costs(), costs(worst=True), strict=True):
        is_below = low.queries <= high.queries and low.samples <= high.samples
        require(is_below, "an estimate is above its bound", stage=low.stage)
    learnt = _require_priced(
        kind, n, learner_costs(kind, n, 0.3), derived_costs.learner(kind, n, 0.3)
    )
    found = [estimate(kind, method, n, 0.3, constants) for method in ("sublinear", "learner")]
    require(found == [typical, learnt], "a run is given another's estimate")


@_model("1.1/cost-estimate", scope="each class; one easy member at n = 256, eps = 1/2")
def the_estimate_is_near_a_counted_run() -> None:
    """A learner stays within its bound and uses over half of it. A tester's estimate is above its
    count, by a factor of less than 2, or of 6 for general lists."""
    kind = choose(KINDS)
    given = FAMILIES["order-uniform" if kind == "order" else "sparse"].build(256, 0.5)
    found = run_tester(given.oracle, given.sample, 256, kind=kind, eps=0.5, method="learner")
    bound = estimate(kind, "learner", 256, 0.5, PRACTICAL)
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


@_model(
    "1.1/crossover-search",
    scope="made-up costs that tie until n = 2^k, for k = 0 to 5, 4,095, 4,096 and 4,097",
    covers=[crossover],
)
def the_search_finds_the_first_win() -> None:
    """The crossover is the first k with strictly fewer calls, or None if that is past 4,096."""
    k = choose([*range(6), 4095, 4096, 4097])

    def tester(*_: object, worst: bool) -> list[Cost]:
        return [Cost("", 10**9, worst)]

    with (
        replaced(sublinear_costs, tester),
        replaced(learner_costs, lambda _, n, __: [Cost("", 10**9, n >= 2**k)]),
    ):
        found = crossover("dl", 0.1, PRACTICAL)
    require(found == (k if k <= 4096 else None), "it is elsewhere", k=k, found=found)
