"""Lemmas 4.17 to 4.21 for every n: the shipped conditions, under the contracts of 4.5 and 4.10."""

from itertools import permutations
from typing import Any

from dlaudit.claims.declare import PROOF
from dlaudit.claims.section4.stages import CONDITIONS, each_type
from dlaudit.claims.section4.unknown_function import THE_TWO_MAPS, UnknownBlocks
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, function, implies, integer, ite, not_
from dltest.monotone.atlas import Located

EVERY_LIST = "every n and k, every monotone list, sketch, good L and sample set"


class AnyList(UnknownBlocks):
    """A monotone list with a consistent sketch and some located samples.

    A variable is its rank, so the least one of a string decides it. Strings are just names.
    """

    def __init__(self, samples: int) -> None:
        self.k, self.output = integer("k"), function("output", "Int")
        self.top, self.member = function("top", "Int"), function("top of member", "Int")
        self.samples = [
            Located(x, self.output(self.top(x)), integer(f"block {x}"), integer(f"variable {x}"))
            for x in range(samples)
        ]
        self._assume_a_sketch([x.block + step for x in self.samples for step in (-1, 0, 1)])
        for x in self.samples:
            assume(self.has(x, self.top(x.string)) & self.has(x, x.variable))
            assume(self.output(x.variable) == x.value)
            assume(self._is_in(x.block, self.top(x.string)) & self._is_in(x.block, x.variable))
            for y in self.samples:
                assume(implies(self.has(x, y.variable), self.top(x.string) <= y.variable))
                small = not_(self.is_big(x.block))
                assume(implies(small & self.has(x, y.variable), self.duel(x, y) == x.value))

    def has(self, x: Located, variable: Any) -> Any:
        return function("has", "Bool")(x.string, variable)

    def duel(self, x: Located, y: Located) -> Any:
        return self.output(ite(x.variable < y.variable, x.variable, y.variable))

    def prevails(self, u: Any, v: Any) -> Any:
        """The paper's order, on strings whose top variables are u and v."""
        return (u < v) & (self.output(u) != self.output(v))

    def _assume_a_sketch(self, places: list[Any]) -> None:
        """Definition 4.2 at the places that matter: the members descend and alternate."""
        assume(self.k >= 2)
        for i in places:
            assume(self.output(self.member(i)) == (i + integer("parity")) % 2)
        for i, j in permutations(places, 2):
            assume(implies((i >= 1) & (i < j) & (j <= self.k), self.member(i) < self.member(j)))

    def _is_in(self, block: Any, top: Any) -> Any:
        """Lemma 4.5."""
        return all_of(
            [
                (block >= 0) & (block <= self.k + 1),
                (self.output(top) == 0) | (self.output(top) == 1),
                (block < 2) | self.prevails(self.member(block - 1), top),
                (block >= self.k) | self.prevails(top, self.member(block + 1)),
            ]
        )


@each_type(
    PROOF, scope=EVERY_LIST, given=THE_TWO_MAPS, part="proof", reaches=["adjacent clear blocks"]
)
def no_samples_meet_the_condition(stage: str) -> None:
    """No samples of a monotone list meet this TestType's rejection condition."""
    condition, arity = CONDITIONS[stage]
    f = AnyList(arity)
    x, y = f.samples[:2]
    require(not_(condition(f, *f.samples)), f"{stage} rejects a monotone list")
    adjacent = (x.block == y.block + 1) & f.is_clear(x.block) & f.is_clear(y.block)
    reach("adjacent clear blocks", adjacent & f.has(x, y.variable))
