from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from dltest import fit
from dltest.evidence import conflict, find_cycle, minimal_conflict, shorten

tables = st.dictionaries(st.integers(0, 127), st.integers(0, 1), max_size=100)


@given(tables, st.booleans())
def test_a_minimal_conflict_exists_exactly_when_no_list_fits(table, monotone):
    rows = list(table.items())
    core = minimal_conflict(rows, 7, monotone=monotone)
    assert bool(core) == (fit(rows, 7, monotone=monotone) is None)
    assert set(core) <= set(conflict(rows, 7, monotone=monotone)) <= set(rows)
    if core:
        assert fit(core, 7, monotone=monotone) is None
        assert all(fit(set(core) - {row}, 7, monotone=monotone) for row in core)


@given(st.lists(st.booleans(), min_size=21, max_size=21))
def test_a_cyclic_tournament_gives_a_triangle(flips):
    pairs = zip(combinations(range(7), 2), flips, strict=True)
    edges = {(v, u) if flip else (u, v) for (u, v), flip in pairs}
    cycle = find_cycle(sorted(edges))
    transitive = len({sum(u == w for u, _ in edges) for w in range(7)}) == 7
    assert bool(cycle) != transitive
    if cycle:
        u, v, w = shorten(lambda u, v: (u, v) in edges, cycle)
        assert {*pairwise([*cycle, cycle[0]]), (u, v), (v, w), (w, u)} <= edges
