"""Lemma 5.2 beyond the exhaustive scopes."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import index_search_cases
from dlaudit.spec.index_search import index_search_contract, index_search_queries
from dltest.general.search import index_search


@fidelity(
    "5.2/large",
    EXACT,
    scope="seeded lists; r and y differ in 100 or {size} variables, spaced out; the one early "
    "variable is in each half set aside in turn, or is missing",
    bounds={"size": (WIDE, 2**18)},
    cases=lambda size: ({"size": each} for each in (100, size)),
    legal={"size": (3, 2**20)},
    reaches=["nil", "variable"],
    covers=[index_search],
)
def a_long_search_finds_the_early_variable(size: int) -> None:
    """On heavy strings too, IndexSearch does as the lemma says, within its bound on queries."""
    limit = index_search_queries(size)
    for f, r, y in index_search_cases(generator(f"size {size}"), size):
        count()
        index_search_contract(index_search, f, r, y, n=f.n, is_list=True, limit=limit)
