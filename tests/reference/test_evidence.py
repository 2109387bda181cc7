from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from dltest.evidence import find_cycle, shorten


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
