"""General decision lists as formulas, for the proofs that hold at every size.

Each variable has at most one rule, as in the paper, and `ranks` gives its place and its output.
"""

from dlaudit.engines.source import Bool, Definition, Int, Oracle, every, has
from dlaudit.engines.terms import function, implies
from dlaudit.spec.ranks import has_tops, last, output, rank


def fires(x: Int, v: Int) -> Bool:
    """The rule of the variable v fires on x."""
    return (v >= 0) & (has(x, v) == function("fires on a 1", "Bool")(v))


def fired(x: Int) -> Int:
    """The paper's min(x): the place of the first rule that fires, or of the default."""
    return function("fired", "Int")(x)


def decider(x: Int) -> Int:
    """The variable of that rule."""
    return function("decider", "Int")(x)


@Definition
def is_list(f: Oracle) -> Bool:
    """f is the decision list with these rules."""
    apart = every(
        lambda u, v: implies((rank(u) == rank(v)) & (rank(u) < last()), u == v),
        lambda u, v: (rank(u), rank(v)),
    )
    first = every(
        lambda x, v: implies(fires(x, v), fired(x) <= rank(v)), lambda x, v: (fired(x), rank(v))
    )
    attained = every(
        lambda x: (fired(x) == last()) | (fires(x, decider(x)) & (rank(decider(x)) == fired(x))),
        fired,
    )
    return has_tops() & apart & first & attained & every(lambda x: f(x) == output(fired(x)), f)
