"""Section 4's notions as formulas, for the proofs that hold at every size.

A monotone list gives each variable a rank and each rank an output. The default has the last rank,
and so has a variable without a rule. The ranks are unknowns, so a proof covers every list.
"""

from dlaudit.engines.source import (
    Bool,
    Definition,
    Int,
    Members,
    Oracle,
    Row,
    every,
    has,
    join,
    length,
    unit,
    within,
)
from dlaudit.engines.terms import function, implies, integer


def rank(v: Int) -> Int:
    """The place of the variable's rule."""
    return function("rank", "Int")(v)


def last() -> Int:
    """The place of the default."""
    return integer("last")


def is_narrow(x: Int) -> Bool:
    """x is a string on n variables, for the one unknown n of all these proofs."""
    return length(x) <= integer("n")


def output(place: Int) -> Int:
    """What the rule at a place returns."""
    return function("output", "Int")(place)


def top(x: Int) -> Int:
    """The least rank of a variable of x, or the last if it has none. See `has_tops`."""
    return function("top", "Int")(x)


def best(x: Int) -> Int:
    """A variable of x with that rank."""
    return function("best", "Int")(x)


def has_tops() -> Bool:
    """What `top` and `best` are. Any ranks from 0 to the last have such functions."""
    attained = (lambda x: (top(x) == last()) | (has(x, best(x)) & (rank(best(x)) == top(x))), top)
    return (
        every(lambda v: rank(v) <= last(), rank)
        & every(*attained)
        & every(
            lambda x, v: implies(has(x, v), top(x) <= rank(v)), lambda x, v: (top(x), has(x, v))
        )
    )


@Definition
def is_monotone(f: Oracle) -> Bool:
    """f is the monotone list with these ranks and outputs."""
    return has_tops() & every(lambda x: f(x) == output(top(x)), lambda x: f(x))


def prevails(f: Oracle, x: Int, y: Int) -> Bool:
    """The paper's order: x and y differ in value, and their union has the value of x."""
    return (f(x) != f(y)) & (f(join(x, y)) == f(x))


@Definition
def is_sketch(f: Oracle, s: Row) -> Bool:
    """Definition 4.2: two nonzero members or more, each prevailing over the next."""
    in_order = s.each_pair(lambda i, j: implies(j == i + 1, prevails(f, s[i], s[j])))
    return (s.size >= 2) & s.each(lambda member: member != 0) & in_order


@Definition
def is_block(f: Oracle, s: Row, x: Int, block: Int) -> Bool:
    """The three cases before Lemma 4.5: x loses to s^(l-1) and prevails over s^(l+1), if any."""
    return (
        within(0, block, s.size + 2)
        & ((block < 2) | prevails(f, s[block - 2], x))
        & ((block >= s.size) | prevails(f, x, s[block]))
    )


@Definition
def is_unit(z: Int) -> Bool:
    """z is one of the strings e_i."""
    return (z > 0) & (z == unit(length(z) - 1))


@Definition
def is_unit_of(x: Int, z: Int) -> Bool:
    """z is e_i for a variable i of x."""
    return is_unit(z) & has(x, length(z) - 1)


@Definition
def is_crowd(f: Oracle, s: Row, block: Int, units: Row) -> Bool:
    """These are different strings e_i of one block, with i below n."""
    inside = units.each(lambda z: is_unit(z) & is_narrow(z) & is_block(f, s, z, block))
    return inside & units.each_pair(lambda i, j: units[i] != units[j])


@Definition
def is_good(f: Oracle, s: Row, big: Members, cap: Int) -> Bool:
    """All that the proofs need of a good L: no block outside it has more than `cap` variables."""

    def crowd(block: Int, units: Int) -> Bool:
        return is_crowd(f, s, block, Row(units))

    return every(lambda b, h: implies(crowd(b, h), big.contains(b) | (Row(h).size <= cap)), crowd)
