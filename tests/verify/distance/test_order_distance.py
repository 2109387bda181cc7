from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.distance import order_distance, subsets
from dlaudit.distance.branching import BranchAndCut
from dlaudit.distance.deadline import Deadline
from dlaudit.distance.graph import backward_weight
from dlaudit.distance.relaxation import Relaxation
from dltest.errors import InputError

NEVER = Deadline.after(None)
WEIGHTS = st.integers(1, 9) | st.integers(1, 10**30) | st.fractions(0, 3, max_denominator=7)
ARCS = [(u, v) for u, v in permutations(range(6), 2)]


def error(order, pairs):
    place = {v: i for i, v in enumerate(order)}
    against = sum(w for u, v, w in pairs if place[u] > place[v])
    return Fraction(against) / sum(w for _, _, w in pairs)


def tournament(seed, n, weight=lambda rng: 1):
    rng = Random(seed)
    return [(*rng.sample(pair, 2), weight(rng)) for pair in combinations(range(n), 2)]


def as_graph(pairs, n):
    return [{v: w for u, v, w in pairs if u == tail} for tail in range(n)]


def paley(p):
    return [(u, (u + square) % p) for u in range(p) for square in {i * i % p for i in range(1, p)}]


@given(st.lists(st.tuples(st.sampled_from(ARCS), WEIGHTS), min_size=6, max_size=20))
def test_agrees_with_trying_every_order(drawn):
    pairs = [(0, 1, 1), *((u, v, w) for (u, v), w in drawn)]
    vertices = sorted({v for pair in pairs for v in pair[:2]})
    found = order_distance(pairs)
    least = min(error(order, pairs) for order in permutations(vertices))
    assert found.lower_bound == least == found.distance == error(found.nearest, pairs)
    assert sorted(found.nearest) == vertices


@pytest.mark.parametrize(
    "weight",
    [
        lambda rng: 1,
        lambda rng: rng.randint(1, 9),
        lambda rng: rng.randint(1, 10**17),
        lambda rng: 10**17 + rng.randint(1, 9),
        lambda rng: 10 ** rng.randrange(18),
    ],
    ids=["unit", "small", "huge", "equal as floats", "of every size"],
)
def test_branch_and_cut_agrees_with_trying_every_subset(weight):
    for seed in range(12):
        graph = as_graph(tournament(seed, 13, weight), 13)
        search = BranchAndCut(graph, list(range(13)), [])
        lower = search.run(0, None, NEVER)
        assert lower == subsets.best_order(graph, NEVER)[0] == backward_weight(graph, search.order)


@given(st.lists(st.integers(-(2**36), 2**36), min_size=2, max_size=2))
def test_the_bound_is_sound_whatever_the_solver_proposes(shares):
    relaxation = Relaxation([3, 5, 2, 4, 4])
    relaxation.add([[0, 1, 2], [2, 3, 4]])
    relaxation._shares = lambda: shares
    assert relaxation.bound() <= 2
    relaxation.fix({2: 0})
    assert relaxation.bound() <= 7


def test_bounds_hold_wherever_the_search_is_stopped(countdown):
    pairs = tournament(1, 27, lambda rng: rng.randint(1, 3))
    least, gaps = order_distance(pairs).distance, set()
    for ticks in (0, *(2**k for k in range(14))):
        found = order_distance(pairs, time_limit=ticks)
        assert found.lower_bound <= least <= found.distance == error(found.nearest, pairs)
        gaps.add(found.distance - found.lower_bound)
    assert 0 in gaps and len(gaps) > 3


@pytest.mark.parametrize(("p", "arcs"), [(7, 7), (11, 20), (19, 64)])
def test_paley_tournaments(p, arcs):
    found = order_distance(paley(p))
    assert found.lower_bound == found.distance == Fraction(arcs, p * (p - 1) // 2)


@pytest.mark.parametrize(("n", "arcs"), [(3, 1), (4, 1), (5, 3)])
def test_the_farthest_tournament_matches_oeis_a003141(n, arcs):
    every = list(product(*[[(u, v), (v, u)] for u, v in combinations(range(n), 2)]))
    assert max(order_distance(pairs).distance for pairs in every) * len(every[0]) == arcs


def test_distance_zero_needs_no_time():
    pairs = [(i, i + 1) for i in range(5000)]
    Random(0).shuffle(pairs)
    found = order_distance(pairs, time_limit=0)
    assert (found.distance, found.nearest) == (0, tuple(range(5001)))


def test_a_self_comparison_is_refused():
    with pytest.raises(InputError, match="row 1: 'b' is compared with itself"):
        order_distance([("a", "b"), ("b", "b")])
