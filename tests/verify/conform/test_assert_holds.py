"""A user's claim as a one-line test."""

import pytest

from dlaudit.claims import MONOTONE_LISTS, assume, claim, require
from dlaudit.claims.declare import OWN
from dlaudit.testing import assert_holds
from dltest import InputError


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


def test_a_plain_function_is_refused():
    with pytest.raises(InputError, match="not a function declared with @claim"):
        assert_holds(true)
