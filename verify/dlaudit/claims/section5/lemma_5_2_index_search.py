r"""Lemma 5.2: IndexSearch, which is Algorithm 20. Its contract is in `spec/index_search.py`.

Let $f$ be any Boolean function on $n$ variables, and let $r$ and $y$ be strings with
$f(r) \ne f(y)$. A string fires the first rule of a list that it satisfies, or else the default,
which comes last.

Then IndexSearch is deterministic and makes $O(\log n)$ queries. If $f$ is a decision list and $y$
fires before $r$, it returns a variable whose flip in $r$ changes $f(r)$, and whose rule is the one
that $r$ fires or an earlier one. If $f$ is a decision list and $r$ fires before $y$, it returns the
variable of the rule that $r$ fires, or nil. We check one thing more than the lemma says: whatever
$f$ is, it returns nil or a variable whose flip in $r$ changes $f(r)$.
"""

from functools import cache

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, count, reach, require, require_of
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import index_search_cases
from dlaudit.harness.lists_seen_from_r import SCOPE, any_view, any_view_of_g
from dlaudit.spec.contract import ALL, LISTS
from dlaudit.spec.decision_lists import ON_LISTS
from dlaudit.spec.index_search import INDEX_SEARCH
from dltest.bits import Bits, Oracle, support, unit
from dltest.general.search import index_search

_ON_LISTS = INDEX_SEARCH.only(ON_LISTS)


@claim(
    "5.2/every-list",
    EXACT,
    scope=SCOPE + "; every $r$ and $y$",
    bounds={"n": (4, 4)},
    cases=up_to(n=1),
    reaches=["y first", "r first, nil", "r first, its variable"],
    covers=[index_search],
    clauses=["decision lists"],
)
def index_search_finds_an_early_variable(n: int) -> None:
    """It finds a flipping variable no later than $r$'s rule. If $r$ fires first, nil is allowed
    too."""
    view = any_view(n)
    f, r, table = view.as_list(), view.r, view.table_of_g
    unlike_r = [x for x, value in enumerate(table) if value != table[0]]
    count(len(unlike_r))
    with view.shown(y=lambda: x ^ r):
        for x in unlike_r:
            if not view.is_repeat:
                i = INDEX_SEARCH.run(index_search, f, r, x ^ r, known=LISTS)
            else:  # The rest of the contract does not read the rules.
                _ON_LISTS.judge(f, r, x ^ r, i := index_search(view.f, r, x ^ r), known=LISTS)
            after_r = "r first, nil" if i is None else "r first, its variable"
            reach("y first" if x in view.early else after_r)


@claim(
    "5.2/wide",
    MONOTONE_LISTS,
    scope="every decision list, any $n$; $y$ fires before $r$ and differs from it in at most "
    "{weight} places",
    bounds={"weight": (6, 9)},
    cases=up_to(weight=1),
    reaches=["variable of an earlier rule", "variable of r's rule"],
    covers=[index_search],
)
def index_search_never_gives_up_on_an_early_y(top: Oracle, weight: int) -> None:
    """If $y$ fires first, IndexSearch finds a variable, whatever $f$ does below $r$'s rule.

    Where r and y differ, g is a monotone list `top` on the variables of the earlier rules, then b
    unless the variable of r's rule is flipped, and then anything.
    """
    early, y = choose(range(1, unit(weight))), unit(weight) - 1
    pivot, b = choose([0, *map(unit, support(y ^ early))]), 1 - top(early)
    below = cache(lambda x: choose([0, 1]))

    def g(x: Bits) -> int:
        return top(x & early) if x & early else below(x) if x & pivot else b

    i = INDEX_SEARCH.run(index_search, g, 0, y, known=ALL)
    seen = {"early": support(early), "pivot": support(pivot)}
    require_of(ON_LISTS, i is not None, "no flipping variable was found", **seen)
    reach("variable of r's rule" if unit(i or 0) == pivot else "variable of an earlier rule")


@claim(
    "5.2/any-function",
    ALL_FUNCTIONS,
    scope="every function; $r$ and $y$ differ in up to {weight} variables, spaced out",
    bounds={"weight": (17, 48)},
    cases=up_to(weight=1),
    reaches=["nil", "variable"],
    covers=[index_search],
    clauses=["any function", "query bound"],
)
def index_search_is_quick(f: Oracle, weight: int) -> None:
    r"""Whatever $f$ is, it gives nil or a flipping variable, in $2 + 5 \lceil \log d \rceil$
    queries, if $r$ and $y$ differ in $d$ variables."""
    r = (unit(weight) - 1) << 1
    y = r ^ sum(unit(3 * i // 2) for i in range(weight))
    assume(INDEX_SEARCH.hypotheses(f, r, y))
    reach("nil" if INDEX_SEARCH.run(index_search, f, r, y, known=ALL) is None else "variable")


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
    """If $T$ flips the value and neither half does, $T$ has $r$'s variable and no earlier one."""
    view = any_view_of_g(n)
    g = view.g
    for t in (t for t in range(unit(n)) if g(t) != g(0)):
        count()
        fails = any(g(half) == g(t ^ half) == g(0) for half in range(t) if half | t == t)
        with view.shown():
            require(t in view.late or not fails, "a split fails", T=support(t))
        reach("failed split", fails)


@fidelity(
    "5.2/large",
    EXACT,
    scope="seeded lists; $r$ and $y$ differ in 100 or {size} variables, spaced out; the one "
    "early variable is in each half set aside in turn, or is missing",
    bounds={"size": (WIDE, 2**18)},
    cases=lambda size: ({"size": each} for each in (100, size)),
    legal={"size": (3, 2**20)},
    reaches=["nil", "variable"],
    covers=[index_search],
)
def a_long_search_finds_the_early_variable(size: int) -> None:
    """On heavy strings too, IndexSearch does as the lemma says, within its bound on queries."""
    for f, r, y in index_search_cases(generator(f"size {size}"), size):
        count()
        reach("nil" if INDEX_SEARCH.run(index_search, f, r, y, known=LISTS) is None else "variable")
