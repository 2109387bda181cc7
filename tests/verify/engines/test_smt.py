from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.claims.declare import SMT
from dlaudit.engines import smt
from dlaudit.engines.assertions import Fault, Undecided, assume, reach, require, show, time_limit
from dlaudit.engines.base import Settings
from dlaudit.engines.merging import merged, paths_of
from dlaudit.engines.solvers import cvc5_is_satisfiable, z3_model
from dlaudit.engines.terms import all_of, any_of, boolean, distinct, implies, integer, ite, real

BOTH = Settings(cross_check=True, export=True)


def test_a_true_claim_is_decided_by_both_solvers_and_exported():
    def claim():
        x = real("x")
        assume(x > Fraction(1, 2))
        require(2 * x > 1, "small")
        reach("large", x > 9)
        reach("negative", x < 0)

    tally = SMT.run(claim, {}, BOTH)
    assert (tally.cases, tally.reached, tally.counterexample) == (1, ["large"], None)
    assert tally.work == {"z3 obligations": 4, "cvc5 obligations": 4}
    for script in tally.scripts:
        assert bool(z3_model(script)) == cvc5_is_satisfiable(script) == (":status sat" in script)


def test_a_counterexample_is_shrunk_and_replays():
    def claim():
        x, y = integer("x"), integer("y")
        assume(y != 77)
        require((x < 1000) | (y > 5000), "large")

    found = SMT.run(claim, {}, BOTH).counterexample
    assert set(found["values"]) == {"x"}
    assert 1000 <= found["values"]["x"] < 2000
    assert SMT.replay(claim, {}, found)["message"] == "large"


def test_contradictory_hypotheses_check_no_case():
    def claim():
        assume((integer("x") > 0) & (integer("x") < 1))
        require(False, "never")

    assert SMT.run(claim, {}, BOTH).cases == 0


def test_a_stepping_stone_is_checked_before_it_is_used():
    def claim():
        show(integer("x") > 0, "stone")
        require(integer("x") >= 0, "goal")

    assert SMT.run(claim, {}, BOTH).counterexample["message"] == "stone"


def test_solvers_that_disagree_stop_the_run(monkeypatch):
    monkeypatch.setattr(smt, "cvc5_is_satisfiable", lambda script: True)
    with pytest.raises(Fault, match="disagree"):
        SMT.run(lambda: require(integer("x") == integer("x"), "differs"), {}, BOTH)


def test_a_term_has_no_truth_value():
    with pytest.raises(Fault, match="no truth value"):
        SMT.run(lambda: require(boolean("a") or boolean("b"), "neither"), {}, BOTH)


def test_a_solver_out_of_time_is_undecided():
    def pigeons():
        holes = [integer(f"pigeon {i}") for i in range(40)]
        assume(all_of((hole >= 0) & (hole < 39) for hole in holes) & distinct(holes))
        require(False, "they fit")

    with pytest.raises(Undecided), time_limit(0.5):
        SMT.run(pigeons, {}, Settings())


@given(st.integers(-9, 9), st.integers(-9, 9), st.fractions(-3, 3, max_denominator=5))
def test_terms_mean_what_python_means(a, b, r):
    def value(x, y, z):
        odd = implies(any_of([x < y, z >= 1]), x % 2 == 1)
        return ite(odd, x // 3 - y * 2, -z + x) - (1 - y)

    def claim():
        x, y, z = integer("x"), integer("y"), real("z")
        assume((x == a) & (y == b) & (z == r))
        require(value(x, y, z) == value(a, b, r), "differs")

    tally = SMT.run(claim, {}, Settings())
    assert (tally.cases, tally.counterexample) == (1, None)


@pytest.mark.parametrize(("skipped", "refuted"), [(None, False), (2, True)])
def test_merged_code_is_a_formula_for_all_its_paths(skipped, refuted):
    def claim():
        bits = [boolean(f"bit {i}") for i in range(4)]
        paths = paths_of(lambda branch: (sum(branch(i) for i in range(4) if i != skipped),))
        (ones,) = merged(paths, bits.__getitem__)
        require(ones == sum(ite(bit, 1, 0) for bit in bits), "miscounts")

    found = SMT.run(claim, {}, BOTH).counterexample
    assert (found and found["values"]) == ({"bit 2": True} if refuted else None)
