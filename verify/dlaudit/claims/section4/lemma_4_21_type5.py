"""Lemma 4.21: TestType-5, which is Algorithm 17."""

from functools import partial
from itertools import product

from dlaudit.claims.declare import ALL_FUNCTIONS, claim
from dlaudit.claims.section4.any_list import no_samples_meet_the_condition
from dlaudit.claims.section4.one_sided import the_core_accepts_every_list
from dlaudit.claims.section4.one_sided_proof import prove_one_sided
from dlaudit.claims.section4.placements import (
    Placed,
    the_condition_is_the_printed_line,
    tuples_are_found,
)
from dlaudit.claims.section4.rejection import (
    heavy_cycles_are_rejected,
    the_query_bound_has_its_exponents,
)
from dlaudit.claims.section4.stage_runs import a_needle_is_found, the_wrapper_has_its_law
from dlaudit.engines.assertions import assume, choose, require
from dlaudit.harness.sketches import block_sets
from dltest.bits import Oracle, unit
from dltest.monotone.cycles import find_type5

IS_ONE_SIDED = prove_one_sided("4.21/one-sided-for-every-n")
the_core_accepts_every_list.declare("4.21/one-sided")
no_samples_meet_the_condition.declare("4.21/every-n")
heavy_cycles_are_rejected.declare("4.21/rejects")
the_query_bound_has_its_exponents.declare("4.21/query-growth")
tuples_are_found.declare("4.21/core-as-printed")
the_condition_is_the_printed_line.declare("4.21/condition-as-printed")
the_wrapper_has_its_law.declare("4.21/draws")
a_needle_is_found.declare("4.21/large")


_edge_rejects = partial(
    claim,
    engine=ALL_FUNCTIONS,
    scope="every function; four deciding variables in blocks 1 and 2, every L with k = 4",
    part="proof",
    covers=[find_type5],
    erratum="type5-hypergraph",
)


@_edge_rejects("4.21/edge-rejects", refuted=True)
def a_sampled_edge_rejects(f: Oracle) -> None:
    """Samples that form an edge of the proof's hypergraph make TestType-5 reject."""
    _reject_an_edge(f, choose(list(block_sets(4))))


@_edge_rejects("4.21/clear-edge-rejects", reading="repaired")
def a_sampled_clear_edge_rejects(f: Oracle) -> None:
    """They do, once edges are confined to blocks outside L and N(L)."""
    big = choose(list(block_sets(4)))
    assume(all(abs(block - used) > 1 for block, used in product(big, (1, 2))))
    _reject_an_edge(f, big)


def _reject_an_edge(f: Oracle, big: frozenset[int]) -> None:
    a, b, c, d = units = [unit(i) for i in range(4)]
    assume((f(a | b), f(c | d), f(b | c), f(d | a)) == (0, 0, 1, 1))
    found = find_type5(Placed(f, [2, 1, 2, 1], big), units)
    require(found, "TestType-5 accepts an edge", blocks=[2, 1, 2, 1], L=sorted(big))
