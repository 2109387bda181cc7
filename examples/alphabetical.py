"""A total order: 100,000 numbers, compared as text.

dlaudit test examples/alphabetical.py --class order --eps 0.25   accepts
"""

n = 100_000


def less(u, v):
    return str(u) < str(v)


def sample(rng):
    u, step = rng.integers(n), rng.integers(1, n)
    return u, (u + step) % n
