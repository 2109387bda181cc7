import gc
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.engines import deciders, paths, ranks
from dlaudit.engines.assertions import Fault, Undecided, assume, choose, reach, require, time_limit
from dlaudit.engines.base import Decider, Settings, Tally
from dlaudit.engines.deciders import Functions, greedy
from dlaudit.engines.opaque import accepting_opaque, opaque
from dlaudit.engines.paths import Paths
from dlaudit.engines.ranks import RankSolver
from dltest import fit

MONOTONE = Paths(Functions.MONOTONE_LISTS)
COUNTS = {  # Twice OEIS A000629, and the sums that follow from A005612.
    Functions.MONOTONE_LISTS: [4, 12, 52, 300, 2164, 18732],
    Functions.DECISION_LISTS: [4, 14, 96, 1050, 15036],
    Functions.ALL: [4, 16, 256],
}


def explore(engine, claim, case, decider=Decider.GREEDY):
    """Run a case with all the parts that it splits into."""
    total, parts = Tally(), [[]]
    while parts and not total.is_final:
        tally = engine.run(claim, case, Settings(decider=decider, resume=parts.pop(0)))
        total.add(tally)
        parts[:0] = tally.remaining
    return total


def tables(over, n, decider):
    found = []

    def tabulate(f, n):
        found.append(tuple(f(x) for x in range(2**n)))

    explore(Paths(over), tabulate, {"n": n}, decider)
    return found


@pytest.mark.parametrize(
    ("over", "n", "decider"),
    [  # benchmarks/checker_speed.py has Z3 count them at n = 5 too.
        (over, n, decider)
        for over in COUNTS
        for n in range(1, len(COUNTS[over]) + 1)
        for decider in (Decider.GREEDY, Decider.Z3)
        if n < 5 or decider is Decider.GREEDY
    ],
)
def test_a_class_admits_each_of_its_functions_once(over, n, decider):
    found = tables(over, n, decider)
    assert len(found) == len(set(found)) == COUNTS[over][n - 1]


def test_splitting_a_case_loses_and_repeats_nothing(monkeypatch):
    whole = tables(Functions.MONOTONE_LISTS, 4, Decider.GREEDY)
    monkeypatch.setattr(paths, "PATHS_PER_TASK", 7)
    assert tables(Functions.MONOTONE_LISTS, 4, Decider.BOTH) == whole


def test_choices_are_split_too(monkeypatch):
    monkeypatch.setattr(paths, "PATHS_PER_TASK", 3)
    seen = []
    explore(Paths(None), lambda: seen.append((choose(range(7)), choose("abc"))), {})
    assert seen == [(i, c) for i in range(7) for c in "abc"]


@given(st.lists(st.tuples(st.integers(0, 63), st.booleans(), st.integers(0, 3)), max_size=25))
def test_the_deciders_agree_with_fit_as_the_transcript_grows_and_shrinks(steps):
    transcript, solver = {}, RankSolver()
    for x, last, forget in steps:
        for _ in range(min(len(transcript), forget if forget == 3 else 0)):
            transcript.popitem()
        if x not in transcript:
            rows = list(transcript.items())
            possible = tuple(b for b in (0, 1) if fit([*rows, (x, b)], 6, monotone=True))
            assert greedy(transcript, x) == solver(transcript, x) == possible
            transcript[x] = possible[-last]


def test_z3_may_start_afresh_at_any_moment(monkeypatch):
    monkeypatch.setattr(ranks, "MOST_FORMULAS", 9)
    assert len(tables(Functions.MONOTONE_LISTS, 3, Decider.BOTH)) == 52


def test_z3_handles_wide_strings():
    everything = 2**200 - 1
    transcript = {1 << i: 1 for i in range(200)}
    assert RankSolver()(transcript, everything) == (1,)


def test_deciders_that_disagree_stop_the_run(monkeypatch):
    monkeypatch.setattr(deciders, "greedy", lambda transcript, x: (0, 1))
    with pytest.raises(Fault, match="disagree"):
        tables(Functions.MONOTONE_LISTS, 2, Decider.BOTH)


def test_a_counterexample_is_shrunk_and_replays():
    def claim(f):
        for x in range(16):
            f(x)
        require(f(0b0110) == f(0), "differs")

    found = explore(MONOTONE, claim, {}).counterexample
    assert len(found["function"]["rules"]) == 1
    assert MONOTONE.replay(claim, {}, found)["message"] == "differs"


def test_a_failure_that_does_not_recur_is_a_fault_and_no_refutation():
    outcomes = iter([False, True])
    with pytest.raises(Fault, match="does not replay"):
        explore(MONOTONE, lambda f: require(next(outcomes), "flaky"), {})


def test_a_pruned_path_counts_for_nothing():
    def claim(f):
        reach("here")
        require(True, "")
        assume(False)

    tally = explore(MONOTONE, claim, {})
    assert (tally.cases, tally.reached) == (0, [])


@pytest.mark.parametrize("look", [bool, int, lambda x: x & 1, lambda x: x == 1, lambda x: x.real])
def test_code_that_looks_inside_an_opaque_string_cannot_pass(look):
    def claim(f):
        (x,) = opaque([0])
        accepting_opaque(f)(x | x)
        try:
            look(x)
        except Exception:
            require(True, "")

    with pytest.raises(Undecided, match="opaque"):
        explore(MONOTONE, claim, {})


def test_the_time_limit_waits_for_a_hook_of_the_collector():
    ended = []

    def hook(*_):
        time.sleep(0.03)
        ended.append(True)

    def collect():
        gc.collect(0)
        time.sleep(60)

    gc.callbacks.append(hook)
    try:
        with pytest.raises(Undecided), time_limit(0.02):
            collect()
    finally:
        gc.callbacks.remove(hook)
    assert len(ended) >= 2
