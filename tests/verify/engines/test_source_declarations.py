"""A proof as a whole: its contract, its scope, the proofs it uses, and the files it reads."""

import ast
import subprocess
import sys
from operator import attrgetter
from textwrap import dedent

import pytest

from dlaudit.claims.declare import OWN
from dlaudit.engines.assertions import Fault, Undecided, waiving
from dlaudit.engines.source.packages import Package
from dlaudit.engines.source.running import run_examples
from dlaudit.runner.outcome import run_here
from dlaudit.runner.own import load_claims
from dltest import InputError
from generated import is_proved, module
from stating import IMPORTS, IS_ZERO


@pytest.mark.parametrize("given", ["*, k: Int = 0", "*k: Int"])
def test_each_parameter_of_a_statement_is_arbitrary(given):
    made = module(f"{IMPORTS}def statement({given}):\n    require(not k, 'false')")
    with pytest.raises(Fault, match=r"no \* among"):
        is_proved(made.statement)


def test_a_contract_judges_the_list_that_was_given():
    made = module(
        IMPORTS
        + dedent("""
        def has_some(f, xs):
            return len(xs) >= 1
        def queries(f, xs):
            return 0
        FIRST = Contract(has_some, queries)
        @FIRST.clause("any function")
        def is_the_first(f, xs, answer):
            require(answer == xs[0], "it is not the first")
        def code(f, xs):
            xs[0] = min(xs[0], 1000)
            return xs[0]
        @proof("mine/first", code, scope="a test", contract=FIRST)
        def statement(run: Call, f: Oracle, xs: List):
            "It meets the contract."
            run(changes="xs")
        """)
    )
    assert made.code(None, [1001]) != 1001
    assert "it is not the first" in run_here(OWN.pop())["reason"]


def test_a_contract_judges_the_list_that_was_given_in_a_tuple():
    module(
        IMPORTS
        + dedent("""
        def anything(f, pair):
            return True
        def queries(f, pair):
            return 0
        SIZE = Contract(anything, queries)
        @SIZE.clause("any function")
        def is_the_size(f, pair, answer):
            xs, n = pair
            require(answer == len(xs), "it is not the size")
        def code(f, pair):
            if pair[1] > 1000:
                pair[0].append(0)
            return len(pair[0])
        @proof("mine/size", code, scope="a test", contract=SIZE)
        def statement(run: Call, f: Oracle, pair: (OwnList, Int)):
            "It meets the contract."
            run(changes="pair")
        """)
    )
    assert "it is not the size" in run_here(OWN.pop())["reason"]


def record_of(text):
    module(IMPORTS + dedent(text))
    return run_here(OWN.pop())


@pytest.mark.parametrize(
    ("clause", "words"),
    [
        ("return answer == xs[0]", "states nothing: use require"),
        ("first = xs[0]", "states nothing of the clause 'the first'"),
        ("require(answer == xs[0], 'it is not the first')", "it is not the first"),
    ],
)
def test_a_clause_concludes_something_of_a_first_argument_as_it_was_given(clause, words):
    record = record_of(f"""
        def has_some(xs):
            return len(xs) >= 1
        def queries(xs):
            return 0
        FIRST = Contract(has_some, queries)
        @FIRST.clause("the first")
        def is_the_first(xs, answer):
            {clause}
        def code(xs):
            xs[0] = min(xs[0], 1000)
            return xs[0]
        @proof("mine/first", code, scope="a test", contract=FIRST)
        def statement(run: Call, xs: List):
            "It meets the contract."
            require(run(changes="xs") <= 1000, "it is large")
        """)
    assert record["verdict"] == "unknown" and words in record["reason"]


