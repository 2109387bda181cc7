"""Seeded inputs for Algorithms 19 to 21, far beyond the exhaustive scopes. See `large.py`."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from numpy.random import Generator

from dlaudit.harness.large import Noisy, spread, string_of
from dltest.bits import Bits, Oracle
from dltest.lists import DecisionList, Rule


def wide_string(rng: Generator, n: int) -> Bits:
    """A uniform string on n variables."""
    return int.from_bytes(rng.bytes(n // 8 + 1), "little") % (1 << n)


def scrambled(rng: Generator) -> Oracle:
    """A function with no structure, whose value turns on every variable."""
    return Noisy(lambda x: 0, rng, period=2)


def seen_from(r: Bits, n: int, rules: Iterable[Rule], default: int) -> DecisionList:
    """The list f for which g(x) = f(x xor r) has these rules."""
    return DecisionList(n, tuple(Rule(i, when ^ r >> i & 1, b) for i, when, b in rules), default)


class Search(NamedTuple):
    """An input of IndexSearch."""

    f: DecisionList
    r: Bits
    y: Bits


def index_search_cases(rng: Generator, size: int) -> Iterator[Search]:
    """r and y differ in `size` variables, from 3: every second one of n = 2 `size`.

    Two neighbours among them, r's own and a late one, lead the first search to a split that fails.
    The one early variable lies in each of the halves set aside in turn, or is missing.
    """
    n = 2 * size
    r, differ = wide_string(rng, n), 4**size // 3 << 1
    for variables in range(1, n, 2), range(n - 1, 0, -2):
        b = int(rng.integers(2))
        below = [Rule(variables[0], 0, b), Rule(variables[1], 1, 1 - b)]
        distances = {min(2**power, size - 1) for power in range(1, size.bit_length() + 1)}
        for early in (variables[distance] for distance in sorted(distances)):
            yield Search(seen_from(r, n, [Rule(early, 1, 1 - b), *below], b), r, r ^ differ)
        yield Search(seen_from(r, n, below, b), r, r ^ differ)
        yield Search(seen_from(r, n, below, 1 - b), r, r ^ differ)


class Queried(NamedTuple):
    """An input of CheckDL from line 2, and the branch of line 10 or 12 that its S leads to."""

    f: DecisionList
    r: Bits
    s: list[Bits]
    branch: str


def check_dl_cases(
    rng: Generator, n: int, *, a: int = 8, b: int = 8, intervals: int = 2
) -> Iterator[Queried]:
    """S has `a` strings in A and `b` in B, from 3 each, and `intervals` more before those two.

    One string of A fires after r and one of B does, and nothing else leads to a good z. They take
    the first, the third, the third from last and the last place in S among their kind.
    """
    variables = iter(spread(rng, a + b + intervals + 1, n))
    n, value = max(n, a + b + intervals + 1), int(rng.integers(2))
    earlier, in_a, in_b = (list(islice(variables, size)) for size in (intervals, a - 1, b - 1))
    own, late_a, late_b = variables
    rules = [Rule(i, 1, (value + j) % 2) for j, i in enumerate(earlier)][::-1]
    rules += [Rule(i, 1, 1 - value) for i in in_a]
    rules += [Rule(own, 0, value), Rule(late_a, 1, 1 - value), Rule(late_b, 1, value)]
    r = wide_string(rng, n)
    for branch, default in ("nil-search", value), ("flipped-index", 1 - value):
        f = seen_from(r, n, rules, default)
        for place in 0, 2, -3, -1:
            xs, ys = [1 << i for i in in_a], [1 << i for i in in_b]
            xs.insert(place % a, string_of([own, late_a]))
            ys.insert(place % b, string_of([own, late_b]))
            yield Queried(f, r, [*(1 << i for i in earlier), 0, *ys, *xs], branch)
