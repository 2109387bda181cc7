"""The structure that keeps MaxIndex's running time near its query count."""

from itertools import combinations

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.engines.assertions import choose, require
from dltest.bits import unit
from dltest.monotone.pool import UnionPool
from dltest.monotone.variables import VariablePool


@claim(
    "4.10/variable-pool",
    EXACT,
    scope="every x with n <= {n}; every order of deletion, every stretch",
    bounds={"n": (6, 8)},
    cases=up_to(n=0),
    reading="stronger",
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