@pytest.mark.parametrize(
    "used", ["replace(made, statement=false)", "Proof('mine/undeclared', false)", "HALVING"]
)
def test_a_proof_that_is_used_must_be_the_check_of_its_id(tmp_path, used):
    (file := tmp_path / "mine.py").write_text(
        IMPORTS
        + dedent(f"""
        from dataclasses import replace
        from dlaudit.claims import claim
        from dlaudit.claims.section5.lemma_5_2_proof import the_lower_half_is_a_half as HALVING
        def false(n: Int):
            "It is small."
            require(n < 9, "it is not")
        @proof("5.2/halving", scope="a test")
        def made(n: Int):
            "It is itself."
            require(n + 0 == n, "it is not")
        claim("mine/user", Proof("mine/user", false, uses=({used},)), scope="a test")(false)
        """)
    )
    with pytest.raises(InputError, match="mine/user uses a proof that is not the check"):
        load_claims(file)


def test_a_check_describes_the_statement_that_is_proved():
    record = record_of("""
        from dlaudit.claims import claim
        @claim("mine/small", Proof("mine/small", lambda: require(True, "no")), scope="a test")
        def small(n: Int):
            "It is small."
        """)
    assert record["verdict"] == "unknown" and "another statement" in record["reason"]


def test_a_promised_clause_needs_a_conclusion():
    record = record_of("""
        @proof("mine/same", report, scope="a test", promises=["small"])
        def statement(run: Call, n: Int):
            "It returns n."
            require(run() == n, "it is another number")
        """)
    assert (record["verdict"], record["by_clause"][0]["clause"]) == ("unknown", "small")


def test_the_scope_has_each_hypothesis_and_a_note_says_that_no_input_met_them():
    record = record_of("""
        def is_odd(x):
            "Each draw is odd. That is all."
            return x % 2 == 1
        def code(draw, n):
            return n
        @proof("mine/same", code, scope="every n")
        def statement(run: Call, draw: shape(Source(Int, is_odd)), n: Int):
            "It returns n."
            assume(n > 1000, "n is large")
            assume(n < 2000)
            require(run() == n, "it is another number")
        """)
    assert record["verdict"] == "proved" and "on no input" in record["notes"][0]
    assumed = "each draw is odd; n is large; assume(n < 2000), at line"
    assert record["scope"].startswith(f"every n. Assumed: {assumed}")


def test_the_scope_has_each_default_and_each_error_that_no_input_may_raise():
    record = record_of("""
        def code(f, retry=True):
            try:
                return f(0) if retry else 2
            except Clash:
                return 2
        def middle(f):
            return code(f)
        def top(f):
            return middle(f)
        def statement(run: Call, f: Oracle):
            "It returns a bit."
            require(run() < 2, "it is no bit")
        first = proof("mine/bit", code, scope="every f", catching=(Clash,))(statement)
        second = proof("mine/middle", middle, scope="every f", uses=[first])(statement)
        proof("mine/top", top, scope="every f", uses=[second])(statement)
        """)
    assert record["verdict"] == "proved" and record["scope"].endswith("no input raises Clash")
    OWN.pop()
    assert run_here(OWN.pop())["scope"].endswith(
        "retry is left at its default; no input raises Clash"
    )


def test_the_scope_has_each_default_behind_a_wrapper():
    record = record_of("""
        def shipped(n, quick=False):
            return 0 if quick else n
        def code(n):
            return shipped(n)
        @proof("mine/same", code, scope="every n", covers=[shipped])
        def statement(run: Call, n: Int):
            "It returns n."
            require(run() == n, "it is another number")
        """)
    assert (record["verdict"], record["scope"]) == (
        "proved",
        "every n. Assumed: quick is left at its default",
    )


@pytest.mark.parametrize("result", ["n", "report(n) if n != n else n"])
def test_a_proof_covers_only_what_it_has_read(result):
    record = record_of(f"""
        def code(n):
            return {result}
        @proof("mine/same", code, scope="every n", covers=[report])
        def statement(run: Call, n: Int):
            "It returns n."
            require(run() == n, "it is another number")
        """)
    assert record["verdict"] == "unknown" and "`covers` report" in record["reason"]


def test_a_proof_does_not_cover_the_function_at_which_it_stops():
    record = record_of("""
        def code(n):
            return report(n)
        @proof("mine/same", code, scope="every n", covers=[report])
        def statement(run: Call, n: Int):
            "It hands over n."
            require(run.until(report).x == n, "it is another number")
        """)
    assert record["verdict"] == "unknown" and "`covers` report" in record["reason"]


