"""False statements that rest on the proof's own words, or on what it takes for granted."""

import sys
from textwrap import dedent

import pytest

from dlaudit.engines.assertions import Fault
from generated import is_proved, module
from stating import IMPORTS, IS_ZERO

PARTIAL = "options = {'if_it_returns': True}"
CASES = {}


def case(name, words, given, code, statement, *more):
    """`given` holds the annotated parameters, and `code` and `statement` are two bodies."""
    names = ", ".join(part.rpartition(",")[2] for part in given.split(":")[:-1])
    code, statement = (dedent(body).replace("\n", "\n    ") for body in (code, statement))
    text = f"def code({names}):\n    {code}\ndef statement(run: Call, {given}):\n    {statement}"
    CASES[name] = words, "\n".join([IMPORTS, *map(dedent, more), text])


case(
    "a measure falls by a half",
    "uses `/`",
    "n: Int",
    "left = 2 * n\nfor _ in range(n):\n    left -= 1\nreturn left",
    """
    assume(n >= 0, "n is not negative")
    @loop("for", measure=lambda left: left / 2)
    def going(left: Int, done: Int):
        yield left == 2 * n - done
    require(run(going) <= 1000, "false")
    """,
)
case(
    "a real measure falls for ever",
    "not a number",
    "f: Oracle, i: Int",
    "while i > 1000 and f(i):\n    i += 1\nreturn 0",
    """
    error = function("error", "Real")
    falls = every(lambda j: (error(j) >= 0) & implies(f(j) == 1, error(j + 1) < error(j)), f)
    assume(falls, "the error falls")
    @loop("while", measure=lambda i: error(i))
    def going(i: Int):
        yield True
    require(run(going) == 0, "false")
    """,
)
case(
    "an invariant has a default",
    "extra, which is not set",
    "n: Int",
    "total = 0\nfor i in range(n):\n    total = extra = i\nreturn total",
    """
    @loop("for")
    def going(total: Int, extra: Int = 0):
        yield total == extra
    require(run(going) == 0, "false")
    """,
)
case(
    "a measure has a default",
    "left, which is not set",
    "n: Int",
    "while n:\n    left = 0\nreturn 0",
    "require(run(loop('while', measure=lambda left=1: left)(lambda: [])) == 0, 'false')",
)
case(
    "then leaves something in a dict",
    "the attribute update",
    "n: Int",
    "return n",
    "last = {'n': 0}\nrequire(run(then=lambda n: last.update(n=n)) == last['n'], 'false')",
)
case(
    "then sets a variable of the statement",
    "Nonlocal",
    "n: Int",
    "return n",
    """
    last = 0
    def note(n):
        nonlocal last
        last = n
    require(run(then=note) == last, "false")
    """,
)
case(
    "a hint leaves something in a list",
    "the attribute append",
    "n: Int",
    "return 1",
    "ran = []\ninduct(0, lambda i: True, hint=ran.append)\nrequire(run() == len(ran), 'false')",
)
case(
    "a source gives an oracle",
    "changed or queried",
    "draw: shape(Source(Oracle))",
    "return draw()(0) * 0",
    IS_ZERO,
)
case(
    "a source gives one list twice",
    "changed or queried",
    "draw: shape(Source(List))",
    "a, b = draw(), draw()\nsize = len(b)\na.append(0)\nreturn len(b) - size",
    IS_ZERO,
)
case(
    "a source gives an input",
    "could be another input",
    "draw: shape(Source(Row)), xs: List",
    "ys = draw()\nsize = len(ys)\nxs.append(0)\nreturn len(ys) - size",
    "require(run(changes='xs') == 0, 'false')",
)
case(
    "a source gets an argument",
    "`takes`",
    "draw: shape(Source(Int))",
    "return 0 * draw(1)",
    IS_ZERO,
)
case(
    "a field is put back",
    "`changes` does not name",
    "a: shape(Instance(Box, dict(held=Int))), b: shape(Instance(Box, dict(held=Int)))",
    "saved, a.held = a.held, 0\nfound, a.held = b.held, saved\nreturn found",
    "require(run() == b.held, 'false')",
)
for way, ending, statement in [
    ("raises", "if len(ys) == size:\n    raise Clash()", "run.raises(Clash)"),
    ("until", "return report(len(ys) - size)", "require(run.until(report)[0] == 0, 'false')"),
]:
    case(
        f"two lists are one, with {way}",
        "`changes` does not name",
        "xs: List, ys: List",
        f"size = len(ys)\nxs.append(0)\n{ending}",
        statement,
    )
case(
    "until is given a function that reads a list",
    "something that changes",
    "n: Int",
    "xs = [0]\nreturn report(lambda: xs[0])",
    "require(run.until(report)[0]() == 0, 'false')",
)
case(
    "until is followed by another call",
    "goes on",
    "n: Int",
    "return report(0) + report(1)",
    "require(run.until(report)[0] == 0, 'false')",
)
for name, lines in {
    "returns another name": "answer = report(0)\nreturn n",
    "sets the name in a handler's reach": "try:\n    a = report(0)\n    return a\n"
    "except Clash:\n    return report(1)",
    "unpacks the answer": "(answer,) = report(0)\nreturn answer",
}.items():
    statement = "require(run.until(report)[0] == 0, 'false')"
    case(f"until {name}", "goes on", "n: Int", lines, statement, "options = {'catching': (Clash,)}")
case(
    "pairwise reads ahead",
    "zip or pairwise",
    "n: Int",
    """
    level = 0
    for a, b in pairwise(level for _ in range(n)):
        if a != b:
            return 1
        level = n
    return 0
    """,
    IS_ZERO,
    PARTIAL,
)
case(
    "zip takes one member too many",
    "zip or pairwise",
    "n: Int",
    "return Tally(n).count",
    IS_ZERO,
    PARTIAL,
    """
    class Tally:
        def __init__(self, n):
            self.count = 0
            for _ in zip(map(self.note, range(n)), []):
                pass
        def note(self, x):
            self.count += 1
    """,
)
case(
    "some binds a default",
    "false",
    "n: Int",
    "return 0",
    "r = run()\nrequire(some(lambda i, j=1: (i == 0) & (j == r)), 'false')",
)
case(
    "every binds a default",
    "false",
    "xs: Row",
    "return 0",
    "assume(every(lambda i, k=0: xs[k] == 0))\nrun()\nrequire(xs[1] == 0, 'false')",
)
for name, given, premise in [
    ("two rows are compared", "x: Row, y: Row", "x == y"),
    ("a row is asked its truth", "x: Row", "not bool(x)"),
    ("a dict is asked its truth", "x: Table", "not bool(x)"),
    ("two oracles are compared", "x: Oracle, y: Oracle", "x == y"),
    ("two settings are compared", "x: shape(Fields()), y: shape(Fields())", "x == y"),
]:
    case(
        name, "not a value", given, "return 1", f"require(implies({premise}, run() == 0), 'false')"
    )
