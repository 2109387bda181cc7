"""A list of unknown rules, and the definitions of `lists.py` on it, for proofs about every size.

A monotone list gives each variable a rank and each rank an output. The default has the last rank,
and so has a variable without a rule. The ranks are unknowns, so a proof covers every list.
"""

from functools import partial

from dlaudit.engines.source import (
    Bool,
    Definition,
    Int,
    Members,
    Oracle,
    Promised,
    Row,
    every,
    has,
    is_string,
)
from dlaudit.engines.source.formulas import MEANINGS, Named, OfTheList, of_the_list, on_terms
from dlaudit.engines.terms import function, implies, integer
from dlaudit.spec import decision_lists, lists
from dlaudit.spec.contract import ON_MONOTONE_LISTS, QUERY_BOUND


def rank(v: Int) -> Int:
    """The place of the variable's rule."""
    return function("rank", "Int")(v)


def last() -> Int:
    """The place of the default."""
    return integer("last")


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


@OfTheList
def is_monotone(f: Oracle) -> Bool:
    """f is the monotone list with these ranks and outputs."""
    return has_tops() & every(lambda x: f(x) == output(top(x)), lambda x: f(x))


prevails = partial(on_terms, lists.prevails)
beats_all = partial(on_terms, lists.beats_all)
is_sketch, is_block = Named(lists.is_sketch), Named(lists.is_block)
has_room = Named(lists.has_room)


@Definition
def is_good(f: Oracle, s: Row, big: Members, cap: Int) -> Bool:
    """All that the proofs need of a good L: no block outside it has more than `cap` variables."""

    def room(x: Int, block: Int) -> Bool:
        return has_room(f, s, x, block, cap)

    return every(lambda x, b: implies((x > 0) & is_string(x), big.contains(b) | room(x, b)), room)


def on_lists(f: Oracle, fact: Bool) -> Promised:
    """A fact of a proof that only the clause about monotone lists needs."""
    return Promised(ON_MONOTONE_LISTS, implies(is_monotone(f), fact))


def within_budget(fact: Bool) -> Promised:
    """A fact of a proof that only the query bound needs."""
    return Promised(QUERY_BOUND, fact)


def fires(x: Int, v: Int) -> Bool:
    """The rule of the variable v fires on x."""
    return (v >= 0) & (has(x, v) == function("fires on a 1", "Bool")(v))


def fired(x: Int) -> Int:
    """The paper's min(x): the place of the first rule that fires, or of the default."""
    return function("fired", "Int")(x)


MEANINGS[decision_lists.fired] = partial(of_the_list, fired)
MEANINGS[decision_lists.rank] = partial(of_the_list, rank)


def decider(x: Int) -> Int:
    """The variable of that rule."""
    return function("decider", "Int")(x)


@OfTheList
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