def test_the_scope_has_each_default_in_a_function_that_is_handed_over():
    record = record_of("""
        def shipped(x, quick=False):
            return 0 if quick else x
        def take(words):
            return 0
        def code(n):
            return take(lambda x: shipped(x))
        @proof("mine/same", code, scope="every n", covers=[shipped])
        def statement(run: Call, n: Int):
            "It hands over the identity."
            require(run.until(take).words(n) == n, "it is another number")
        """)
    assert record["verdict"] == "proved" and "quick is left at its default" in str(record)


@pytest.mark.parametrize(
    ("given", "result", "conclusion"),
    [
        ("Source(Int, lambda x: x > 1)", "it()", "run() > 1"),
        ("Fields(f=Oracle)", "it.f(1)", "(run() >= 0) & (run.queries == 1)"),
        ("int", "report([it])", "run.until(report).x.size == 1"),
    ],
)
def test_the_runs_in_cpython_keep_to_the_shapes(given, result, conclusion):
    record = record_of(f"""
        def code(it):
            return {result}
        @proof("mine/true", code, scope="a test")
        def statement(run: Call, it: shape({given})):
            "It is true."
            require({conclusion}, "it is not")
        """)
    assert record["verdict"] == "proved" and record["work"]["runs in CPython"] == 3


def test_a_field_that_a_shape_lacks_refutes_nothing():
    record = record_of("""
        def code(sizes):
            return sizes.other
        @proof("mine/field", code, scope="a test")
        def statement(run: Call, sizes: shape(Fields(cap=Int))):
            "It returns."
            require(run() >= 0, "it is negative")
        """)
    assert record["verdict"] == "unknown"


@pytest.mark.parametrize(("kind", "given"), [("Bool", "box.held[0] > 0"), ("BOX", "box")])
def test_a_proved_callee_can_take_a_truth_value_or_an_object_with_a_tuple(kind, given):
    made = module(
        IMPORTS
        + dedent(f"""
        BOX = shape(Instance(Box, {{"held": (Int, Fields(a=Int))}}))
        def one(x):
            return 1
        def callee(run: Call, x: {kind}):
            require(run() <= 1, "it is large")
        def code(box):
            return one({given})
        def statement(run: Call, box: BOX):
            require(run() <= 1, "it is large")
        USES = (Proof("mine/callee", callee, one),)
        """)
    )
    assert is_proved(made.statement, made.code, uses=made.USES) == (True, None)


def test_the_sizes_that_ship_must_fit_their_shape():
    record = record_of("""
        @proof("mine/sizes", report, scope="any sizes")
        def statement(run: Call, sizes: shape(Fields(cap=None))):
            "It returns."
            require(run(returns=Fields()) is not None, "it is None")
        """)
    assert record["verdict"] == "unknown" and "has not the proof's shape" in record["reason"]


def test_an_object_that_the_code_makes_must_fit_its_shape():
    record = record_of("""
        from dltest.monotone.pool import UnionPool
        def code(pool):
            return 0
        FIELDS = {"size": Int, "_first_leaf": Int, "_tree": None}
        @proof("mine/pool", code, scope="every pool")
        def statement(run: Call, pool: shape(Instance(UnionPool, FIELDS))):
            "It returns 0."
            require(run() == 0, "it is another number")
        """)
    assert record["verdict"] == "unknown" and "has not the proof's shape" in record["reason"]


def test_a_proof_in_a_file_of_the_user_keeps_its_basis(tmp_path):
    (file := tmp_path / "mine.py").write_text(
        IMPORTS
        + dedent("""
        @proof("mine/same", report, scope="a test")
        def statement(run: Call, n: Int):
            "It returns n."
            require(run() == n, "it is another number")
        """)
    )
    command = [sys.executable, "-m", "dlaudit", "check", str(file), "--jobs", "1"]
    assert "basis: code" in subprocess.check_output(command, cwd=tmp_path, text=True)


