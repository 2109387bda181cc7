"""Lemma 4.5: FindBlock."""

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach
from dlaudit.engines.opaque import accepting_opaque, opaque, opaque_zero
from dlaudit.harness.large import find_block_cases
from dlaudit.harness.sketches import any_sketch
from dlaudit.spec.contracts import find_block_contract, find_block_queries
from dltest.bits import Oracle
from dltest.monotone.blocks import find_block

EVERY_PLACE = ["block 0", "block 1", "inner block", "block k", "block k+1", "zero string"]


@claim(
    "4.5/block",
    MONOTONE_LISTS,
    scope="every monotone list, any n; every sketch with k <= {k}; every x, zero string too",
    bounds={"k": (8, 48)},
    cases=up_to(k=2),
    reaches=EVERY_PLACE,
    covers=[find_block],
    clauses=["monotone lists"],
)
def find_block_finds_the_only_block(f: Oracle, k: int) -> None:
    """FindBlock returns the one block that fits x, in 3 + ceil(log k) queries."""
    _run_find_block(f, k, monotone=True)


@claim(
    "4.5/any-function",
    ALL_FUNCTIONS,
    scope="every function, any n; every sketch with k <= {k}; every x, zero string too",
    bounds={"k": (24, 200)},
    cases=up_to(k=2),
    reaches=EVERY_PLACE,
    covers=[find_block],
    clauses=["any function", "query bound"],
)
def find_block_finds_some_block(f: Oracle, k: int) -> None:
    """Whatever f is, FindBlock returns a block that fits x, within the same query bound."""
    _run_find_block(f, k, monotone=False)


def _run_find_block(f: Oracle, k: int, *, monotone: bool) -> None:
    f, is_zero = accepting_opaque(f), choose([False, True])
    x = opaque_zero() if is_zero else opaque([k])[0]
    reach("zero string", is_zero)
    limit = find_block_queries(k)
    find_block_contract(find_block, f, any_sketch(f, k), x, monotone=monotone, limit=limit)


@fidelity("4.5/large", **at_scale("k up to {size}", [find_block], each_size=True))
def find_block_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold on long sketches, at their ends and in between."""
    limit = find_block_queries(size)
    for f, (sketch, x), _ in find_block_cases(seeded(size, n), size, n):
        count()
        # That no other block fits is a fact about lists, which no code can break.
        find_block_contract(find_block, f, sketch, x, monotone=False, limit=limit)
