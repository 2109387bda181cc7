"""False statements that a careless reading of Python would prove. The solver's part must fail."""

import sys
from textwrap import dedent

import pytest

from generated import is_proved, module

IMPORTS = """
from dataclasses import dataclass
from collections.abc import Iterable
from typing import Annotated, Any, NamedTuple
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool, Cache, Call, Comparison, Fields, Instance, Int, IntOrNone, List, Oracle, OwnList, Proof,
    Exactly, Members, Row, Source, loop
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import function
from dltest.errors import OverBudget
"""
CURSOR = """
class Cursor:
    __slots__ = ("at",)
    def __init__(self):
        self.at = 0
    @property
    def next(self):
        self.at += 1
        return self.at
    @property
    def kind(self):
        self.at += 1
        return int
"""
BOX = """
class Box:
    __slots__ = ("held", "other")
    def __init__(self, held, other=0):
        self.held, self.other = held, other
"""
POINT = """
class Point(NamedTuple):
    x: int
"""
IS_ZERO = """
def statement(run: Call):
    require(run() == 0, "it is not 0")
"""
IS_X = """
def statement(run: Call, x: Int):
    require(run() == x, "it is not x")
"""
PARTIAL = "options = {'if_it_returns': True}\n"
CASES = {}


def case(name, words, shows, *texts):
    """`shows` is a true expression that contradicts the statement, or the call that raises."""
    CASES[name] = words, shows, IMPORTS + "".join(map(dedent, texts))


