"""A badly written claim is refused with its line, an empty one gets a note, a true one passes."""

import json
import re
import textwrap

import pytest

from dlaudit.runner.outcome import run_here
from dlaudit.runner.own import load_claims
from dlaudit.runner.witness import facts, replay, to_text

FILE = """import functools, random, z3, numpy as np
from fractions import Fraction
from dlaudit.claims import *
from dltest import *
{before}
@claim("mine/it", {engine}, scope="all"{options})
def it({parameters}):
{body}
"""
LISTS = "MONOTONE_LISTS"
UV = 'u, v = integer("u"), integer("v")\n'


@pytest.fixture
def check(tmp_path):
    def run(engine, body, before="", options="", case=""):
        takes_f = engine in (LISTS, "ALL_FUNCTIONS")
        parameters = ", ".join(["f"] * takes_f + [case] * bool(case))
        path = tmp_path / "mine.py"
        path.write_text(FILE.format(**locals() | {"body": textwrap.indent(body, "    ")}))
        checks = load_claims(path)
        record = run_here(checks["mine/it"])
        if record["witness"]:
            stored = json.loads(to_text(record["witness"]))
            assert replay(stored, 60, checks)["message"] == record["reason"]
        return record

    return run


def rate(event):
    return f'require_rate("r", lambda rng: {event}, at_least=0.6, trials=200)'


def swallowing(line):
    return f'require(True, "m")\ntry:\n    {line}\nexcept:\n    pass'