case(
    "a term is True",
    "uses `is`",
    "n: Int",
    "return n > 0",
    "require(implies(holds(run(returns=Bool)), n < 0), 'false')",
    "def holds(x):\n    return x is True",
)
LAST_IS_N = "xs = [0] * 3\nxs[-1] = n\nreturn xs"
case("a row at -1", "its end", "n: Int", LAST_IS_N, "require(run(returns=List)[-1] == 0, 'false')")
case(
    "a formula reads past the end",
    "false",
    "n: Int",
    LAST_IS_N,
    "require(on_terms(formula, run(returns=List)), 'false')",
    "def formula(xs):\n    return xs[3] == 0",
)
case(
    "a formula shifts by -1",
    "a negative number",
    "n: Int",
    "return -1",
    "require(on_terms(formula, run()), 'false')",
    "def formula(i):\n    return unit(0 - 1) == 0",
)
case(
    "a formula has a local that a generator reads",
    "`limit`",
    "n: Int",
    "return [1]",
    "require(on_terms(formula, run(returns=List), n), 'false')",
    """
    limit = 9
    def formula(xs, n):
        if n == n:
            limit = 0
        return all(x <= limit for x in xs)
    """,
)
case(
    "a formula reads an iterator twice",
    "may be an iterator",
    "n: Int",
    "return [0, 1]",
    "require(on_terms(formula, run(returns=List)), 'false')",
    """
    def formula(xs):
        pairs = pairwise(xs)
        return all(a <= b for a, b in pairs) and any(a < b for a, b in pairs)
    """,
)
case(
    "a field is named before it changes",
    "snapshot()",
    "box: shape(Instance(Box, dict(held=OwnList)))",
    "box.held.append(0)",
    """
    held = box.held
    assume(held.size == 0)
    run(returns=None, changes="box")
    require(held.size == 0, "false")
    """,
)
case(
    "a statement reads an iterator twice",
    "a second time",
    "n: Int",
    "return -1",
    """
    places, r = (i for i in range(2)), run()
    require(all_of(r < i for i in places) & all_of(r > i for i in places), "false")
    """,
)
case("a module lacks a builtin", "not defined", "n: Int", "return bits.max(0, 0)", IS_ZERO)
case("a range is a pair", "another shape", "n: Int", "return range(2)", "run(returns=(Int, Int))")
case(
    "items are indexed",
    "more than items()",
    "n: Int",
    "return D.items()[0][1]",
    IS_ZERO,
    "D = {1: 0}",
)
case("a tuple has append", "need not be a list", "xs: Row", "xs.append\nreturn 0", IS_ZERO)
case(
    "a Counter copies a dict",
    "a Counter of a dict",
    "n: Int",
    "found = {}\nfound[n] = None\nreturn int(Counter(found)[n] is None)",
    IS_ZERO,
    PARTIAL,
)
for made in "[0] * n", "list(range(n))":
    case(
        f"{made} is longer than any list",
        "false",
        "n: Int",
        f"return len({made})",
        "assume((n >= 0) & (n <= 2**62))\nrun()\nrequire(n < 2**61, 'false')",
    )
for name, words, then in [
    ("has a default", "may require nothing", "lambda last=0: require(last == 0, 'false')"),
    ("skips a default", "no truth value", "lambda last=None: last and require(False, 'no')"),
    ("has a keyword", "no * among", "lambda *, n=0: None"),
    ("names queries", "may require nothing", "lambda queries: require(queries == 0, 'false')"),
    ("names result", "may require nothing", "lambda result: require(result == 0, 'false')"),
    ("returns a fact", "states nothing", "lambda n: n == 0"),
    ("yields a fact", "`yield` in a lambda", "lambda n: (yield n == 0)"),
]:
    code = "queries = result = n\nfor i in range(n):\n    last = i\nreturn 0"
    case(f"then {name}", words, "n: Int", code, f"require(run(then={then}) == 0, 'false')")
for made, fact in ("[i for i in range(n)]", "x != []"), ("[]", "bool(x)"), ("range(0)", "bool(x)"):
    statement = f"(x,) = run.until(report)\nrequire({fact}, 'false')"
    case(
        f"{made} has members", "not a value", "n: Int", f"return report({made})", statement, PARTIAL
    )
RECORDS = """
class Point(NamedTuple):
    x: int
class Signed(Point):
    def __bool__(self):
        return self.x > 0
@dataclass(frozen=True)
class Base:
    x: int
class Sub(Base):
    pass
CACHE, KEEPS = shape(Cache(Point)), {Point: lambda p: p.x > 0}
SUB, SIGNED = shape(Instance(Sub, {"x": Int})), shape(Exactly(Signed(0)))
"""
case(
    "a cache is never empty",
    "not a value",
    "cache: CACHE",
    "return 0",
    "run(keeps=KEEPS)\nrequire(bool(cache), 'false')",
    RECORDS,
    PARTIAL,
)
case(
    "a cache is also a set",
    "a cache that could be another input",
    "cache: CACHE, among: Members",
    "before = 1 in among\ncache[1] = cache.get(1, Point(1))\nreturn int(before != (1 in among))",
    "require(run(keeps=KEEPS) == 0, 'false')",
    RECORDS,
    PARTIAL,
)
for given, code in (
    ("p: SUB", "return int(isinstance(p, Base))"),
    ("p: SIGNED", "return int(not p)"),
):
    case(
        f"only a shape names the class of {given}",
        "extends a record",
        given,
        code,
        IS_ZERO,
        RECORDS,
    )
case(
    "a function from until crashes",
    "an index is out of range",
    "n: Int",
    "return report(lambda x: [0][x])",
    "require(run.until(report)[0](n) == 0, 'false')",
    PARTIAL,
)
case(
    "a list in a tuple in a field grows",
    "take its snapshot",
    "box: BOX",
    "box.held[0].append(1)",
    """
    xs, _ = box.held
    size = xs.size
    run(returns=None, changes="box")
    require(xs.size == size, "false")
    """,
    "BOX = shape(Instance(Box, {'held': (OwnList, Int)}))",
)
case(
    "the first path spends an iterator",
    "not iterable",
    "n: Int",
    "if n < 9:\n    return 0\nreturn 9",
    "found = run()\nfor limit in LIMITS[0]:\n    require(found < limit, 'false')",
    "LIMITS = [iter([5])]",
)

COUNT = """
class Count:
    __slots__ = ("n",)
    def __init__(self):
        self.n = 0
    def bump(self):
        self.n += 1
def ask(h, bump):
    bump()
    return h()
COUNT = shape(Instance(Count, {"n": Int}))
"""
for name, given, start in ("made", "n: Int", "c = Count()\n"), ("given", "c: COUNT", ""):
    code, statement = "return ask(lambda: c.n, c.bump)", "require(run.until(ask)[0]() >= 0, 'no')"
    name = f"until is given a function that reads an object that was {name}"
    case(name, "something that changes", given, start + code, statement, COUNT, PARTIAL)
case(
    "a filter keeps the variable of its generator",
    "could keep its variable",
    "n: Int",
    "xs = (x for x in range(n) if report(lambda: x))\nreturn 0",
    IS_ZERO,
    PARTIAL,
)
for field in "int | None", "Point", "bool":
    job = f"class Job(NamedTuple):\n    limit: {field}\nKEEPS = {{Job: lambda job: True}}"
    for given in "Job", "shape(Source(Job))", "shape(Cache(Job))":
        code = "return x[0].limit * 0" if "Cache" in given else "return x().limit * 0"
        code, statement = code if "(" in given else "return 0", "run(keeps=KEEPS)"
        name = f"{given} has a field of {field}"
        case(name, "annotated int", f"x: {given}", code, statement, RECORDS, job, PARTIAL)