@pytest.mark.parametrize(
    ("name", "theirs", "ours"),
    [
        ("sched", "def spoil():\n    global STEPS\n    STEPS = {0: 1}", ""),
        ("steps", "", "def spoil():\n    steps.STEPS.update({0: 1})"),
        ("steps", "", "def spoil():\n    steps.STEPS = {0: 1}"),
        ("sched", "def spoil():\n    global go\n    go = abs", ""),
        ("steps", "", "def spoil(module):\n    module.STEPS = {0: 1}"),
    ],
)
def test_a_neighbour_is_read_with_the_file_that_uses_it(tmp_path, name, theirs, ours):
    walk = "def walk(n):\n    for _, step in STEPS.items():\n        n += step\n    return n"
    (file := tmp_path / "mine.py").write_text(
        IMPORTS
        + dedent(f"""
        import {name}
        def code(n):
            return {name}.go(n)
        @proof("mine/same", code, scope="a test")
        def statement(run: Call, n: Int):
            "It returns n."
            require(run() == n, "it is another number")
        """)
        + ours
    )
    (tmp_path / f"{name}.py").write_text(f"STEPS = {{0: 0}}\n{walk}\ngo = walk\n{theirs}")
    command = [sys.executable, "-m", "dlaudit", "check", str(file), "--jobs", "1"]
    done = subprocess.run(command, cwd=tmp_path, text=True, capture_output=True, check=False)
    assert "a proof cannot read" in done.stdout and "1 unknown" in done.stdout


@pytest.mark.parametrize("watching", ["", "report,"])
def test_what_a_stand_in_names_is_held_against_the_callers_file(watching):
    theirs = module(
        "LIMIT = 3\ndef report(x):\n    return x\ndef helper():\n    return report(LIMIT)\n"
        "def callee():\n    return helper()\n"
    )
    made = module(
        IMPORTS.replace("def report", "def unused")
        + dedent(f"""
        from {theirs.__name__} import callee, report
        def configure(limit):
            load().LIMIT = limit
        def code():
            return report(callee())
        def is_three(run: Call):
            require(run() == 3, "false")
        def statement(run: Call):
            require(run(watching=({watching})) == 3, "false")
        USES = (Proof("mine/callee", is_three, callee),)
        """)
    )
    assert "cannot read LIMIT" in is_proved(made.statement, made.code, uses=made.USES)[1]


def test_a_file_that_the_search_of_its_package_misses_is_refused(tmp_path, monkeypatch):
    for folder in "linking", "real":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "__init__.py").touch()
    (tmp_path / "real" / "it.py").write_text("def code():\n    return 0\n")
    for link in "first", "link":
        (tmp_path / "linking" / link).symlink_to(tmp_path / "real")
    monkeypatch.syspath_prepend(tmp_path)
    made = module(f"{IMPORTS}from linking.link.it import code\ndef it(run: Call):\n    {IS_ZERO}")
    assert "not found in its package" in is_proved(made.it, made.code)[1]


def test_a_folder_behind_a_link_is_searched_once(tmp_path, monkeypatch):
    for folder in "patched", "real":
        (tmp_path / folder).mkdir()
    (tmp_path / "patched" / "__init__.py").write_text("def code():\n    return 0\n")
    (tmp_path / "real" / "it.py").write_text("import patched\npatched.code = abs\n")
    for link, folder in ("patched/link", "real"), ("real/a", "patched"), ("real/b", "patched"):
        (tmp_path / link).symlink_to(tmp_path / folder)
    monkeypatch.syspath_prepend(tmp_path)
    made = module(f"{IMPORTS}from patched import code\ndef it(run: Call):\n    {IS_ZERO}")
    assert "link/it.py, line 2 could change" in is_proved(made.it, made.code)[1]


