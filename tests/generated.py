"""Seeded programs in the language of the proofs, on which the engine is held against CPython."""

import linecache
import re
import sys
from itertools import count
from random import Random
from types import ModuleType

from dlaudit.engines.assertions import assume, require
from dlaudit.engines.base import Settings
from dlaudit.engines.source import Call, Int, Oracle, Proof, Row
from dlaudit.engines.source.concrete import Crash, evaluate
from dlaudit.engines.source.deciding import decide
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import all_of, not_

NUMBERS = count()


def module(text):
    """A module whose text can be found."""
    name = f"generated_{next(NUMBERS)}"
    made = sys.modules[name] = ModuleType(name)
    file = made.__file__ = f"generated/{name}.py"
    linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
    exec(compile(text, file, "exec"), vars(made))
    return made


PRELUDE = """
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, islice, pairwise
from operator import or_
from typing import NamedTuple

class Pair(NamedTuple):
    low: int
    is_set: bool
    def __bool__(self):
        return self.is_set

@dataclass(frozen=True)
class Step:
    size: int
    def after(self, x):
        return x + self.size

class Nil(Exception):
    def __init__(self, x):
        super().__init__("nil")
        self.x = x

class Cell:
    __slots__ = ("held",)
    def __init__(self, held):
        self.held = held
    @property
    def twice(self):
        return 2 * self.held
    def __getitem__(self, i):
        return self.held - i

class Ticker(Cell):
    __slots__ = ()
    @property
    def twice(self):
        return super().twice + 1
    def tick(self):
        self.held += 1
        return self.held & 1

LIMIT = 2 * 3 + -1
STEP = Step(size=-2)
STEPS = {"up": Step(1), "down": STEP}

def helper(x, y=LIMIT, *, z=1):
    if x == 4:
        raise Nil(x)
    return x - y + z

def bump(xs):
    xs[0] = 1 - xs[0]
    return 1
"""

