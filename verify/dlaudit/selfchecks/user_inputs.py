"""What a user may pass: an input is understood, or is refused with its cause and place."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import cycle, product
from math import nan
from typing import Any

import numpy as np

from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import around_powers
from dlaudit.harness.stand_ins import constant, raised
from dlaudit.selfchecks import run_tester_check
from dlaudit.selfchecks.outcomes import scripted
from dltest import (
    DecisionList,
    InputError,
    Rule,
    find_rep,
    fit,
    from_row,
    index_search,
    max_index,
    run_tester,
    to_row,
)
from dltest.bits import from_text
from dltest.instances import FAMILIES
from dltest.oracles import Meter, Sampler
from dltest.run import KINDS, METHODS
from dltest.stages import Decision, Setting


def _run(oracle: Any = bool, sample: Any = lambda _: 1, n: Any = 2, **options: Any) -> Any:
    usual: Any = {"kind": "monotone", "eps": 1, "method": "learner"}
    return run_tester(oracle, sample, n, **usual | options)


def _unasked(x: int) -> Any:
    require(False, "f is asked before the input is refused")


def _illegal() -> Iterator[tuple[partial[Any], str]]:
    """Calls that must be refused, each with a pattern that its message must hold."""
    options: dict[str, list[Any]] = {
        "n": [0, True, 2.0, 2.5, 2**4096 + 1],
        "eps": [0, -1, 1.01, nan, True, "0.1"],
        "kind": ["list", ["dl"]],
        "method": ["learn", None],
        "constants": ["printed"],
        "seed": [-1, 0.5],
        "budget": [0, 1e9],
    }
    for name, values in options.items():
        yield from ((partial(_run, **{name: value}), f"^{name} must be") for value in values)
    no_bits = [2, -1, 0.5, nan, None, "1", ["1"], [], [0, 1], [2], [0.7], np.ma.masked]
    no_rows = [1, "01", ["0", "1"], [0, 2], [0, None], [0, nan], np.eye(2)]
    no_strings = [(4, 0), (-1, 0), (1.0, 0), ("01", 0)]
    rules, xor = [Rule(i, 1, i % 2) for i in range(5)], FAMILIES["xor"].build
    no_rules = [Rule(6, 1, 1), Rule(-1, 1, 1), Rule(5, 2, 1), Rule(5, 1, 2)]
    table: list[tuple[Any, str, list[tuple[Any, ...]]]] = [
        (_run, "^the oracle and the sampler must", [(None,), (bool, None)]),
        (_run, r"^f\(.* must return 0, 1", [(partial(constant, y),) for y in no_bits]),
        (DecisionList, "^the default must", [(6, (), 2)]),
        (DecisionList, "is not a rule", [(6, (*rules, rule), 0) for rule in no_rules]),
        (DecisionList, "has two rules", [(6, (*rules, Rule(0, b, 0)), 0) for b in (0, 1)]),
        (fit, "^row 1: x must be", [([(0, 1), row], 2) for row in no_strings]),
        (fit, "^row 0: the label", [([(1, 2)], 2), ([(0, "1")], 2)]),
        (fit, "^row 0: expected a pair", [([(1,)], 2), ([(0, 1, 1)], 2)]),
        (fit, "^n must be", [([], -1), ([], 1.5)]),
        (to_row, "^to_row", [(4, 2), (-1, 2), (1.0, 2), ([1], 1), (1, 2.0), (0, -1)]),
        (from_row, "needs one row", [*zip(no_rows), (np.ma.array([1, 0], mask=[False, True]),)]),
        (from_text, "0 and 1", [("012",), ("0X",), (1,)]),
        (max_index, "at least one variable", [(_unasked, [1, 2], set(), x, 1) for x in (0, -1)]),
        (find_rep, "at least one string", [(_unasked, [], [1])]),
        (index_search, r"f\(r\) != f\(y\)", [(lambda x: x & 1, 1, 3)]),
        (xor, "^xor needs n from 2", [(1, 0.1), (2, 0.3)]),
        (xor, "^n must", [(0, 0.1)]),
        (xor, "^seed must", [(2, 0.1, -1)]),
    ]
    for function, pattern, calls in table:
        yield from ((partial(function, *arguments), pattern) for arguments in calls)


@run_tester_check(
    "1.1/refusals",
    scope="chosen bad arguments of run_tester, lists, rows, three procedures and a family",
)
def an_illegal_input_gets_no_answer() -> None:
    """An argument or an answer of f that is outside its domain raises `InputError`, which says
    what is wrong."""
    for call, pattern in _illegal():
        count()
        what = f"{call.func.__name__}{call.args or call.keywords}"[:99]
        error = raised(InputError, call)
        require(error is not None, "an illegal input is taken", call=what)
        require(bool(re.search(pattern, str(error))), "it names another cause", said=str(error))


@run_tester_check("1.1/answers", scope="the forms of a bit, a string and a pair; n = 1 and eps = 1")
def a_legal_input_is_understood() -> None:
    """Each documented form of an answer or a sample means what the plain one does."""
    forms: list[Any] = [bool, float, Fraction, np.int8, np.bool_, np.array]
    forms += [lambda y: np.array([[y]], object), int, np.uint8, np.int64, lambda y: [y]]
    form = choose([*forms, lambda y: np.array([y]), lambda y: np.array([[y]], np.float32)])
    shape: Any = choose([int, np.array, np.int8, lambda x: to_row(x, 2)])
    for table in (0, 1, 1, 1), (0, 1, 1, 0):
        found = _run([*map(form, table)].__getitem__, partial(next, map(shape, cycle([3, 2, 1]))))
        require(found.accept == table[3], "an answer or a sample is misread")
    pair: Any = choose([tuple, set, np.array])
    for n, method in product([1, 2], METHODS):
        found = _run(int.__lt__, lambda _: pair([1, 0]), n, kind="order", method=method)
        require(found.accept is True, "an order is rejected", n=n)
        require((found.stage == "one-vertex") == (n == 1), "one vertex is tested", n=n)
    if form is bool and shape is int and pair is tuple:
        _require_odd_arguments()


def _require_odd_arguments() -> None:
    plain: Any = [[0, 1, 1]]
    require(DecisionList(1, plain, 0).rules == (Rule(0, 1, 1),), "a plain rule is misread")
    wide: Any = np.int64(100)
    rows: list[Any] = [(np.int8(1), np.True_), (1 << 99, 0), (0, 1), (1 << 99 | 1, np.int8(1))]
    fitted = fit(rows, wide)
    require(
        fitted is not None and all(fitted(int(x)) == y for x, y in rows),
        "numpy's integers are misread",
    )
    require(_run(n=wide, seed=wide, eps=np.float32(1)).accept, "numpy's numbers are refused")
    require((300 * to_row(1, wide) - 1).tolist()[:2] == [299, -1], "arithmetic on a row wraps")
    require(fit([], 0) is not None, "no variables are refused")
    for kind, method in product(KINDS, METHODS):
        found = _run(int, lambda rng: rng.integers(2, size=1), 1, kind=kind, method=method)
        require(found.accept, "one variable is rejected", kind=kind, method=method)


@run_tester_check("1.1/samples", scope="n around each power of two up to 1,025; integers and rows")
def samples_arrive_whole() -> None:
    """A sample reaches the tester as it was drawn, and one that is out of range is refused."""
    n, kind = choose([2, *around_powers(1025)]), choose(["monotone", "order"])
    top, row, arrived = 1 << n - 1, [1, *[0] * (n - 2), 1], []
    good: list[Any] = [(0, 0), (top, top), (2 * top - 1, 2 * top - 1), (row, top | 1)]
    forms: list[Any] = [tuple, np.uint8, np.bool_, np.float64, np.atleast_2d]
    good += [(np.int8(1), 1), *((form([1] + [0] * (n - 1)), 1) for form in forms)]
    bad: list[Any] = [-1, 2 * top, 10**5000, 0.5, 1.0, None, "1" * n, {0, 1}]
    bad += [row[1:], [*row[1:], 2], [*row[1:], [0]], [*zip(row)]]
    if kind == "order":
        good = [((0, n - 1), (0, n - 1)), ([n - 1, 0], (n - 1, 0))]
        good += [((np.int16(0), np.int16(1)), (0, 1)), (np.array([1, 0], np.int8), (1, 0))]
        bad = [(0, n), (-1, 0), (1, 1), (0, 1, 1), (0.0, 1), 1, "01"]

    def script(_: Any, draw: Any, __: Setting) -> Decision:
        arrived.append(drawn := draw())
        types = {*map(type, drawn if kind == "order" else [drawn])}
        require(types == {int}, "a sample keeps a type that can overflow")
        return Decision(True, "scripted")

    with scripted(kind, "sublinear", script):
        for number, (drawn, *due) in enumerate([*good, *zip(bad)]):
            arrived.clear()
            run = partial(run_tester, int.__lt__, partial(constant, drawn), n, kind=kind, eps=1)
            is_refused = "sample(rng), on call 1, returned" in str(raised(InputError, run))
            require((arrived, is_refused) == (due, not due), "a sample is misread", number=number)


@run_tester_check("1.1/ties", scope="40 vertices, eps = 1/4; both methods; one pair in 20 is tied")
def a_comparator_with_ties_is_refused() -> None:
    """A `less` that is no tournament on a share eps/5 of the samples is not accepted. Only as many
    samples are kept for this as were asked for."""
    method, both = choose(METHODS), choose([False, True])
    sample = partial(next, cycle([*((u, u + 1) for u in range(19)), (38, 39)]))
    run = partial(_run, sample=sample, n=40, kind="order", eps=0.25, method=method)
    tied = partial(run, lambda u, v: both if {u, v} == {38, 39} else u < v)
    for cross_check in True, False:
        said = str(raised(InputError, partial(tied, cross_check=cross_check)))
        require(said.startswith("less(38, 39) and"), "a tie goes unnoticed", said=said)
    require(run(int.__lt__).accept, "an order is rejected")
    usual = Sampler(sample, 40, generator("kept"), Meter())
    for keep, sampler in (0, usual), (3, replace(usual, keep=3, kept=[])):
        require([sampler.pair() for _ in range(9)][:keep] == sampler.kept, "others are kept")


@run_tester_check(
    "1.1/fickle",
    scope="an XOR among 70 variables; a triangle among 70 vertices, met late and never sampled",
    aliases=["1.1/tied-triangle"],
)
def a_certificate_is_asked_again() -> None:
    """An input is refused if it takes back any one answer of its certificate. A tie does so."""
    a, b, kind = 1 << 68, 1 << 69, choose(["dl", "order"])
    rows: dict[tuple[int, ...], int] = {(0,): 0, (a,): 1, (b,): 1, (a | b,): 0}
    if kind == "order":
        rows = {(0, 1): 1, (1, 2): 1, (0, 2): 0}
    fickle, asked = choose(list(rows)), set()
    earlier = [(0, v) for v in range(3, 40) if kind == "order"]  # The first are confirmed at once.

    def oracle(*x: int) -> int:
        name = tuple(sorted(x))
        answer = rows.get(name, 1) ^ (x != name) ^ (name == fickle and name in asked)
        asked.add(name)
        return answer

    def script(f: Any, *_: object) -> Decision:
        for x in [*earlier, *rows]:
            f(*x)
        return Decision(False, "scripted")

    with scripted(kind, "learner", script):
        call = partial(_run, oracle, lambda _: (3, 4), 70, kind=kind)
        cause = "exactly one must be true" if kind == "order" else "must be deterministic"
        require(cause in str(raised(InputError, call)), "a changed answer goes unnoticed")
