from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.distance import list_distance
from dltest import fit
from dltest.bits import union, unit
from dltest.instances import lower_bound, reduction, shattering
from dltest.instances.lower_bound import NO, YES, groups, to_no, to_yes

EPS = Fraction(1, 4)


def seeded(seed=0):
    return np.random.default_rng(seed)


@pytest.mark.parametrize("n", [8, 13, 16, 24])
@pytest.mark.parametrize("monotone", [False, True])
@pytest.mark.parametrize("build", [lower_bound.yes, lower_bound.no])
def test_section_7_distances_are_exact(build, monotone, n):
    instance, rng = build(n, EPS, seeded(n)), seeded()
    drawn = Counter(instance.sample(rng) for _ in range(2000))
    assert len(drawn) == 4 * (n // 8)
    assert max(drawn.values()) < 1.5 * min(drawn.values())
    rows = [(x, instance.oracle(x)) for x in drawn]
    assert list_distance(rows, n, monotone=monotone).distance == instance.distance


def test_a_yes_function_is_a_monotone_list_on_the_whole_cube():
    f = lower_bound.yes(10, EPS, seeded()).oracle
    assert fit([(x, f(x)) for x in range(2**10)], 10, monotone=True)


@given(st.permutations(range(24)), st.lists(st.sets(st.integers(0, 3), max_size=2), min_size=3))
def test_the_bijection_keeps_answers_and_has_an_inverse(pi, places):
    seen = [pi[start + p] for start, some in zip(groups(24), places, strict=False) for p in some]
    image = to_no(pi, seen.__contains__)
    assert to_yes(image, seen.__contains__) == pi
    f, g = YES.instance(pi).oracle, NO.instance(image).oracle
    for subset in range(2 ** len(seen)):
        x = union(unit(v) for i, v in enumerate(seen) if subset >> i & 1)
        assert f(x) == g(x)


def test_positions_need_no_permutation_at_large_n():
    n = 2**50
    pair = NO.draw(seeded(), n)
    assert n // 2 <= pair[0] < pair[1] < n
    assert NO.value([*pair, n // 2 - 1], n) == 1
    assert NO.value([*pair, n // 2 + 2], n) == 0


@pytest.mark.parametrize("n", [2, 16, 300, 1024])
def test_a_small_support_is_a_list_and_its_complement_a_monotone_one(n):
    instance = shattering.small_support(n, EPS, seeded(n))
    flipped = shattering.complemented(instance)
    assert {y.bit_count() for y, _ in flipped.rows} == {shattering.zeros(n)}
    assert [b for _, b in flipped.rows] == [b for _, b in instance.rows]
    assert fit(instance.rows, n)
    assert fit(flipped.rows, n, monotone=True)
    assert flipped.sample(seeded()) in dict(flipped.rows)


def test_a_large_support_is_as_far_as_it_says():
    instance = shattering.large_support(32, EPS, seeded())
    assert all(instance.oracle(y) == label for y, label in instance.rows)
    assert Fraction(1, len(instance.rows)) >= instance.distance > 0
    assert fit(instance.rows, 32) is None


def test_the_reduction_uses_one_phi_and_one_f():
    rows = reduction.labelled([*range(40), *range(40)], 4, seeded())
    assert rows[:40] == rows[40:]
    assert len(set(rows)) == len(dict(rows)) == 6


@pytest.mark.parametrize(("size", "small"), [(3, True), (5 * 256, False)])
def test_the_reduction_tells_support_sizes_apart(size, small):
    rng = seeded()

    def tester(rows):
        return fit(rows, 256) is not None

    assert reduction.has_small_support(tester, lambda: rng.integers(size), 256, 2000, rng) is small
