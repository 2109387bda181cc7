r"""Lemma 4.21: TestType-5, which is Algorithm 17. Its reject line is in `spec/type5.py`.

Let $f$ be a Boolean function on $n$ variables, $D$ a distribution on its inputs, and
$\varepsilon > 0$. Let a sketch be consistent with $f$, and let the set $L$ of big blocks be good,
as in Lemma 4.9. Lemma 4.13 defines the graph $H$ and the masses of its vertices, and Lemma 4.15 the
types of its cycles.

Then TestType-5 makes $O(n^{11/12}/\varepsilon^2)$ queries, up to logarithmic factors. It never
rejects a monotone list. If every set of vertices that meets all cycles of type 5 has mass at least
$\Omega(\varepsilon)$, it rejects with probability at least 0.9.
"""

from functools import partial
from itertools import product

from dlaudit.claims.declare import ALL_FUNCTIONS, claim
from dlaudit.claims.section4.each_type import (
    on_exponents,
    on_heavy_cycles,
    on_small_lists,
    require_exponents,
    require_rejection,
)
from dlaudit.engines.assertions import assume, choose, require
from dlaudit.harness.sketches import block_sets
from dlaudit.harness.small_lists import never_rejects
from dlaudit.harness.stages import Placed
from dlaudit.stories import stages
from dlaudit.stories.telling import repair, tell
from dltest.bits import Oracle, unit
from dltest.monotone.cycles import find_type5


@on_small_lists("4.21/one-sided")
def it_accepts_every_list(f: Oracle, n: int, stage: str) -> None:
    """TestType-5 never rejects a monotone list.

    It would need four variables, each of which outranks the next round a cycle.
    """
    never_rejects(f, n, [stage])


@on_heavy_cycles("4.21/rejects")
def it_rejects_heavy_cycles(n: int, trials: int, stage: str) -> None:
    """It rejects heavy cycles of type 5 with probability at least 0.9, within an explicit query
    bound."""
    require_rejection(stage, n, trials)


@on_exponents("4.21/query-growth")
def it_keeps_to_its_exponents(stage: str) -> None:
    r"""Its samples, times the cap on a small block, grow no faster than
    $n^{11/12}/\varepsilon^2$."""
    require_exponents(stage, "cap")


_edge_rejects = partial(
    claim,
    engine=ALL_FUNCTIONS,
    scope="every function; four deciding variables in blocks 1 and 2, every $L$ with $k = 4$",
    part="proof",
    covers=[find_type5],
    erratum="type5-hypergraph",
)


@_edge_rejects("4.21/edge-rejects", refuted=True)
def a_sampled_edge_rejects(f: Oracle) -> None:
    """Samples that form an edge of the proof's hypergraph make TestType-5 reject."""
    repair(a_sampled_clear_edge_rejects, f)
    _reject_an_edge(f, choose(list(block_sets(4))))


@_edge_rejects("4.21/clear-edge-rejects", reading="repaired")
def a_sampled_clear_edge_rejects(f: Oracle) -> None:
    """They do, once edges are confined to blocks outside $L$ and $N(L)$."""
    big = choose(list(block_sets(4)))
    tell(stages.hyperedge, f, big, is_edge=False)
    assume(all(abs(block - used) > 1 for block, used in product(big, (1, 2))))
    _reject_an_edge(f, big)


def _reject_an_edge(f: Oracle, big: frozenset[int]) -> None:
    a, b, c, d = units = [unit(i) for i in range(4)]
    assume((f(a | b), f(c | d), f(b | c), f(d | a)) == (0, 0, 1, 1))
    tell(stages.hyperedge, f, big, is_edge=True)
    found = find_type5(Placed(f, [2, 1, 2, 1], big), units)
    require(found is not None, "TestType-5 accepts an edge", blocks=[2, 1, 2, 1], L=sorted(big))
