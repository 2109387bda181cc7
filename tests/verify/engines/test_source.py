"""The proof engine means what CPython does, and proves nothing that is false."""

from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import generated
from dlaudit.claims.declare import OWN
from dlaudit.claims.proving import proof
from dlaudit.engines import source
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import Call, Int, Row, every, induct, integers, loop
from dlaudit.engines.terms import function, implies
from dlaudit.runner import witness
from dlaudit.runner.outcome import run_here
from dltest import bits
from dltest.instances.base import below
from generated import module


def compiled(text):
    return module(text).code


def outcome(statement, target=None, **options):
    proof("mine/it", target, scope="a test", **options)(statement)
    record = run_here(OWN.pop())
    if record["verdict"] == "refuted":  # What is under test is why the proof failed.
        return "unknown", record["witness"]["detail"]["proof"]
    return record["verdict"], record["reason"]


def forms(grammar):
    return range(sum(map(len, grammar)))


def test_the_concrete_evaluator_does_what_cpython_does():
    for seed in range(400):
        generated.compare_concrete(seed)


@pytest.mark.parametrize("size", [1, 2, 3], ids=["exact", "inexact", "summarised"])
def test_the_symbolic_evaluator_agrees_with_cpython_on_each_form(size):
    grammars = [generated.EXACT, generated.INEXACT, generated.SUMMARISED][:size]
    judged = [generated.compare_symbolic(seed, *grammars) for seed in forms(grammars[-1])]
    assert sum(judged) > len(judged) / 2


def test_a_formula_never_contradicts_the_python_that_it_reads():
    assert sum(map(generated.compare_formula, range(120))) > 80


@given(st.lists(st.integers(0, 2**70), max_size=6), st.integers(1, 2**53))
def test_the_pinned_helpers_do_what_the_engine_is_told(strings, bound):
    assert sorted(bits.distinct(iter(strings))) == sorted(set(strings))
    for x in strings:
        assert bits.unpacked_support(x) == [v for v in range(71) if x >> v & 1]
    assert 0 <= below(SimpleNamespace(random=lambda: 1 - 2**-53), bound) < bound


@pytest.mark.parametrize("law", [law for law, *_ in integers.LAWS], ids=range(len(integers.LAWS)))
@given(st.data())
def test_each_law_of_bits_holds_in_cpython(law, data):
    names = law.__code__.co_varnames[: law.__code__.co_argcount]
    places = {name: data.draw(st.integers(-1, 6) | st.integers(60, 70)) for name in "ijv"}
    i, j = max(places["i"], 0), data.draw(st.sampled_from([places["j"], places["i"] + 1]))
    units = [2**i - 1, 2 ** max(j, 0) - 1, 2 ** max(j, 0) - 2**i, 2**i]
    strings = st.integers(-9, 40) | st.integers(-(2**72), 2**72) | st.sampled_from(units)
    values = places | {"j": j} | {name: data.draw(strings) for name in "xyz"}
    assert law(*(values[name] for name in names))


DOUBLE = """def code(n):
    total = i = 0
    while i < n:
        total, i = total + 2, i + 1
    return total
"""


def doubling(fact, *, hypothesis=lambda n: n >= 0, measure=lambda n, i: n - i, gives=2):
    def statement(run: Call, n: Int):
        """It doubles."""
        assume(hypothesis(n))

        @loop("while", measure=measure)
        def invariant(total: Int, i: Int):
            yield fact(total, i, n)

        require(run(invariant) == gives * n, "it does not double")

    return statement


def right(total, i, n):
    return (total == 2 * i) & (i <= n)


def test_a_true_invariant_proves_a_loop():
    assert outcome(doubling(right), compiled(DOUBLE)) == ("proved", None)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        (doubling(lambda total, i, n: False), "when the loop starts (generated/"),
        (doubling(lambda total, i, n: (total == 3 * i) & (i <= n), gives=3), "after a pass"),
        (doubling(lambda total, i, n: True), "it does not double"),
        (doubling(right, measure=lambda i: i), "measure does not fall"),
        (doubling(right, measure=lambda i: -i), "measure does not fall"),
        (doubling(right, measure=None), "no invariant with a measure"),
    ],
)
def test_a_false_or_weak_invariant_proves_nothing(statement, words):
    verdict, reason = outcome(statement, compiled(DOUBLE))
    assert verdict == "unknown" and words in reason and ", line " in reason


