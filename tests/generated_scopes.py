"""Seeded programs that reuse a few names in many scopes, where CPython's compiler has erred."""

import re
import warnings
from random import Random

from dlaudit.engines.assertions import Undecided
from dlaudit.engines.source.concrete import evaluate
from generated import module, outcome

PRELUDE = """
class Nil(Exception):
    pass
def picky(x):
    if x == 4:
        raise Nil()
    return x
def g():
    return 11
e = 13
"""
# E is any expression, S any statement, V a name and K a literal.
EXPRESSIONS = [
    *("V", "V", "V", "K", "f(E)", "g()", "(E - E)", "(E and E)", "(E or E)", "(not E)", "(V := E)"),
    *("(E if E else E)", "(K if K else E)", "(E < E < E)", "(E not in [0, V])", "(E, E)[K & 1]"),
    *("((E if E else None) is None)", "(lambda: E)()", "(lambda V: E)(E)", "[E, *(E, E)][2]"),
    *("[E for V in (E, E)][-1]", "[E for V in (E,) for V in [E]][0]", "len({E for V in (1, 2)})"),
    *("[E for V in (1, 2) for V, V in ((E, E),)][1]", "[lambda: E for V in (1, 2)][0]()"),
    *("sum(E for V in (1,) for V, V in ((E, E),))", "next((E for V in (1, 2) if E), E)"),
    *("sum([E for V in (E, 2) if E])", "{V: E for V in (1,)}.get(1, E)"),
]
LINES = [
    *("V = V = E", "V, V = E, E", "V, V, V = V, V, E", "V, V = V, V = E, E", "V, V = E, E; V = E"),
    *("(V, V), V = (E, E), E", "V, xs[V & 1] = E, E", "xs[E & 1] += E", "V += E", "E", "V: E = E"),
    *("_, V, _ = E, E, E", "assert True, E", "def g():\n    return E"),
]
BLOCKS = [
    *("if E:\n    S\nelse:\n    S", "if K:\n    S", "for V, V in ((E, E),):\n    S"),
    "for V in (E, E):\n    S\n    if E:\n        break\nelse:\n    S",
    "for V in (E,):\n    V, V = E, E; return V",
    "while True:\n    S\n    if E:\n        break\n    return E",
    "def g():\n    S\n    return E\nV = g()",
    "try:\n    V, V = E, [picky(E) for V in (3, 4)][0]\nexcept Nil:\n    S\nelse:\n    S",
]


def _filled(form, rng, depth):
    def expression(found):
        if found[0] != "E":
            return rng.choice("aabbccde" if found[0] == "V" else ["0", "1", "2", "True", "False"])
        is_leaf = depth <= 0 or rng.random() < 0.5
        return _filled(rng.choice(EXPRESSIONS[:4] if is_leaf else EXPRESSIONS), rng, depth - 1)

    def statement(found):
        lines = _filled(rng.choice(LINES + BLOCKS * (depth > 1)), rng, depth - 1)
        return found[1] + lines.replace("\n", "\n" + found[1])

    return re.sub(r"(?m)^( *)S$", statement, re.sub(r"\b[EVK]\b", expression, form))


def compare_scopes(seed):
    """A program that the front end admits does what this CPython does. It says if it is one."""
    body = _filled("xs, d = [5, 6], 9\nS\nS\nreturn E, a, b, c, d, xs", Random(seed), 2 + seed % 2)
    text = "def code(f, a, b, c):\n    " + body.replace("\n", "\n    ")
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):
        try:
            code = module(f"{PRELUDE}{text}\n").code
            evaluate(code)
        except (SyntaxError, Undecided):
            return False
        except TypeError:  # It has been read, and lacks its arguments.
            ours, theirs = outcome(lambda *x: evaluate(code, *x), 3, 4, 7), outcome(code, 3, 4, 7)
    assert ours == theirs or ours[0] is theirs[0] is RecursionError, text
    return True
