"""Lemma 5.2: IndexSearch."""

from functools import cache

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, MONOTONE_LISTS, claim, up_to
from dlaudit.claims.section5.lists_seen_from_r import SCOPE, any_view, any_view_of_g
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.spec.contract import Counted
from dlaudit.spec.index_search import fired, index_search_contract, index_search_queries
from dltest.bits import Bits, Oracle, support, to_text, unit
from dltest.general.search import index_search


@claim(
    "5.2/every-list",
    EXACT,
    scope=SCOPE + "; every r and y",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    reaches=["y first", "r first, nil", "r first, its variable"],
    covers=[index_search],
    clauses=["decision lists"],
)
def index_search_finds_an_early_variable(n: int) -> None:
    """It finds a flipping variable no later than r's rule. If r fires first, nil is allowed too."""
    view = any_view(n)
    f, r, order = view.f, view.r, [rule.variable for rule in view.rules.rules]
    place = fired(view.rules, r)
    for y in range(unit(n)):
        if f(y) != f(r):
            count()
            i = index_search(Counted(f, index_search_queries((r ^ y).bit_count())), r, y)
            if y ^ r in view.early:
                good = i is not None and i in order[: place + 1] and f(r ^ unit(i)) != f(r)
                reach("y first")
            else:
                good = i in (None, order[place])
                reach("r first, nil" if i is None else "r first, its variable")
            require(good, "the answer is not allowed", **view.detail, y=to_text(y, n), returned=i)


@claim(
    "5.2/wide",
    MONOTONE_LISTS,
    scope="every decision list, any n; y fires before r and differs from it in <= {weight} places",
    bounds={"weight": (6, 9)},
    cases=up_to(weight=1),
    reaches=["variable of an earlier rule", "variable of r's rule"],
    covers=[index_search],
)
def index_search_never_gives_up_on_an_early_y(top: Oracle, weight: int) -> None:
    """If y fires first, IndexSearch finds a variable, whatever f does below r's rule.

    Where r and y differ, g is a monotone list `top` on the variables of the earlier rules, then b
    unless the variable of r's rule is flipped, and then anything.
    """
    early, y = choose(range(1, unit(weight))), unit(weight) - 1
    pivot, b = choose([0, *map(unit, support(y ^ early))]), 1 - top(early)
    below = cache(lambda x: choose([0, 1]))

    def g(x: Bits) -> int:
        return top(x & early) if x & early else below(x) if x & pivot else b

    i = index_search(g, 0, y)
    found = i is not None and g(unit(i)) != b
    require(found, "no flipping variable was found", early=support(early), pivot=support(pivot))
    reach("variable of r's rule" if unit(i or 0) == pivot else "variable of an earlier rule")


@claim(
    "5.2/any-function",
    ALL_FUNCTIONS,
    scope="every function; r and y differ in up to {weight} variables, spaced out",
    bounds={"weight": (17, 48)},
    cases=up_to(weight=1),
    reaches=["nil", "variable"],
    covers=[index_search],
    clauses=["any function", "query bound"],
)
def index_search_is_quick(f: Oracle, weight: int) -> None:
    """Whatever f is, it gives nil or a flipping variable, in 2 + 5 ceil(log weight) queries."""
    r = (unit(weight) - 1) << 1
    y = r ^ sum(unit(3 * i // 2) for i in range(weight))
    assume(f(r) != f(y))
    limit = index_search_queries(weight)
    index_search_contract(index_search, f, r, y, n=2 * weight, is_list=False, limit=limit)


@claim(
    "5.2/failed-split",
    EXACT,
    scope=SCOPE + "; every split of every set",
    bounds={"n": (4, 4)},
    cases=up_to(n=2),
    part="proof",
    reaches=["failed split"],
)
def a_search_fails_only_below_the_rule(n: int) -> None:
    """If T flips the value and neither half does, T has r's variable and no earlier one."""
    view = any_view_of_g(n)
    g = view.g
    for t in (t for t in range(unit(n)) if g(t) != g(0)):
        count()
        fails = any(g(half) == g(t ^ half) == g(0) for half in range(t) if half | t == t)
        require(t in view.late or not fails, "a split fails", **view.detail, T=support(t))
        reach("failed split", fails)
