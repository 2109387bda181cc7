"""Lemma 3.11: how often TestLocalCycles errs, for each choice of its hidden constants."""

from contextlib import AbstractContextManager
from functools import cache, partial
from itertools import count, permutations, product
from math import ceil, log2, sqrt

import numpy as np
from numpy.random import Generator

from dlaudit.claims.declare import EXACT, TRIALS, claim
from dlaudit.claims.section3.lemma_3_3_sketch import heavy_gap
from dlaudit.engines.assertions import assume, choose, record, require
from dlaudit.engines.intervals import at_most, enclose, exp, power
from dlaudit.engines.trials import generator, require_rate
from dlaudit.harness.chernoff import upper_tail
from dlaudit.replacing import replaced
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell
from dltest.constants import PAPER
from dltest.instances.base import below
from dltest.ordering.cycles import find_local_cycle
from dltest.ordering.sketch import Blocks, Edge
from dltest.stages import draws

# The hard instance: vertex 4i is in the sketch, the next three form a directed triangle, and D is
# uniform on the triangles' edges. Each feedback edge set has mass 1/3, which is eps/2.
EPS = 2 / 3

_TRIANGLES = r"$n/4$ triangles, each in a block of its own; $\varepsilon = 2/3$"


@cache
def _crowd(n: int, eps: float) -> int:
    return PAPER.crowd(n, eps)


def _less(u: int, v: int) -> bool:
    return (v - u) % 3 == 1 if u // 4 == v // 4 and u % 4 and v % 4 else u < v


def _one_table() -> AbstractContextManager[None]:
    """FindBlock is deterministic, so the runs on one tournament share their table of blocks."""
    return replaced(Blocks, cache(Blocks))


