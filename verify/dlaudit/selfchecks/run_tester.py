"""`run_tester`, through which users reach the testers: it hands on all, and adds only proof."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, cycle, permutations, product
from typing import Any

import numpy as np
from numpy.random import default_rng

from dlaudit.certificates import certificate_fault
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, around_powers, spread
from dlaudit.harness.stand_ins import constant, raised, watching
from dlaudit.harness.whole_runs import TESTERS, whole_run
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.scripted_testers import scripted
from dltest import InputError, OverBudget, run_tester
from dltest.bits import to_text
from dltest.constants import PAPER, PRACTICAL
from dltest.general import tester as general
from dltest.instances import FAMILIES
from dltest.stages import Decision, Setting

_on_run_tester = partial(self_check, covers=[run_tester])


def _each_kind(**bounds: int) -> Iterator[Json]:
    return (bounds | {"kind": kind} for kind in TESTERS)


def _require_outcome(
    kind: str,
    n: int,
    oracle: Callable[..., Any],
    asked: Sequence[tuple[int, ...]],
    is_member: bool,
    method: str = "sublinear",
) -> None:
    """A tester that asks about these inputs and then answers, each way, is reported truly."""
    sample = asked[-1] if kind == "order" else asked[-1][0]
    for accept, cross_check in product([True, False], repeat=2):
        calls: list[tuple[int, ...]] = []

        def counted(*x: int, calls: list[tuple[int, ...]] = calls) -> Any:
            calls.append(x)
            return oracle(*x)

        def script(f: Any, draw: Any, _: Setting, accept: bool = accept) -> Decision:
            require(all(f(*x) == oracle(*x) for x in [*asked, asked[0]]), "an answer is changed")
            require(draw() == sample, "a sample is changed")
            return Decision(accept, "all-rounds")

        options: Any = {"method": method, "budget": 10**30}
        options |= {} if cross_check else {"cross_check": False}
        with scripted(kind, method, script):
            found = run_tester(counted, partial(constant, sample), n, kind=kind, eps=1, **options)
        is_exposed = not is_member and (cross_check or not accept)
        stage = "cross-check" if accept and is_exposed else "all-rounds"
        seen = {"accept": accept, "cross_check": cross_check, "member": is_member}
        require(
            (found.accept, found.stage) == (accept and not is_exposed, stage),
            "the answer is wrong",
            **seen,
        )
        require(found.statistical == (not accept and is_member), "its kind is wrong", **seen)
        require(found.queries == len(calls), "the queries are miscounted", **seen)
        if is_exposed or found.certificate is not None:
            fault = certificate_fault(found.certificate, kind, n, oracle)
            require(is_exposed and not fault, f"the certificate is wrong: {fault}", **seen)
        reach("statistical" if found.statistical else "accepted" if found.accept else "proved")


@_on_run_tester(
    "1.1/front-door",
    scope="each class and method; every function on 2 variables and tournament on 4 vertices, "
    "under a tester that asks everything and gives either answer; with the cross-check and without",
    cases=_each_kind,
    reaches=["accepted", "statistical", "proved"],
)
def the_outcome_is_the_testers_answer(kind: str) -> None:
    """`run_tester` runs the tester named and gives its answer, with a minimal certificate if the
    answers seen fit no member. Only then does the cross-check overrule an acceptance."""
    method = choose(["sublinear", "learner"])
    if kind == "order":
        pairs = list(combinations(range(4), 2))
        wins = {pair[:: choose([1, -1])] for pair in pairs}
        is_order = any(set(combinations(row, 2)) == wins for row in permutations(range(4)))
        _require_outcome(kind, 4, lambda *pair: pair in wins, pairs, is_order, method)
        return
    table = [choose([0, 1]) for _ in range(4)]
    is_list = (
        table[3] in table[1:3] if kind == "monotone" else table not in ([0, 1, 1, 0], [1, 0, 0, 1])
    )
    _require_outcome(kind, 2, table.__getitem__, [(x,) for x in range(4)], is_list, method)


@_on_run_tester(
    "1.1/front-door-large",
    scope="{n} variables or 2^70 vertices; {asked} answers, of which the last few fit no member",
    bounds={"n": (WIDE, 2**18), "asked": (1100, 20_000)},
    legal={"n": (2**15, 2**20), "asked": (4, 2**15)},
    cases=_each_kind,
    reaches=["accepted", "statistical", "proved"],
)
def large_runs_are_reported_truly(kind: str, n: int, asked: int) -> None:
    """The same holds where strings are wide and the answers many."""
    is_member = choose([True, False])
    if kind == "order":
        line = [i << 40 | i % 2 << 69 for i in range(asked)]
        pairs = [*zip(line[1:], line, strict=False), (line[0], line[-1])]
        rank = {u: place for place, u in enumerate(line)}

        def less(u: int, v: int) -> bool:
            return (rank[u] < rank[v]) ^ (not is_member and {u, v} == {line[0], line[-1]})

        _require_outcome(kind, 2**70, less, pairs, is_member)
        return
    low, high = 1 << n - 2, 1 << n - 1
    others = [1 << i for i in spread(generator("asked"), asked, n - 2)]
    strings = [*others, 0, low, high, low | high]

    def f(x: int) -> int:
        return int(x >= low and (is_member or x != low | high))

    _require_outcome(kind, n, f, [(x,) for x in strings], is_member)


@_on_run_tester(
    "1.1/options",
    scope="each class and method; both sets of constants and one of the user's; three seeds",
    cases=_each_kind,
)
def the_options_reach_the_tester(kind: str) -> None:
    """The tester gets the user's n, eps, constants and seed, and stops exactly at the budget."""
    method, seed = choose(["sublinear", "learner"]), choose([0, 1, 2**40])
    given, due = choose(
        [("practical", PRACTICAL), ("paper", PAPER), (PAPER, PAPER), (None, PRACTICAL)]
    )
    n, calls, seen = 70, 30_000, []

    def script(_: Any, draw: Any, setting: Setting) -> Decision:
        seen.append((setting.n, setting.eps, setting.constants, setting.rng.bit_generator.state))
        for _ in range(calls if seed and given is None else 1):
            draw()
        return Decision(True, "scripted")

    def run(budget: int) -> int | None:
        oracle, drawn = (int.__lt__, (0, 1)) if kind == "order" else (bool, 1)
        options: Any = {"method": method} if method == "learner" else {}
        options |= ({"constants": given} if given else {}) | ({"seed": seed} if seed else {})
        try:
            found = run_tester(
                oracle, lambda _: drawn, n, kind=kind, eps=0.3, budget=budget, **options
            )
        except OverBudget:
            return None
        return found.samples + found.queries

    with scripted(kind, method, script):
        spent = run(10**30)
        require(
            seen == [(n, 0.3, due, default_rng(seed).bit_generator.state)], "the setting differs"
        )
        if seed == 1 and given is None:
            require(spent is not None and spent >= calls, "the samples are miscounted")
            require(spent and run(spent) == spent and not run(spent - 1), "the budget is not kept")


