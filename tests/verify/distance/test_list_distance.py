from fractions import Fraction
from functools import cache
from itertools import permutations, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.distance import list_distance, search
from dlaudit.distance.cores import pack_cores
from dlaudit.distance.deadline import Deadline
from dlaudit.distance.rowsets import Columns
from dltest import fit
from dltest.bits import support
from dltest.errors import InputError

WEIGHTS = st.integers(1, 9) | st.integers(1, 10**30) | st.fractions(0, 3, max_denominator=7)


@cache
def truth_tables(n, monotone):
    """Every function of the class, straight from the definition."""
    return {
        tuple(
            next((b for i, w, b in zip(order, whens, outputs, strict=False) if x >> i & 1 == w), d)
            for x in range(2**n)
        )
        for order in permutations(range(n))
        for whens in product((1,) if monotone else (0, 1), repeat=n)
        for *outputs, d in product((0, 1), repeat=n + 1)
    }


def plain_search(rows, n, monotone):
    """The least error, by trying every rule first, with no pruning."""

    @cache
    def best(left):
        options = [lighter(left)]
        for i, when in product(range(n), (1,) if monotone else (0, 1)):
            if hit := [row for row in left if row[0] >> i & 1 == when]:
                rest = tuple(row for row in left if row[0] >> i & 1 != when)
                options.append(lighter(hit) + best(rest))
        return min(options)

    def lighter(rows):
        return min(sum(w for _, y, w in rows if y == label) for label in (0, 1))

    return Fraction(best(tuple(rows)), sum(w for _, _, w in rows))


def error(f, rows):
    return Fraction(sum(w for x, y, w in rows if f(x) != y)) / sum(w for _, _, w in rows)


def noise(seed, n, size):
    rng = Random(seed)
    return [(rng.getrandbits(n), rng.getrandbits(1), rng.randint(1, 5)) for _ in range(size)]


@st.composite
def tables(draw):
    n = draw(st.integers(0, 4))
    row = st.tuples(st.integers(0, 2**n - 1), st.integers(0, 1), WEIGHTS)
    whole = [(x, draw(st.integers(0, 1)), draw(st.integers(0, 4))) for x in range(2**n)]
    return n, [*whole, *draw(st.lists(row, max_size=8)), (0, 0, 1)]


@given(tables(), st.booleans())
def test_agrees_with_trying_every_list(table, monotone):
    n, rows = table
    found = list_distance(rows, n, monotone=monotone)
    least = min(error(f.__getitem__, rows) for f in truth_tables(n, monotone))
    assert found.lower_bound == least == found.distance == error(found.nearest, rows)
    assert found.nearest.is_monotone or not monotone


@pytest.mark.parametrize("monotone", [False, True])
@pytest.mark.parametrize("plain_states", [0, 5000], ids=["with cores", "without"])
def test_agrees_with_a_search_that_prunes_nothing(monkeypatch, monotone, plain_states):
    monkeypatch.setattr(search, "_PLAIN_STATES", plain_states)
    for seed in range(25):
        rows = noise(seed, 7, 40)
        found = list_distance(rows, 7, monotone=monotone)
        assert found.lower_bound == plain_search(rows, 7, monotone) == error(found.nearest, rows)


def test_bounds_hold_wherever_the_search_is_stopped(countdown):
    rows = noise(3, 7, 60)
    least, gaps = plain_search(rows, 7, False), set()
    for ticks in range(0, 1500, 7):
        found = list_distance(rows, 7, time_limit=ticks)
        assert found.lower_bound <= least <= found.distance == error(found.nearest, rows)
        gaps.add(found.distance - found.lower_bound)
    assert 0 in gaps and len(gaps) > 3


def test_a_search_out_of_memory_gives_bounds(monkeypatch):
    rows = noise(3, 7, 60)
    monkeypatch.setattr(search, "MEMORY", 1000)
    found = list_distance(rows, 7)
    assert 0 < found.lower_bound < plain_search(rows, 7, False) <= found.distance


def test_cores_fit_no_list_and_share_no_more_than_each_weight():
    rows = list({x: (x, y, w) for x, y, w in noise(0, 9, 80)}.values())
    packing = pack_cores(Columns(rows, monotone=False), 1000, Deadline.after(None))
    assert len(packing) > 5
    for core, _ in packing:
        assert fit([rows[i][:2] for i in support(core)], 9) is None
    for i, (_, _, weight) in enumerate(rows):
        assert sum(share for core, share in packing if core >> i & 1) <= weight


def test_distance_zero_needs_no_time():
    rng = Random(0)
    strings = [rng.getrandbits(300) << rng.randrange(200) | 1 << 499 for _ in range(2000)]
    rows = [(x, (x & -x).bit_length() % 2) for x in strings]
    found = list_distance(rows, 500, time_limit=0)
    assert found.distance == 0
    assert all(found.nearest(x) == y for x, y in rows)


def test_rows_that_repeat_or_disagree_count_by_weight():
    found = list_distance([(1, 1), (1, 1), (1, 0), (0, 0, 0.5), (0, 1, Fraction(1, 2))], 1)
    assert (found.distance, found.exact) == (Fraction(3, 8), True)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([], {}, "total weight is 0"),
        ([(0, 1), (4, 1)], {}, "row 1: x must be"),
        ([(0, 2)], {}, "row 0: the label"),
        ([(0, 1, -1)], {}, "row 0: a weight"),
        ([(0, 1, float("nan"))], {}, "row 0: a weight"),
        ([(0, 1, "1")], {}, "row 0: a weight"),
        ([3], {}, "row 0: expected"),
        ([(0, 1, Fraction(1, k)) for k in range(1, 6000)], {}, "common denominator"),
        ([(0, 1)], {"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_arguments(rows, options, message):
    with pytest.raises(InputError, match=message):
        list_distance(rows, 2, **options)
