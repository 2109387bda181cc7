"""How verdicts pass from givens to checks, from checks to clauses and from clauses to results."""

from dataclasses import replace

import pytest

from dlaudit.claims import all_checks
from dlaudit.claims.declare import require_grounded
from dlaudit.runner.evidence import clause_verdicts
from dlaudit.runner.outcome import settled, verdict_on
from dlaudit.runner.results import judge_result
from dltest import InputError


def check(name, verdict, *clauses, **fields):
    plain = {
        "reading": "printed",
        "part": "statement",
        "engine": "source",
        "given": [],
        "needs": None,
        "promises": [],
        "by_clause": [],
        "witness": None,
        "fault": False,
        "severity": None,
    }
    named = {"id": f"r/{name}", "result": "r", "clauses": list(clauses), "reason": None}
    return plain | named | {"verdict": verdict, "expected": verdict} | fields


def judged(*checks, **clauses):
    result = judge_result(checks, clauses)
    return result["verdict"], {clause["name"]: clause["verdict"] for clause in result["clauses"]}


def verdicts(*checks):
    return {c["id"].removeprefix("r/"): c["verdict"] for c in settled(checks)}


def test_a_clause_takes_its_strongest_check_and_a_result_its_weakest_clause():
    checks = check("small", "holds", "a"), check("all", "proved", "a"), check("x", "supported", "b")
    assert judged(*checks, a=False, b=False) == ("supported", {"a": "proved", "b": "supported"})
    words = clause_verdicts(judge_result(checks, {"a": False, "b": False}))
    assert words == "a: proved; b: supported"


def test_a_step_neither_lifts_nor_lowers_a_clause():
    steps = check("one", "proved", part="proof"), check("two", "supported", part="proof")
    assert judged(*steps, check("small", "holds", "a"), a=False) == ("holds", {"a": "holds"})


def test_steps_alone_are_support_and_nothing_is_unknown():
    assert judged(check("step", "proved"), a=False)[0] == "supported"
    assert judged(check("step", "vacuous", expected="holds"), a=False)[1] == {"a": "unknown"}
    assert judged(check("aside", "holds", reading="stronger"), a=False)[0] == "unknown"


def test_a_clause_about_large_n_is_at_most_supported():
    assert judged(check("all", "proved", "a"), a=True) == ("supported", {"a": "supported"})


@pytest.mark.parametrize("failure", ["refuted", "vacuous", "unknown"])
def test_any_failure_counts_against_the_result(failure):
    step = check("step", failure, expected="holds", part="proof")
    assert judged(check("all", "proved", "a"), step, a=False)[0] == failure


def test_no_pass_outweighs_a_counterexample():
    checks = check("small", "holds", "a"), check("large", "refuted", "a", expected="supported")
    assert judged(*checks, a=False) == ("refuted", {"a": "refuted"})


def test_a_clause_that_the_paper_does_not_claim_leaves_the_result_alone():
    checks = check("more", "refuted", "a", reading="stronger"), check("own", "holds", "b")
    assert judged(*checks, a=False, b=False) == ("holds", {"a": "refuted", "b": "holds"})


def test_a_repair_is_judged_apart_from_the_printed_fault():
    checks = check("printed", "refuted", "a"), check("all", "proved", "a", reading="repaired")
    result = judge_result(settled(checks), {"a": False})
    for record in result, *result["clauses"]:
        assert (record["verdict"], record["repaired"]) == ("refuted", "proved")


def test_a_check_is_never_stronger_than_what_it_is_given():
    top, middle = check("top", "proved", given=["r/mid"]), check("mid", "proved", given=["r/low"])
    records = settled([top, middle, check("low", "holds")])
    assert {(record["verdict"], record["expected"]) for record in records} == {("holds", "holds")}
    for failure in "refuted", "vacuous", "unknown":
        low = check("low", failure, expected="proved")
        assert verdicts(top, middle, low) == {"top": "unknown", "mid": "unknown", "low": failure}
    assert verdicts(top, middle) == {}


