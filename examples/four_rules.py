"""A monotone list on six variables, small enough to follow: if x0 then 1, else if x1 then 0, ...

dlaudit test examples/four_rules.py --class monotone --eps 0.2 --trace   accepts
"""

n = 6
RULES = [(0, 1), (1, 0), (2, 1), (3, 0)]
STRINGS = [0b000011, 0b000110, 0b011100, 0b101000, 0b110000]


def f(x):
    return next((output for variable, output in RULES if x >> variable & 1), 1)


def sample(rng):
    return rng.choice(STRINGS)