# E is any expression, and S any statement. The engine knows all that these do.
LEAVES = ["a", "b", "c", "xs[0]", "xs[-1]", "len(xs)", "0", "1", "3", "True", "LIMIT", "cell.twice"]
EXACT = (
    [
        *(f"(E {op} E)" for op in ["+", "-", "==", "!=", "<", "<=", ">", ">=", "and", "or"]),
        *("(-E)", "(not E)", "(E // 3)", "(E % 2)", "(E >> 1)", "(E & 1)", "(2 * E)", "(~int(E))"),
        *("bool(E)", "divmod(E, 3)[1]", "divmod(E, 2)[0]", "(E + 2**3)"),
        *("min(E, E)", "max(E, E)", "xs[E & 1]", "(E not in (1, b))", "(E < E <= E)"),
        *("(E if E else E)", "(a if E > 0 else b)", "(a, b)[E & 1]"),
        *("helper(E)", "helper(y=E, x=E)", "helper(E, *(E,))", "helper(E, z=E)", "STEP.after(E)"),
        *(
            "Pair(E, E > 1).low",
            "(not Pair(E, is_set=E > 1))",
            "cell[E]",
            "cell.tick()",
            "bump(xs)",
        ),
        *("(lambda b: a + b)(E)", "((E or None) is not None)", "isinstance(Step(E), Step)", "f(E)"),
        *("any(x > b for x in (E, E))", "all(f(x) for x in range(2) if x != a)"),
        *("sum(x + y for x in (E, 1) for y in (x, 2))", "next((x for x in (E, E) if x > 1), E)"),
        *("next(filter(f, (E, E)), E)", "reduce(max, (E, E), E)", "[x + 1 for x in (E, E)][1]"),
        *("abs(E)", "((E > 0) ^ (a < b))", "(E in [1, b])", "(E, 1, E)[1:][-1]", "[*(E, E)][1]"),
        *("sum(map(f, (E, E)))", "tuple(map(helper, [E, E]))[1]", "all(filter(None, (E, E)))"),
        *("list(filter(f, (1, E)))[-1]", "next(map(f, [E]), E)", "reduce(max, map(f, [E]), E)"),
        *("len(xs[E:E])", "(xs[E:] + [7])[0]", "([7] + xs[:E])[-1]", "list(range(3))[E & 1]"),
        *("(E, 1)[::-1][1]", "(E >> 1 & 1)", "(E << 2)", "range(1, 4)[E & 1]", "(not range(0))"),
        *("[E, *xs, bump(xs), *xs][1]", "[*xs, E][-1]"),
    ],
    [
        *("a = E", "b += E", "a, b = b, E", "c = b = E", "xs.append(E)", "xs[0] = E", "pass"),
        *("xs[E & 1] += E", "cell.held -= E", "c, xs[c & 1] = E, E", "(a, b), c = (E, E), E"),
        *("ys = xs\nys[-1] = E", "xs = list(xs)", "xs = xs[::-1]", "xs = xs + [E]", "a: int = E"),
        *("xs = [E] * 2", "assert E != 3, 'no'", "table = {}\ntable[E] = E\na = table[1]"),
        "table = {}\ntable[E] = E\na = table.get(1, E)\nb = table.get(c) is None",
        "rows: list[list[int]] = []\nrows.append([])\nrows[-1].append(E)\na = rows[0][0]",
        "if E:\n    S\nelif E:\n    return E\nelse:\n    S",
        "for c in range(2):\n    if E:\n        break\n    S\nelse:\n    a = E",
        "for c in 4, 5:\n    if c == 4:\n        continue\n    S",
        "for _, step in STEPS.items():\n    a = step.after(a)",
        "def inner(a: int) -> int | None:\n    return E + a\nb = inner(E)",
        "if (c := E) != b:\n    d = 1\na = d",
        "try:\n    S\n    b = helper(a + 1)\nexcept Nil:\n    S",
        "try:\n    b = helper(E)\nexcept Nil:\n    a = 5\nelse:\n    c = helper(a)",
        *("d: int", "xs = 2 * [E]", "xs.reverse()", "xs.extend(xs)", "xs.extend((E, E))"),
        *("ys = xs.copy()\nys[0] = E", "ys = xs[:]\nys[0] = E", "ys = [*xs]\nys[0] = E"),
        *("a, b = xs[-2:]", "xs[1], xs[0] = xs", "for c in [E, E]:\n    S"),
        "rows: list[list[int]] = []\nrows.append([E, E])\nrows[-1].append(E)\na = rows[0][2]",
    ],
)
# Of these it knows only a part: it has some laws of bits, and these loops have no invariants.
INEXACT = (
    [
        *("(E | E)", "(E & E)", "(E ^ E)", "(1 << (E % 3 - 1))", "int(E).bit_count()", "xs[E]"),
        *("int(E).bit_length()", "sum(xs)", "any(x == a for x in xs)", "len(range(E, 20, 3))"),
        *(
            "len(tuple(x for x in xs if x > a))",
            "reduce(or_, xs, E)",
            "(E in xs)",
            "xs.index(2)",
            "min(xs, default=E)",
            "max(xs)",
            "min([x for x in xs if x > b])",
        ),
        *("(E >> E & 1)", "(E & ~int(E))", "max(x - b for x in xs)", "list(reversed(xs))[0]"),
        "(2 ** (E % 3))",
    ],
    [
        "for x in list(xs):\n    S",
        "for i, x in enumerate(tuple(xs), E):\n    a += i * 2 - x\n    if E:\n        break",
        "for x, y in pairwise(xs[::-1]):\n    b = x - y\n    S",
        "it = enumerate(xs)\nfor i, x in it:\n    a = 1\nfor i, x in it:\n    return 7",
        "for x, y in zip(xs[:], xs[1:], strict=E):\n    if x != y:\n        return x - y",
        "it = reversed(xs)\nxs.append(E)\nfor x in it:\n    return x",
        "ys = [1]\nit = zip(xs, ys)\nys[0] = 2\nfor _, y in it:\n    return y",
    ],
)
# These need if_it_returns.
SUMMARISED = (
    [
        *("{x: a for x in xs}.get(E, E)", "(E in {x + 1 for x in xs})", "Counter(xs)[E]"),
        *("sorted(xs, key=f)[0]", "bisect_right(sorted(xs), E)", "list(map(f, xs))[-1]"),
        *("sum(islice(filter(None, xs), 1))", "list(accumulate(xs, or_, initial=E))[1]"),
        *("(frozenset(xs) | set(xs) == set(xs))", "[Pair(x, x > a) for x in xs][1].low"),
        *("[Cell(x) for x in xs][0].twice", "list(helper(x) for x in xs)[0]"),
        *("len(set())", "[None, 1][E:][0] is None", "[*reversed([None, E])][1] is None"),
        *("[None, *xs][E & 1] is None", "[range(2)][0][E]"),
    ],
    [
        "kept = []\nfor x in xs:\n    if kept:\n"
        "        return kept[-1][0]\n    kept.append((x, None))",
        "by = {}\nfor x in xs:\n    by.setdefault(x & 1, []).append(None)\nc = by[0][0] is None",
        "last = None\nfor x, y in zip(xs, xs):\n"
        "    if last is not None:\n        return 9\n    last = x",
        "lazy = (a for x in xs)\na = E\nfor y in lazy:\n    return y",
        "both = [[], []]\nsame = both[0]\nsame.append(None)\nfor x in both[0]:\n    return 8",
        "n = 0\nwhile n < 2:\n    n += 1\n    if E:\n        continue\n    S",
        "by = {}\nby[E] = 'x'\nfor key, _ in by.items():\n    a = key\n"
        "for _ in by.values():\n    b = 2",
    ],
)


