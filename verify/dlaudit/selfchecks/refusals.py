"""What a user may pass: an input is understood, or is refused with its cause and place."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import cycle, product
from math import nan
from typing import Any

import numpy as np

from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.stand_ins import constant, raised
from dlaudit.selfchecks import self_check
from dltest import (
    DecisionList,
    InputError,
    Rule,
    fit,
    from_row,
    index_search,
    max_index,
    run_tester,
    to_row,
)
from dltest.bits import from_text
from dltest.instances import FAMILIES
from dltest.oracles import FunctionOracle, Meter, OrderOracle, Sampler
from dltest.run import METHODS

_on_run_tester = partial(self_check, covers=[run_tester])
_RULES = [Rule(i, 1, i % 2) for i in range(5)]
_NO_BITS: list[Any] = [2, -1, 0.5, nan, None, "1", [0, 1], [2], np.ma.masked]


def _run(oracle: Any = bool, sample: Any = lambda _: 1, n: Any = 2, **options: Any) -> Any:
    usual: Any = {"kind": "monotone", "eps": 1, "method": "learner"}
    return run_tester(oracle, sample, n, **usual | options)


def _build(n: int = 2, seed: int = 0) -> object:
    return FAMILIES["xor"].build(n, 0.1, seed)


def _illegal() -> Iterator[partial[Any]]:
    wrong: dict[str, list[Any]] = {
        "n": [0, True, 2.0, 2**4096 + 1],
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
    yield partial(_build, n=0)
    yield partial(_build, seed=-1)


@_on_run_tester(
    "1.1/refusals",
    scope="chosen bad arguments of run_tester, lists, rows, MaxIndex, IndexSearch and a family",
)
def an_illegal_input_gets_no_answer() -> None:
    """An argument or an answer of f that is outside its domain raises `InputError`, which names
    the argument."""
    for call in _illegal():
        count()
        what = f"{call.func.__name__}{call.args or call.keywords}"
        require(error := raised(InputError, call), "an illegal input is taken", call=what[:99])
        for name in call.keywords:
            start = "the oracle and the sampler" if name in ("oracle", "sample") else name
            require(str(error).startswith(f"{start} must"), "it names another", call=what[:99])


@_on_run_tester(
    "1.1/answers",
    scope="the forms that a bit, a string and a pair may take; n = 1 and eps = 1",
    covers=[run_tester, DecisionList.__post_init__],
)
def a_legal_input_is_understood() -> None:
    """Each documented form of an answer or a sample means what the plain one does."""
    forms: list[Any] = [
        bool,
        float,
        Fraction,
        np.int8,
        np.bool_,
        np.array,
        lambda y: np.array([[y]], object),
    ]
    shapes: list[Any] = [int, np.array, np.int8, lambda x: to_row(x, 2)]
    form, shape = choose(forms), choose(shapes)
    for table in (0, 1, 1, 1), (0, 1, 1, 0):
        strings = cycle([3, 2, 1])
        found = _run(lambda x: form(table[x]), lambda _: shape(next(strings)))  # noqa: B023
        require(found.accept == table[3], "an answer or a sample is misread")
    plain: Any = [[0, 1, 1]]
    require(DecisionList(1, plain, 0).rules == (Rule(0, 1, 1),), "a plain rule is misread")
    pair: Any = choose([tuple, set, np.array])
    for n, method in product([1, 2], METHODS):
        found = _run(int.__lt__, lambda _: pair([1, 0]), n, kind="order", method=method)
        require(found.accept is True, "an order is rejected", n=n)
        require((found.stage == "one-vertex") == (n == 1), "one vertex is tested", n=n)
    wide: Any = np.int64(100)
    rows: list[Any] = [(np.int8(1), np.True_), (1 << 99, 0), (0, 1), (1 << 99 | 1, np.int8(1))]
    fitted = fit(rows, wide)
    require(fitted and all(fitted(int(x)) == y for x, y in rows), "numpy's integers are misread")
    require(_run(n=wide, seed=wide, eps=np.float32(1)).accept, "numpy's numbers are refused")
    require((300 * to_row(1, wide) - 1).tolist()[:2] == [299, -1], "arithmetic on a row wraps")
    require(fit([], 0) is not None and _run(n=1, budget=10**6).accept, "a least input is refused")


@_on_run_tester("1.1/fickle", scope="a function on 70 variables, and a comparator on 3 vertices")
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
    require(raised(InputError, call), "a changed answer goes unnoticed")


def _raising(error: Exception, *_: object) -> None:
    raise error


def _faults() -> Iterator[tuple[partial[Any], str]]:
    """Callbacks that go wrong, each with a pattern for all of its message."""

    def f(n: int, x: int, oracle: Any) -> partial[Any]:
        return partial(FunctionOracle(oracle, n, Meter()), x)

    def draw(n: int, sample: Any) -> partial[Any]:
        return partial(Sampler(sample, n, generator("faults"), Meter()).string)

    six, bad = r"f\(6\) \(the string 011\)", "; it must return 0, 1 or a bool"
    for value, shown in [
        (2**128 - 1, str(2**128 - 1)),
        (2**128, "an integer of 129 bits"),
        ([10**5000], "a list"),
    ]:
        yield f(3, 6, partial(constant, value)), f"{six} returned {shown}{bad}"
    for error, shown in [
        (KeyError(), "KeyError"),
        (ValueError("a\x1b[2J\n\\'"), r"ValueError: a\\x1b\[2J\\n\\'"),
        (ValueError("a" * 999), "ValueError: a{288}"),
        (TypeError("'int'"), r"TypeError: 'int'; x is an int .*to_row\(x, n\) is its row"),
    ]:
        yield f(3, 6, partial(_raising, error)), f"{six} raised {shown}"
    yield f(256, 2**255, str), rf"f\({2**255}\) \(the string 0{{255}}1\) returned .*"
    yield f(257, 2**256, str), r"f\(0x10{64}\) returned .*"
    for less, shown in [
        (partial(_raising, TypeError("'int'")), "raised TypeError: 'int'"),
        (partial(constant, 0), r"and less\(2, 1\) are both False, as with a tie .*"),
        (partial(constant, 1), r"and less\(2, 1\) are both True, as with <= .*"),
    ]:
        yield partial(OrderOracle(less, 3, Meter()), 2, 1), rf"less\(1, 2\) {shown}"
    call = r"sample\(rng\), on call 1,"
    for n, wide in (63, ""), (64, "; numpy's integers hold only 63 variables, .*"):
        wanted = rf"; it must return an integer from 0 to 2\*\*{n} - 1, or a row of {n} bits"
        for drawn, advice in (np.int64(-1), wide), (-1, ""), ([1, 0], ", and this row has 2"):
            yield draw(n, partial(constant, drawn)), f"{call} returned [^;]*{wanted}{advice}"
        for error, advice in (
            (OverflowError(1), wide),
            (ValueError("int64"), wide),
            (OSError(1), ""),
        ):
            shown = f"{type(error).__name__}: {error}{advice}"
            yield draw(n, partial(_raising, error)), f"{call} raised {shown}"
    pairs = Sampler(partial(_raising, OverflowError()), 99, generator("faults"), Meter())
    yield partial(pairs.pair), f"{call} raised OverflowError"


@_on_run_tester("1.1/messages", scope="chosen faults of a function, a comparator and a sampler")
def an_error_names_its_cause_and_place() -> None:
    """The message gives the call and what it did, on one short line without control characters. It
    adds advice only where that applies."""
    for call, pattern in _faults():
        count()
        message = str(raised(InputError, call))
        require(re.fullmatch(pattern, message), "the message misleads", said=message[:400])
