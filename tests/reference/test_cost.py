from dataclasses import fields
from fractions import Fraction

import pytest

from dltest import cost, run_tester
from dltest.constants import PAPER, PRACTICAL, Size, evaluate
from dltest.instances import FAMILIES, families_for
from dltest.run import KINDS


def counted(family, kind, n, eps, **options):
    instance = family.build(n, eps)
    options |= {"kind": kind, "eps": eps, "cross_check": False}
    return run_tester(instance.oracle, instance.sample, n, **options)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["sublinear", "learner"])
def test_no_run_costs_more_than_the_bound(kind, method):
    n, eps = 48, 0.5
    stages = cost.sublinear_costs(kind, n, eps, PRACTICAL, worst=True)
    stages = cost.learner_costs(kind, n, eps) if method == "learner" else stages
    _, queries, samples = cost.total(stages)
    for family in families_for(kind, n, eps):
        run = counted(family, kind, n, eps, method=method)
        assert run.queries <= queries + len(run.certificate or [])
        assert run.samples <= samples


@pytest.mark.parametrize(("kind", "name"), [("order", "order-uniform"), ("monotone", "deep")])
def test_the_estimated_samples_are_exact_without_big_blocks(kind, name):
    run = counted(FAMILIES[name], kind, 64, 0.1)
    assert run.samples == cost.total(cost.sublinear_costs(kind, 64, 0.1, PRACTICAL)).samples


@pytest.mark.parametrize(
    ("kind", "power"), [("order", 1 / 2), ("monotone", 11 / 12), ("dl", 11 / 12)]
)
@pytest.mark.parametrize("constants", [PAPER, PRACTICAL], ids=["paper", "practical"])
def test_the_bound_grows_as_the_theorems_say(kind, power, constants):
    low, high = (
        cost.calls(kind, 2**k, cost.sublinear_costs(kind, 2**k, 0.1, constants, worst=True))
        for k in (3000, 4000)
    )
    assert (high.bit_length() - low.bit_length()) / 1000 == pytest.approx(power, abs=0.005)


def test_a_size_is_an_exact_ceiling():
    assert Size(100, per_eps=1)(7, 0.1) == 1000
    assert Size(1, Fraction(2, 3))(1000, 0.5) == 100
    assert Size(1, Fraction(2, 3))(1001, 0.5) == 101
    assert Size(1, log=-2, floor=Size(3))(1024, 0.5) == 3


def test_every_constant_has_a_source_and_can_be_met():
    for constants in PAPER, PRACTICAL:
        assert all(getattr(constants, field.name).source for field in fields(constants))
        for n, eps in (1, 1), (2, 0.25), (1024, 0.05), (2**300, 0.1):
            sizes = evaluate(constants, n, eps)
            assert 1 <= sizes.checks_needed <= sizes.checks
            assert 1 <= sizes.disagreements <= sizes.distance_draws * eps / 4