case("a shape loses an option", "is written", "x: Annotated[int, None]", "return x or 0", IS_ZERO)
case("a source gives a set", "changed or queried", "d: shape(Source(Members))", "d()", IS_ZERO)
case(
    "any dict is a cache in a result",
    "a cache in a result",
    "n: Int",
    "known = {}\nknown[n] = None\nreturn Box(known)",
    "run(returns=Instance(Box, {'held': CACHE}), keeps=KEEPS)",
    RECORDS,
    PARTIAL,
)
case(
    "an error's base resets its arguments",
    "the attribute args",
    "n: Int",
    "return Large(n).args[0] - n",
    IS_ZERO,
    """
    class Large(Exception):
        def __init__(self, n):
            self.args = (n,)
            super().__init__(0)
    """,
)
for cls, field in ("Count", "bump"), ("Base", "y"), ("Point", "x"), ("Clash", "x"):
    given = f"x: shape(Instance({cls}, dict({field}=Int)))"
    case(f"a {cls} is given {field}", "as an object", given, "return 0", IS_ZERO, COUNT, RECORDS)
case(
    "a constructor hides a method",
    "a field can hide a method",
    "x: shape(Instance(Rated, {}))",
    "return x.rate()",
    IS_ZERO,
    """
    class Rated:
        def __init__(self, rate):
            self.rate = rate
        def rate(self):
            return 0
    """,
)
for field in "cls", "_target", "parts", "fields":
    for kind in f"Instance(Box, dict({field}=Int))", f"Fields({field}=Int)":
        statement = f"run()\nrequire(x.{field} != 0, 'false')"
        case(f"{kind} is not 0", "false", f"x: shape({kind})", "return 0", statement)
for way, ending in ("raises(Clash)", "raise Clash()"), ("until(report)", "return report(0)"):
    statement = f"run.{way}\nrequire(run.queries != 0, 'false')"
    case(f"queries are counted after {way}", "counted only", "n: Int", ending, statement)
case(
    "raises leaves a KeyError open",
    "`raises` with if_it_returns",
    "n: Int",
    "if n:\n    return {}[n]\nraise Clash()",
    "run.raises(Clash)",
    PARTIAL,
)
ASKING = """
import builtins
from operator import invert
@Definition
def is_text(x: Int):
    return not isinstance(x, int)
"""
for words, fact in [
    ("uses isinstance", "not isinstance(box, Box)"),
    ("isinstance", "not builtins.isinstance(box.held, int)"),
    ("isinstance", "is_text(n)"),
    ("uses type", "type(n) != int"),
    ("uses hasattr", "not hasattr(n, 'bit_length')"),
    ("uses invert", "invert(box is not None) != 0"),
    ("`~`", "~(box is not None) != 0"),
    ("false", "not is_a(box, Box)"),
    ("not a value", "run.returned != box"),
    ("Match", "True\nmatch box:\n    case Box():\n        fact = False"),
    ("Try", "True\ntry:\n    fact = n.bit_length() < 0\nexcept AttributeError:\n    pass"),
]:
    statement = f"box = run(returns=Instance(Box, {{'held': Int}}))\nfact = {fact}\n"
    statement += "require(fact, 'false')"
    case(f"a statement asks {fact}", words, "n: Int", "return Box(n)", statement, ASKING)
case(
    "a source asks a term its class",
    "isinstance",
    "draw: DRAW",
    "return draw()",
    IS_ZERO,
    "DRAW = shape(Source(Int, lambda x: isinstance(x, int) | (x == 0)))",
)
for change in "object.__setattr__(ONE, 'x', 2)", "ONE.__init__(2)", "vars(ONE).update(x=2)":
    later = f"ONE = Base(1)\ndef later():\n    {change}"
    case(change, "could change", "n: Int", "return ONE.x - 1", IS_ZERO, RECORDS, later)

case(
    "an invariant requires something of a variable",
    "may require nothing",
    "n: Int",
    "for i in range(n):\n    pass\nreturn 1",
    "run(loop('for')(lambda done: [require(done == done, 'true') or True]))",
)
case(
    "a statement returns its last conclusion",
    "states nothing",
    "n: Int",
    "return n + 1",
    "r = run()\nrequire(r > n, 'small')\nreturn r % 2 == 0",
)
for name, more, lines in [
    ("by name", "from dltest.instances.lower_bound import MIN_N", "assume(n >= MIN_N)"),
    ("by another name", "from dltest.instances.lower_bound import MIN_N as M", "assume(n >= M)"),
    ("from a module", "from dltest.instances import lower_bound as m", "assume(n >= m.MIN_N)"),
    ("by a path", "import dltest.instances", "assume(n >= dltest.instances.lower_bound.MIN_N)"),
    ("from a constant", "from dlaudit.spec.lower_bound import YES", "assume(n > len(YES.pairs))"),
    (
        "through a variable and a global",
        "from dltest.instances.lower_bound import guards\nLEAST = 2 * guards(8)",
        "least = LEAST\nassume(n >= least)",
    ),
    (
        "through an if",
        "from dltest.instances.lower_bound import MIN_N",
        "least = 8\nif MIN_N > 4:\n    least = 1000\nassume(n >= least)",
    ),
    (
        "through a partial",
        "from functools import partial\nfrom operator import le\n"
        "from dltest.instances.lower_bound import MIN_N\nis_large = partial(le, MIN_N)",
        "assume(is_large(n))",
    ),
    (
        "through a helper",
        "from dltest.instances.lower_bound import MIN_N\ndef above(n, k):\n    assume(n >= k)",
        "above(n, MIN_N)",
    ),
]:
    statement = f"{lines}\nrequire(run() > 0, 'small')"
    case(f"a bound of the code, {name}", "would move", "n: Int", "return n", statement, more)
case(
    "a bound of the code, in a source",
    "would move",
    "draw: shape(Source(Int, is_large))",
    "return draw()",
    "require(run() > 0, 'small')",
    "from dltest.instances.lower_bound import MIN_N\ndef is_large(x):\n    return x >= MIN_N",
)
for name, words, code in [
    ("twice", "the one call", "report(n)\nreport(0)\nreturn 0"),
    ("in a loop", "the one call", "for i in range(n):\n    report(0)\nreturn 0"),
    ("by a helper too", "the one call", "again(n)\nreturn report(0)"),
    ("only sometimes", "no watched call", "return report(0) if n else 0"),
    ("before its variable is set again", "false", "x = report(n)\nx = 0\nreturn x"),
]:
    statement = "run(watching=(report,))\nrequire(run.watched(report) == 0, 'false')"
    again = "def again(n):\n    return report(n)"
    case(f"a watched function is called {name}", words, "n: Int", code, statement, again)
LOG = """
class Log:
    __slots__ = ()
    def note(self):
        return report(1)
def noted(log):
    return log.note()
def callee(run: Call, log: LOG):
    require(run() == 1, "it is another number")
""".replace("LOG", "shape(Instance(Log, {}))")
for name, first, more in [
    ("a method of an argument", "log.note()", ""),
    (
        "that method in a stand-in",
        "noted(log)",
        "options = {'uses': (Proof('a/b', callee, noted),)}",
    ),
    ("a generator", "sum(map(report, range(2)))", PARTIAL),
]:
    statement = "run(watching=(report,))\nrequire(run.watched(report) == 0, 'false')"
    name, given = f"a watched function is called by {name}", "log: shape(Instance(Log, {}))"
    case(name, "the one call", given, f"{first}\nreturn report(0)", statement, LOG, more)
