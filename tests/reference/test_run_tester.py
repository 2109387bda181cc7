import re
from dataclasses import replace

import numpy as np
import pytest

from dlaudit.certificates import certificate_fault
from dltest import InputError, OverBudget, oracles, run_tester
from dltest.constants import PRACTICAL, Size
from dltest.instances import FAMILIES, families_for
from dltest.run import KINDS, METHODS

CASES = [(kind, family.name) for kind in KINDS for family in families_for(kind, 20, 0.2)]


def run(name, kind, n=20, eps=0.2, seed=0, **options):
    instance = FAMILIES[name].build(n, eps, seed)
    return run_tester(instance.oracle, instance.sample, n, kind=kind, eps=eps, seed=seed, **options)


def strings(rng):
    return rng.integers(8)


def pairs(rng):
    return rng.choice(5, 2, replace=False)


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


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_one_variable_and_eps_of_one(kind, method):
    assert run_tester(int, lambda rng: rng.integers(2), 1, kind=kind, eps=1, method=method).accept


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


def test_a_hopeless_run_is_refused_before_any_call():
    def never(*_):
        pytest.fail("it was called")

    with pytest.raises(OverBudget, match=r"needs about \d\.\de\+\d+ queries") as refusal:
        run_tester(never, never, 64, kind="dl", eps=0.1, constants="paper")
    assert refusal.value.cost > refusal.value.budget


@pytest.mark.parametrize("kind", ["monotone", "order"])
def test_a_learner_that_cannot_sort_within_the_budget_is_refused(kind):
    with pytest.raises(OverBudget, match="give a budget of 5,0"):
        run_tester(bool, strings, 5000, kind=kind, eps=1, method="learner", budget=1000)


def test_a_run_that_outgrows_its_estimate_stops_at_the_budget():
    with pytest.raises(OverBudget, match="refused") as refusal:
        run("type-1", "dl", 10, 0.05, budget=1)
    with pytest.raises(OverBudget, match="undecided") as stop:
        run("type-1", "dl", 10, 0.05, budget=refusal.value.cost, cross_check=False)
    assert stop.value.cost == refusal.value.cost


def test_forgetting_answers_costs_queries_and_changes_no_verdict(monkeypatch):
    remembered = run("sparse", "monotone")
    monkeypatch.setattr(oracles, "MEMORY", 5000)
    forgotten = run("sparse", "monotone")
    assert forgotten.accept
    assert forgotten.queries > remembered.queries


PREDICTIONS = [lambda y: [y], lambda y: np.array([y]), lambda y: np.array([[y]], np.float32)]


@pytest.mark.parametrize(
    "bit", [bool, int, float, np.bool_, np.uint8, np.int64, np.array, *PREDICTIONS]
)
def test_every_kind_of_bit_is_accepted(bit):
    assert run_tester(lambda x: bit(x & 1), strings, 3, kind="dl", eps=0.25).accept


@pytest.mark.parametrize(
    "answer", [2, -1, 0.5, None, "1", ["1"], [], [0.7], np.array([0, 1]), float("nan")]
)
def test_anything_else_is_an_error_that_names_the_input(answer):
    with pytest.raises(InputError, match=r"f\(6\) \(the string 011\) returned .*must return 0, 1"):
        run_tester(lambda x: answer if x == 6 else x & 1, strings, 3, kind="monotone", eps=0.25)


@pytest.mark.parametrize(
    "drawn",
    [8, -1, 1.0, "101", None, (1, 0), (1, 2, 1), [[1], [0], [1]], [1, [0], 1], {0, 1}, 10**5000],
    ids=range(11),
)
def test_a_string_outside_the_domain_is_an_error(drawn):
    with pytest.raises(InputError, match=r"sample\(rng\), on call 1, returned .* 0 to 2\*\*3 - 1"):
        run_tester(bool, lambda rng: drawn, 3, kind="dl", eps=0.25)


