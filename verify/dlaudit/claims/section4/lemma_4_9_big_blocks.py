r"""Lemma 4.9: FindBigBlocks, which is Algorithm 10. Its lines are in `spec/find_big_blocks.py`.

Let $f$ be any Boolean function on $n$ variables, $D$ a distribution on its inputs, and
$\varepsilon > 0$. Let a consistent sketch put strings in blocks, as in Lemma 4.5. A variable is in
the block of the string whose only 1 it is. For a set $L$ of blocks, $N(L)$ is the blocks outside
$L$ that are next to one inside. $L$ is good if it has at most $n^{5/6}$ blocks, the strings in
$N(L)$ have mass at most $\varepsilon/10$, and each block outside $L$ has at most
$16 n^{1/6} \log(n)/\varepsilon$ variables.

Then FindBigBlocks makes $O(n^{5/6}/\varepsilon^2)$ queries, up to logarithmic factors, and returns
a set $L$ of blocks, the big ones. It is good with probability at least $1 - o(1)$ as $n$ grows.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product
from itertools import count as naturals

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, MONOTONE_LISTS, NUMERIC, TRIALS, claim, fidelity, up_to
from dlaudit.engines.assertions import count, reach, record, require
from dlaudit.engines.base import Json
from dlaudit.engines.intervals import at_most, enclose, power
from dlaudit.engines.opaque import accepting_opaque
from dlaudit.engines.trials import require_rate
from dlaudit.harness.chernoff import lower_tail, upper_tail
from dlaudit.harness.sketches import any_sketch, block_sets
from dlaudit.harness.stand_ins import remembering
from dlaudit.spec import lists
from dlaudit.spec.contract import Counted
from dlaudit.spec.find_big_blocks import find_big_blocks_queries
from dltest.bits import Oracle, unit
from dltest.constants import PAPER, evaluate
from dltest.lists import DecisionList, Rule
from dltest.monotone.blocks import find_block
from dltest.monotone.preprocess import find_big_blocks, grow, neighbours, often_probed
from dltest.stages import Setting


@fidelity(
    "4.9/counters",
    MONOTONE_LISTS,
    scope=r"every monotone list; $k \le {k}$, every $L$, three draws of {variables} variables",
    bounds={"k": (3, 5), "variables": (2, 3)},
    cases=up_to(k=2),
    reaches=["grows", "stops"],
    covers=[often_probed, grow, neighbours],
)
def the_cores_count(f: Oracle, k: int, variables: int) -> None:
    """$L$ starts as the blocks drawn often enough, and gains $N(L)$ exactly when enough samples
    do."""
    f = accepting_opaque(f)
    sketch = any_sketch(f, k, after=variables)
    drawn = [0, *range(variables)]
    hits = Counter(lists.blocks_of(f, sketch, unit(i))[0] for i in drawn)
    for threshold in range(1, len(drawn) + 2):
        often = {block for block in hits if hits[block] >= threshold}
        require(often_probed(f, sketch, drawn, threshold) == often, "the first L is wrong")
        for big in block_sets(k):
            heavy = sum(hits[block] for block in lists.neighbours(big, k)) >= threshold
            grown = grow(f, sketch, big, map(unit, drawn), threshold)
            require(grown == (big | lists.neighbours(big, k) if heavy else big), "L grows wrongly")
            reach("grows" if heavy else "stops")


@claim(
    "4.9/growth",
    EXACT,
    scope=r"every $L$ with $k \le {k}$, every number of rounds",
    bounds={"k": (8, 13)},
    cases=up_to(k=2),
    part="proof",
    covers=[neighbours],
)
def each_round_adds_little(k: int) -> None:
    """Each round adds at most twice as many blocks as $L$ had at first."""
    for first in block_sets(k):
        big = first
        while added := neighbours(big, k):
            count()
            require(len(added) <= 2 * len(first), "a round adds too many", L=sorted(first))
            big |= added
    # (1 + 2 * rounds) * eps / log(n) must be at most 1. No trial can run there.
    rounds = PAPER.growth_rounds(2, 0.25)
    least = next(size for size in naturals(1) if Fraction(1 + 2 * rounds, 4 * size) <= 1)
    record("the proof's bound on |L| starts at (eps = 1/4)", f"n = 2^{least}")


@claim(
    "4.9/tails",
    NUMERIC,
    scope="interval arithmetic on the printed sizes; $n = 2^12$ to $2^{log_n}$, "
    r"$\varepsilon = 2^-1$ to $2^-6$",
    bounds={"log_n": (40, 600)},
    part="proof",
)
def the_chernoff_bounds_add_up(log_n: int) -> None:
    """The four Chernoff bounds of the proof, over all blocks and rounds, sum to at most $1/n$."""
    for size, gap in product(range(12, log_n + 1), range(1, 7)):
        n, eps, sizes = 2**size, enclose(Fraction(1, 2**gap)), evaluate(PAPER, 2**size, 2.0**-gap)
        per_variable, per_mass = enclose(sizes.probes) / n, eps * sizes.neighbour_draws
        least = power(n, Fraction(1, 6)) * size / eps
        per_block = upper_tail(per_variable * least, sizes.big_count)
        per_block += lower_tail(per_variable * sizes.cap, sizes.big_count)
        per_round = upper_tail(per_mass / 100, sizes.neighbour_hits)
        per_round += lower_tail(per_mass / 10, sizes.neighbour_hits)
        total = (sizes.sketch + 2) * per_block + sizes.growth_rounds * per_round
        count()
        require(at_most(total * n, 1), "the bound is too large", log_n=size, log_eps=-gap)


N, EPS = 2**11, 0.5


def _layouts(trials: int) -> Iterator[Json]:
    """A block just over the cap, with neighbours whose mass is just over eps/10 at each step."""
    cap = PAPER.cap(N, EPS)
    yield {"trials": trials, "sizes": [1, 1, 1, cap + 1, 1, 1, 1], "mass": 0.11 * EPS / 2}
    yield {"trials": trials, "sizes": [cap + 1, 1, 1, 1, 1, 1, 1], "mass": 0.11 * EPS}


@claim(
    "4.9/good",
    TRIALS,
    scope=r"printed sizes at $n = 2048$, $\varepsilon = 1/2$; two layouts that just miss "
    "properties 2 and 3, {trials} runs each, against 0.9",
    bounds={"trials": (120, 1200)},
    cases=_layouts,
    covers=[find_big_blocks],
    clauses=["L is good", "query bound"],
)
def l_is_good(trials: int, sizes: list[int], mass: float) -> None:
    """$L$ holds every block over the cap and has light neighbours, within an explicit query
    bound."""
    blocks = [*range(1, len(sizes) + 1)]  # The strings of D come first, so that they are short.
    blocks += [block for block, size in enumerate(sizes, 1) for _ in range(size - 1)]
    blocks += [len(sizes) + 1] * (N - len(blocks))
    order = sorted(range(N), key=blocks.__getitem__)
    f = DecisionList(N, tuple(Rule(i, 1, blocks[i] % 2) for i in order), 0)
    sketch = tuple(map(unit, range(len(sizes))))
    own = sizes.index(max(sizes)) + 1
    masses = {b: mass for b in range(1, len(sketch) + 1) if 0 < abs(b - own) <= 2}
    paper = evaluate(PAPER, N, EPS)
    limit = find_big_blocks_queries(len(sketch), paper.probes + len(sketch) * paper.neighbour_draws)

    support = [sketch[block - 1] for block in [*masses, own]]
    weights = [*masses.values(), 1 - sum(masses.values())]

    def is_good(rng: Generator) -> bool:
        batches = (rng.choice(len(support), 1024, p=weights).tolist() for _ in naturals())
        draw = map(support.__getitem__, chain.from_iterable(batches)).__next__
        big = find_big_blocks(Counted(f, limit), draw, Setting(N, EPS, PAPER, rng), sketch)
        beside = sum(masses.get(block, 0) for block in lists.neighbours(big, len(sketch)))
        return own in big and beside <= EPS / 10

    with remembering(find_block):
        require_rate(f"L is good, big block {own}", is_good, at_least=0.9, trials=trials)