def test_contradictory_hypotheses_are_vacuous():
    statement = doubling(right, hypothesis=lambda n: (n > 1) & (n < 1), gives=7)
    assert outcome(statement, compiled(DOUBLE))[0] == "vacuous"


def returns_zero(run: Call, n: Int):
    """It returns 0."""
    require(run() == 0, "it does not")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return 1 if type(n) is int else 0", "cannot read type"),
        ("return int(isinstance(n, int))", "cannot read isinstance"),
        ("return n.__dict__", "line 2 could change"),
        ("return n.__class__", "the name __class__"),
        ("return 0 * (1 << 2**70)", "more than 10000 bits"),
        ("return 0 * (n + 2**20000)", "more than 10000 bits"),
        ("a, b = 2**20000, 0\n    return 0 * (a if n > 0 else b)", "more than 10000 bits"),
        ("return cast(int, 0)\nfrom typing import cast", "cast, a function of typing"),
        ("return 0 * 2**n", "a shift is negative"),
        ("return wait and 0\nasync def wait():\n    pass", "the coroutine wait"),
        ("return abs(0)\nabs = abs", "nests this deeply"),
        ("return 0 * len(range(0, n, 2**20000))", "more than 10000 bits"),
        ("return 1 >> 2**70", "a small constant"),
        ("return n.real - n", "the attribute real"),
        ("return int(n is 0)", "`is` with anything but None"),
        ("return hash(n) - hash(n)", "cannot read hash"),
        ("try:\n        return 0\n    finally:\n        pass", "the syntax Try"),
        ("global seen\n    return 0", "the syntax Global"),
        ("yield 0", "the syntax Yield"),
        ("return 0 / 1", "the syntax Div"),
        ("return n // n - 1", "positive constant"),
        ("return code(n)", "the recursion of code"),
        ("return TABLE[0]\nTABLE = [0]", "`[0]` as a constant"),
        ("while True:\n        pass", "no invariant"),
        ("return len({x for x in (n,)})", "unless the proof has if_it_returns"),
        ("return int(n == n**40)", "the syntax Pow"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_other_python_is_refused_by_name(body, words):
    verdict, reason = outcome(returns_zero, compiled(f"def code(n):\n    {body}\n"))
    assert verdict == "unknown" and words in reason and ", line " in reason


def test_a_source_that_is_not_the_running_code_is_refused():
    code = compiled("def code(n):\n    return 0\n")
    code.__code__ = code.__code__.replace(co_consts=(None, 1))
    assert "not that of a def in its file" in outcome(returns_zero, code)[1]


def test_a_contract_cannot_rest_on_itself():
    def false(n: Int):
        """Every integer is 0."""
        made(n)
        require(n == 0, "it is not")

    made = proof("mine/false", scope="a test")(false)
    assert "not in its `uses`" in run_here(OWN.pop())["reason"]
    with pytest.raises(ValueError, match="only what @proof has made"):
        proof("mine/false", scope="a test", uses=[false])


def test_a_callee_must_get_its_hypotheses():
    caller = compiled(
        DOUBLE.replace("code", "double") + "def code(n):\n    return double(n) - 2 * n"
    )
    callee = proof("mine/double", caller.__globals__["double"], scope="a test")(doubling(right))
    OWN.pop()
    assert "a hypothesis of a callee" in outcome(returns_zero, caller, uses=[callee])[1]


def test_nothing_is_assumed_after_the_run_or_in_a_hint():
    def late(run: Call, n: Int):
        """It returns 0."""
        assume(run() == 0)

    def in_a_hint(n: Int):
        """Every number is small."""
        induct(0, lambda i: i < 5, hint=lambda i: assume(i < 4), until=n)

    assert "only before" in outcome(late, compiled("def code(n):\n    return n\n"))[1]
    assert "only before" in outcome(in_a_hint)[1]


@pytest.mark.parametrize(
    ("start", "bound", "words"), [(0, 0, None), (-1, 0, "its start"), (0, 1, "its start")]
)
def test_induction_needs_its_start(start, bound, words):
    def statement(n: Int):
        """A rising sequence stays above its start."""
        a = function("a", "Int")
        assume(every(lambda i, j: implies(j == i + 1, a(i) <= a(j)), lambda i, j: (a(i), a(j))))
        induct(start, lambda i: a(i) >= a(0) + bound, until=n)
        require((n < 0) | (a(n) >= a(0)), "it falls")

    verdict, reason = outcome(statement)
    assert words in reason if words else verdict == "proved"


def test_induction_needs_its_step_and_forgets_its_hypothesis():
    def small(n: Int):
        """Every number is small."""
        induct(0, lambda i: i < 10**9, until=n)

    def leaky(n: Int):
        """The hypothesis of an induction that is true of no integer."""
        induct(0, lambda i: i >= 0, until=n)
        require(n >= 0, "it is negative")

    assert "at its step" in outcome(small)[1]
    assert "it is negative" in outcome(leaky)[1]


def test_a_definition_cannot_be_circular():
    imports = "from dlaudit.engines.source import Definition\nfrom dlaudit.engines.terms import *\n"
    liar = module(imports + "@Definition\ndef liar(n: int):\n    return not_(liar(n))").liar

    def statement(n: Int):
        """Anything follows."""
        liar.unfold(n)
        require(n == 0, "it is not")

    assert "used before it is made" in outcome(statement)[1]


def test_a_change_that_the_proof_does_not_declare_is_found():
    def statement(run: Call, xs: source.List):
        """It returns 0."""
        assume(xs.size > 0)
        require(run() == 0, "it does not")

    code = compiled("def code(xs):\n    xs[0] = 1\n    return 0\n")
    assert "`changes` does not name" in outcome(statement, code)[1]


def test_a_row_that_may_be_a_tuple_cannot_be_changed():
    def statement(run: Call, xs: Row):
        """It returns 0."""
        require(run(changes="xs") == 0, "it does not")

    code = compiled("def code(xs):\n    xs.append(1)\n    return 0\n")
    assert "need not be a list" in outcome(statement, code)[1]


def test_a_proof_that_is_stuck_is_refuted_by_a_run_that_replays():
    proof("mine/it", compiled("def code(n):\n    return n // 5\n"), scope="a test")(returns_zero)
    record = run_here(check := OWN.pop())
    found = record["witness"]
    assert record["verdict"] == "refuted" and record["basis"] == "code"
    assert int(found["detail"]["n"]) // 5 == int(found["detail"]["result"]) > 0
    assert witness.replay(found, 60, {"mine/it": check})["message"] == "it does not"


def test_an_invariant_follows_the_renaming_of_its_variables():
    code = compiled(DOUBLE.replace("total", "sum_").replace(" i ", " j ").replace(", i", ", j"))
    assert outcome(doubling(right), code)[0] == "proved"


def test_an_invariant_that_has_lost_its_loop_says_so():
    loops = "    for _ in range(n):\n        total += 1\n" * 2
    code = compiled(f"def code(n):\n    total = 0\n{loops}    return total\n")
    assert outcome(doubling(right), code)[1].endswith("no loop that was read has `while` in it")


def test_an_invariant_that_takes_a_variable_for_another_kind_says_which_and_where():
    verdict, reason = outcome(doubling(lambda total, i, n: total[0] == i), compiled(DOUBLE))
    assert verdict == "unknown" and "the invariant `invariant`" in reason and "line 3)" in reason


def test_an_invariant_that_cannot_follow_a_change_says_which_and_where():
    code = compiled("def code(n):\n    i = 0\n    while i < n:\n        i += 1\n    return 2 * i\n")
    verdict, reason = outcome(doubling(right), code)
    assert verdict == "unknown" and "`invariant` in the proof speaks of total" in reason
    assert reason.endswith("line 3)")
