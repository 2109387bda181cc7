"""What a user may pass: an input is understood or is refused, and a budget is kept."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, product
from math import nan
from typing import Any

import numpy as np

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.shared.wrappers import constant
from dlaudit.engines.assertions import choose, count, require
from dltest import (
    DecisionList,
    InputError,
    OverBudget,
    Rule,
    fit,
    from_row,
    index_search,
    max_index,
    run_tester,
    to_row,
)
from dltest.bits import from_text
from dltest.constants import PRACTICAL
from dltest.cost import MAX_LOG_N
from dltest.instances import FAMILIES
from dltest.run import KINDS, METHODS, default_budget, estimate

_door = partial(claim, engine=EXACT, reading="stronger", covers=[run_tester])
_RULES = [Rule(i, 1, i % 2) for i in range(5)]
_NO_BITS: list[Any] = [2, -1, 0.5, nan, None, "1", [0, 1], [2], np.ma.masked]


def _run(oracle: Any = bool, sample: Any = lambda _: 1, n: Any = 2, **options: Any) -> Any:
    usual: Any = {"kind": "monotone", "eps": 1, "method": "learner"}
    return run_tester(oracle, sample, n, **usual | options)


def _illegal() -> Iterator[partial[Any]]:
    wrong: dict[str, list[Any]] = {
        "n": [0, True, 2.0, 2**MAX_LOG_N + 1],
        "eps": [0, 1.01, nan, True, "0.1"],
        "kind": ["list", ["dl"]],
        "method": ["learn"],
        "constants": ["printed"],
        "seed": [-1, 0.5],
        "budget": [0, 1e9],
        "oracle": [None],
        "sample": [None],
    }
    yield from (partial(_run, **{name: value}) for name in wrong for value in wrong[name])
    yield from (partial(_run, partial(constant, answer)) for answer in _NO_BITS)
    for rule in Rule(6, 1, 1), Rule(-1, 1, 1), Rule(5, 2, 1), Rule(5, 1, 2), _RULES[0]:
        yield partial(DecisionList, 6, (*_RULES, rule), 0)
    yield partial(DecisionList, 6, (), 2)
    calls: dict[Any, list[tuple[Any, ...]]] = {
        fit: [([row], 2) for row in [(4, 0), (-1, 0), (1.0, 0), (1, 2), (1,)]],
        partial(fit, []): [(-1,), (1.5,)],
        to_row: [(4, 2), (-1, 2), (1.0, 2), (1, 2.0), (0, -1)],
        from_row: [(1,), ([0, 2],), ([[0, 1], [1, 0]],), (["0", "1"],)],
        from_text: [("012",), ("0X",), (1,)],
    }
    yield from (partial(call, *arguments) for call in calls for arguments in calls[call])
    yield partial(max_index, lambda x: x & 1, [1, 2], set(), 0, 1)
    yield partial(index_search, lambda x: x & 1, 1, 3)
    yield partial(FAMILIES["xor"].build, 1, 0.1)
    yield partial(FAMILIES["xor"].build, 2, 0.3)


def _raises(kind: type[Exception], call: Callable[[], object]) -> Any:
    count()
    try:
        call()
    except kind as error:
        return error
    return None


@_door(
    "1.1/refusals",
    scope="chosen bad arguments of run_tester, lists, rows, MaxIndex, IndexSearch and a family",
)
def an_illegal_input_gets_no_answer() -> None:
    """An argument or an answer of f that is outside its domain raises `InputError`."""
    for call in _illegal():
        what = f"{call.func.__name__}{call.args or call.keywords}"
        require(_raises(InputError, call), "an illegal input is taken", call=what[:99])


@_door("1.1/answers", scope="the forms that a bit, a string and a pair may take; n = 1 and eps = 1")
def a_legal_input_is_understood() -> None:
    """Each documented form of an answer or a sample means what the plain one does."""
    forms: list[Any] = [bool, float, np.int8, np.bool_, np.array, lambda y: np.array([[y]], object)]
    shapes: list[Any] = [int, np.array, np.int8, lambda x: to_row(x, 2)]
    form, shape = choose(forms), choose(shapes)
    for table in (0, 1, 1, 1), (0, 1, 1, 0):
        strings = cycle([3, 2, 1])
        found = _run(lambda x: form(table[x]), lambda _: shape(next(strings)))  # noqa: B023
        require(found.accept == table[3], "an answer or a sample is misread")
    require(DecisionList(1, [[0, 1, 1]], 0)(1), "a plain rule is misread")  # type: ignore[arg-type]
    pair: Any = choose([tuple, set, np.array])
    for n, method in product([1, 2], METHODS):
        found = _run(int.__lt__, lambda _: pair([1, 0]), n, kind="order", method=method)
        require(found.accept is True, "an order is rejected", n=n)
    wide: Any = np.int64(100)
    rows: list[Any] = [(np.int8(1), np.True_), (1 << 99, 0), (0, 1), (1 << 99 | 1, np.int8(1))]
    fitted = fit(rows, wide)
    require(fitted and all(fitted(int(x)) == y for x, y in rows), "numpy's integers are misread")
    require(_run(n=wide, seed=wide, eps=np.float32(1)).accept, "numpy's numbers are refused")
    require((300 * to_row(1, wide) - 1).tolist()[:2] == [299, -1], "arithmetic on a row wraps")
    require(fit([], 0) is not None and _run(n=1, budget=10**6).accept, "a least input is refused")


@_door("1.1/fickle", scope="a function on 70 variables, and a comparator on 3 vertices")
def a_certificate_is_asked_again() -> None:
    """An input is refused if it takes back any one answer of its certificate."""
    a, b, kind = 1 << 68, 1 << 69, choose(["dl", "order"])
    rows: dict[tuple[int, ...], int] = {(0,): 0, (a,): 1, (b,): 1, (a | b,): 0}
    if kind == "order":
        rows = {(0, 1): 1, (1, 2): 1, (0, 2): 0}
    fickle, inputs, asked = choose(list(rows)), cycle(rows), set()

    def oracle(*x: int) -> int:
        name = tuple(sorted(x))
        answer = rows[name] ^ (x != name) ^ (name == fickle and name in asked)
        asked.add(name)
        return answer

    def sample(_: object) -> Any:
        return next(inputs) if kind == "order" else next(inputs)[0]

    call = partial(_run, oracle, sample, 70 if kind == "dl" else 3, kind=kind)
    require(_raises(InputError, call), "a changed answer goes unnoticed")


@_door("1.1/budget", scope="each class and method, on a member with n = 6 and eps = 1/2")
def a_budget_is_kept_and_is_enough() -> None:
    """A run ends within its budget, and is refused unseen only if no acceptance could fit in it, or
    if no budget is given and the estimate is over the default."""
    kind, method, calls = choose(KINDS), choose(METHODS), []
    given = FAMILIES["order-uniform" if kind == "order" else "uniform"].build(6, 0.5)

    def counted(function: Any, *arguments: Any) -> Any:
        calls.append(function)
        return function(*arguments)

    oracle, sample = partial(counted, given.oracle), partial(counted, given.sample)
    run = partial(run_tester, oracle, sample, kind=kind, method=method, eps=0.5)
    found = run(6)
    spent = found.queries + found.samples
    require(found.samples == calls.count(given.sample), "the samples are miscounted")
    require(spent == len(calls) and run(6, budget=spent) == found, "an ample budget changes it")
    for budget in 1, found.samples, spent - 1:
        calls.clear()
        error = _raises(OverBudget, partial(run, 6, budget=budget))
        require(error and error.budget == budget, "a run outlasts its budget", budget=budget)
        require(len(calls) == budget * (budget > 1), "it stops early or late", budget=budget)
    calls.clear()
    error, n = _raises(OverBudget, partial(run, 2**60)), 2**60
    due = estimate(kind, method, n, 0.5, PRACTICAL), default_budget(kind, n)
    require(error and not calls and (error.cost, error.budget) == due, "a hopeless run starts")