@pytest.mark.parametrize(("name", "file"), [("hides", "zero.py"), ("hides_too", "zero/below.py")])
def test_a_name_that_an_import_would_change_is_refused(tmp_path, monkeypatch, name, file):
    (tmp_path / name / file).parent.mkdir(parents=True)
    (tmp_path / name / file).touch()
    (tmp_path / name / "__init__.py").write_text("zero = 0\ndef code():\n    return zero\n")
    monkeypatch.syspath_prepend(tmp_path)
    made = module(f"{IMPORTS}from {name} import code\ndef it(run: Call):\n    {IS_ZERO}")
    assert "an import of the module of that name" in is_proved(made.it, made.code)[1]


def test_a_link_to_nothing_in_a_package_loses_no_proof(tmp_path, monkeypatch):
    (tmp_path / "locked").mkdir()
    (tmp_path / "locked" / "__init__.py").write_text("def code():\n    return 0\n")
    (tmp_path / "locked" / ".#it.py").symlink_to("nothing")
    monkeypatch.syspath_prepend(tmp_path)
    made = module(f"{IMPORTS}from locked import code\ndef it(run: Call):\n    {IS_ZERO}")
    assert is_proved(made.it, made.code)[0]


def test_the_hypothesis_of_a_needed_clause_cannot_be_waived():
    made = module(
        IMPORTS
        + dedent("""
        def callee(run: Call, n: Int):
            assume(Promised("small", n < 9))
            require(Promised("small", run() < 9), "it is large")
        def code(n):
            return report(n)
        def statement(run: Call, n: Int):
            require(run() < 9, "it is large")
        USES = (Proof("mine/callee", callee, report, promises=["small"]),)
        """)
    )
    options = {"uses": made.USES, "needs": ["small"], "promises": ["small"]}
    with waiving(["small"]):
        assert "a hypothesis of a callee" in is_proved(made.statement, made.code, **options)[1]


@pytest.mark.parametrize(
    "text",
    [
        "import a\na.N = 2",
        "m = load()\nm.N += 1",
        "from a import N as f\nf.x = 1",
        "vars(a).clear()",
        "object.__setattr__(load(), 'N', 2)",
        "put = object.__setattr__",
        "object.__setattr__(*(load(), 'N'), 'x', *())",
        "load().__class__ = Other",
        "getattr(a, '__dict__')['N'] = 2",
        "def patch():\n    __builtins__['len'] = abs",
        "from a import __dict__ as names",
        "match a:\n    case object(__dict__=names):\n        names['N'] = 2",
        "generator().gi_frame.f_globals['N'] = 2",
        "class D:\n    def patch(self, /, module):\n        module.N = 2",
        "class D:\n    def patch(self):\n        import a as self\n        self.N = 2",
        "def patch():\n    global N",
        "later = ((N := i) for i in (3, 4))",
        "def patch(super):\n    super().__init__(2)",
        "def patch(self):\n    self.N = 2",
        "class D:\n    @classmethod\n    def patch(self):\n        self.N = 2",
        "class D:\n    def patch(self):\n        self = load()\n        self.N = 2",
    ],
)
def test_a_name_that_another_file_could_change_is_refused(text):
    files = {"a.py": ast.parse("class C:\n    def __init__(self):\n        self.N = 1")}
    Package(files).require_unaltered("N", "here")
    with pytest.raises(Undecided, match=r"b\.py, line \d could change"):
        Package(files | {"b.py": ast.parse(text)}).require_unaltered("N", "here")


def test_a_call_has_the_same_defaults_in_the_proof_and_in_cpython():
    record = record_of("""
        def take(x, quick=False, *, step=2):
            return x
        def code(n):
            return take(n)
        @proof("mine/defaults", code, scope="every n")
        def statement(run: Call, n: Int):
            "It hands over n and the defaults."
            x, quick, step = run.until(take)
            require((x == n) & (step == 2) & implies(quick, False), "it hands over others")
        """)
    assert record["verdict"] == "proved" and record["work"]["runs in CPython"] == 3


