"""The majority of five votes, which is far from every decision list.

dlaudit test examples/majority.py --class dl --eps 0.1   rejects
"""

n = 5


def f(x):
    return x.bit_count() > n // 2


def sample(rng):
    return rng.integers(2**n)
