"""What a run may spend: its budget, its memory, and the queries that only guard it."""

import pickle
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import starmap
from typing import Any

from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.stand_ins import constant, raised, watching
from dlaudit.selfchecks import derived_costs, self_check
from dlaudit.selfchecks.scripted_testers import scripted
from dltest import InputError, OverBudget, run_tester
from dltest.constants import PAPER
from dltest.evidence import conflict
from dltest.general.tester import rounds
from dltest.instances import FAMILIES
from dltest.oracles import FunctionOracle, Meter, OrderOracle, Sampler
from dltest.run import KINDS, METHODS, default_budget, estimate
from dltest.stages import Decision

_on_run_tester = partial(self_check, covers=[run_tester])


@_on_run_tester("1.1/budget", scope="each class and method, on a member with n = 6 and eps = 1/2")
def a_budget_is_kept_and_is_enough() -> None:
    """A run ends within its budget, and one that is ample changes nothing."""
    kind, method, calls = choose(KINDS), choose(METHODS), []
    given = FAMILIES["order-uniform" if kind == "order" else "uniform"].build(6, 0.5)

    def counted(function: Any, *arguments: Any) -> Any:
        calls.append(function)
        return function(*arguments)

    oracle, sample = partial(counted, given.oracle), partial(counted, given.sample)
    run = partial(run_tester, oracle, sample, 6, kind=kind, method=method, eps=0.5)
    found = run()
    spent = found.queries + found.samples
    require(found.samples == calls.count(given.sample), "the samples are miscounted")
    require(spent == len(calls) and run(budget=spent) == found, "an ample budget changes it")
    for budget in 1, found.samples + 5, spent - 1:
        calls.clear()
        error = raised(OverBudget, partial(run, budget=budget))
        require(error and error.budget == budget, "a run outlasts its budget", budget=budget)
        require(len(calls) == budget * (budget > 1), "it stops early or late", budget=budget)


def _never(*_: object) -> Any:
    raise InputError("the run has started")


@_on_run_tester(
    "1.1/refused-runs",
    scope="each class and method; n = 2, 2^60 and 2^4096, eps = 10^-8; paper constants",
)
def a_hopeless_run_does_not_start() -> None:
    """With no budget given, a run is refused if its estimate is over the default. The refusal names
    a budget at which it starts: the calls that every accepting run makes, up to 12 digits."""
    kind, method, n = choose(KINDS), choose(METHODS), choose([2, 2**60, 2**4096])
    options: Any = {"kind": kind, "method": method, "eps": 1e-8, "constants": PAPER}

    def refusal(budget: int | None = None) -> Any:
        with scripted(kind, method, _never):
            run = partial(
                run_tester, _never, _never, n, budget=budget, cross_check=False, **options
            )
            return raised(OverBudget, partial(raised, InputError, run))

    error = refusal()
    due = estimate(kind, method, n, 1e-8, PAPER), default_budget(kind, n)
    require(error and (error.cost, error.budget) == due, "a hopeless run starts", kind=kind)
    copy = pickle.loads(pickle.dumps(error))
    require(vars(copy) == vars(error) and str(copy) == str(error), "another process misreads it")
    stages = derived_costs.TESTERS["order" if kind == "order" else "monotone"](
        n, 1e-8, PAPER, False
    )
    stages = {name: stages[name] for name in ("sketch", "long-cycles") if name in stages}
    stages = derived_costs.learner(kind, n, 1e-8) if method == "learner" else stages
    fewest = sum(samples for _, samples in stages.values())
    fewest += (n - 1) * (method == "learner" and kind != "dl")  # These sort all n.
    advice = re.fullmatch(r"refused: .* a budget of (\S+) or more", str(error))
    named = int(Decimal(advice[1].replace(",", ""))) if advice else 0
    step = 10 ** max(0, len(str(fewest)) - 12)
    require(named == fewest + -fewest % step, "it names another budget", said=str(error))
    require(refusal(fewest - 1) and not refusal(fewest), "the least budget is another")


