"""A user's claim as a one-line test."""

from contextlib import suppress
from functools import cache

import pytest

from dlaudit.claims import (
    MONOTONE_LISTS,
    PROOF,
    assume,
    claim,
    implies,
    integer,
    require,
    require_rate,
)
from dlaudit.claims.declare import OWN
from dlaudit.runner.outcome import run_here
from dlaudit.testing import assert_holds
from dltest import InputError, Outcome


@pytest.fixture(autouse=True)
def forget_claims():
    start = len(OWN)
    yield
    del OWN[start:]


def declared(body, id="mine/it", **options):
    return claim(id, MONOTONE_LISTS, scope="two variables", **options)(lambda f, **k: body(f, **k))


def true(f):
    require(f(0b11) in (f(0b01), f(0b10)), "the union has a third value")


def false(f):
    require(f(0b11) == f(0b01), "the second variable wins")


def test_only_the_declared_verdict_passes():
    assert_holds(declared(true))
    assert_holds(declared(false, refuted=True))
    with pytest.raises(AssertionError, match=r"mine/it: refuted .*second variable wins\n  f = if"):
        assert_holds(declared(false))
    with pytest.raises(AssertionError, match=r"holds \(expected: refuted\)"):
        assert_holds(declared(true, refuted=True))


@pytest.mark.parametrize(
    ("body", "verdict"), [(lambda f: assume(False), "vacuous"), (lambda f: 1 / 0, "unknown")]
)
def test_a_claim_that_checked_nothing_fails(body, verdict):
    with pytest.raises(AssertionError, match=verdict):
        assert_holds(declared(body))


def test_what_a_claim_is_given_runs_too():
    declared(false, "mine/base")
    with pytest.raises(AssertionError, match="it is given mine/base, which is refuted"):
        assert_holds(declared(true, given=["mine/base"]))


def test_deep_takes_the_larger_bounds():
    sized = declared(lambda f, k: (true if k == 1 else false)(f), bounds={"k": (1, 2)})
    assert_holds(sized)
    with pytest.raises(AssertionError, match="k = 2"):
        assert_holds(sized, deep=True)


def test_a_claim_sees_what_the_test_has_changed_since_its_last_run():
    settings = {"least": 0}

    @claim("mine/square", PROOF, scope="all integers")
    def square():
        require(integer("x") ** 2 >= settings["least"], "it is smaller")

    assert_holds(square)
    settings["least"] = 1
    with pytest.raises(AssertionError, match="refuted"):
        assert_holds(square)


def test_a_plain_function_is_refused():
    with pytest.raises(InputError, match="not a function declared with @claim"):
        assert_holds(true)


@pytest.mark.parametrize(
    "body",
    [
        lambda f: require((f(x) == 0 for x in range(4)), "not zero"),
        lambda f: require([f(1) == 0, f(2) == 0], "not zero"),
        lambda f: require("not zero", f(1) == 0),
        lambda f: require(false, "not called"),
        lambda f: require(~(f(1) == 0), "zero"),
        lambda f: require(implies(True, [False]), "small"),
        lambda f: (assume(f(x) == 0 for x in range(4)), false(f)),
        lambda f: require(Outcome(False, "sketch", 0, 0, None), "rejected"),
        lambda f: require_rate("r", lambda rng: True, at_least=0.5, trials=99),
        lambda f: require_rate("r", lambda rng: True, at_least=90, trials=99),
    ],
)
def test_a_slip_is_neither_a_pass_nor_a_refutation(body):
    with pytest.raises(AssertionError, match="mine/it: unknown"):
        assert_holds(declared(body))


def test_neither_a_cache_nor_a_bare_except_hides_a_counterexample():
    value = cache(lambda f, x: f(x))
    assert_holds(declared(lambda f: require(value(f, 1) == value(f, 2), "differ"), refuted=True))

    def swallowing(f):
        with suppress(BaseException):
            false(f)

    assert_holds(declared(swallowing, refuted=True))


def test_a_scope_says_when_only_its_greatest_size_ran():
    declared(lambda f, k: true(f), bounds={"k": (6, 7)})
    assert "run with k = 6 only" in run_here(OWN[-1])["scope"]