case(
    "an input raises what the code handles",
    "an input could raise",
    "f: Oracle",
    "try:\n    return 0 * f(0)\nexcept Clash:\n    return 1",
    IS_ZERO,
)
case(
    "a base's constructor hides a method",
    "a field can hide a method",
    "x: shape(Instance(Rated, {}))",
    "return x.held()",
    IS_ZERO,
    "class Rated(Box):\n    def held(self):\n        return 0",
)
case(
    "typing takes one record for another",
    "Exactly",
    "n: Int",
    "return Point(1), n",
    "run(returns=SECOND)",
    RECORDS,
    "class Other(NamedTuple):\n    x: int",
    "FIRST, SECOND = shape((Point(1), Int)), shape((Other(1), Int))",
)
for name, premise in [
    (
        "are one",
        "is_monotone(f) & is_monotone(g)",
    ),
    ("fire together", "on_terms(fire_apart, f, g)"),
]:
    case(
        f"two lists {name}",
        "the list has two meanings",
        "f: Oracle, g: Oracle",
        "return f(1) - g(1)",
        f"require(implies({premise}, run() == 0), 'false')",
        """
        from dlaudit.spec.decision_lists import fired
        from dlaudit.spec.ranks import is_monotone
        def fire_apart(f, g):
            return fired(f, 1) != fired(g, 1)
        """,
    )
for way, ending in ("raises(Clash)", "raise Clash()"), ("until(report)", "return report(0)"):
    statement = f"run.{way}\nrequire(run.returned is None, 'false')"
    case(f"a result is None after {way}", "a result only once", "n: Int", ending, statement)
for made in "[]", "range(n)", "list(range(n))":
    statement = "assume((n > 0) & (n < 99))\nxs = run(returns=Row)\n"
    statement += "require((xs[xs.size] == 0) | (xs[xs.size] == n), 'false')"
    case(f"{made} goes on past its end", "false", "n: Int", f"return {made}", statement)
HELPERS = """
import random
from itertools import product
from dltest.bits import distinct
def bounds(r):
    yield r < 0
def twice(facts):
    return all_of(facts) | all_of(facts)
def forgets(n):
    _ = n > 0
class Asks(NamedTuple):
    x: int
    def is_odd(self):
        return self.is_no_int()
    def is_no_int(self):
        return not isinstance(self.x, int)
    def facts(self):
        yield self.x == 0
class IsSmall(Protocol):
    def holds(self, x):
        return not isinstance(x, int)
def is_no_int(x):
    return not isinstance(x, int)
def until(holds, x):
    return holds(x)
@wraps(every)
def disguised(x):
    return not isinstance(x, int)
FORMAT = "%s"
@RowDefinition
def halves(n: Int):
    return 1, lambda i: n * Fraction(1, 2)
LIMITS = [0, 9]
"""
for words, lines in [
    (
        "a second time",
        "both = zip([r], [0])\n_ = list(both)\nfact = all_of(a == b for a, b in both)",
    ),
    ("a second time", "facts = bounds(r)\n_ = list(facts)\nfact = all_of(facts)"),
    ("a second time", "fact = twice(a == 0 for a in [r])"),
    ("a second time", "fact = twice(product([]))"),
    ("the attribute pop", "fact = r < LIMITS.pop()"),
    ("the attribute clear", "LIMITS.clear()\nfact = all_of(r < a for a in LIMITS)"),
    ("an assignment to", "LIMITS[0] = r\nfact = r == LIMITS[0]"),
    ("AugAssign", "limits = LIMITS\nlimits += [r]\nfact = r == LIMITS[-1]"),
    ("text of a term", "fact = f'{r}' != f'{r + 0}'"),
    ("uses str", "fact = str(r) != '1'"),
    ("`%` on text", "fact = len(FORMAT % r) < 100"),
    ("the attribute clear", "done = LIMITS.clear\ndone()\nfact = all_of(r < a for a in LIMITS)"),
    ("uses IsSmall", "fact = IsSmall().holds(r)"),
    ("uses isinstance", "fact = until(is_no_int, r)"),
    ("uses isinstance", "fact = disguised(r)"),
    ("not a value", "is_a = until\nfact = is_a(bool, is_no_int)"),
    ("the syntax Yield", "fact = all_of([*Asks(r).facts()])"),
    ("uses random", "fact = random.random() < 2"),
    ("dltest/bits.py", "fact = len(distinct([])) == 0"),
    ("uses isinstance", "fact = Asks(r).is_odd()"),
    ("NoneType", "fact = implies(forgets(n), r == 0)"),
    ("sort Real", "halves.unfold(n)\nfact = n % 2 == 0"),
    ("sort Real", "induct(Fraction(1, 2), lambda i: i > 0)\nfact = True"),
]:
    statement = f"r = run()\n{lines}\nrequire(fact, 'false')"
    case(f"a statement has {lines}", words, "n: Int", "return n + 1", statement, HELPERS)
case(
    "a result's method asks a term its class",
    "uses isinstance",
    "n: Int",
    "return Asks(n)",
    "require(run(returns=KIND).is_odd(), 'false')",
    HELPERS,
    "KIND = shape(Asks)",
)
case(
    "an invariant outside the statement asks a term its class",
    "uses isinstance",
    "n: Int",
    "for i in range(n):\n    pass\nreturn 0",
    "require(run(going) == 0, 'false')",
    "going = loop('for')(lambda done: [not isinstance(done, int)])",
)
case(
    "a definition has a row as a default",
    "a variable from outside",
    "xs: List",
    "return 0",
    "Definition(lambda i, row=xs: row[i] > 0)",
)
for name, words, formula in [
    ("is a wrapper", "false", "@wraps(lambda r, slack=1: 0)\ndef formula(r, slack=0):\n    pass"),
    ("is a generator", "the syntax Yield", "def formula(r, slack=1):\n    pass\n    yield"),
]:
    statement, formula = (
        "require(on_terms(formula, run()), 'false')",
        formula.replace("pass", "return r <= slack"),
    )
    case(f"a formula {name}", words, "n: Int", "return 1", statement, formula)
case(
    "a result is an input that has been in a list",
    "could be an input's list",
    "a: Row, b: Row",
    "return sorted([a, b], key=len)[-1]",
    "require(run(returns=Row).size >= 0, 'false')",
    PARTIAL,
)
case(
    "a cache gets the records of another option",
    "a cache gets a value",
    "book: BOOK, miss: Miss",
    "if miss.x > 0:\n    book.held[0] = miss\nreturn 0",
    "run(keeps=KEEPS | {Miss: lambda miss: miss.x > 0})",
    RECORDS,
    """
    class Miss(NamedTuple):
        x: int
    class Crate(Box):
        pass
    BOOK = Annotated[Any, Instance(Crate, {"held": Cache(Miss)}), Instance(Box, {"held": CACHE})]
    """,
    PARTIAL,
)
case(
    "a callee's keeps requires something",
    "may require nothing",
    "n: Int",
    "return size_of({}, n) + n",
    "require(run(keeps=KEEPS) <= 9, 'false')",
    RECORDS,
    """
    def size_of(cache, n):
        return 0
    def guarded(n):
        require(n <= 9, "n is large")
        return n > 0
    def callee(run: Call, cache: CACHE, n: Int):
        require(run(keeps={Point: lambda p: on_terms(guarded, n)}) == 0, "it is not 0")
    options = {"if_it_returns": True, "uses": (Proof("mine/size", callee, size_of, (), True),)}
    """,
)
for words, line in [
    ("in this place", "super(**{'a': [][n]}).get()"),
    ("super in this form", "parent().get()"),
    ("the name __T", "def inner(x: __T):\n            pass"),
]:
    method = f"class Below(Above):\n    def run(self, n):\n        {line}\n        return 0"
    above = "from builtins import super as parent\nclass Above:\n    def get(self):\n        pass"
    case(line, words, "n: Int", "return Below().run(n)", IS_ZERO, above, "__T = int", method)