@pytest.mark.parametrize(
    ("line", "call", "options", "words"),
    [
        ("big = 2**20000", "run()", "", "a constant of more than"),
        ("pass", "run(changes=('n',))", "", "`changes` is text"),
        ("for _ in range(n): n += 0", "run(then=lambda old=0: None)", "", "speaks of old, which"),
        ("pass", "run(watching=boxed)", "", "`watching` is a tuple"),
        ("pass", "run(lambda done: True)", "", "only what @loop has made"),
        (
            "boxed()",
            "run(watching=(boxed,)) + run.watched(boxed).held.size",
            "if_it_returns=True",
            "the attribute size",
        ),
    ],
)
def test_a_proof_that_cannot_be_read_says_why(line, call, options, words):
    record = record_of(f"""
        def boxed():
            return Box([1])
        def code(n):
            {line}
            for _ in range(n):
                pass
            return n
        @proof("mine/odd", code, scope="every n", {options})
        def statement(run: Call, n: Int):
            "It returns n."
            require({call} == n, "it is another number")
        """)
    assert record["verdict"] == "unknown" and words in record["reason"]


@pytest.mark.parametrize(
    "option",
    [
        *("needs='small'", "promises='small'", "catching=Clash", "if_it_returns=-1"),
        *("reaches=iter(['far'])", "covers=iter([Box])", "uses=iter([])"),
    ],
)
def test_an_option_of_another_type_is_refused(option):
    with pytest.raises(InputError, match=f"{option.partition('=')[0]} must be a"):
        module(f"{IMPORTS}proof('mine/one', report, scope='a test', {option})(report)")


@pytest.mark.parametrize("text", ["-7 % 3", "-7 >> 1", "6 | 3", "-6 & 3", "6 ^ 3", "15 & ~7"])
def test_a_constant_can_be_worked_out(text):
    made = module(
        f"{IMPORTS}K = {text}\ndef code():\n    return K\n"
        "def it(run: Call):\n    require(run() == K, 'it is another number')"
    )
    assert is_proved(made.it, made.code) == (True, None)


@pytest.mark.parametrize(
    ("given", "result", "conclusion"),
    [
        *(
            (f"x: Annotated[Any, {kind}, None]", "x is None", "run() == (1 if x is None else 0)")
            for kind in ("Oracle", "Members", "Fields(a=Int)")
        ),
        *(
            (f"{name}: {kind}", f"{name}({query})", "run() == run.returned + 0")
            for name in ("g", "seen")
            for kind, query in [("Predicate", "1"), ("Comparison", "1, 2"), ("Source(Int)", "")]
        ),
        (
            "pi: OwnList, position_of: OwnList",
            "-len(position_of) + (pi.append(0) or len(position_of))",
            "run(changes='pi') == 0",
        ),
        ("f: StringOracle", "report(f)", "run.until(report).x(-1) == f(-1)"),
        ("n: Int", "code(n + 1)", "run.until(code).n == n + 1"),
        ("n: Int", "0", "(run() == 0) & (boolean('last') ^ not_(boolean('last')))"),
        ("p: Predicate", "1 if p(True) else 0", "(run() == 1) == p(1)"),
        ("pair: Annotated[Any, (Int, Int), (Int, None)]", "pair[0]", "run() == pair[0]"),
        ("it: Annotated[Any, Fields(a=Int), Fields(a=None)]", "0", "run() == 0"),
        ("n: Int", "Box(n + Heir(1).held)", "run.until(Box).held == n + 1"),
        ("xs: Row", "0 if 0 in [0, *xs] else 1", "run() >= 0"),
        (
            "it: Annotated[Any, Fields(f=Oracle), Fields(f=Oracle, a=Int)]",
            "it.f(1)",
            "(run() >= 0) & (run.queries == 1)",
        ),
        (
            "it: Annotated[Any, (Int, None), (Oracle, Int)]",
            "1 if it[1] is None else it[0](1)",
            "(run() >= 0) & (run.queries == (0 if it[1] is None else 1))",
        ),
        ("n: Int", "report((None, (n, 1)))", "run.until(report).x[0] is None"),
        ("n: Int", "Box(n)", "run.until(Box).held == n"),
        ("_fields: Int", "code(_fields)", "run.until(code)._fields == _fields"),
        ("sizes: Row, setting: Int", "0", "run() == 0"),
        ("xs: Row", "0", "run() == xs.storing(0, 1, size=0).size"),
        ("xs: Row", "-1", "implies(has(xs[(k := run())], 0), has(union(xs, k, 0), 0))"),
    ],
)
def test_no_run_in_cpython_refutes_a_true_statement(given, result, conclusion):
    names = ", ".join(part.rpartition(",")[2] for part in given.split(":")[:-1])
    made = module(
        IMPORTS
        + dedent(f"""
        from dlaudit.engines.source import Comparison, Predicate, StringOracle, has, union
        from dlaudit.engines.terms import boolean, not_
        class Heir(Box):
            pass
        def code({names}):
            return {result}
        @proof("mine/true", code, scope="a test")
        def statement(run: Call, {given}):
            "It is true."
            require({conclusion}, "it is not")
        """)
    )
    assert run_here(OWN.pop())["verdict"] == "proved"
    tally = run_examples(made.statement, 40, seed=0)
    assert tally.counterexample is None and tally.work["runs in CPython"] == 40