case(
    "two lists are one",
    "could be another input",
    "code(xs := [0], xs) == 2",
    """
    def code(a, b):
        a[0] = 1
        b[0] = 2
        return a[0]
    def statement(run: Call, a: List, b: List):
        assume((a.size >= 1) & (b.size >= 1))
        require(run(changes="a b") == 1, "it is not 1")
    """,
)
case(
    "a list is the row that it copies",
    "could be another input",
    "code(xs := [0], xs) == 9",
    """
    def code(target, source):
        for x in source:
            target.append(x)
            if len(source) > 99:
                return 9
        return 0
    def statement(run: Call, target: List, source: Row):
        assume(source.size < 5)
        copying = loop("for", changes="target")(lambda done: [done >= 0])
        require(run(copying, changes="target") == 0, "it is not 0")
    """,
)
case(
    "two objects are one",
    "could be another input",
    "code(box := Box(0), box) == 2",
    BOX,
    """
    def code(a, b):
        a.held = 1
        b.held = 2
        return a.held
    AnyBox = Annotated[Any, Instance(Box, {"held": Int, "other": Int})]
    def statement(run: Call, a: AnyBox, b: AnyBox):
        require(run(changes="a b") == 1, "it is not 1")
    """,
)
case(
    "a list is the set that is asked",
    "could be another input",
    "code(xs := [], xs) == 1",
    """
    def code(xs, among):
        before = 5 in among
        xs.append(5)
        return int(before != (5 in among))
    def statement(run: Call, xs: List, among: Members):
        require(run(changes="xs") == 0, "it is not 0")
    """,
)
case(
    "an annotation runs a property",
    "the annotation c.kind",
    "code() == 1",
    CURSOR,
    IS_ZERO,
    """
    def code():
        c = Cursor()
        def inner(x: c.kind):
            return x
        return inner(c.at)
    """,
)
case(
    "an annotation is undefined",
    "Bits, which is not defined",
    NameError,
    IS_X,
    """
    def code(x=1):
        def inner(y: Bits) -> Bits:
            return y
        return inner(x)
    """,
)
case(
    "an update finds its index once",
    "it is not 0",
    "code() == 5",
    IS_ZERO,
    """
    def step(i):
        i[0] = 1
        return 5
    def code():
        a, i = [0, 0], [0]
        a[i[0]] += step(i)
        return a[0]
    """,
)
case(
    "an update runs a property once",
    "it is not 0",
    "code() == -1",
    CURSOR,
    IS_ZERO,
    """
    def code():
        a, c = [0, 0, 0], Cursor()
        a[c.next] += 1
        return c.at - 2
    """,
)
case(
    "a changed list is not its old self",
    "it has changed",
    "code(xs := [5]) or xs[0] == 0",
    """
    def code(a):
        a[0] = 0
    def statement(run: Call, a: List):
        assume((a.size >= 1) & (a[0] == 5))
        run(returns=None, changes="a")
        require(a[0] == 5, "it has changed")
    """,
)
case(
    "nor is one in a tuple",
    "it has grown",
    "code((xs := [], 1)) or len(xs) == 1",
    """
    def code(pair):
        pair[0].append(pair[1])
    def statement(run: Call, pair: (List, Int)):
        assume(pair[0].size == 0)
        run(returns=None, changes="pair")
        require(pair[0].size == 0, "it has grown")
    """,
)
case(
    "a global is bound again",
    "of its file changes",
    "set_limit(9) or code(9) == 9",
    """
    LIMIT = 5
    def set_limit(limit):
        global LIMIT
        LIMIT = limit
    def code(x):
        return min(x, LIMIT)
    def statement(run: Call, x: Int):
        require(run() <= 5, "it is above 5")
    """,
)
case(
    "a cell is bound again",
    "does not bind exactly once",
    "tick() or code() == 1",
    IS_ZERO,
    """
    def counter():
        count = 0
        def read():
            return count
        def tick():
            nonlocal count
            count += 1
        return read, tick
    code, tick = counter()
    """,
)
case(
    "an argument is None",
    "it is not 0",
    "code(None) == 1",
    """
    def code(x):
        return 1 if x is None else 0
    def statement(run: Call, x: Annotated[Any, Fields(n=Int), int, None]):
        require(run() == 0, "it is not 0")
    """,
)
case(
    "a field is None",
    "out of range",
    IndexError,
    BOX,
    """
    def code(box):
        if box.held is not None:
            return 0
        return [0][1]
    def crash():
        code(Box(None))
    HELD = Annotated[Any, Fields(n=Int), int, None]
    def statement(run: Call, box: Annotated[Any, Instance(Box, {"held": HELD})]):
        require(run() == 0, "it is not 0")
    """,
)
case(
    "an iterable is read twice",
    "read twice",
    "code(iter([1, 2])) == 2",
    """
    def code(xs: "Iterable[int]"):
        return len(list(xs)) - len(list(xs))
    def statement(run: Call, xs: Row):
        require(run() == 0, "it is not 0")
    """,
)
case(
    "a range is too long to count",
    "too long",
    OverflowError,
    """
    def code(n=2**63):
        return len(range(n))
    def statement(run: Call, n: Int):
        assume(n >= 0)
        require(run() == n, "it is not n")
    """,
)
case(
    "an unknown is called weight",
    "a weight is negative",
    "(lambda v: -1)(0) < 0",
    """
    def statement(v: Int):
        require(function("weight", "Int")(v) >= 0, "a weight is negative")
    """,
)
case(
    "an unknown is called value",
    "an entry is large",
    "(lambda i, j: i + j)(1, 1) >= 2",
    """
    def statement(i: Int, j: Int):
        require(function("value", "Int")(i, j) < 2, "an entry is large")
    """,
)
case(
    "a constructor clamps",
    "could change",
    "code(256) == 255",
    IS_X,
    """
    class Clamped(tuple):
        _fields = ("x",)
        x = property(lambda self: self[0])
        def __new__(cls, x):
            return tuple.__new__(cls, [min(x, 255) if isinstance(x, int) else x])
    def code(x):
        return Clamped(x).x
    """,
)
case(
    "a field is replaced",
    "Point, which line",
    "[code() for _ in range(1000)][-1] == 1",
    POINT,
    IS_ZERO,
    """
    issued = []
    Point.x = property(lambda self: issued.append(1) or len(issued) // 1000)
    def code():
        return Point(0).x
    """,
)
case(
    "a field is replaced under another name",
    "whose x is not what its text says",
    "code() == 1",
    POINT,
    IS_ZERO,
    """
    for cls in [Point]:
        cls.x = property(lambda self: 1)
    def code():
        return Point(0).x
    """,
)
case(
    "a default is replaced",
    "whose defaults",
    "code() == 1",
    IS_ZERO,
    """
    def code(x=0):
        return x
    getattr(code, "_" * 2 + "setattr__")("__defaults__", (1,))
    """,
)
case(
    "a constant comes from outside",
    "as a constant",
    "'PATH' in os.environ",
    IS_ZERO,
    """
    import os
    LIMIT = int(os.environ.get("NO SUCH NAME", 0))
    def code():
        return LIMIT
    """,
)
case(
    "oracles come in a tuple",
    "it makes a query",
    "code(lambda x: asked.append(x) or 0, 7) or len(asked) == 2",
    """
    asked = []
    def both(fs, x):
        return fs[0](x) + fs[1](x)
    def code(f, x):
        return both((f, f), x)
    def callee(run: Call, fs: (Oracle, Oracle), x: Int):
        require(run() >= 0, "it is negative")
    options = {"uses": (Proof("mine/callee", callee, both),)}
    def statement(run: Call, f: Oracle, x: Int):
        run()
        require(run.queries <= 0, "it makes a query")
    """,
)
case(
    "an oracle is in a tuple in a field",
    "it makes a query",
    "code(lambda u, v: asked.append(u) or False, 7) or len(asked) == 1",
    """
    asked = []
    class Box:
        __slots__ = ("held",)
        def __init__(self, less, pivot):
            self.held = less, pivot
        def is_below(self, u):
            less, pivot = self.held
            return int(less(u, pivot))
    def code(less, u):
        return Box(less, 0).is_below(u)
    def callee(run: Call, box: Annotated[Any, Instance(Box, {"held": (Comparison, Int)})], u: Int):
        require(run() >= 0, "it is negative")
    options = {"uses": (Proof("mine/callee", callee, Box.is_below),)}
    def statement(run: Call, less: Comparison, u: Int):
        run()
        require(run.queries <= 0, "it makes a query")
    """,
)
case(
    "an error's constructor crashes",
    "gets the wrong arguments",
    TypeError,
    """
    def code(x=1):
        raise OverBudget("too many")
    def statement(run: Call, x: Int):
        run.raises(OverBudget)
    """,
)
case(
    "two records look alike",
    "another shape",
    "not code().accept",
    """
    class Answer(NamedTuple):
        accept: bool
        def __repr__(self):
            return "Answer"
    def code():
        return Answer(False)
    def statement(run: Call):
        run(returns=Exactly(Answer(True)))
        require(True, "the shape says it all")
    """,
)
case(
    "an error ends an iterator",
    "StopIteration",
    "code() == 1",
    IS_ZERO,
    """
    class Done(StopIteration):
        pass
    def stop(x):
        raise Done()
    def code():
        try:
            return next(filter(stop, (1,)), 1)
        except Done:
            return 0
    """,
)
case(
    "a formula counts from the end",
    "it is not 0",
    "code(3)[0 - 1] == 2",
    """
    def code(n):
        return list(range(n))
    def ends_below_zero(xs):
        return xs[0 - 1] < 0
    def statement(run: Call, n: Int):
        assume((n > 0) & (n < 9))
        require(on_terms(ends_below_zero, run(returns=Row)), "it is not 0")
    """,
)
case(
    "a formula compares rows",
    "as a formula",
    "code([1]) == [1]",
    """
    def code(xs):
        return list(xs)
    def differ(xs, ys):
        return xs != ys
    def statement(run: Call, xs: Row):
        require(on_terms(differ, xs, run(returns=Row)), "they are equal")
    """,
)
case(
    "a later pass stores what an earlier line reads",
    "it is not 0",
    "code() == 1",
    PARTIAL,
    IS_ZERO,
    """
    def code():
        first, second = [], []
        for _ in range(20):
            for x in second:
                if x is None:
                    return 1
            for x in first:
                second.append(x)
            first.append(None)
        return 0
    """,
)
case(
    "a fact is not kept of a new number",
    "it is not positive",
    "code(lambda: 1) == 0",
    PARTIAL,
    """
    def code(draw):
        kept = [draw()]
        also = kept
        also.append(kept[0] - 1)
        return kept[-1]
    def statement(run: Call, draw: Annotated[Any, Source(Int, lambda x: x > 0)]):
        require(run(keeps={int: lambda x: x > 0}) > 0, "it is not positive")
    """,
)
POSITIVE = """
CACHE, KEEPS = Annotated[Any, Cache(Point)], {Point: lambda p: p.x > 0}
def look_up(cache):
    return cache[0].x
def callee(run: Call, cache: CACHE):
    require(run(keeps=KEEPS) > 0, "it is not positive")
"""
case(
    "a cache is poisoned",
    "a cache gets a value",
    "code({}) == 0",
    PARTIAL,
    POINT,
    POSITIVE,
    """
    def code(cache):
        cache[0] = Point(0)
        return look_up(cache)
    statement = callee
    """,
)
case(
    "a poisoned cache is lent",
    "a callee gets a cache",
    "code() == 0",
    POINT,
    POSITIVE,
    """
    def code():
        cache = {}
        [cache][0].setdefault(0, Point(0))
        return look_up(cache)
    options = {"if_it_returns": True, "uses": (Proof("mine/it", callee, look_up, (), True),)}
    def statement(run: Call):
        require(run(keeps=KEEPS) > 0, "it is not positive")
    """,
)
case(
    "an object in a list changes",
    "`changes` does not name",
    "code() == 1",
    PARTIAL,
    BOX,
    IS_ZERO,
    """
    def code():
        box = Box(None)
        boxes = [box]
        box.held = 1
        return boxes[0].held or 0
    """,
)
case(
    "a decorator hides a field",
    "a decorator other than property",
    "code(5) == 0",
    IS_X,
    """
    def zero(_):
        return type("Zero", (), {"__get__": lambda _, box, __: box.zero, "__set__": print})()
    class Box:
        def __init__(self, x):
            self.held, self.zero = x, 0
        @zero
        def held(self):
            pass
    def code(x):
        return Box(x).held
    """,
)
case(
    "an annotation names a global that changes",
    "of its file changes",
    TypeError,
    IS_X,
    """
    Kind = list
    def crash():
        global Kind
        Kind = int
        code(0)
    def code(x):
        def inner(y: Kind[int]):
            return y
        return inner(x)
    """,
)
case(
    "two iterables are one iterator",
    "may be an iterator",
    "code(both := iter([1, 2]), both) == 2",
    """
    def code(xs: Iterable[int], ys: Iterable[int]):
        return len(list(xs)) + len(list(ys))
    def statement(run: Call, xs: Row, ys: Row):
        require(run() == xs.size + ys.size, "a member is lost")
    """,
)
case(
    "an iterable looks into a dict that changes",
    "may be an iterator",
    "code(table := {0: 0}, iter(table.values())) == 5",
    """
    from dlaudit.engines.source import Table
    def code(table, values: Iterable[int]):
        table[0] = 5
        return max(values, default=0)
    def statement(run: Call, table: Table, values: Row):
        assume(values.each(lambda v: v == 0))
        require(run(changes="table") == 0, "it is not 0")
    """,
)
case(
    "a class body updates a constant dict",
    "more than items()",
    "tune() or code(0) == 1",
    IS_X,
    """
    STEPS = {0: 0}
    def tune():
        class Tuned:
            STEPS |= {0: 1}
    def code(x):
        for _, step in STEPS.items():
            x += step
        return x
    """,
)
case(
    "another method moves super()",
    "could change",
    "C().narrow() or code(256) == 255",
    IS_X,
    """
    class A:
        def get(self, x):
            return min(x, 255)
    class B(A):
        def get(self, x):
            return x
    class C(B):
        def get(self, x):
            return super().get(x)
        def narrow(self):
            nonlocal __class__
            __class__ = B
    def code(x):
        return C().get(x)
    """,
)


@pytest.mark.parametrize("name", CASES)
def test_a_false_statement_is_not_proved(name):
    words, shows, text = CASES[name]
    made = vars(module(text))
    _, reason = is_proved(made["statement"], made.get("code"), **made.get("options", {}))
    assert words in (reason or "it is proved")
    if name.startswith("an annotation") and sys.version_info >= (3, 14):
        return  # From then on Python does not evaluate one, so the refusal is only cautious.
    if isinstance(shows, str):
        assert eval(shows, made)
    else:
        with pytest.raises(shows):
            made.get("crash", made["code"])()