@_on_run_tester(
    "1.1/late-round",
    scope="a list that is not monotone; {rounds} rounds, all but one failing",
    bounds={"rounds": (300, 70_000)},
)
def a_failed_round_does_not_end_the_run(rounds: int) -> None:
    """With the cross-check, Algorithm 18 still gets all its rounds while the answers fit a list."""

    def late(f: Any, *_: object) -> Iterator[Decision]:
        for number in range(1, rounds + 1):
            f(number % 4)
            yield Decision(number == rounds, "scripted")

    with watching(general.rounds, late):
        found = run_tester(lambda x: x == 3, partial(constant, 0), 2, kind="dl", eps=1)
    require(found.accept, "it gives up on a list")


@_on_run_tester(
    "1.1/samples", scope="n around each power of two up to 1,025; integers and rows of bits"
)
def samples_arrive_whole() -> None:
    """A sample reaches the tester as it was drawn, and one that is out of range is refused."""
    n, is_order = choose([2, *around_powers(1025)]), choose([False, True])
    top = 1 << n - 1
    row = [int(bit) for bit in to_text(top | 1, n)]
    good: list[Any] = [(0, 0), (top, top), (2 * top - 1, 2 * top - 1), (row, top | 1)]
    good += [(np.int8(1), 1), (np.array(row, np.uint8), top | 1)]
    bad: list[Any] = [-1, 2 * top, row[1:], [*row[1:], 2], 0.5]
    if is_order:
        good = [((0, n - 1), (0, n - 1)), ([n - 1, 0], (n - 1, 0))]
        good += [((np.int16(0), np.int16(1)), (0, 1)), (np.array([1, 0], np.int8), (1, 0))]
        bad = [(0, n), (-1, 0), (1, 1), (0, 1, 1), (0.0, 1), 1]
    kind, arrived = "order" if is_order else "monotone", []

    def script(_: Any, draw: Any, __: Setting) -> Decision:
        arrived.append(drawn := draw())
        kinds = {*map(type, drawn if is_order else [drawn])}
        require(kinds == {int}, "a sample keeps a type that can overflow")
        return Decision(True, "scripted")

    with scripted(kind, "sublinear", script):
        for drawn, due in [*good, *((each, None) for each in bad)]:
            arrived.clear()
            with suppress(InputError):
                run_tester(int.__lt__, partial(constant, drawn), n, kind=kind, eps=1)
            require(
                arrived == [due] * (due is not None), "a sample is misread", n=n, drawn=str(drawn)
            )