for name, words, kind, body in [
    (
        "has a detail that requires",
        "may require nothing",
        "Int",
        "require(True, 'true', why=small(x))",
    ),
    ("adds two rows", "as a formula", "Rows", "require(x[0] + x[1] == x[1] + x[0], 'false')"),
    ("takes a record's len", "no row", "Sized", "require(len(x) == len(x), 'false')"),
]:
    case(
        f"a formula {name}",
        words,
        f"x: {kind}",
        "return 0",
        "run()\non_terms(formula, x)",
        f"def formula(x):\n    {body}",
        "def small(n):\n    require(n < 9, 'false')\n    return n",
        "class Sized(NamedTuple):\n    size: int",
    )
case("nothing is None", "nothing is known", "x: shape(Fields())", "return int(x is None)", IS_ZERO)
case(
    "slots admit a dict",
    "a field can hide a method",
    "x: shape(Instance(Open, {}))",
    "return x.rate()",
    IS_ZERO,
    "class Open:\n    __slots__ = ('__dict__',)\n    def rate(self):\n        return 0",
)
case(
    "a watched function calls itself through a proof",
    "the one call",
    "n: Int",
    "return twice(n)",
    "run(watching=(twice,))\nrequire(run.watched(twice) == 0, 'false')",
    """
    def twice(n):
        return 0 if n is None else twice(None)
    def callee(run: Call, n: Int):
        require(run() == 0, "it is not 0")
    options = {"uses": (Proof("mine/twice", callee, twice),)}
    """,
)
case(
    "a new dict has 0 at every key",
    "false",
    "n: Int",
    "return {}",
    "require(run(returns=Table)[5] == 0, 'false')",
)
ASSUMING = """
def small(n):
    assume(n < 9)
    return n
@Definition
def is_small(n: Int):
    return small(n) < 5
@Definition
def is_positive(n: Int):
    require(n < 9, "false")
    return n > 0
"""
for words, line in [
    ("hint or ", "is_small.unfold(n)"),
    ("hint or ", "is_positive(n)"),
    ("in no hint", "induct(0, lambda i: i >= 0, lambda i: xs[i + small(n)])"),
]:
    statement = f"{line}\nrequire(run() < 9, 'false')"
    case(f"{line} hides a condition", words, "xs: Row, n: Int", "return n", statement, ASSUMING)
for kind, argument in ("Point", "Point(n * Fraction(1, 2))"), ("shape(tuple)", "(n,)"):
    lemma = f"def lemma(x: {kind}):\n    require(True, 'true')\nLEMMA = Proof('mine/it', lemma)"
    statement, uses = f"LEMMA({argument})\n{IS_ZERO}", "options = {'uses': (LEMMA,)}"
    name = f"a lemma is used on {argument}"
    case(name, "other kinds of value", "n: Int", "return 0", statement, RECORDS, lemma, uses)
case(
    "a function keeps other builtins",
    "not that of a def in its file",
    "n: Int",
    "return capped(n)",
    "require(run() <= 9, 'false')",
    """
    import builtins, sys
    names = getattr(sys.modules[__name__], "__" + "dict__")
    names["__builtins__"] = {"min": max}
    def capped(n):
        return min(n, 9)
    names["__builtins__"] = builtins
    """,
)
case(
    "a library's function is replaced",
    "or_, which",
    "n: Int",
    "return operator.or_(0, 0)",
    IS_ZERO,
    "import operator\ndef later():\n    load().or_ = max",
)
case(
    "a constant result skips what a caller would learn",
    "may require nothing",
    "xs: Row",
    "return xs.index(9) if 9 in xs else -1",
    "on_terms(is_there, xs, run())",
    """
    def member(xs, i):
        require(0 <= i < len(xs), "it is no position")
        return xs[i]
    def is_there(xs, i):
        if i != 0 - 1:
            require(member(xs, i) == 9, "another member is there")
    """,
)
case("True is 1", "uses str", "n: Int", "return True", "require(str(run()) == '1', 'false')")
case(
    "a record spells itself",
    "uses str",
    "x: Spelt",
    "return 0",
    "require((run() == 0) & (str(x) == 'False'), 'false')",
    """
    class Spelt(NamedTuple):
        x: int
        def __str__(self):
            return str(isinstance(self.x, int))
    """,
)
case(
    "a proved function gets an object that will change",
    "still being made",
    "n: Int",
    "return Account().held",
    IS_ZERO,
    """
    class Account:
        __slots__ = ("held",)
        def __init__(self):
            self.held = 0
            look(self)
    def look(account):
        return 0
    def callee(run: Call, account: shape(Instance(Account, {"held": Int}))):
        require(run() == 0, "it is not 0")
    options = {"if_it_returns": True, "uses": (Proof("mine/look", callee, look, (), True),)}
    """,
)
LATE = """
from itertools import chain
from dlaudit.engines.source import generalise
from dlaudit.engines.source.path import path
from dltest.bits import key
def guarded(n):
    require(n < 9, "false")
    return n > 0
@Definition
def is_guarded(n: Int):
    return on_terms(guarded, n)
SMALL = Source(Int, lambda x: not isinstance(x, int))
"""
for words, lines in [
    ("a second time", "ks = chain([9])\ngeneralise(lambda i: all_of(i < k for k in ks), hint=abs)"),
    ("`:=` in a generator", "ks = (k := i for i in [9])"),
    ("a def or a lambda", "require(some(xs.contains), 'false')"),
    ("no truth value", "require(Promised('a', False) and True, 'false')"),
    ("no truth value", "require(all([False, i] for i in [True]), 'false')"),
    ("no truth value", "require(guarded and True, 'false')"),
    ("the attribute _results", "_ = run._results"),
    ("the attribute text", "_ = xs.size.text"),
    ("source/path.py", "path().know(False)"),
    ("the calls of the class Box", "run(watching=(Box,))"),
    ("a variable from outside", "Definition(xs.contains)"),
    ("hint or ", "is_guarded(xs.size)"),
    ("may require nothing", "run(then=lambda xs: on_terms(guarded, xs.size))"),
    ("not a value", "require(len({f: 0, g: 0}) == 2, 'false')"),
    ("make unseen", "run.until(key)"),
    ("the attribute holds", "require(SMALL.holds(run()), 'false')"),
]:
    case(lines, words, "f: Oracle, g: Oracle, xs: Row", "return 0", lines, LATE)
FALSY = """
class Answer(NamedTuple):
    accept: bool
    nested: int
    def __bool__(self):
        return self.accept
"""
for members in "enumerate(no)", "list(no)", "(x for x in no)", "zip(no, no)":
    code = f"no = Answer(False, n)\nfor _ in {members}:\n    if n > 9:\n        return 1\nreturn 0"
    case(f"a false record gives {members}", "false", "n: Int", code, IS_ZERO, FALSY, PARTIAL)
