"""What a run may spend: its budget, its memory, and the queries that only guard it."""

import pickle
import re
from decimal import Decimal
from functools import partial
from typing import Any

from dlaudit.engines.assertions import choose, count, require
from dlaudit.harness.stand_ins import raised
from dlaudit.selfchecks import costs, run_tester_check, self_check
from dlaudit.selfchecks.outcomes import scripted
from dltest import InputError, OverBudget, run_tester
from dltest.constants import PAPER, evaluate
from dltest.instances import FAMILIES
from dltest.oracles import FunctionOracle, Meter, OrderOracle
from dltest.run import KINDS, METHODS, default_budget, estimate


@run_tester_check("1.1/budget", scope="each class and method, on a member with n = 6 and eps = 1/2")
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
        is_told = budget == 1 or (error.cost == budget and str(error).startswith("undecided"))
        require(is_told, "the stop is misreported", said=str(error))


def _never(*_: object) -> Any:
    raise InputError("the run has started")


@run_tester_check(
    "1.1/refused-runs",
    scope="each class and method; n = 2, 2^60 and 2^4096, eps = 10^-8; paper constants",
)
def a_hopeless_run_does_not_start() -> None:
    """With no budget given, a run is refused if its estimate is over the default. The refusal names
    a budget at which it starts: the calls that every accepting run makes, up to 12 digits."""
    kind, method, n = choose(KINDS), choose(METHODS), choose([2, 2**60, 2**4096])
    options: Any = {"kind": kind, "method": method, "eps": 1e-8, "constants": PAPER}
    run = partial(run_tester, _never, _never, n, cross_check=False, **options)

    def refusal(budget: int | None = None) -> Any:
        with scripted(kind, method, _never):
            return raised(OverBudget, partial(raised, InputError, partial(run, budget=budget)))

    error = refusal()
    due = estimate(kind, method, n, 1e-8, PAPER), default_budget(kind, n)
    require(error and (error.cost, error.budget) == due, "a hopeless run starts", kind=kind)
    copy = pickle.loads(pickle.dumps(error))
    require(vars(copy) == vars(error) and str(copy) == str(error), "another process misreads it")
    s = evaluate(PAPER, n, 1e-8)
    fewest = s.order_sketch + s.long_edges if kind == "order" else s.sketch
    if method == "learner":  # Two of them sort all n.
        fewest = sum(samples for _, samples in costs.learner(kind, n, 1e-8).values())
        fewest += (n - 1) * (kind != "dl")
    words = r"refused: by our estimate .* about \d\.\de\+\d+ queries .* a budget of (\S+) or more"
    advice = re.fullmatch(words, str(error))
    named = int(Decimal(advice[1].replace(",", ""))) if advice else 0
    step = 10 ** max(0, len(str(fewest)) - 12)
    require(named == fewest + -fewest % step, "it names another budget", said=str(error))
    require(refusal(fewest - 1) and not refusal(fewest), "the least budget is another")


@run_tester_check(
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
    error = raised(OverBudget, partial(raised, InputError, dear))
    require(error is not None, "the estimate is not heeded")
    alone = partial(run_tester, _never, _never, 1, kind="order", eps=0.1, budget=1)
    require(not raised(OverBudget, alone), "one vertex needs a budget")


def _room(n: int) -> int:
    return 2**30 // (n // 8 + 100)


@self_check(
    "1.1/memory",
    scope="{asked} strings or pairs, each asked twice; a full memory at n = 2^23 and 2^17 + 7",
    bounds={"asked": (70_000, 2**20)},
    legal={"asked": (1, 2**22)},
    cases=lambda asked: [
        *({"asked": asked, "kind": kind} for kind in ("monotone", "order")),
        *({"asked": _room(n), "kind": "monotone", "n": n} for n in (2**23, 2**17 + 7)),
    ],
    covers=[FunctionOracle.__call__, OrderOracle.__call__],
    aliases=["1.1/full-memory", "1.1/both-ways"],
)
def an_input_is_asked_about_once(kind: str, asked: int, n: int = 70) -> None:
    """The user's function is asked once about each input, and both ways round about the first 16
    pairs. A run remembers 2^30 / (n/8 + 100) answers about strings, and then forgets them all."""
    meter, is_order = Meter(), kind == "order"
    own: Any = int.__lt__ if is_order else lambda x: x % 3 == 0
    f: Any = OrderOracle(own, 2**23, meter) if is_order else FunctionOracle(own, n, meter)
    for i in [*range(asked)] * 2:
        x, before = (i + 1, 0) if is_order else (i,), meter.queries
        require(f(*x) == own(*x), "an answer is changed")
        due = i + 1 + is_order * min(i + 1, costs.BOTH_WAYS)
        require(meter.queries == max(before, due), "an answer is lost, or a pair is not confirmed")
    if asked == _room(n):
        require(f(asked) == own(asked) and len([*f.rows()]) == 1, "a full memory is kept")
