"""Lemma 5.2 for every n, on the source of IndexSearch."""

from typing import Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Int,
    IntOrNone,
    Promised,
    Row,
    StringOracle,
    consider,
    every,
    generalise,
    has,
    is_string,
    length,
    log2,
    loop,
    meet,
    same,
    some,
    unit,
    weight,
    within,
    xor,
)
from dlaudit.engines.terms import implies, not_
from dlaudit.spec.decision_lists import ON_LISTS
from dlaudit.spec.index_search import INDEX_SEARCH
from dlaudit.spec.ranks import decider, fired, is_list, last, top, within_budget
from dltest.general.search import _lower_half, index_search


def is_part(part: Int, whole: Int) -> Bool:
    """Each variable of the one string is in the other."""
    inside = every(lambda v: implies(has(part, v), has(whole, v)), lambda v: has(part, v))
    return (part >= 0) & inside


@proof("5.2/halving", _lower_half, scope="every string, of any length", part="proof")
def the_lower_half_is_a_half(run: Call, t: Int) -> None:
    """`_lower_half` splits a set of variables into halves whose sizes differ by one at most."""
    assume((t >= 0) & (weight(t) >= 2), "it is a string with two variables or more")

    def below(i: Int) -> Int:
        return meet(t, unit(i) - 1)

    @loop("while", measure=lambda short, enough: enough - short)
    def searching(short: Int, enough: Int) -> Facts:
        consider(same(below(short), 0))
        yield within(0, short, enough)
        yield (weight(below(short)) < weight(t) // 2) & (weight(t) // 2 <= weight(below(enough)))

    consider(same(below(length(t)), t))
    low = run(searching)
    require(is_part(low, t), "it is no part of the set")
    require(weight(low) == weight(t) // 2, "it is not half of the set")


@proof("5.2/flips", scope="every decision list, $n$ and $r$", part="proof")
def the_top_flipped_variable_decides(f: StringOracle, r: Int, t: Int) -> None:
    """Flip a set of variables of $r$. If one has an earlier rule than $r$ fires, then the first
    such rule fires. If all have later ones, nothing changes."""
    is_list.unfold(f)
    flipped, before = fired(xor(t, r)), fired(r)
    consider(has(t, decider(r)), has(t, decider(xor(t, r))), f(r), f(xor(t, r)))
    require(implies(is_list(f) & (top(t) < before), flipped == top(t)), "another rule fires")
    is_later = (top(t) > before) | (top(t) == last())
    require(implies(is_list(f) & is_later, flipped == before), "a later variable matters")
    require(implies(is_list(f) & (top(t) >= before), flipped >= before), "an earlier rule fires")


@proof(
    "5.2/every-n",
    index_search,
    scope="every function, $n$, $r$ and $y$",
    uses=[strings_make_strings, the_lower_half_is_a_half, the_top_flipped_variable_decides],
    contract=INDEX_SEARCH,
    reaches=["y fires first", "nil on a list"],
)
def index_search_finds_a_flip(run: Call, f: StringOracle, r: Int, y: Int) -> None:
    r"""IndexSearch returns nil or a variable whose flip changes $f(r)$, in
    $2 + 5 \lceil \log d \rceil$ queries if $r$ and $y$ differ in $d$ variables. On a list, if $y$
    fires first it returns a variable whose rule is no later than that of $r$. If $r$ fires first,
    it returns that rule's variable or nil."""
    assume(is_string(r) & is_string(y), "the strings are on n variables")
    strings_make_strings()
    differing = xor(y, r)
    consider(same(xor(differing, r), y), same(xor(0, r), r))
    is_list.unfold(f)
    generalise(
        lambda t: implies(
            is_list(f),
            implies(top(t) < fired(r), fired(xor(t, r)) == top(t))
            & implies((top(t) > fired(r)) | (top(t) == last()), fired(xor(t, r)) == fired(r))
            & implies(top(t) >= fired(r), fired(xor(t, r)) >= fired(r)),
        ),
        lambda t: f(xor(t, r)),
        hint=lambda t: the_top_flipped_variable_decides(f, r, t),
    )

    def flips(t: Int) -> Bool:
        return f(xor(t, r)) != f(r)

    @loop("while", measure=lambda t: weight(t), changes="left_aside")
    def descending(t: Int, left_aside: Row, queries: Int, entry: Any) -> Facts:
        depth = log2(weight(entry.t)) - log2(weight(t))
        yield (t > 0) & (weight(t) <= weight(entry.t)) & is_part(t, entry.t) & flips(t)
        yield is_string(t) & left_aside.each(is_string)
        yield within_budget((left_aside.size <= depth) & (queries <= entry.queries + 2 * depth))
        yield left_aside.each(lambda a: (a > 0) & (weight(a) <= weight(entry.t)))
        yield every(
            lambda i, v: implies(
                left_aside.has(i) & has(left_aside[i], v), has(entry.t, v) & not_(has(t, v))
            ),
            lambda i, v: has(left_aside[i], v),
        )
        is_aside = some(
            lambda i: left_aside.has(i) & (top(left_aside[i]) == top(entry.t)),
            left_aside.__getitem__,
        )
        yield Promised(ON_LISTS, implies(is_list(f), (top(t) == top(entry.t)) | is_aside))
        low = the_lower_half_is_a_half.result(t)
        consider(
            weight(xor(t, xor(t, low))),
            same(meet(t, low), low),
            same(meet(t, xor(t, low)), xor(t, low)),
        )

    @loop("filter")
    def trying(over: Row, done: Int, queries: Int, entry: Any) -> Facts:
        yield over.each_at(lambda i: implies(i < done, not_(flips(over[i]))))
        yield within_budget(queries == entry.queries + done)

    i = run(descending, trying, returns=IntOrNone)
    if i is None:
        reach("nil on a list", is_list(f) & (fired(r) < fired(y)))
    else:
        require(has(differing, i), "r and y agree on the variable returned")
        reach("y fires first", is_list(f) & (fired(y) < fired(r)))