MISTAKES = {
    "a table": (LISTS, 'require([[f(1) == f(2)]], "m")', "all_of"),
    "all of some lists": (LISTS, 'require(all([f(x) == 1] for x in (1, 2)), "m")', "all_of"),
    "all, twice": (
        LISTS,
        'xs = iter([1])\nassume(all(x > 0 for x in xs))\nrequire(all(f(x) for x in xs), "m")',
        "used up",
    ),
    "a dict": (LISTS, 'require({"a": f(1) == 1}, "m")', "all_of"),
    "the keys of a dict": (LISTS, 'require(all_of({1: f(1) == 1}), "m")', "values"),
    "answers": (LISTS, 'require([f(1), f(2)], "m")', "all_of"),
    "a remark": (LISTS, 'require((f(3) == f(1), "see"), "m")', "all_of"),
    "text": (LISTS, 'require("f(3) == f(1)", "m")', "without quotes"),
    "two values": (LISTS, "require(f(1) + 1, 2)", "a == b"),
    "two conditions": (LISTS, "require(f(1) == f(1), f(1) == 1)", "a == b"),
    "numpy's tilde": (LISTS, 'require(~np.array([f(1)])[0], "m")', "not_"),
    "a method": ("EXACT", 'require((3.5).is_integer, "m")', "call it"),
    "Z3's answer": ("EXACT", 'require(z3.unsat, "m")', "solver's answer"),
    "Z3's term": ("PROOF", 'require(not_(z3.Int("a") == z3.Int("b")), "m")', "integer, real"),
    "a verdict returned": (LISTS, 'require(True, "m")\nreturn f(3) == f(1)', "returns False"),
    "a term returned": ("PROOF", UV + 'require(u == u, "m")\nreturn u < v', "returns"),
    "a share": ("TRIALS", rate("(rng.random(20) < 0.5).mean()"), "if it happened"),
    "a count": ("TRIALS", rate("(rng.random(20) < 0.5).sum()"), "if it happened"),
    "an event without an answer": ("TRIALS", rate("rng.shuffle([1, 2])"), "returns nothing"),
    "a fixed seed": ("TRIALS", rate("np.random.default_rng(0).random() < 0.7"), "draws nothing"),
    "if, swallowed": ("PROOF", swallowing('bool(integer("x") > 0)'), "no truth value"),
    "range, swallowed": ("PROOF", swallowing('range(integer("x"))'), "for_all"),
    "a bad query, swallowed": (LISTS, swallowing("f(-1)"), "not a string"),
    "two functions": (
        "PROOF",
        'require(function("g", "Int") != function("h", "Int"), "m")',
        "g(x)",
    ),
    "is": ("PROOF", UV + 'assume(u <= v)\nrequire(u is not v, "m")', "u = 0, v = 0"),
    "is, far out": ("PROOF", UV + 'assume((u > 999) & (v > 5))\nrequire(u is not v, "m")', "again"),
    "is, in a hypothesis": (
        "PROOF",
        UV + 'assume(any_of([u is v, u < v]))\nrequire(u < v, "m")',
        "again",
    ),
    "str": ("PROOF", UV + 'require(str(u) != str(v), "m")', "again"),
    "the type of f": (LISTS, 'require(not isinstance(f, DecisionList), "m")', "again on f = "),
    "a random query": (LISTS, 'require(f(random.getrandbits(60)) < 2, "m")', "repeat"),
    "a spent generator": (
        "PROOF",
        'xs = (integer(n) for n in "ab")\nsum(xs)\nrequire(all_of(x > 5 for x in xs), "m")',
        "used up",
    ),
    "a spent map": (
        "PROOF",
        'xs = map(integer, "ab")\nassume(all_of(x > 0 for x in xs))\n'
        'require(all_of(x > 5 for x in xs), "m")',
        "used up",
    ),
    "a set": ("PROOF", 'require(integer("x") % 2 in {0, 1}, "m")', "any_of"),
    "a divisor": ("PROOF", UV + 'require(u / v == u / v, "m")', "multiply"),
    "an exponent": ("PROOF", UV + 'require(2**u > 0, "m")', "exponent"),
    "~ on a number": ("PROOF", UV + 'require(~u != u, "m")', "compare it"),
    "two distributions": ("PROOF", 'require(Distribution("a") != Distribution("a"), "m")', "g(x)"),
    "a sum of conditions": ("PROOF", 'require(boolean("a") + boolean("b") < 3, "m")', "ite(b, 1"),
    "0 plus a condition": ("PROOF", 'require(sum([boolean("a")]) < 3, "m")', "ite(b, 1, 0)"),
    "a draw of one value": ("TRIALS", rate("rng.integers(0, 1) == 0"), "upper end"),
    "strings as vertices": (
        LISTS,
        'require(GraphH(f, unit_sketch(f, 2), set(), [1, 2], 3).is_edge(1, 2), "m")',
        "H.vertex[x]",
    ),
    "two lists": ("PROOF", "UnknownList(), UnknownList()", "only one"),
    "a conclusion under for_all": (
        "PROOF",
        UV + 'for_all(u, v, lambda i: require(i < v, "m"))',
        "states nothing",
    ),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_refused_with_its_line_and_advice(check, name):
    engine, body, advice = MISTAKES[name]
    record = check(engine, body)
    assert (record["verdict"], record["fault"]) == ("unknown", True)
    assert re.search(r"mine\.py, line \d+: ", record["reason"]) and advice in record["reason"]


@pytest.mark.parametrize(
    "memo",
    [
        "def value(f, x, seen={}):\n if x not in seen: seen[x] = f(x)\n return seen[x]",
        "def value(f, x, seen={}): return seen.setdefault(x, f(x))",
        "SEEN = {}\ndef value(f, x): return SEEN.setdefault(x, f(x))",
        "class A:\n seen = {}\n def get(self, f, x): return self.seen.setdefault(x, f(x))\n"
        "value = A().get",
    ],
)
def test_a_memo_hides_no_counterexample(check, memo):
    record = check(LISTS, 'require(value(f, 3) == value(f, 1), "m")', memo)
    assert record["fault"] and "keep no" in record["reason"]


def test_a_stale_memo_refutes_no_true_claim(check):
    memo = "def value(f, x, seen={}): return seen.setdefault(x, f(x))"
    record = check(LISTS, 'require(value(f, 1) == f(1), "m")', memo)
    assert record["fault"] and "keep state" in record["reason"]


def test_each_run_has_its_own_copy_of_the_case(check):
    body = 'hits = 0\nwhile todo:\n    hits += f(todo.pop())\nrequire(hits <= 1, "m")'
    record = check(LISTS, body, options=', cases=lambda: [{"todo": [1, 2, 4]}]', case="todo")
    assert (record["verdict"], record["witness"]["case"]) == ("refuted", {"todo": [1, 2, 4]})


NOTED = {
    "a dead premise": ("PROOF", UV + 'require(implies((u > 3) & (u < 2), v == 7), "m")', "vacuous"),
    "a premise of no list": (LISTS, 'require(implies(f(1) == 2, False), "m")', "vacuous"),
    "an empty range": ("PROOF", UV + 'require(for_all(u, u, lambda i: i == v), "m")', "vacuous"),
    "a dead premise in a range": (
        "PROOF",
        UV + 'require(for_all(u, v, lambda i: implies(i > v, u == 7)), "m")',
        "vacuous",
    ),
    "all of nothing": (LISTS, 'require(all(f(x) == 2 for x in range(0)), "m")', "vacuous"),
    "an empty join": (LISTS, 'require(all_of(f(x) == 2 for x in range(0)), "m")', "vacuous"),
    "an unreached require": (
        LISTS,
        'require(f(1) < 2, "m")\nif f(1) > 1:\n    require(False, "m")',
        "line 10: this require is vacuous",
    ),
    "the word for a premise": ("PROOF", UV + 'require(implies(u < u, v == 7), "m")', "implies is"),
    "the word for a range": ("PROOF", UV + 'require(for_all(u, u, lambda i: i < v), "m")', "range"),
    "a constant in or": (LISTS, 'require(f(1) == 0 or 2 - 1 == 0 or 1 or 2, "m")', "`or` is vac"),
    "True or a term": ("PROOF", UV + 'require(True | (u < v) | (u < 0), "m")', "on no unknown"),
    "~ on an answer": (LISTS, 'require(f(1) != ~f(2), "m")', "~ makes -1"),
    "f for its answer": (LISTS, 'require(f != 0, "m")', "different kinds"),
    "Z3's answer and text": ("EXACT", 'require(z3.sat != "sat", "m")', "different kinds"),
    "a set among numbers": (LISTS, 'require({0, 1} not in {f(1)}, "m")', "different kinds"),
    "a list and a tuple": (LISTS, 'require([f(1)] != (f(2),), "m")', "different kinds"),
    "implies under exists": (
        "PROOF",
        UV + 'assume(u > 0)\nrequire(exists(0, u, lambda i: implies(i > 0, v == 7)), "m")',
        "fails the premise",
    ),
    "implies under any": (
        LISTS,
        'require(any(implies(x > 0, f(x) == 2) for x in (1, 0)), "m")',
        "fails the premise",
    ),
    "one iterator, two loops": (
        LISTS,
        'xs = iter([0, 1])\nfor x in xs:\n    for y in xs:\n        require(x < y, "m")',
        "line 10, column 18: an iterator is looped over twice",
    ),
    "the mass of a spent filter": (
        LISTS,
        'xs = filter(f, [1, 2])\nlist(xs)\nD = Distribution([1, 2])\nrequire(D.mass(xs) == 0, "m")',
        "over nothing",
    ),
    "a test that is never called": (
        LISTS,
        'require(f(1) < 2, "m")\ndef test():\n    assert f(1) == 2',
        "line 10, column 16: this assert is vacuous",
    ),
    "late binding": (
        "PROOF",
        UV + "assume(v > 0)\nfor goal in [lambda: w > 0 for w in (u, v)]:\n"
        '    require(goal(), "m")',
        "one conclusion twice",
    ),
    "one name": ("PROOF", 'require(integer("v") == integer("v"), "m")', "twice"),
    "a number": (LISTS, 'require(f(1) + 2, "m")', "warning"),
    "places": (LISTS, 'require([i for i in (0, 1) if f(1) >= i], "m")', "warning"),
    "a list or None": (LISTS, 'require(fit([(1, f(1))], 1), "m")', "warning"),
    "a sketch or None": (
        LISTS,
        'assume(build_sketch(f, [1, 2]))\nrequire(f(1) != f(2), "m")',
        "warn",
    ),
    "a tuple as the message": (LISTS, "require(f(1) < 2, (1, 2))", "warning"),
    "True returned": (LISTS, 'require(f(1) < 2, "m")\nreturn True', "returns True"),
}


@pytest.mark.parametrize("name", NOTED)
def test_an_empty_or_loose_claim_passes_with_a_note(check, name):
    engine, body, word = NOTED[name]
    record = check(engine, body)
    assert record["verdict"] == record["expected"]
    assert any(
        word in note and note.startswith(("mine.py, line", "at the claim's end"))
        for note in record["notes"]
    )


def test_a_case_that_meets_no_hypothesis_is_named(check):
    body = 'x = integer("x")\nassume((k <= x) & (x <= 2))\nrequire(x < 3, "m")'
    record = check("SMT", body, options=', bounds={"k": (3, 3)}, cases=up_to(k=1)', case="k")
    assert record["verdict"] == "holds"
    assert [note[:29] for note in record["notes"]] == ['the case {"k": 3} is vacuous:']


def test_a_claim_with_only_asserts_is_told_to_require(check):
    record = check(LISTS, "assert f(1) < 2")
    assert (record["verdict"], record["notes"]) == ("vacuous", [])
    assert "with require" in record["reason"]
    assert "with require" not in check(LISTS, 'assume(f(1) > 1)\nrequire(True, "m")')["reason"]


def test_a_witness_says_what_the_other_unknowns_are(check):
    witness = check("PROOF", UV + 'require(u + v < 1, "m")')["witness"]
    assert facts(witness)[1:] == [("any unknown not shown", "0 or false")]


def test_a_loose_value_is_judged_rightly(check):
    assert check(LISTS, 'require(2 * f(1), "m")')["verdict"] == "refuted"
    record = check("EXACT", 'require(fit([(1, 0), (1, 1)], 1), "m")')
    assert record["verdict"] == "refuted" and "NoneType" in record["notes"][0]


SIZES = 'k, g = integer("k"), function("g", "Int")\n'
RISING = SIZES + "assume(for_all(0, k, lambda i, j: implies(i < j, g(i) < g(j))))\n"
BLOCKS = (
    'f, x, y = UnknownList(), unknown_string("x"), unknown_string("y")\n'
    's, u, v = UnknownSketch(f, integer("k")), integer("u"), integer("v")\n'
)
VERDICTS = [
    ("PROOF", 'a = boolean("a")\nrequire(a | ~a, "m")', True),
    ("PROOF", UV + 'require(~(u < v) == (u >= v), "m")', True),
    ("PROOF", UV + 'require(~all_of([u < v, v < 9]) == any_of([u >= v, v > 8]), "m")', True),
    ("PROOF", UV + 'require(~(u < v) == (u > v), "m")', False),
    ("PROOF", UV + 'require((u < v) ^ (v <= u), "m")', True),
    ("PROOF", UV + 'require(abs(u) ** 2 >= u, "m")', True),
    ("PROOF", UV + 'require((u / 49) * 49 == u, "m")', True),
    ("PROOF", UV + 'require(u / 2 == u // 2, "m")', False),
    ("PROOF", 'r = real("r")\nassume(r * r == 2)\nrequire(r < 2, "m")', True),
    ("PROOF", 'require(made(1) + 1 > made(1), "m")', True),
    ("PROOF", RISING + 'require(implies(k > 1, g(0) < g(k - 1)), "m")', True),
    ("PROOF", RISING + 'require(for_all(1, k, lambda i: g(i) > 0), "m")', False),
    ("PROOF", RISING + 'assume(k > 9)\nrequire(g(9) > g(0) + 9, "m")', False),
    ("PROOF", SIZES + 'assume(k > 0)\nrequire(exists(0, k, lambda i: i == k - 1), "m")', True),
    ("PROOF", SIZES + 'require(exists(0, k, lambda i: g(i) == g(0)), "m")', False),
    (
        "PROOF",
        BLOCKS + 'assume(is_block(f, s, x, u) & is_block(f, s, x, v))\nrequire(u == v, "m")',
        True,
    ),
    ("PROOF", BLOCKS + 'require(f(s[0] | s[-1]) == f(s[0]), "m")', True),
    ("PROOF", BLOCKS + 'require(prevails(f, s[0], s[-1]), "m")', False),
    (
        "PROOF",
        'D, E = Distribution("ab"), Distribution("ab")\nrequire(D["a"] == E["a"], "m")',
        False,
    ),
    (LISTS, 'require(Distribution(range(4)).distance(f, MONOTONE_LISTS) == 0, "m")', True),
    (
        "ALL_FUNCTIONS",
        'require(Distribution(range(4)).distance(f, DECISION_LISTS) * 4 <= 1, "m")',
        True,
    ),
    (
        "ALL_FUNCTIONS",
        'require(Distribution(range(4)).distance(f, DECISION_LISTS) * 4 < 1, "m")',
        False,
    ),
    (LISTS, 'D = Distribution([1, 2])\nrequire(D.mass(f) <= choose([1, D[1]]), "m")', False),
    (LISTS, 'require(all([[1], "x", 7]) and any(f(x) < 2 or 1 / 0 for x in (1, -1)), "m")', True),
    (LISTS, 'for x in ("nil", 1):\n    require(x != 2 and f(1) != None, "m")', True),
    (LISTS, 'require(Fraction(f(1)) != 0.5 and np.int8(f(1)) in {0, 1} != {2: 1}, "m")', True),
    (LISTS, 'require((f(1) or 1) == 1 and f(1) & ~1 == 0 and -3 == ~2, "m")', True),
    (LISTS, 'if f(1) == 0:\n    assume(f(2) == 2)\nassert f(1) == 1\nrequire(f(1), "m")', True),
    (LISTS, 'for _ in "ab":\n    xs = iter([1])\n    require(all(x for x in xs), "m")', True),
    ("PROOF", UV + 'for i in (0, 1):\n    require((i == 0) | (u + i > u), "m")', True),
    ("PROOF", UV + 'for w in (u, u, v):\n    require(w + 1 > w, "m")', True),
    ("TRIALS", rate("rng.spawn(1)[0].random() < 0.9"), True),
    ("EXACT", 'x = 1 << 15000\nrequire(x == 0, f"{x} is not zero", x=x)', False),
    ("PROOF", UV + 'require(u < 1 << 15000, "m")', False),
]


@pytest.mark.parametrize(("engine", "body", "is_true"), VERDICTS)
def test_a_well_written_claim_gets_its_verdict_and_no_note(check, engine, body, is_true):
    record = check(engine, body, 'made = functools.cache(lambda i: integer(f"x{i}"))')
    expected = record["expected"] if is_true else "refuted"
    assert (record["verdict"], record["notes"]) == (expected, []), record["reason"]


def test_a_case_may_hold_a_wide_integer(check):
    options = ', cases=lambda: [{"x": 1 << 15000}]'
    record = check("EXACT", 'require(x < 9, "m")', options=options, case="x")
    assert int(record["witness"]["case"]["x"], 16) == 1 << 15000
