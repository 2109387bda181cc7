"""Lemma 3.4 for every sketch, on the source of FindBlock, and what follows for Lemma 3.9."""

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Comparison,
    Facts,
    Int,
    Row,
    every,
    log2,
    loop,
    within,
)
from dlaudit.engines.terms import implies
from dltest.ordering.sketch import find_order_block


def is_tournament(less: Comparison) -> Bool:
    """Of two different vertices, exactly one is less than the other."""
    return every(lambda u, v: implies(u != v, less(u, v) != less(v, u)), less)


def is_order_sketch(less: Comparison, s: Row) -> Bool:
    """Definition 3.2: one member or more, each less than the next."""
    return (s.size >= 1) & s.each_pair(lambda i, j: implies(j == i + 1, less(s[i], s[j])))


@proof(
    "3.4/every-k",
    find_order_block,
    scope="every tournament, n and k; every consistent sketch and every vertex",
    reading="repaired",
    erratum="order-findblock-mid",
    clauses=["finds the block", "query bound"],
)
def find_block_finds_the_gap(run: Call, less: Comparison, sketch: Row, u: Int) -> None:
    """FindBlock returns an i such that u is s^(i) or above it, and below s^(i+1), where those
    exist. It makes 2 + ceil(log(k - 1)) queries."""
    assume(is_tournament(less) & is_order_sketch(less, sketch))
    k = sketch.size

    @loop("while", measure=lambda lower, upper: upper - lower)
    def searching(lower: Int, upper: Int, queries: Int) -> Facts:
        yield within(1, lower, upper) & (upper <= k)
        yield less(sketch[lower - 1], u) & less(u, sketch[upper - 1])
        yield queries + log2(upper - lower) <= 2 + log2(k - 1)

    i = run(searching)
    require(within(0, i, k + 1), "that is no block")
    require((i == 0) | (u == sketch[i - 1]) | less(sketch[i - 1], u), "u is below its block")
    require((i == k) | less(u, sketch[i]), "u is above its block")
    require(run.queries <= 2 + log2(k - 1), "it makes too many queries")
