from dataclasses import replace

import numpy as np
import pytest

from dlaudit.certificates import certificate_fault
from dltest import InputError, oracles, run_tester
from dltest.constants import PRACTICAL, Size
from dltest.instances import FAMILIES, families_for
from dltest.run import KINDS, METHODS

CASES = [(kind, family.name) for kind in KINDS for family in families_for(kind, 20, 0.2)]


def run(name, kind, n=20, eps=0.2, seed=0, **options):
    instance = FAMILIES[name].build(n, eps, seed)
    return run_tester(instance.oracle, instance.sample, n, kind=kind, eps=eps, seed=seed, **options)


@pytest.mark.parametrize(("kind", "name"), CASES)
@pytest.mark.parametrize("method", METHODS)
def test_members_pass_and_far_instances_fail_with_a_minimal_certificate(kind, name, method):
    outcome, family = run(name, kind, method=method), FAMILIES[name]
    assert outcome.accept != family.far
    assert not outcome.statistical
    if family.far:
        oracle = family.build(20, 0.2).oracle
        assert certificate_fault(outcome.certificate, kind, 20, oracle) is None
    else:
        assert outcome.certificate is None


@pytest.mark.parametrize(("kind", "name"), [case for case in CASES if FAMILIES[case[1]].far])
def test_the_papers_stages_reject_without_the_cross_check(kind, name):
    assert not run(name, kind, cross_check=False).accept


@pytest.mark.parametrize(
    ("kind", "name", "n"),
    [("order", "order-uniform", 6), ("order", "five-cycles", 5), ("monotone", "and", 2)],
)
def test_the_papers_constants_run_at_small_sizes(kind, name, n):
    assert run(name, kind, n, constants="paper").accept != FAMILIES[name].far


@pytest.mark.parametrize(
    ("kind", "name"), [("dl", "sparse"), ("dl", "xor"), ("order", "five-cycles")]
)
def test_the_counts_are_the_calls_made_and_a_seed_repeats_them(kind, name):
    instance = FAMILIES[name].build(20, 0.2)

    def transcript(seed):
        asked, drawn = [], []
        outcome = run_tester(
            lambda *x: asked.append(x) or instance.oracle(*x),
            lambda rng: drawn.append(None) or instance.sample(rng),
            20,
            kind=kind,
            eps=0.2,
            seed=seed,
        )
        assert (outcome.queries, outcome.samples) == (len(asked), len(drawn))
        return asked

    assert transcript(1) == transcript(1) != transcript(2)


def test_the_cross_check_rejects_what_the_stages_let_through():
    unused = dict.fromkeys(["type1", "type2_p", "type3", "type4", "type5"], Size(0))
    blind = replace(PRACTICAL, sketch=Size(6), nil=Size(200), **unused)
    outcomes = [
        [
            run("section-7-no", "monotone", 200, seed=s, constants=blind, cross_check=on)
            for on in (0, 1)
        ]
        for s in range(10)
    ]
    missed = [checked for bare, checked in outcomes if bare.stage == "all-stages"]
    assert missed
    assert all(not o.accept and o.stage == "cross-check" and o.certificate for o in missed)


def test_a_rejected_member_is_marked_as_statistical():
    outcome = run("order-uniform", "order", 1000, constants=replace(PRACTICAL, crowd=Size(1)))
    assert (outcome.stage, outcome.statistical) == ("crowded-block", True)
    thin = replace(PRACTICAL, sketch=Size(100), type2_p=Size(2000), type2_q=Size(2000))
    outcomes = [run("hidden-runs", "monotone", 64, 0.25, s, constants=thin) for s in range(4)]
    assert {(o.stage, o.statistical) for o in outcomes if not o.accept} == {("type-2", True)}


def test_forgetting_answers_costs_queries_and_changes_no_verdict(monkeypatch):
    remembered = run("sparse", "monotone")
    monkeypatch.setattr(oracles, "MEMORY", 5000)
    forgotten = run("sparse", "monotone")
    assert forgotten.accept
    assert forgotten.queries > remembered.queries


@pytest.mark.parametrize(
    "sample",
    [
        lambda rng: rng.integers(2**100),
        lambda rng: np.int64(1) << 63,
        lambda rng: np.int64(1) | 2**99,
    ],
)
def test_numpy_overflow_gets_the_way_to_draw_a_wide_string(sample):
    with pytest.raises(InputError, match=r"row of bits, such as rng.integers\(2, size=n\)"):
        run_tester(bool, sample, 100, kind="dl", eps=0.25)