@pytest.mark.parametrize("drawn", [(1, 1), (0, 5), (-1, 2), (0, 1, 2), 3, (0.0, 1.0), "01"])
def test_a_pair_outside_the_domain_is_an_error(drawn):
    with pytest.raises(InputError, match="a pair of different vertices from 0 to 4"):
        run_tester(int.__lt__, lambda rng: drawn, 5, kind="order", eps=0.25)


def test_a_callback_that_raises_is_an_error_with_its_cause():
    with pytest.raises(InputError, match=r"f\(5\) .* raised ZeroDivisionError") as caught:
        run_tester(lambda x: 1 / (x - 5) > 0, strings, 3, kind="dl", eps=0.25)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    with pytest.raises(InputError, match=r"sample\(rng\), on call 1, raised TypeError"):
        run_tester(bool, lambda: 0, 3, kind="dl", eps=0.25)


def test_a_comparator_with_ties_is_an_error():
    with pytest.raises(InputError, match=r"less\(\d, \d\) and less\(\d, \d\) are both False"):
        run_tester(lambda u, v: u // 2 < v // 2, pairs, 5, kind="order", eps=0.25)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("cross_check", [True, False])
@pytest.mark.parametrize("flaw", ["tie", "at most", "nan"])
def test_ties_are_found_where_the_distribution_lies(method, cross_check, flaw):
    """One sampled pair in ten is flawed, and none that a sort would compare early."""
    score = list(range(600))
    for u in range(110, 500, 10):
        score[u] = float("nan") if flaw == "nan" else u + 1

    def less(u, v):
        return score[u] <= score[v] if flaw == "at most" else score[u] < score[v]

    def sample(rng):
        return (u := rng.integers(110, 500)), u + 1

    for seed in range(5):
        options = {"method": method, "cross_check": cross_check, "seed": seed}
        with pytest.raises(InputError, match="exactly one must be true") as error:
            run_tester(less, sample, 600, kind="order", eps=0.1, **options)
        u, v = map(int, re.match(r"less\((\d+), (\d+)\)", str(error.value)).groups())
        assert less(u, v) == less(v, u)


@pytest.mark.parametrize("form", [np.array, list, tuple, np.atleast_2d, np.bool_, np.float64])
@pytest.mark.parametrize("n", [1, 3, 100])
def test_a_row_of_bits_is_the_string_with_item_i_as_variable_i(form, n):
    asked = set()
    row = form([1] + [0] * (n - 1))
    run_tester(lambda x: asked.add(x) or 0, lambda rng: row, n, kind="dl", eps=1, method="learner")
    assert asked == {1}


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


def test_a_function_of_rows_is_told_how_to_get_one():
    with pytest.raises(InputError, match=r"dltest.to_row\(x, n\)"):
        run_tester(lambda x: x[0], strings, 3, kind="dl", eps=0.25)


def test_a_budget_below_the_estimate_is_tried_if_a_run_could_fit():
    def within(budget):
        return run_tester(
            lambda x: x & 1, lambda rng: rng.integers(2**30), 30, kind="dl", eps=0.1, budget=budget
        )

    with pytest.raises(OverBudget, match="by our estimate") as refusal:
        within(100)
    free = within(None)
    assert free.queries + free.samples < refusal.value.cost / 4
    assert within(free.queries + free.samples) == free


def test_a_function_that_changes_its_answer_gets_no_certificate():
    asked = set()

    def fickle(x):
        first = x not in asked
        asked.add(x)
        return first and x.bit_count() % 2

    with pytest.raises(InputError, match="must be deterministic"):
        run_tester(fickle, strings, 3, kind="dl", eps=0.25)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("eps", eps) for eps in (0, -1, 1.5, float("nan"), "0.1", True)),
        *(("n", n) for n in (0, 2.5, True)),
        ("kind", "list"),
        ("method", None),
        ("constants", "exact"),
        ("seed", -1),
        ("budget", 0),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=f"^{name} must be"):
        run_tester(bool, strings, **{"n": 3, "kind": "dl", "eps": 0.1, name: value})