def _filled(form, rng, expressions, statements, depth):
    def expression(_):
        is_leaf = depth <= 0 or rng.random() < 0.55
        form = rng.choice(LEAVES if is_leaf else expressions)
        return _filled(form, rng, expressions, statements, depth - 1)

    def statement(found):
        form = rng.choice(statements if depth > 1 else statements[:6])
        lines = _filled(form, rng, expressions, statements, depth - 1)
        return found[1] + lines.replace("\n", "\n" + found[1])

    return re.sub(r"(?m)^( *)S$", statement, re.sub(r"\bE\b", expression, form))


def program(seed, *grammars):
    """The text of a function `code`, and inputs for it."""
    rng = Random(seed)
    expressions, statements = ([form for each in grammars for form in each[i]] for i in (0, 1))
    if SUMMARISED in grammars:  # There an object changes only in its __init__.
        expressions = [form for form in expressions if "tick" not in form]
        statements = [form for form in statements if "held" not in form]
    # Each form of the last grammar comes up in turn, whatever chance does.
    forms = [*(f"a = {form}" for form in grammars[-1][0]), *grammars[-1][1]]
    body = ["xs = [c, 2]", "cell = Ticker(b)", "S", forms[seed % len(forms)], "return a + E"]
    lines = _filled("\n".join(body), rng, expressions, statements, 2).replace("\n", "\n    ")
    inputs = [rng.randrange(-2, 6) for _ in "abc"]
    return f"{PRELUDE}\ndef code(f, a, b, c):\n    {lines}\n", inputs


def outcome(call, *inputs):
    """What a run returns or raises, and the queries that it makes."""
    asked = []
    try:
        return call(lambda x: asked.append(+x) or x % 2, *inputs), asked
    except (AssertionError, Crash):
        return Crash, asked
    except Exception as error:
        return NameError if isinstance(error, NameError) else type(error), asked


def is_proved(statement, target=None, **options):
    """Whether the solver's part of a proof goes through, with no run in CPython to stop it."""
    proof = Proof("mine/generated", statement, target, **options)
    tally = decide(proof._prove, proof.uses, Settings())
    return not tally.undecided, tally.undecided


def spelt(*values):
    """A function that has these values in its text, which is where a hypothesis must get them."""
    return module(f"def values():\n    return {values!r}\n").values


def compare_concrete(seed):
    """The lowered program does what CPython does, with the same queries in the same order."""
    text, inputs = program(seed, *[EXACT, INEXACT, SUMMARISED][: 1 + seed % 3])
    code = module(text).code
    ours = outcome(lambda *given: evaluate(code, *given), *inputs)
    assert ours == outcome(code, *inputs), (text.removeprefix(PRELUDE), inputs)