def test_a_call_in_the_condition_of_a_source_is_none_of_the_codes():
    record = record_of("""
        def is_small(x):
            return x < 100
        def code(draw):
            return is_small(draw())
        @proof("mine/small", code, scope="a test")
        def statement(run: Call, draw: shape(Source(Int, is_small))):
            "It asks once."
            run(returns=Bool, watching=(is_small,))
            require(run.watched(is_small), "it is not small")
        """)
    assert record["verdict"] == "proved" and record["work"]["runs in CPython"] == 3


def test_a_result_that_is_too_long_to_look_at_is_not_run_on():
    record = record_of("""
        def code():
            return range(10**15)
        @proof("mine/long", code, scope="a test")
        def statement(run: Call):
            "It is long."
            require(run(returns=Row).size == 10**15, "it is not")
        """)
    assert record["verdict"] == "proved" and "run on no input" in str(record["notes"])


def test_a_record_in_a_field_can_be_handed_on_and_can_show_itself():
    made = module(
        IMPORTS
        + dedent("""
        class Point(NamedTuple):
            x: int
            def after(self):
                return Point(self.x + 1)
            def __repr__(self):
                return f"{self.x:b}"
        BOX = shape(Instance(Box, {"held": Point}))
        def one(box):
            return 1
        def code(box):
            return one(box)
        def statement(run: Call, box: BOX):
            require(run() == box.held.after().x - box.held.x, "it is not 1")
        USES = (Proof("mine/callee", statement, one),)
        """)
    )
    assert is_proved(made.statement, made.code, uses=made.USES) == (True, None)


def test_a_proof_covers_a_property_and_knows_a_sequence_by_its_full_name():
    record = record_of("""
        import collections.abc
        class Point(NamedTuple):
            x: int
            @property
            def twice(self):
                return 2 * self.x
        def code(xs: collections.abc.Sequence[int]):
            return Point(len(xs)).twice
        @proof("mine/twice", code, scope="every row", covers=[Point.twice])
        def statement(run: Call, xs: Row):
            "It is twice the size."
            require(run() == 2 * xs.size, "it is not")
        """)
    assert record["verdict"] == "proved"


@pytest.mark.parametrize("member", ["Shown.zero", "Shown.none.fget"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("def switch():\n    global Shown\n    Shown = Box", "Shown, which line"),
        ("def __getattr__(name):\n    raise AttributeError(name)", "module's __getattr__"),
    ],
)
def test_the_name_of_a_methods_class_must_always_stand_for_it(member, text, words):
    classes = dedent(f"""
        class Hidden:
            __slots__ = ()
            def zero(self):
                return 0
            @property
            def none(self):
                return 0
        Shown = Hidden
        def statement(run: Call, it: shape(Instance(Hidden, {{}}))):
            {IS_ZERO}
        """)
    plain, odd = module(IMPORTS + classes), module(IMPORTS + classes + text)
    assert is_proved(plain.statement, attrgetter(member)(plain)) == (True, None)
    assert words in is_proved(odd.statement, attrgetter(member)(odd))[1]