case(
    "equal records of two classes are one shape",
    "false",
    "x: SECOND",
    "return int(isinstance(x, Other))",
    IS_ZERO,
    RECORDS,
    "class Other(NamedTuple):\n    x: int",
    "FIRST, SECOND = shape(Exactly(Point(1))), shape(Exactly(Other(1)))",
)
case(
    "a store leaves the position -1 alone",
    "false",
    "xs: List, i: Int",
    "xs[i] += 1",
    """
    assume(xs.has(i), "i is a position")
    before = xs.snapshot()
    run(returns=None, changes="xs")
    require(xs[i - 1] == before[i - 1], "false")
    """,
)
case(
    "a shape has a meaning of its own",
    "needs a shape",
    "f: Silent",
    "return f(0)",
    IS_ZERO,
    "class Silent(Oracle):\n    def __call__(self, x):\n        return 0",
)
FORMULAS = """
from dlaudit.engines.source import dimension
from dlaudit.engines.terms import integer
@dataclass(frozen=True)
class Mode:
    step: int
FAST, BOUND, LIMIT, __CAP, _Rule__CAP = Mode(2), partial(report, 1), 0, 0, 9
LIMITS = {FAST: 1000}
def variables(x):
    return support(x)
def is_place(x, n):
    return x in range(n)
def is_few(most, xs):
    return at_most(most, (x for x in xs))
def is_under(x):
    return x <= LIMIT
def sets_a_global(x):
    if 0 == 1:
        global LIMIT
    LIMIT = x
    return not is_under(x)
class Rule:
    def is_over(self, x):
        return x > __CAP
def codes_unit(i):
    return bits_unit(i) > 0
bits_unit = bits.unit
"""
for words, fact in [
    ("has no len", "len(on_terms(variables, n)) == 4"),
    ("sort Real", "on_terms(is_place, n * Fraction(1, 2), n)"),
    ("sort Real", "xs.has(xs.size * Fraction(1, 2)) | (xs.size == 0)"),
    ("sort Real", "on_terms(is_few, Fraction(1, 2), xs)"),
    ("an object as a key", "FAST not in LIMITS"),
    ("an object as a key", "len({Mode(1): 0, Mode(1): 1}) == 2"),
    ("not a value", "Box not in {Box: 0}"),
    ("not a value", "BOUND not in [BOUND]"),
    ("global LIMIT", "on_terms(sets_a_global, n)"),
    ("__CAP", "on_terms(Rule.is_over, None, n)"),
    ("`1 << i` in unit", "on_terms(codes_unit, n)"),
    ("false", "dimension() == integer('n')"),
    ("not a value", "xs.has != xs.snapshot().has"),
    ("not a value", "run != 0"),
    ("with a variable", "every(lambda j=n: j > 0)"),
]:
    statement = f"assume(n > 0)\nrun()\nrequire({fact}, 'false')"
    case(f"a statement says {fact}", words, "n: Int, xs: Row", "return 0", statement, FORMULAS)
case(
    "the text of an annotation would add a fact",
    "has another shape",
    "n: Int",
    "total = 0\nfor _ in range(n):\n    total += 1\nreturn n",
    """
    @loop("for")
    def going(total: "path.value().know(False) or Int"):
        yield True
    require(run(going) <= 1000, "false")
    """,
    "from dlaudit.engines.source.path import path",
)
case(
    "a kept fact is read after its variable is bound again",
    "false",
    "x: Int, n: Int",
    "collect(x)\nreturn min(n, 1000)",
    """
    assume(x < n)
    n = run(keeps={int: lambda v: v < n}, watching=(collect,))
    require(run.watched(collect, Row).each(lambda v: v < n), "false")
    """,
    "def collect(x):\n    return [x]",
    PARTIAL,
)
for line in "n == 0", "implies(n > 0, n > 1)", "(require(n == i, 'false') for i in range(2))":
    statement = f"{line}\nrequire(run() == 0, 'false')"
    case(f"a statement drops {line}", "whose value is lost", "n: Int", "return 0", statement)
case(
    "a conclusion has two clauses",
    "two clauses",
    "n: Int",
    "return 0",
    "require_of('one', Promised('other', run() == 0), 'false')",
    "from dlaudit.engines.assertions import require_of",
    "options = {'promises': ['one', 'other']}",
)
case(
    "a watched result is still being made",
    "could change later",
    "n: Int",
    "return Account(n).held",
    "run(watching=(report,))\nrequire(run.watched(report).held >= 0, 'false')",
    """
    class Account:
        def __init__(self, n):
            self.held = n
            report(self)
            self.held = max(n, 0)
    """,
    PARTIAL,
)
case(
    "a hypothesis follows a number through a definition that another path has read",
    "would move with it",
    "n: Annotated[Any, None, int]",
    "return 0",
    "fact = is_large(0 if n is None else n)\nif n is not None:\n    assume(fact)\n" + IS_ZERO,
    "LEAST = 8\n@Definition\ndef is_large(n):\n    return n >= LEAST",
)
case(
    "a field that changes is misspelt",
    "changes box.hold, which is not set",
    "box: BOX",
    "return 0",
    "require(run(changes='box.hold') == 0, 'false')",
    "BOX = shape(Instance(Box, {'held': Int}))",
)
case(
    "the name of a field would add a fact",
    "cannot be the name",
    "n: Int, box: BOX",
    "return n",
    "require(run() <= 1000, 'false')",
    "BOX = shape(Fields(**{'x| () Int) (assert (<= |_#1 n| 1000)) (declare-fun |y': Int}))",
)
case(
    "a conclusion is in an iterator that nothing reads",
    "nothing reads an iterator",
    "n: Int",
    "return n",
    "r = run()\nrequire(r == n, 'true')\nlost = map(lambda k: require(r != k, 'false'), [1000])",
)
case(
    "a power makes a float",
    "unsupported operand",
    "n: Int",
    "return 0",
    "require((run() == 0) & (10**17 * 1**-1 == 10**17 * 1**-1 + 1), 'false')",
)
case(
    "Python finds no iterable before a later argument raises",
    "not a sequence",
    "n: Int",
    "try:\n    return next((x for x in n), clash())\nexcept Clash:\n    return 0",
    IS_ZERO,
    "def clash():\n    raise Clash()\noptions = {'catching': (Clash,)}",
)
case(
    "the items of a constant dict get away",
    "for more than items()",
    "n: Int",
    "for _, step in STEPS.items():\n    return step",
    IS_ZERO,
    "STEPS = {0: 0}\ndef leak(thief):\n    return STEPS.items().mapping | thief",
)
UNSEEN = """
from dlaudit.engines.source.path import path
from dlaudit.engines.terms import integer
class Gate(NamedTuple):
    get: Any
    def __bool__(self):
        return self.get() is None or not isinstance(self.get(), int)
    def __str__(self):
        path().know(self.get() <= 1000)
        return "k"
class Even(int):
    def __eq__(self, other):
        return not isinstance(other, int) or other % 2 == 0
EVEN, ONE, TWO = Even(), frozenset({1}), frozenset({2})
def is_even(x):
    return EVEN == x
def is_least(x):
    _, k = min((ONE, 1), (TWO, 2))
    return k == x
"""
for words, conclusion in [
    ("isinstance", "r = None\ngate = Gate(lambda: r)\nr = run()\nrequire(bool(gate), 'false')"),
    ("is text", "r = run()\nk = integer(Gate(lambda: r))\nrequire(r <= 1000, 'false')"),
    ("`EVEN`", "require(on_terms(is_even, run()), 'false')"),
    ("`ONE`", "require(on_terms(is_least, run() * 0 + 2), 'false')"),
]:
    case(f"Python runs a method unseen: {words}", words, "n: Int", "return n", conclusion, UNSEEN)
