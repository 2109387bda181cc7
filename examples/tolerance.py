"""A comparator with a common bug: scores within a tolerance tie, and the newer item wins a tie.

dlaudit test examples/tolerance.py --class order --eps 0.1   rejects
"""

n = 1000


def less(u, v):
    return u > v if abs(u - v) <= 2 else u < v


def sample(rng):
    u = rng.integers(n - 4)
    return u, u + rng.integers(1, 5)
