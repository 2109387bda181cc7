"""The objects that claims may speak of agree with the shipped code and with `spec/`."""

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.claims import (
    ALL_FUNCTIONS,
    DECISION_LISTS,
    MONOTONE_LISTS,
    PROOF,
    Distribution,
    GraphH,
    UnknownList,
    assume,
    choose,
    prevails,
    reach,
    require,
    unit_sketch,
    unknown_string,
)
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import attempt
from dlaudit.engines.base import Settings
from dlaudit.engines.runs import Concrete
from dltest import DecisionList, Rule


@pytest.mark.parametrize("kind", [MONOTONE_LISTS, DECISION_LISTS])
@given(st.integers(0, 255), st.lists(st.integers(1, 9), min_size=8, max_size=8))
def test_the_distance_under_a_distribution_is_that_of_its_table(kind, table, weights):
    values = {f"D({x})": str(Fraction(w, sum(weights))) for x, w in enumerate(weights)}
    found = []

    def f(x):
        return table >> x & 1

    attempt(
        Concrete(0, None, values), lambda: found.append(Distribution(range(8)).distance(f, kind))
    )
    rows = [(x, f(x), w) for x, w in enumerate(weights)]
    assert found == [list_distance(rows, 3, monotone=kind is MONOTONE_LISTS).distance]


def test_what_prevails_has_the_lower_rank():
    """The step of the induction that `UnknownSketch` takes for granted."""

    def step():
        f, x, y = UnknownList(), unknown_string("x"), unknown_string("y")
        assume(prevails(f, x, y))
        require(x.rank < y.rank if hasattr(x, "rank") else f(x | y) == f(x), "it has not")

    tally = PROOF.run(step, {}, Settings(cross_check=True))
    assert (tally.cases, tally.counterexample) == (1, None)


def test_every_cycle_of_h_is_closed_and_has_a_type():
    def typed(f):
        graph = GraphH(f, unit_sketch(f, 2), choose([set(), {0}]), range(8), cap=3)
        for cycle in graph.cycles():
            require(all(graph.is_edge(a, b) for a, b in pairwise([*cycle, cycle[0]])), "open")
            require(len(graph.types(cycle)) > 0, "it has no type")
            for c in graph.types(cycle):
                reach(f"type {c}")

    tally = ALL_FUNCTIONS.run(typed, {}, Settings())
    assert tally.counterexample is None and {"type 0", "type 3"} <= {*tally.reached}


def test_a_string_gives_its_mass_to_its_deciding_variable_and_its_rivals():
    f = DecisionList(3, (Rule(0, 1, 1), Rule(1, 1, 0), Rule(2, 1, 1)), 0)
    graph = GraphH(f, [0b001, 0b010], set(), [0, 0b011, 0b110], cap=3)
    assert (graph.nil, graph.vertex) == ([], {0b011: (0, {1}), 0b110: (1, {2})})
    assert graph.is_edge(graph.vertex[0b011], graph.vertex[0b110])
    assert not graph.is_edge(graph.vertex[0b110], graph.vertex[0b011])