def compare_symbolic(seed, *grammars):
    """Nothing that CPython contradicts is proved. With EXACT alone, what it does is proved.

    It says whether the engine read the program to its end, and CPython returned.
    """
    text, inputs = program(seed, *grammars)
    made, is_partial = module(text), SUMMARISED in grammars
    code = made.code
    value, asked = outcome(code, *inputs)
    example = spelt(inputs, asked)

    def proves(conclusion):
        def statement(run: Call, f: Oracle, a: Int, b: Int, c: Int):
            numbers, queried = example()
            assume(all_of(x == y for x, y in zip((a, b, c), numbers, strict=True)))
            assume(all_of(f(x) == x % 2 for x in queried))
            require(conclusion(run(), run.queries), "the conclusion fails")

        return is_proved(statement, code, if_it_returns=is_partial, catching=(made.Nil,))

    shown = text.removeprefix(PRELUDE), inputs, value
    if not isinstance(value, int):
        assert is_partial or not proves(lambda *_: True)[0], shown
        return False
    is_wrong, reason = proves(lambda result, queries: (result != +value) | (queries != len(asked)))
    assert not is_wrong, shown
    if grammars == (EXACT,) and "assert" not in text and "cannot read" not in reason:
        is_right, why = proves(lambda result, queries: (result == +value) & (queries == len(asked)))
        assert is_right, (why, *shown)
    return reason.startswith("no proof rules out")


FORMULAS = [
    *(
        "(B and B)",
        "(B or B)",
        "(not B)",
        "(B if B else B)",
        "(N < N <= N)",
        "(N == N)",
        "(N != N)",
    ),
    *("(N in xs)", "(N not in xs)", "(N in range(N))", "(N in support(k))", "are_distinct(xs)"),
    *(
        "all(x > N for x in xs)",
        "any(x == N for x in xs if x != a)",
        "is_even(N)",
        "(xs == xs[::1])",
    ),
    *("all(x <= y for x, y in pairwise(xs))", "any(xs[i] == N for i in range(len(xs)))"),
    *("all(v < N for v in support(k))", "at_most(N, (x for x in xs if x > a))", "(a is None)"),
]
TERMS = [
    *("(N + N)", "(N - N)", "(N * N)", "(N // 2)", "(N % 3)", "(N | N)", "(N & N)", "(N ^ N)"),
    *("min(N, N)", "max(N, N)", "xs[N]", "xs[0 - 1]", "(N if B else N)", "k.bit_length()"),
    *("k.bit_count()", "union(xs)", "unit(k)", "f(N)"),
]
SPEC = """
from itertools import pairwise
from dlaudit.engines.source.formulas import are_distinct, at_most, support, union, unit
def is_even(x):
    half, two = x // 2, 2
    return two * half == x
"""


def compare_formula(seed):
    """A definition that is read as a formula is never proved to have the value that it has not."""
    rng = Random(seed)

    def filled(form, depth):
        def part(found):
            leaves = ["(a > 0)", "True"] if found[0] == "B" else ["a", "k", "len(xs)", "1", "0"]
            forms = FORMULAS if found[0] == "B" else TERMS
            return filled(rng.choice(forms if depth and rng.random() < 0.5 else leaves), depth - 1)

        return re.sub(r"\b[BN]\b", part, form)

    forms = [*FORMULAS, *(f"({form} == N)" for form in TERMS)]
    text = f"def code(f, xs, a, k):\n    return {filled(forms[seed % len(forms)], 2)}\n"
    code, listed = module(SPEC + text).code, [rng.randrange(4) for _ in range(rng.randrange(4))]
    inputs = rng.randrange(-2, 4), rng.randrange(4)
    value, asked = outcome(code, listed, *inputs)
    example = spelt(listed, inputs, asked)

    def statement(f: Oracle, xs: Row, a: Int, k: Int):
        members, numbers, queried = example()
        assume(all_of([xs.size == len(members), *(xs[i] == x for i, x in enumerate(members))]))
        assume(all_of([a == numbers[0], k == numbers[1], *(f(x) == x % 2 for x in queried)]))
        holds = on_terms(code, f, xs, a, k)
        require(not_(holds) if value else holds, "the conclusion fails")

    if not isinstance(value, bool):
        return False
    is_wrong, reason = is_proved(statement)
    assert not is_wrong, (text, listed, inputs, value)
    return "the conclusion fails" in reason