@_on_run_tester(
    "1.1/default-budget",
    scope="each class; n = 1, 4,096, 4,097, 2^20 and 2^60; one run that is too dear",
)
def the_default_budget_is_the_manuals() -> None:
    """It is 15 million for orders. For lists it is 50 million to n = 4,096, then falls as 1/n."""
    kind = choose(KINDS)
    lists = {1: 50_000_000, 4096: 50_000_000, 4097: 49_987_795, 2**20: 195_312, 2**60: 1}
    for n, due in lists.items():
        count()
        found = default_budget(kind, n)
        require(found == (15_000_000 if kind == "order" else due), "it is another", n=n, kind=kind)
    dear = partial(run_tester, _never, _never, 2**10, kind=kind, eps=1e-3, constants=PAPER)
    require(raised(OverBudget, partial(raised, InputError, dear)), "the estimate is not heeded")
    alone = partial(run_tester, _never, _never, 1, kind="order", eps=0.1, budget=1)
    require(not raised(OverBudget, alone), "one vertex needs a budget")


@_on_run_tester(
    "1.1/memory",
    scope="{asked} strings or pairs, each asked twice",
    bounds={"asked": (70_000, 2**20)},
    legal={"asked": (1, 2**22)},
    cases=lambda asked: ({"asked": asked, "kind": kind} for kind in ("monotone", "order")),
)
def no_answer_is_forgotten(kind: str, asked: int) -> None:
    """The user's function is not asked again about an input, however many came between."""
    meter = Meter()
    f: Any = OrderOracle(int.__lt__, 2**23, meter)
    inputs: list[Any] = [(0, i + 1) if kind == "order" else (i,) for i in range(asked)]
    f = f if kind == "order" else FunctionOracle(bool, 70, meter)
    first, spent = list(starmap(f, inputs)), meter.queries
    require(list(starmap(f, inputs)) == first and meter.queries == spent, "an answer is lost")


@_on_run_tester("1.1/full-memory", scope="n = 2^23 and 2^17 + 7", covers=[FunctionOracle.__call__])
def a_full_memory_starts_afresh() -> None:
    """A run remembers 2^30 / (n/8 + 100) answers about strings, and then forgets them all."""
    n = choose([2**23, 2**17 + 7])
    f, room = FunctionOracle(lambda x: x % 3 == 0, n, Meter()), 2**30 // (n // 8 + 100)
    for asked, kept in (range(room), room), ([room], 1):
        require(all(f(x) == (x % 3 == 0) for x in asked), "an answer is changed")
        require(len([*f.rows()]) == kept, "it keeps another number of answers", kept=kept)


@_on_run_tester("1.1/both-ways", scope="40 pairs", covers=[OrderOracle.__call__, Sampler.pair])
def few_pairs_are_asked_twice() -> None:
    """The first 16 pairs are asked both ways round, and only as many samples are kept as asked."""
    less = OrderOracle(int.__lt__, 99, meter := Meter())
    for asked in range(1, 41):
        less(asked, 0)
        require(meter.queries == asked + min(asked, derived_costs.BOTH_WAYS), "the queries differ")
    usual = Sampler(partial(constant, (0, 1)), 2, generator("kept"), Meter())
    for keep, sampler in (0, usual), (3, replace(usual, keep=3, kept=[])):
        require([sampler.pair() for _ in range(9)][:keep] == sampler.kept, "others are kept")


@_on_run_tester(
    "1.1/early-stop", scope="200 rounds of one query; the conflict is whole after 4 to 70"
)
def a_refuted_run_ends_soon() -> None:
    """With the cross-check, Algorithm 18 stops before its queries have doubled since they first fit
    no list. Looking costs no more than reading each answer twice."""
    whole, asked = choose(range(4, 71)), []

    def one_by_one(f: Any, *_: object) -> Iterator[Decision]:
        for x in [*range(4, whole), 0, 1, 2, 3, *range(whole, 200)]:
            asked.append(f(x))
            yield Decision(False, "all-rounds")

    with watching(rounds, one_by_one), watching(conflict) as looks:
        found = run_tester(lambda x: x in (1, 2), _never, 8, kind="dl", eps=1)
    ended = len(asked)
    require(whole <= ended < 2 * whole and found.certificate, "it stops early or late", at=ended)
    read = [len(look.arguments["rows"]) for look in looks]
    require(sum(read[: read.index(ended)]) <= ended, "it looks too often", read=read[:20])
