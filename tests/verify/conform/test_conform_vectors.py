"""The exported vectors: valid, complete, and right by a reading that shares no code."""

import json
from fractions import Fraction

import jsonschema

import dltest
from dlaudit import catalogue
from dlaudit.conform.failures import load_case
from dlaudit.conform.search.judge import REFERENCE, run
from dlaudit.printed import ordering
from dltest.ordering.sketch import find_order_block


def value(function, x):
    fired = (output for variable, when, output in function["rules"] if x[variable] == str(when))
    return next(fired, function["default"]) ^ (x in function["exceptions"])


def join(*strings):
    return "".join(map(max, zip(*strings, strict=True)))


def test_the_schema_admits_the_vectors_and_not_spoilt_ones(vector_folder, vectors):
    exported = {path.name: json.loads(path.read_bytes()) for path in vector_folder.iterdir()}
    validator = jsonschema.Draft202012Validator(exported["vectors.schema.json"])
    validator.check_schema(validator.schema)
    short = [vector for vector in vectors if len(json.dumps(vector)) < 1500]
    assert {vector["procedure"] for vector in short} == {vector["procedure"] for vector in vectors}
    validator.validate(exported["vectors.json"] | {"vectors": short})
    for change in {"acceptable": []}, {"arguments": {"x": "012"}}, {"function": {}}:
        assert not validator.is_valid(exported["vectors.json"] | {"vectors": [vectors[0] | change]})
    assert len({vector["id"] for vector in vectors}) == len(vectors)


def test_every_erratum_that_changes_an_algorithm_has_a_vector(vectors):
    errata, named = catalogue.errata(), {vector["erratum"] for vector in vectors} - {None}
    wanted = {e.id for e in errata.values() if "Algorithm" in e.where and e.severity != "typo"}
    assert len(wanted) >= 10
    assert wanted <= named <= set(errata)


def test_the_reference_gives_an_acceptable_answer(vectors):
    for vector in (v for v in vectors if "max_queries" in v):
        case = load_case(vector)
        call = run(REFERENCE, case, vector["max_queries"])
        assert case.procedure.answer.dump(call.answer, case.n) in vector["acceptable"], vector["id"]


def test_a_function_with_exceptions_is_outside_the_class_that_has_the_stronger_promise(vectors):
    for vector in vectors:
        if vector["procedure"] in dltest.__all__ and vector["function"]["exceptions"]:
            assert vector["function"]["n"] < 9
            case, monotone = load_case(vector), vector["procedure"] != "index_search"
            table = [(x, case.f(x)) for x in range(2**case.n)]
            assert dltest.fit(table, case.n, monotone=monotone) is None, vector["id"]


def test_find_rep_vectors_list_every_representative(vectors):
    for vector in (v for v in vectors if v["procedure"] == "find_rep" and v["function"]["n"] < 70):
        f, (xs, ys) = vector["function"], vector["arguments"].values()
        right = [x for x in xs if value(f, join(x, *ys)) == value(f, join(*xs, *ys))]
        assert vector["acceptable"] == list(dict.fromkeys(right))


def test_the_nil_vector_admits_nothing_else(vectors):
    assert [v["acceptable"] for v in vectors if v["erratum"] == "nil-in-testtypes"] == [[None]]


def test_order_vectors_tell_the_printed_find_block_from_the_repaired(vectors):
    chosen = [
        vector
        for vector in vectors
        if vector["id"].startswith("find-order-block") and vector["erratum"]
    ]
    assert len(chosen) == 2
    for vector in chosen:
        assert [find_order_block(int.__lt__, **vector["arguments"])] == vector["acceptable"]
        assert ordering.find_block(int.__lt__, **vector["arguments"]) not in vector["acceptable"]


def test_a_tester_vector_is_a_member_or_far(vectors):
    for vector in (v for v in vectors if "distance" in v):
        if vector["acceptable"] == ["reject"]:
            assert Fraction(vector["distance"]) >= Fraction(str(vector["arguments"]["eps"]))
        elif "order" in vector:
            assert vector["order"]["reversed"] == []
        elif vector["function"]["exceptions"] or vector["procedure"] == "monotone_tester":
            f, monotone = vector["function"], vector["procedure"] == "monotone_tester"
            table = [(x, value(f, f"{x:0{f['n']}b}"[::-1])) for x in range(2 ** f["n"])]
            assert dltest.fit(table, f["n"], monotone=monotone)
