"""Each query must be shown to be in its oracle's domain, or the scope says that there is none."""

import pytest

from dlaudit.claims.declare import OWN
from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Call,
    Int,
    Oracle,
    StringOracle,
    VertexOracle,
    is_index,
    is_string,
)
from dlaudit.runner.outcome import run_here
from generated import module

OUTSIDE = "outside the oracle's domain"


def on_strings(run: Call, f: StringOracle, x: Int, y: Int):
    """It returns 0."""
    assume(is_string(x) & is_string(y), "x and y are strings")
    require(run() == 0, "it returns another number")


def on_vertices(run: Call, f: VertexOracle, x: Int, y: Int):
    """It returns 0."""
    assume(is_index(x) & is_index(y) & (x != y), "x and y are two vertices")
    require(run() == 0, "it returns another number")


def on_integers(run: Call, f: Oracle, x: Int, y: Int):
    """It returns 0."""
    require(run() == 0, "it returns another number")


def asking(query):
    return module(f"def code(f, x, y):\n    {query}\n    return 0\n").code


def record_of(statement, target, **options):
    proof("mine/it", target, scope="a test", **options)(statement)
    return run_here(OWN.pop())


@pytest.mark.parametrize("if_it_returns", [False, True])
@pytest.mark.parametrize(
    ("statement", "inside", "outside"),
    [
        (on_strings, "f(x)", "f(-1 - x)"),
        (on_strings, "f(y)", "f(y + 1024)"),
        (on_vertices, "f(x, y)", "f(x, x)"),
        (on_vertices, "f(y, x)", "f(-1, x)"),
        (on_vertices, "f(0, max(x, y))", "f(x, y + 1024)"),
    ],
)
def test_the_solver_and_the_runs_both_notice_a_query_outside(
    statement, inside, outside, if_it_returns
):
    record = record_of(statement, asking(inside), if_it_returns=if_it_returns)
    assert record["verdict"] == "proved" and "every integer" not in record["scope"]
    witness = record_of(statement, asking(outside), if_it_returns=if_it_returns)["witness"]
    assert OUTSIDE in witness["message"] and OUTSIDE in witness["detail"]["proof"]


def test_the_scope_says_that_an_oracle_with_no_domain_answers_everywhere():
    record = record_of(on_integers, asking("f(-1 - x)"))
    assert record["verdict"] == "proved"
    assert record["scope"] == "a test. Assumed: f answers on every integer"


def test_a_proof_for_an_oracle_with_no_domain_cannot_stand_in_for_one_with_a_domain():
    made = module(
        "def callee(f, x, y):\n    return f(-1) * 0\n"
        "def code(f, x, y):\n    return callee(f, x, y)\n"
    )
    callee = proof("mine/callee", made.callee, scope="a test")(on_integers)
    assert run_here(OWN.pop())["verdict"] == "proved"
    witness = record_of(on_strings, made.code, uses=[callee])["witness"]
    assert "the argument f has another shape" in witness["detail"]["proof"]
