"""Definition 4.14 and Lemma 4.15: the six types of cycle."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, combinations, pairwise, product
from operator import eq, le
from typing import Any, NamedTuple

from dlaudit.claims.declare import SMT, claim
from dlaudit.claims.monotone.stages import CONDITIONS
from dlaudit.claims.monotone.survey import UnknownBlocks
from dlaudit.engines.assertions import assume, reach, require, show
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, implies, integer, ite, not_
from dltest.monotone.atlas import Located


class Place(NamedTuple):
    """A vertex's block, whether that is in L, and whether it is outside L and N(L)."""

    block: Any
    big: Any
    clear: Any


def place_of(view: UnknownBlocks, block: Any) -> Place:
    """The place of a block under a set L."""
    return Place(block, view.is_big(block), view.is_clear(block))


def types_of(cycle: Sequence[Place], wins: Sequence[Any]) -> list[Any]:
    """Whether a cycle has type 0, ..., 5.

    `wins[i]` says that joining the i-th variable with the next gives the value of the i-th.
    """
    edges = list(pairwise([*cycle, cycle[0]]))
    down = [v.block == u.block - 1 for u, v in edges]
    adjacent = [(v.block == u.block - 1) | (v.block == u.block + 1) for u, v in edges]
    clear = [u.clear & v.clear for u, v in edges]
    steps = [all_of(parts) for parts in zip(down, clear, wins, strict=True)]
    two_blocks = any_of(
        all_of((u.block == low.block) | (u.block == low.block + 1) for u in cycle)
        for low in cycle[:2]
    )
    return [
        any_of(not_(u.big | u.clear) for u in cycle),
        any_of(v.block <= u.block - 2 for u, v in edges),
        any_of(down[i] & u.big & v.big for i, (u, v) in enumerate(edges)),
        any_of(adjacent[i] & clear[i] & not_(wins[i]) for i in range(len(cycle))),
        any_of(map(all_of, pairwise([*steps, steps[0]]))),
        all_of([len(cycle) >= 4, *clear, *wins, two_blocks]),
    ]


class _Cycle(UnknownBlocks):
    """Any cycle of H. Values alternate along it, so no edge stays in one block."""

    def __init__(self, length: int) -> None:
        # As sums of steps, most facts about an edge are bounds on one unknown.
        blocks = accumulate(integer(f"step {i}") for i in range(length))
        self.vertices = [Located(i, i % 2, block, i) for i, block in enumerate(blocks)]
        edges = list(pairwise([*self.vertices, self.vertices[0]]))
        assume(all_of(x.block != y.block for x, y in edges))
        self.wins = [self.duel(x, y) == x.value for x, y in edges]
        self.places = [place_of(self, x.block) for x in self.vertices]
        self.types = types_of(self.places, self.wins)

    def has(self, x: Located, variable: Any) -> Any:
        return variable == (x.variable + 1) % len(self.vertices)

    def duel(self, x: Located, y: Located) -> Any:
        return ite(boolean(f"duel {sorted([x.variable, y.variable])}"), 1, 0)


def _keep_apart(cycle: Sequence[Place]) -> Any:
    """No block is both big and clear, and no step down by one joins the two kinds."""
    return all_of(
        not_(u.big & u.clear)
        & implies(v.block == u.block - 1, not_((u.big & v.clear) | (u.clear & v.big)))
        for u, v in pairwise([*cycle, cycle[0]])
    )


def _even_lengths(length: int) -> Iterator[Json]:
    return ({"length": even} for even in range(2, length + 1, 2))


_on_cycles = partial(
    claim,
    engine=SMT,
    scope="cycles of length up to {length}; any n, k, f and L",
    cases=_even_lengths,
)


@_on_cycles(
    "4.15/six-types", bounds={"length": (32, 64)}, reaches=[f"type {c} alone" for c in range(6)]
)
def every_cycle_has_a_type(length: int) -> None:
    """Every cycle of H has one of the types 0 to 5."""
    cycle = _Cycle(length)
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


@_on_cycles("4.15/steps", bounds={"length": (8, 12)}, part="proof")
def the_case_split_is_right(length: int) -> None:
    """Without types 0 and 1, a cycle is all big and of type 2, or all clear. Without 3 and 4 as
    well, a clear one stays in two adjacent blocks."""
    cycle = _Cycle(length)
    places, types = cycle.places, cycle.types
    require(_keep_apart(places), "a clear block touches a big one")
    big, clear = all_of(u.big for u in places), all_of(u.clear for u in places)
    assume(not_(types[0] | types[1]))
    require(big | clear, "a cycle mixes big blocks and clear ones")
    require(implies(big, types[2]), "a cycle of big blocks is not of type 2")
    narrow = all_of(
        (u.block <= v.block + 1) & (v.block <= u.block + 1) for u, v in combinations(places, 2)
    )
    require(implies(clear, types[3] | types[4] | narrow), "a cycle spans three blocks")


@_on_cycles(
    "4.1/cycles-are-caught",
    bounds={"length": (8, 12)},
    part="proof",
    covers=[condition for condition, _ in CONDITIONS.values()],
)
def each_type_has_its_test(length: int) -> None:
    """Among the samples of a cycle of type c are some that meet TestType-c's shipped condition."""
    cycle = _Cycle(length)
    for has_type, (stage, (condition, arity)) in zip(
        cycle.types[1:], CONDITIONS.items(), strict=True
    ):
        tuples = product(cycle.vertices, repeat=arity)
        alternating = (t for t in tuples if all(a.value != b.value for a, b in pairwise(t)))
        caught = any_of(condition(cycle, *samples) for samples in alternating)
        require(implies(has_type, caught), f"a cycle of {stage} escapes its test")