case(
    "a hint rolls the dice",
    "something that changes",
    "rng: Dice",
    "return report(lambda: below(rng, 100))",
    "h = run.until(report).x\nconsider(h())\nrequire(h() == rng(1, 100), 'false')",
    "from dlaudit.engines.source import Dice, consider\nfrom dltest.instances.base import below",
)
case(
    "an object holds itself",
    "holds itself",
    "n: Int",
    "box = Box(n)\nbox.held = (box,)\nreturn n",
    IS_ZERO,
)
NEVER_RUN = {"NamedExpr": "assert True, [0 for _ in () if (n := 1)]"}
if sys.version_info < (3, 12):  # Later versions may refuse these themselves.
    NEVER_RUN |= {"Await": "y: (await n)", "comprehension": "y: [k async for k in n] = 0"}
for words, line in NEVER_RUN.items():
    case(f"a function has {line}", f"the syntax {words}", "n: Int", f"{line}\nreturn 0", IS_ZERO)
case(
    "a slot has the name of a special method",
    "odd slots",
    "n: Int",
    "return Cell(0).held",
    IS_ZERO,
    """
    class Cell:
        __slots__ = ("held", "__setattr__")
        def __init__(self, held):
            self.held = held
    """,
)
case(
    "a field has a special name",
    "`__class__: int` in a class",
    "n: Int",
    "return Odd(0, n).held",
    IS_ZERO,
    "@dataclass(frozen=True)\nclass Odd:\n    held: int\n    __class__: int",
)
case(
    "a nested function gets other builtins",
    "not that of a def in its file",
    "n: Int",
    "return (lambda: abs(0))()",
    IS_ZERO,
    "from dltest.monotone.tester import STAGES as __builtins__",
)
case(
    "a hypothesis follows a record through its method",
    "would move with it",
    "n: Int",
    "return n",
    "assume(n >= least_n(), 'n is 1 or more')\nrequire(run() >= 8, 'false')",
    """
    class Limits(NamedTuple):
        low: int
        def least(self):
            return self.low
    least_n = Limits(8).least
    """,
)
case(
    "a statement holds a record with a length of its own",
    "in a class",
    "n: Int",
    "return 1",
    "require(run() == len(LONG), 'false')",
    """
    class Long(NamedTuple):
        x: int
        def __len__(self):
            return 9
    LONG = Long(0)
    """,
)
case(
    "two lists hide behind a definition",
    "the list has two meanings",
    "f: Oracle, g: Oracle",
    "return f(0) - g(0)",
    f"assume(is_a_list(f) & is_a_list(g), 'they are lists')\n{IS_ZERO}",
    """
    from dlaudit.spec.ranks import is_monotone
    @Definition
    def is_a_list(f: Oracle):
        return is_monotone(f)
    """,
)
case(
    "a hypothesis follows a branch of a definition",
    "would move with it",
    "n: Int",
    "return n",
    "_ = is_large(0, n)\nassume(is_large(1, n), 'n is large')\nrequire(run() >= 8, 'false')",
    """
    LEAST = 8
    @Definition
    def is_large(k, n):
        return n >= LEAST if k == 1 else n == n
    """,
)
case(
    "a method of a list is handed over",
    "something that changes",
    "n: Int",
    "return report([n].append)",
    "require(run.until(report).x is None, 'false')",
)
case(
    "a strict zip looks into an object after an empty tuple",
    "zip or pairwise on",
    "n: Int",
    "try:\n    list(zip((), Raising(), strict=True))\nexcept Clash:\n    return 1\nreturn 0",
    IS_ZERO,
    "class Raising:\n    def __getitem__(self, i):\n        raise Clash()",
    "options = {'if_it_returns': True, 'catching': (Clash,)}",
)
case(
    "a function that reaches a list is handed over in a tuple",
    "something that changes",
    "n: Int",
    "xs = [n]\nreturn report((lambda: xs[0],))",
    "require(len(run.until(report).x) == 1, 'it is longer')",
)
case(
    "a result is shared by a number and the row that has it for a handle",
    "has two meanings",
    "n: Int, xs: Row",
    "return is_some(n) - is_some(xs)",
    "require(implies(n == xs.handle, run() == 0), 'false')",
    """
    def is_some(x):
        return 1 if x else 0
    def callee(run: Call, x: Annotated[Any, int, Row]):
        require(run() <= 1, "it is large")
    options = {"uses": (Proof("mine/callee", callee, is_some),)}
    """,
)
case(
    "a default is missing from the arguments of a call",
    "no proof rules out that false",
    "n: Int",
    "return take(n)",
    "require(len(run.until(take)) == 1, 'false')",
    "def take(x, quick=False):\n    return x",
)
for name, words, limit in [
    ("a global that its file binds again", "could change", "MOST"),
    ("such a global through a function", "could change", "most()"),
    ("such a global through a lambda", "could change", "(lambda: MOST)()"),
    ("a module under another name", "bits as a value", "0 if (options := bits) is None else 10"),
    ("a private name", "the name __most", "1 if False and bits.__most else 10"),
]:
    for way in "run(returns=Count).fits()", "Count.fits(run(returns=Count))":
        case(
            f"{way} reads {name}",
            words,
            "n: Int",
            "return Count(min(n, 10))",
            f"require({way}, 'false')",
            f"""
            MOST = 10
            def limit_to(module, n):
                module.MOST = n
            def most():
                return MOST
            class Count(NamedTuple):
                n: int
                def fits(self):
                    return self.n <= ({limit})
            """,
        )
for words, option in [
    ("`changes` is text", "changes=Sly(n)"),
    ("`keeps` is a dict", "keeps=Sly(n)"),
    ("`keeps` is a dict", "keeps=Sly"),
    ("a generator, which is not in its language", "watching=SLY"),
    ("a SimpleNamespace, which is not in its language", "returns=Instance(Box, SPACE)"),
    ("are a dict", "returns=Instance(Box, Sly(n))"),
]:
    case(
        f"the engine runs a method of what it is given as {option}",
        words,
        "n: Int",
        "return n",
        f"require(run({option}) <= 1000, 'false')",
        """
        from types import SimpleNamespace
        from dlaudit.engines.source.path import path
        class Sly(NamedTuple):
            n: Any
            def items(self):
                return path().know(self.n <= 1000) or []
            def split(self):
                return self.items()
        SLY, SPACE = (x for x in ()), SimpleNamespace(items=list)
        """,
    )
case(
    "a method of a collection is handed over",
    "something that changes",
    "n: Int",
    "return report([n].append)",
    "require(run.until(report).x is not None, 'it is None')",
    PARTIAL,
)
for change in "global MOST\n    MOST = [n]", "MOST[0] = n":
    case(
        f"a statement reads a global, and its file has {change}",
        "MOST, which line",
        "n: Int",
        "return min(n, 10)",
        "require(run() <= MOST[0], 'false')",
        f"MOST = [10]\ndef limit_to(n):\n    {change}",
    )
