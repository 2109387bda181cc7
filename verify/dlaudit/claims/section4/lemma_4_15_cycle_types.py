r"""Lemma 4.15: every cycle has a type. The types are in `spec/cycle_types.py`.

Take a function $f$, a consistent sketch, a set $L$ of big blocks with its neighbours $N(L)$ as in
Lemma 4.9, and a directed cycle of the graph $H$ of Lemma 4.13. A vertex lies in the block of its
variable, and a block is clear if it is outside $L$ and $N(L)$. An edge from the variable $u$ to $v$
is won if $f(e_u \vee e_v) = f(e_u)$, where $e_u$ is the string whose only 1 is $u$.

Then the cycle has at least one of six types. Type 0 has a vertex in $N(L)$. Type 1 has an edge that
goes back at least two blocks. Type 2 has an edge that goes back one block within $L$. Type 3 has an
edge between adjacent clear blocks that is not won. Type 4 has two won edges in a row that each go
back one block, among clear blocks. Type 5 has length at least 4, lies in exactly two adjacent clear
blocks, and has only won edges.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise
from operator import eq, le
from typing import Any

from dlaudit.claims.declare import SMT, claim
from dlaudit.engines.assertions import assume, reach, require, show
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, implies, not_
from dlaudit.harness.unknown_function import Cycle
from dlaudit.spec.cycle_types import Place, types_of


def _even_lengths(length: int) -> Iterator[Json]:
    return ({"length": even} for even in range(2, length + 1, 2))


on_cycles = partial(
    claim,
    engine=SMT,
    scope="cycles of length up to {length}; any $n$, $k$, $f$ and $L$",
    cases=_even_lengths,
)


def _keep_apart(cycle: Sequence[Place]) -> Any:
    """No block is both big and clear, and no step down by one joins the two kinds."""
    return all_of(
        not_(u.big & u.is_clear)
        & implies(v.block == u.block - 1, not_((u.big & v.is_clear) | (u.is_clear & v.big)))
        for u, v in pairwise([*cycle, cycle[0]])
    )


@on_cycles(
    "4.15/six-types",
    bounds={"length": (32, 48)},
    reaches=[f"type {c} alone" for c in range(6)],
    clauses=["every cycle has a type"],
)
def every_cycle_has_a_type(length: int) -> None:
    """Every cycle of $H$ has one of the types 0 to 5."""
    cycle = Cycle(length)
    blocks = [x.block for x in cycle.vertices]
    # Of L, only what `_keep_apart` says is assumed. 4.15/steps shows that every L is like that.
    places = [Place(b, boolean(f"big {i}"), boolean(f"clear {i}")) for i, b in enumerate(blocks)]
    assume(_keep_apart(places))
    types = types_of(places, cycle.wins)
    # Two stepping stones spare the solvers an exponential search.
    for order in le, eq:
        stone = any_of(types[:5]) | all_of(map(order, blocks, blocks[2:] + blocks[:2]))
        show(stone, "a cycle without types 0 to 4 leaves its two blocks")
    require(any_of(types), "a cycle has no type")
    for c in range(6 if length <= 4 else 0):
        reach(f"type {c} alone", not_(any_of(types[:c] + types[c + 1 :])))


@on_cycles("4.15/steps", bounds={"length": (8, 12)}, part="proof")
def the_case_split_is_right(length: int) -> None:
    """Without types 0 and 1, a cycle is all big and of type 2, or all clear. Without 3 and 4 as
    well, a clear one stays in two adjacent blocks."""
    cycle = Cycle(length)
    places, types = cycle.places, cycle.types
    require(_keep_apart(places), "a clear block touches a big one")
    big, clear = all_of(u.big for u in places), all_of(u.is_clear for u in places)
    assume(not_(types[0] | types[1]))
    require(big | clear, "a cycle mixes big blocks and clear ones")
    require(implies(big, types[2]), "a cycle of big blocks is not of type 2")
    narrow = all_of(
        (u.block <= v.block + 1) & (v.block <= u.block + 1) for u, v in combinations(places, 2)
    )
    require(implies(clear, types[3] | types[4] | narrow), "a cycle spans three blocks")