def _finds_a_triangle(n: int, edges: int, vertices: int, rng: Generator) -> bool:
    def edge() -> Edge:
        block, side = divmod(below(rng, n // 4 * 3), 3)
        return 4 * block + 1 + side, 4 * block + 1 + (side + 1) % 3

    t = 4 * rng.integers(n // 4, size=vertices) + rng.integers(1, 4, size=vertices)
    crowd = _crowd(n, EPS)
    return bool(find_local_cycle(_less, range(0, n, 4), draws(edge, edges), t.tolist(), crowd))


def _equal_size(constant: int, n: int, eps: float) -> int:
    return ceil(constant * sqrt(n) / eps)


@claim(
    "3.11/small-equal-samples",
    TRIALS,
    scope=rf"$n = 1024$; {_TRIANGLES}; $|S| = |T| = \sqrt n/\varepsilon$",
    reading="stronger",
    refuted=True,
    covers=[find_local_cycle],
    erratum="order-sample-sizes",
)
def the_sizes_in_the_text_find_a_triangle() -> None:
    """With the sizes in the text before Algorithm 4, it rejects as often as Lemma 2.1 says."""
    size = _equal_size(1, 1024, EPS)
    rejects = partial(_finds_a_triangle, 1024, size, size)
    tell(orders.triangle_trials, 1024, EPS, size, size, rejects)
    repair(the_repaired_sizes_find_a_triangle, 1024)
    with _one_table():
        require_rate("rejects", rejects, at_least=0.99, trials=1600)


@claim(
    "3.11/large-equal-samples",
    TRIALS,
    scope=r"a total order, $n = 2^15$, $\varepsilon = 1/16$, one block of mass 1/2; "
    r"$|T| = 20 \sqrt n/\varepsilon$",
    reading="stronger",
    refuted=True,
    covers=[find_local_cycle],
    erratum="order-sample-sizes",
)
def the_sizes_of_the_birthday_lemma_accept_an_order() -> None:
    """With the least equal sizes that Lemma 2.1 allows, Algorithm 4 accepts a total order.

    The sketch is the least vertex, and D pairs it with a uniform other one.
    """
    n, eps = 2**15, 1 / 16
    assume(100 * eps * log2(n) / sqrt(n) > 1 / 2)
    repair(_require_acceptance, n, eps, PAPER.local_vertices(n, eps))
    _require_acceptance(n, eps, _equal_size(20, n, eps))


def _require_acceptance(n: int, eps: float, size: int) -> None:
    def t(rng: Generator) -> list[int]:
        drawn = rng.integers(1, n, size=size) * rng.integers(2, size=size)
        # T is a set, and is quicker to place in order.
        return list(np.flatnonzero(np.bincount(drawn)).tolist())

    def accepts(rng: Generator) -> bool:
        # A total order has no triangle, so S does not matter.
        return not find_local_cycle(int.__lt__, (0,), [], t(rng), _crowd(n, eps))

    tell(orders.crowding, n, eps, size, _crowd(n, eps), t)
    with _one_table():
        require_rate("accepts", accepts, at_least=2 / 3, trials=30)


@claim(
    "3.11/crowds-are-rare",
    EXACT,
    scope=r"$n = 2^k$ for $14 \le k \le {k}$, $\varepsilon = 2^-j$ for $j \le 12$; paper "
    "constants; intervals",
    bounds={"k": (40, 300)},
    legal={"k": (14, 10**4)},
    reading="repaired",
    erratum="order-sample-sizes",
    clauses=["accepts orders"],
)
def a_light_block_is_rarely_crowded(k: int) -> None:
    """A block as light as Lemma 3.3 makes it exceeds the cutoff with chance at most $n^{-9}$."""
    log_n, j = choose(list(product(range(14, k + 1), range(13))))
    n, eps = 2**log_n, 2.0**-j
    mean = heavy_gap(log_n, eps) * PAPER.local_vertices(n, eps)
    crowded = upper_tail(mean, PAPER.crowd(n, eps))  # The block's member of the sketch is one more.
    require(at_most(crowded, power(n, -9)), "the Chernoff bound falls short", log_n=log_n, eps=eps)
    if (log_n, j) == (14, 0):
        least = next(size for size in count(2) if size > ceil(1000 * log2(size)))
        record("least n at which a block can be crowded", least)


def _is_missed(n: int) -> bool:
    """Whether one of 400 seeded runs accepts. The floor for C = 1 predicts about 20."""
    rng, size = generator(f"n = {n}"), _equal_size(1, n, EPS)
    return not all(_finds_a_triangle(n, size, size, rng) for _ in range(400))


@claim(
    "3.11/error-vanishes",
    EXACT,
    scope=rf"all large $n$ at once; {_TRIANGLES}; $|S| = |T| = C \sqrt n/\varepsilon$ for "
    "$C = 1$, 20, 1600; the shipped core on every edge and vertex at $n = 24$, and in seeded "
    "runs up to $n = 2^14$ for $C = 1$",
    refuted=True,
    covers=[find_local_cycle],
    erratum="order-local-error",
    clauses=["rejects far inputs"],
)
def the_chance_of_accepting_vanishes() -> None:
    """The chance that TestLocalCycles accepts the triangles has no positive floor as $n$ grows.

    A vertex of T closes one edge, of mass 4/(3n). So with x = 4|T|/(3n), it accepts with chance
    at least (1 - x)^|S| >= exp(-x|S|/(1 - x)). Intervals cover every n >= (100 C)^2.
    """
    edges = [(u, v) for u, v in permutations(range(24), 2) if u % 4 and v % 4 and u // 4 == v // 4]
    for w in range(24):
        closed = {
            *(frozenset(e) for e in edges if find_local_cycle(_less, range(0, 24, 4), [e], [w], 9))
        }
        assume(len(closed) == (w % 4 > 0))
    floors = {}
    for constant in (1, 20, 1600):
        shrink = enclose([0, 1]) / (100 * constant)  # 1/sqrt(n)
        size = enclose(constant) * 3 / 2 + shrink  # |S|/sqrt(n), with room for the ceiling
        x = size * shrink * 4 / 3
        floors[constant] = exp((-(size**2) * 4 / 3 / (1 - x)).lower()).lower()
    texts = {constant: floor.str(3, radius=False) for constant, floor in floors.items()}
    shown, sizes = {f"floor for C = {c}": text for c, text in texts.items()}, (2**10, 2**14)
    stays = all(floor > 0 for floor in floors.values()) and all(map(_is_missed, sizes))
    tell(orders.error_floors, EPS, texts, sizes)
    repair(the_repaired_sizes_find_a_triangle, sizes[0])
    require(not stays, "it accepts with a chance bounded away from 0", **shown)


@claim(
    "3.11/rejects",
    TRIALS,
    scope=f"$n = {{n}}$; {_TRIANGLES}; paper constants",
    bounds={"n": (1024, 16384)},
    reading="repaired",
    covers=[find_local_cycle],
    erratum="order-local-error",
    clauses=["rejects far inputs"],
)
def the_repaired_sizes_find_a_triangle(n: int) -> None:
    """If the local cycles are heavy, TestLocalCycles rejects with probability at least 0.99."""
    assume(n >= 4 and n % 4 == 0)
    edges, vertices = PAPER.local_edges(n, EPS), PAPER.local_vertices(n, EPS)
    rejects = partial(_finds_a_triangle, n, edges, vertices)
    tell(orders.triangle_trials, n, EPS, edges, vertices, rejects)
    with _one_table():
        require_rate("rejects", rejects, at_least=0.99, trials=1200)
