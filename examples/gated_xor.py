"""x0 and (x1 xor x2), which is 1/4-far from every decision list under this distribution.

dlaudit test examples/gated_xor.py --class dl --eps 0.25             rejects
dlaudit test examples/gated_xor.py --class dl --eps 0.25 --printed   accepts
"""

n = 16


def f(x):
    return x & (x >> 1 ^ x >> 2) & 1


def sample(rng):
    return rng.choice([0b001, 0b011, 0b101, 0b111])
