"""The structures that make FindRep fast act as plain lists."""

from collections.abc import Sequence
from itertools import combinations

from numpy.random import Generator

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import up_to
from dlaudit.engines.assertions import choose, count, require
from dlaudit.harness.large import spread, string_of
from dlaudit.selfchecks import self_check
from dltest.bits import Bits, union, unit
from dltest.monotone.pool import UnionPool
from dltest.monotone.variables import VariablePool


def pool_contract(pool: UnionPool, strings: Sequence[Bits], rng: Generator) -> None:
    """A pool acts as a plain list of its strings while it is emptied in a random order."""
    plain = list(strings)
    whole = union(plain)
    while plain:
        count()
        require((pool.size, pool.whole) == (len(plain), whole), "the whole union is wrong")
        first, last, position = rng.integers(len(plain), size=3).tolist()
        start, stop = min(first, last), max(first, last) + 1
        require(pool.union(start, stop) == union(plain[start:stop]), "a union is wrong")
        require(pool.pop(position) == plain[position], "the wrong string was removed")
        whole ^= plain[position]  # The strings are disjoint.
        plain[position] = plain[-1]
        plain.pop()
    require((pool.size, pool.whole) == (0, 0), "an empty pool holds something")


@self_check(
    "4.4/union-pool",
    scope="up to {strings} strings, any n; every order of deletion, every stretch",
    bounds={"strings": (6, 9)},
    cases=up_to(strings=0),
    covers=[UnionPool],
)
def the_pool_agrees_with_a_list(strings: int) -> None:
    """The tree that makes Sketch fast gives the unions that a plain list would."""
    plain = [unit(i) for i in range(strings)]
    pool = UnionPool(plain)
    while True:
        require((pool.size, pool.whole) == (len(plain), union(plain)), "the whole union is wrong")
        for start, stop in combinations(range(len(plain) + 1), 2):
            require(pool.union(start, stop) == union(plain[start:stop]), "a union is wrong")
        if not plain:
            return
        position = choose(range(len(plain)))
        require(pool.pop(position) == plain[position], "the wrong string was removed")
        plain[position] = plain[-1]
        plain.pop()


@self_check("4.4/union-pool-large", **at_scale("{size} strings", [UnionPool]))
def a_large_pool_agrees_with_a_list(size: int, n: int) -> None:
    """It does so too while a large pool is emptied in a random order."""
    rng = seeded(size, n)
    strings = [unit(i) for i in spread(rng, size, n)]
    pool_contract(UnionPool(strings), strings, rng)


@self_check(
    "4.10/variable-pool",
    scope="every x with n <= {n}; every order of deletion, every stretch",
    bounds={"n": (6, 8)},
    cases=up_to(n=0),
    covers=[VariablePool],
)
def the_mask_agrees_with_the_tree(n: int) -> None:
    """The mask that stands for E acts as a pool of the strings e_i would."""
    x = choose(range(2**n))
    fast, plain = VariablePool(x), UnionPool([unit(i) for i in range(n) if x & unit(i)])
    while True:
        require((fast.size, fast.whole) == (plain.size, plain.whole), "the whole union is wrong")
        for stretch in combinations(range(plain.size + 1), 2):
            require(fast.union(*stretch) == plain.union(*stretch), "a union is wrong")
        if not plain.size:
            return
        position = choose(range(plain.size))
        require(fast.pop(position) == plain.pop(position), "the wrong string was removed")


@self_check("4.10/variable-pool-large", **at_scale("weight {size}", [VariablePool]))
def a_wide_mask_agrees_with_a_list(size: int, n: int) -> None:
    """The mask that stands for E acts as a list of the strings e_i would, wherever they lie."""
    rng = seeded(size, n)
    variables = sorted(spread(rng, size, n))
    pool_contract(VariablePool(string_of(variables)), list(map(unit, variables)), rng)