@_on_run_tester(
    "1.1/ties", scope="40 vertices, eps = 1/4; both methods; one pair in 20 is a tie or a NaN"
)
def a_comparator_with_ties_is_refused() -> None:
    """A `less` that is no tournament on a share eps/5 of the samples is not accepted."""
    method, both = choose(["sublinear", "learner"]), choose([False, True])
    pairs = cycle([*((u, u + 1) for u in range(19)), (38, 39)])

    def less(u: int, v: int) -> bool:
        return both if {u, v} == {38, 39} else u < v

    with suppress(InputError):
        run_tester(less, lambda _: next(pairs), 40, kind="order", eps=0.25, method=method)
        require(False, "a tie goes unnoticed", method=method, both=both)
    require(
        run_tester(
            int.__lt__, lambda _: next(pairs), 40, kind="order", eps=0.25, method=method
        ).accept,
        "an order is rejected",
    )


@_on_run_tester(
    "1.1/tied-triangle", scope="a triangle that is met late and never sampled; each edge tied"
)
def a_tie_is_no_certificate() -> None:
    """A cycle that rests on a tie is an error in the comparator, and no proof against it."""
    tied = choose([(0, 1), (1, 2), (0, 2)])

    def less(u: int, v: int) -> bool:
        u, v = sorted((u, v)) if {u, v} == {*tied} else (u, v)
        return (u < v) != ({u, v} == {0, 2})

    def script(f: Any, *_: object) -> Decision:
        for pair in *((0, v) for v in range(3, 40)), (0, 1), (1, 2), (0, 2):
            f(*pair)
        return Decision(False, "scripted")

    with scripted("order", "sublinear", script):
        run = partial(run_tester, less, partial(constant, (3, 4)), 40, kind="order", eps=1)
        require(raised(InputError, run), "a tie is part of a certificate")


@_on_run_tester(
    "1.1/same-run",
    scope="n = 70, eps = 1/4, one member and one far input of each class; practical constants",
    cases=_each_kind,
)
def run_tester_makes_the_audited_run(kind: str) -> None:
    """Without the cross-check, `run_tester` makes the very run that the audit's trials make."""
    given = FAMILIES[choose(_FAMILIES[kind])].build(70, 0.25, 3)
    due = whole_run(kind, given, 0.25, 5)
    found = run_tester(
        given.oracle, given.sample, 70, kind=kind, eps=0.25, seed=5, cross_check=False
    )
    require((found.accept, found.stage) == due.decision, "the answers differ")
    if kind != "order":  # An order's pairs are also asked the other way round.
        again = len(found.certificate or [])
        require((found.queries - again, found.samples) == due[1:], "the costs differ")


_FAMILIES = {
    "dl": ["conjunction", "monotone-shift"],
    "monotone": ["sparse", "gated-xor"],
    "order": ["order-skewed", "long-triangles"],
}