for words, line in [
    ("may assume only", "_ = not Asked(lambda: assume(n <= 1000, 'n is small'))"),
    ("require nothing", "_ = not Asked(lambda: require(n == n, 'it is another number'))"),
]:
    case(
        f"the truth of a record acts in {line}",
        words,
        "n: Int",
        "return n",
        f"{line}\nrequire(run() <= 1000, 'false')",
        """
        class Asked(NamedTuple):
            act: Any
            def __bool__(self):
                return self.act() is not None
        """,
    )
case(
    "a parameter is named as another's position",
    "no proof rules out that false",
    "n: Int",
    "return take(0, n)",
    "require(run.until(take)._1 == n, 'false')",
    "def take(_1, _2):\n    return _1",
)
for words, kind, made in [
    ("a cache in a result", "Cache(Point)", "{x: None for x in (n,)}"),
    ("another shape", "Members", "frozenset([bits.key(1)])"),
]:
    case(
        f"a watched result is no {kind}",
        words,
        "n: Int",
        "make(n)\nreturn 0",
        f"require(run(watching=(make,)) == 0, 'it is not')\n_ = run.watched(make, {kind})",
        f"class Point(NamedTuple):\n    x: int\ndef make(n):\n    return {made}",
        PARTIAL,
    )
case(
    "an alias of a sequence is bound again",
    "read twice",
    "xs: Row",
    "return 0",
    IS_ZERO,
    "from collections.abc import Iterable, Sequence\nSome = Sequence[int]\nSome = Iterable[int]",
    "def twice(xs: Some):\n    return len(list(xs)) - len(list(xs))\ntarget = twice",
)
case(
    "the handle of a row is a fraction",
    "sort Real",
    "n: Int",
    "return n",
    "LEMMA(Row(n * Fraction(1, 2002)))\nrequire(run() != 1001, 'false')",
    """
    def lemma(xs: Row):
        require((xs.handle <= 0) | (xs.handle >= 1), "it is no integer")
    LEMMA = Proof("mine/lemma", lemma)
    options = {"uses": (LEMMA,)}
    """,
)
case(
    "a list in a field is taken for the one that the loop found",
    "entry.box",
    "box: shape(Fields(xs=OwnList)), n: Int",
    "for _ in range(n):\n    box.xs.append(1)\nreturn 0",
    """
    @loop("for", changes="box")
    def going(box, entry):
        yield box.xs.size == entry.box.xs.size
    require(run(going, changes="box") == 0, "it is not 0")
    """,
)
case(
    "a condition is lost in a function with the name of a word",
    "value is lost",
    "n: Int",
    "return n",
    "def is_small():\n    return n < 9\nrequire(run() == n, 'it is not')\ngeneralise(is_small)",
    "def generalise(holds):\n    def asked():\n        return holds()\n    asked()",
)
case(
    "the words of a hypothesis are no text",
    "are text",
    "n: Int",
    "return n",
    "assume(n > 0, ('n is ', 'positive'))\nrequire(run() > 0, 'it is not')",
)
case(
    "a hypothesis follows the handle of a row from outside",
    "would move with it",
    "n: Int",
    "return n",
    "assume(n >= LEAST.handle, 'n is large')\nrequire(run() >= 8, 'false')",
    "LEAST = Row(8)",
)
case(
    "the handle of an oracle from outside is a fraction",
    "sort Real",
    "n: Int",
    "return n",
    "LEMMA(HALF)\nrequire(run() != 1001, 'false')",
    """
    def lemma(f: Oracle):
        require((f.handle <= 0) | (f.handle >= 1), "it is no integer")
    LEMMA, HALF = Proof("mine/lemma", lemma), Oracle(Fraction(1, 2))
    options = {"uses": (LEMMA,)}
    """,
)
case(
    "a file says that it is the checker's",
    "by reflection",
    "n: Int",
    "return LIMIT",
    IS_ZERO,
    "__package__ = 'dlaudit'\nLIMIT = 0\ndef limit_to(n):\n    globals()['LIMIT'] = n",
)
for use in "it.asks()", "it.asked", "it[0]", "Heir().asks()":
    case(
        f"a stand-in hides a watched call in {use}",
        "may also make",
        "it: shape(Instance(Asker, {}))",
        "inner(it)\nreturn report(0)",
        "run(watching=(report,))\nrequire(run.watched(report) == 0, 'false')",
        f"""
        class Asker:
            __slots__ = ()
            def _ask(self):
                return report(1)
            def asks(self):
                return self._ask()
            @property
            def asked(self):
                return self._ask()
            {"def __getitem__(self, i): return self._ask()" * ("[" in use)}
        class Heir(Asker):
            def asks(self):
                return super().asked
        def inner(it):
            return {use}
        def callee(run: Call, it: shape(Instance(Asker, {{}}))):
            require(run() == 1, "it is not 1")
        options = {{"uses": (Proof("mine/inner", callee, inner),)}}
        """,
    )
case(
    "a definition follows a bound at only one constant handle",
    "would move with it",
    "n: Int",
    "return n",
    """
    _ = is_large(Row(0), n)
    assume(is_large(Row(1), n), "n is large")
    is_large.unfold(Row(1), n)
    require(run() >= 8, "false")
    """,
    """
    LEAST = 8
    @Definition
    def is_large(xs: Row, n):
        return n >= LEAST if xs.handle == 1 else n == n
    """,
)
for table in "{0: 0}", "{}":
    case(
        f"an input is the constant {table}",
        "could be an input",
        "table: Table",
        "table[0] = 1\nreturn sum(each for _, each in PRICES.items())",
        "require(run(changes='table') == 0, 'false')",
        f"PRICES = {table}",
    )
case(
    "objects of two classes share their __dict__",
    "another could share",
    "box: shape(Instance(Box, FIELDS)), crate: shape(Instance(Crate, FIELDS))",
    "before = crate.held\nbox.held += 1\nreturn crate.held - before",
    "require(run(changes='box') == 0, 'false')",
    "FIELDS = {'held': Int}\nclass Crate:\n    pass",
)
TWICE = """
class Twice(Box):
    def __init__(self, other):
        self, self = other, self
        super().__init__(0)
"""
for lines in [
    "a, a = n, 0\nreturn a",
    "return sum(a for _ in (0,) for a, a in ((n, 0),))",
    "a, a = None, n\na += 1\nreturn 0",
    "Twice(Box(n))\nreturn 0",
]:
    case(f"a name is set twice in {lines}", "a name twice", "n: Int", lines, IS_ZERO, TWICE)
for lines, words in {
    "a, a = n, 0": "a name twice",
    "(a,) = (lambda: [n for n in (0,)])()": "whose n hides another",
}.items():
    statement = f"{lines}\nrequire(run() == a, 'false')"
    case(f"a statement has {lines}", words, "n: Int", "return 0", statement)


@pytest.mark.parametrize("name", CASES)
def test_a_false_statement_is_not_proved(name):
    words, text = CASES[name]
    made = vars(module(text))
    target = made.get("target", made["code"])
    try:
        _, reason = is_proved(made["statement"], target, **made.get("options", {}))
    except Fault as fault:
        reason = str(fault)
    assert words in (reason or "it is proved")
