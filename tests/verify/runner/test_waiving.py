"""A clause that fails is waived and the others are judged again. That never gives a free pass."""

from dataclasses import replace

import pytest

from dlaudit.claims import EXACT, all_checks, require
from dlaudit.claims.declare import one_case, require_grounded
from dlaudit.engines.assertions import Fault, is_waived, require_of
from dlaudit.engines.base import Verdict
from dlaudit.runner.outcome import run_here, verdict_on
from dlaudit.runner.results import result_record
from dlaudit.spec.contract import MONOTONE, Contract
from dltest import InputError

ANY, LISTS, BOUND = "any function", "monotone lists", "query bound"


def record_of(claim, *clauses, **fields):
    plain = {"engine": EXACT, "cases": one_case, "bounds": {}, "scope": "", "reaches": ()}
    check = replace(all_checks()["4.5/block"], claim=claim, clauses=clauses, **plain | fields)
    return run_here(check)


def stating(**truths):
    def claim():
        for name, is_true in truths.items():
            require_of(name.replace("_", " "), is_true, "false")

    return claim


def test_the_other_clauses_are_judged_again():
    record = record_of(stating(query_bound=False, any_function=True), ANY, BOUND)
    said = [verdict_on(record, clause) for clause in (ANY, LISTS, BOUND)]
    assert (record["verdict"], said) == ("refuted", ["holds", None, "refuted"])


def test_a_clause_that_is_declared_and_never_stated_is_vacuous():
    assert verdict_on(record_of(stating(query_bound=False), ANY, BOUND), ANY) == "vacuous"


def test_a_failure_of_no_clause_refutes_all_that_is_left():
    def claim():
        require_of(BOUND, False, "slow")
        require(False, "wrong")

    assert verdict_on(record_of(claim, ANY), ANY) == "refuted"


def test_a_clause_that_the_result_lacks_cannot_be_waived():
    record = record_of(stating(by_another_name=False, query_bound=True), ANY, LISTS, BOUND)
    result = result_record("4.5", [record])
    assert {entry["verdict"] for entry in (result, *result["clauses"])} == {"unknown"}


def test_a_clause_falls_with_the_first_which_it_takes_for_granted():
    contract = Contract(lambda f: True, lambda f: 0)
    contract.clause(ANY)(lambda f, answer: require(answer == 1, "wrong"))
    contract.clause(LISTS, MONOTONE)(lambda f, answer: require(answer is not None, "nil"))

    def claim():
        contract.run(lambda f: 2, bool, known=MONOTONE)

    record = record_of(claim, LISTS, BOUND)
    said = [verdict_on(record, clause) for clause in (ANY, LISTS, BOUND)]
    assert said == ["refuted", "refuted", "holds"]


def test_a_fault_after_waiving_is_reported():
    def claim():
        if is_waived(BOUND):
            raise Fault("the solvers disagree")
        require_of(BOUND, False, "slow")

    record = record_of(claim, ANY)
    assert (record["fault"], verdict_on(record, ANY)) == (True, "unknown")


@pytest.mark.parametrize(("clause", "verdict"), [(LISTS, "unknown"), (BOUND, "refuted")])
def test_slow_code_does_not_show_an_erratum_about_answers(clause, verdict):
    record = record_of(stating(query_bound=False), clause, expected=Verdict.REFUTED)
    assert record["verdict"] == verdict


def test_needs_must_name_a_clause_of_a_given():
    user = replace(all_checks()["4.5/block"], given=["4.5/every-k"], needs=["monotone"])
    with pytest.raises(InputError, match="needs the clause 'monotone'"):
        require_grounded(all_checks() | {user.id: user})
