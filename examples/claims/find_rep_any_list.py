"""Does Lemma 4.3 need its list to be monotone? It does."""

from dlaudit.claims import DECISION_LISTS, claim, require, up_to
from dltest import find_rep


@claim(
    "mine/any-list",
    DECISION_LISTS,
    scope="n <= {n}; X has a string for each variable, and Y is empty",
    bounds={"n": (4, 6)},
    cases=up_to(n=1),
    refuted=True,
)
def find_rep_works_on_any_list(f, n):
    """FindRep returns a string with the value of the union, even if f has negated literals."""
    x = find_rep(f, [1 << i for i in range(n)], [])
    require(f(x) == f(2**n - 1), "its value is not that of the union", x=x)