def broken(name, clause, **fields):
    """A check in which one clause has failed, and the rest stand."""
    failed = {"clause": clause, "verdict": "unknown", "reason": "no proof", "witness": None}
    rest = {"clause": None, "verdict": "proved", "reason": None, "witness": None}
    return check(name, "unknown", expected="proved", by_clause=[failed, rest], **fields)


@pytest.mark.parametrize(
    ("needs", "promises", "verdict"),
    [
        (["a"], ["a", "b"], "proved"),
        (["b"], ["a", "b"], "unknown"),
        (None, ["a", "b"], "unknown"),
        ([], [], "unknown"),  # A proof uses, without naming it, what is not proved apart.
    ],
)
def test_a_failed_clause_takes_only_what_may_need_it(needs, promises, verdict):
    user = check("user", "proved", given=["r/low"], needs=needs)
    assert verdicts(user, broken("low", "b", promises=promises))["user"] == verdict


@pytest.mark.parametrize(("needs", "verdict"), [(["a"], "holds"), (["b"], "unknown")])
def test_another_check_needs_only_what_it_names(needs, verdict):
    user = check("user", "holds", given=["r/low"], needs=needs, engine="exact")
    assert verdicts(user, broken("low", "b"))["user"] == verdict


def test_a_lost_promise_is_lost_all_the_way_up():
    middle = check("mid", "proved", "a", "b", given=["r/low"], needs=[], promises=["a", "b"])
    users = [check(name, "proved", given=["r/mid"], needs=[name]) for name in "ab"]
    records = settled([middle, *users, broken("low", "b", promises=["a", "b"])])
    assert [verdict_on(records[0], name) for name in "ab"] == ["proved", "unknown"]
    assert [record["verdict"] for record in records[1:3]] == ["proved", "unknown"]
    assert settled(records) == records


def test_a_proof_beside_a_refutation_is_a_fault_and_carries_nothing():
    proof, user = check("all", "proved", "a"), check("user", "proved", given=["r/all"])
    records = settled([proof, user, check("small", "refuted", "a", expected="holds")])
    assert [(r["verdict"], r["fault"]) for r in records[:2]] == [
        ("unknown", True),
        ("unknown", False),
    ]
    assert verdicts(proof, check("other", "refuted", "b", expected="holds"))["all"] == "proved"


@pytest.mark.parametrize(
    ("given", "words"),
    [("4.5/block", "rest on each other"), ("4.5/none", "no check"), ("4.10/printed", "no check")],
)
def test_a_given_must_be_sound(given, words):
    checks = all_checks()
    with pytest.raises(InputError, match=words):
        require_grounded(checks | {"4.5/block": replace(checks["4.5/block"], given=[given])})


@pytest.mark.parametrize(
    ("checks", "outcome"),
    [
        ([check("a", "proved"), check("b", "holds")], ("holds", None)),
        ([check("a", "proved"), check("b", "unknown", expected="holds")], ("unknown", None)),
        ([check("a", "holds"), check("b", "refuted", expected="holds")], ("refuted", None)),
        ([check("a", "refuted"), check("b", "holds", reading="repaired")], ("refuted", "holds")),
        ([check("a", "refuted", part="proof"), check("b", "holds")], ("holds", None)),
        ([check("a", "refuted", reading="stronger"), check("b", "holds")], ("holds", None)),
        ([check("a", "refuted")], ("refuted", "unknown")),
        ([check("a", "holds", expected="refuted"), check("b", "holds")], ("unknown", None)),
    ],
)
def test_without_clauses_a_result_is_as_weak_as_its_weakest_check(checks, outcome):
    record = judge_result(checks, {})
    assert (record["verdict"], record["repaired"]) == outcome


@pytest.mark.parametrize(("severity", "gap"), [("gap", True), ("typo", False), ("remark", False)])
def test_only_a_real_fault_marks_a_proof(severity, gap):
    step = check("step", "refuted", part="proof", severity=severity)
    assert judge_result([step, check("small", "holds")], {})["proof_gap"] is gap
