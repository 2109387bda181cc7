"""A mapping of pairs to counts keeps its counts."""

import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from dlaudit.distance import list_distance, order_distance
from dltest.errors import InputError

SHAPES = [dict, Counter, Counter.items, Counter.most_common, lambda counts: iter(counts.items())]


@pytest.mark.parametrize("shape", SHAPES)
def test_counts_are_weights(shape):
    found = order_distance(shape(Counter({("a", "b"): 1, ("b", "a"): 9})))
    assert (found.distance, found.nearest) == (Fraction(1, 10), ("b", "a"))
    xor = Counter({(0, 0): 5, (1, 1): 2, (2, 1): 2, (3, 0): 1})
    assert list_distance(shape(xor), 2).distance == Fraction(1, 10)


@pytest.mark.parametrize(
    "wins",
    [
        {"a": {"b": 9}, "b": {"a": 1}},
        {("a", "b"): {"weight": 9}, ("b", "a"): {}},
        {"a": {"b": {"weight": 9}}, "b": {"a": {}}},
    ],
)
def test_nested_mappings_keep_their_counts(wins):
    assert order_distance(wins).distance == Fraction(1, 10)


def test_vertices_can_still_be_pairs():
    assert order_distance([((0, 1), (1, 0)), ((1, 0), 7)]).nearest == ((0, 1), (1, 0), 7)


@pytest.mark.parametrize("wins", [{"ab": 9, "ba": 1}, {("a", "b", 2): 3}, {"a": ["b"]}])
def test_any_other_mapping_is_refused(wins):
    with pytest.raises(InputError, match="pairs to counts"):
        order_distance(wins)


@pytest.mark.parametrize(
    "call",
    [
        lambda: list_distance([((0, 0), 0), ((0, 1), 1), ((1, 0), 1), ((1, 1), 0)], 2),
        lambda: order_distance([{"winner": "a", "loser": "b"}, {"winner": "b", "loser": "a"}]),
        lambda: order_distance([{"a", "b"}]),
        lambda: order_distance([("a", float("nan"))]),
    ],
)
def test_rows_that_would_be_misread_are_refused(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize("form", [list, np.array])
@pytest.mark.parametrize("diagonal", [0, 0.5, float("nan")])
def test_a_matrix_of_wins_is_not_taken_for_three_rows(form, diagonal):
    m = form([[diagonal, 3, 1], [1, diagonal, 4], [2, 1, diagonal]])
    with pytest.raises(InputError, match="matrix of wins") as refusal:
        order_distance(m)
    advised = re.search(r"\{.*\}", str(refusal.value))[0]
    assert order_distance(eval(advised, {"m": m})).distance == Fraction(1, 3)


def test_square_rows_that_are_no_matrix_are_read():
    assert order_distance(np.array([[0, 1, 2], [1, 2, 2], [2, 0, 1]])).distance == Fraction(1, 5)
    assert order_distance(map(tuple, [[0, 1, 3], [1, 0, 1], [2, 1, 0]])).distance == Fraction(1, 4)
