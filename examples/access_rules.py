"""A decision list: the first rule that applies grants or refuses a request with 64 flags.

dlaudit test examples/access_rules.py --class dl --eps 0.1          accepts
dlaudit test examples/access_rules.py --class monotone --eps 0.05   rejects: one rule is negated
"""

n = 64
BANNED, SIGNED_IN, OWNER, LOCKED, SHARED = (1 << i for i in range(5))


def f(x):
    if x & BANNED:
        return 0
    if not x & SIGNED_IN:
        return 0
    if x & OWNER:
        return 1
    if x & LOCKED:
        return 0
    return bool(x & SHARED)


def sample(rng):
    return int.from_bytes(rng.bytes(n // 8), "little")
