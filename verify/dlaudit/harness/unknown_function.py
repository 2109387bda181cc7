"""An arbitrary function on n variables with its FindBlock and MaxIndex, as a solver's terms."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import accumulate, combinations, pairwise, permutations, product
from operator import eq
from typing import Any

from dlaudit.engines.assertions import assume, show
from dlaudit.engines.merging import Branch, merged, paths_of
from dlaudit.engines.terms import (
    Term,
    all_of,
    any_of,
    boolean,
    function,
    implies,
    integer,
    ite,
    not_,
)
from dlaudit.harness.stages import CONDITIONS, LOCATING, TYPES, run_core
from dlaudit.replacing import unless_diverted
from dlaudit.spec.contract import ANY_FUNCTION
from dlaudit.spec.cycle_types import Place, types_of
from dltest.bits import Bits, support, to_text, unit
from dltest.lists import DecisionList, Rule
from dltest.monotone.atlas import Atlas, Located, NilIndex

EVERY_MAP = r"every function with $n \le {n}$, every sketch and $L$"
THE_TWO_MAPS: dict[str, Any] = {
    "given": ["4.5/every-k", "4.10/every-size"],
    "needs": [ANY_FUNCTION],
}
"""Options for a check that assumes what FindBlock and MaxIndex promise of every function."""


class UnknownBlocks:
    """An arbitrary set L."""

    def is_big(self, block: Any) -> Any:
        return function("big", "Bool")(block)

    def is_clear(self, block: Any) -> Any:
        return not_(any_of(self.is_big(block + step) for step in (-1, 0, 1)))

    def is_neighbour(self, block: Any) -> Any:
        """Whether the block is in N(L)."""
        return not_(self.is_big(block) | self.is_clear(block))

    def place(self, block: Any) -> Place:
        return Place(block, self.is_big(block), self.is_clear(block))


class Cycle(UnknownBlocks):
    """Any cycle of H. Values alternate along it, so no edge stays in one block."""

    def __init__(self, length: int) -> None:
        # As sums of steps, most facts about an edge are bounds on one unknown.
        blocks = accumulate(integer(f"step {i}") for i in range(length))
        self.vertices = [Located(i, i % 2, block, i) for i, block in enumerate(blocks)]
        edges = list(pairwise([*self.vertices, self.vertices[0]]))
        assume(all_of(x.block != y.block for x, y in edges))
        self.wins = [self.duel(x, y) == x.value for x, y in edges]
        self.places = [self.place(x.block) for x in self.vertices]
        self.types = types_of(self.places, self.wins)

    def has(self, x: Located, variable: Any) -> Any:
        return variable == (x.variable + 1) % len(self.vertices)

    def duel(self, x: Located, y: Located) -> Any:
        return ite(boolean(f"duel {sorted([x.variable, y.variable])}"), 1, 0)


class UnknownMaps(UnknownBlocks):
    """Any f, with any two maps that keep what Lemmas 4.5 and 4.10 promise of every function."""

    def __init__(self, n: int, width: int | None = None) -> None:
        self.n, self.strings = n, range(1, 2**n)
        self.f = cache(lambda x: boolean(f"f({to_text(x, width or n)})"))
        self.block = {x: integer(f"FindBlock({to_text(x, n)})") for x in self.strings}
        self.decides = {
            x: {i: boolean(f"MaxIndex({to_text(x, n)}) is {i}") for i in support(x)}
            for x in self.strings
        }
        self._tie_down()

    def _tie_down(self) -> None:
        assume(all_of(map(self._keeps_its_promises, self.strings)))

    def _keeps_its_promises(self, x: Bits) -> Any:
        """MaxIndex matches x in value and block. Values alternate from block to block."""
        f, block, facts = self.f, self.block, []
        for i, decides in self.decides[x].items():
            facts.append(implies(decides, (f(unit(i)) == f(x)) & (block[unit(i)] == block[x])))
        facts += [not_(a & b) for a, b in combinations(self.decides[x].values(), 2)]
        for e in map(unit, range(self.n if x.bit_count() == 1 else 0)):
            facts.append(ite(f(e) == f(x), block[e] != block[x] + 1, block[e] != block[x]))
        return all_of(facts)

    def is_nil(self, x: Bits) -> Any:
        """Whether MaxIndex fails on x."""
        return x > 0 and not_(any_of(self.decides[x].values()))

    def is_beside_big(self, x: Bits) -> Any:
        """Whether x is a nonzero string in N(L)."""
        return x > 0 and self.is_neighbour(self.block[x])

    def is_edge(self, x: Bits, y: Bits) -> Any:
        """Whether H has the edge from phi(x) to phi(y), if x is not nil."""
        return any_of(self.decides[y][i] & (self.f(unit(i)) != self.f(x)) for i in support(x & y))

    def wins(self, x: Bits, y: Bits) -> Any:
        """Whether joining the deciding variables of x and y gives the value of x."""
        return any_of(
            self.decides[x][i] & self.decides[y][j] & (self.f(unit(i) | unit(j)) == self.f(x))
            for i, j in product(support(x), support(y))
        )

    def has(self, x: Located, variable: int) -> bool:
        return variable in support(x.string)

    def duel(self, x: Located, y: Located) -> Any:
        return ite(self.f(unit(x.variable) | unit(y.variable)), 1, 0)

    def errors(self) -> list[list[Any]]:
        """For each monotone list, and each string from zero up, whether it differs from f there."""
        return [[self.f(x) != y for x, y in enumerate(table)] for table in _tables(self.n)]

    def fits(self, kept: Sequence[Any]) -> Any:
        """Whether a monotone list agrees with f on each string x for which `kept[x]` is true."""
        return any_of(
            not_(any_of(all_of(pair) for pair in zip(kept, wrong, strict=True)))
            for wrong in self.errors()
        )

    def rejects(self, stage: str, drawn: Sequence[Any]) -> Any:
        """Whether some of the drawn strings meet the stage's shipped condition."""
        if stage == "nil":
            return any_of(drawn[x] & self.is_nil(x) for x in self.strings)
        # A sample has the value and block of its deciding variable. Beyond those, a condition
        # reads only one string, so as in the cores each variable stands for all of its samples.
        units = [unit(i) for i in range(self.n)]
        few = [Located(e, ite(self.f(e), 1, 0), self.block[e], i) for i, e in enumerate(units)]
        seen = [
            {x: drawn[x] & self.decides[x][i] for x in self.strings if x & e}
            for i, e in enumerate(units)
        ]
        some = [any_of(samples.values()) for samples in seen]
        condition, arity = CONDITIONS[stage], len(TYPES[stage].sources)
        if arity == 2:
            return any_of(
                there & some[v.variable] & condition(self, u._replace(string=x), v)
                for u, v in product(few, repeat=2)
                for x, there in seen[u.variable].items()
            )
        return any_of(
            all_of([*(some[u.variable] for u in chosen), condition(self, *chosen)])
            for chosen in permutations(few, arity)
        )


class ShippedMaps(UnknownMaps):
    """Any f, with the two maps as the shipped code computes them from any sketch and cap.

    The k members are fresh variables. Any f with any sketch is a case of that: let each fresh
    variable switch on its member.
    """

    def __init__(self, n: int, k: int) -> None:
        self.sketch, self.cap = tuple(unit(n + j) for j in range(k)), integer("cap")
        super().__init__(n, n + k)

    def _tie_down(self) -> None:
        f, ends = self.f, (-1, len(self.sketch) + 2)
        assume((self.cap >= 1) & not_(any_of(map(self.is_big, ends))))
        assume(all_of((f(s | t) == f(s)) & (f(s) != f(t)) for s, t in pairwise(self.sketch)))
        for x in self.strings:
            block, *decides = self._maps_of(x)
            assume(all_of(map(eq, [self.block[x], *self.decides[x].values()], [block, *decides])))

    def show_their_promises(self) -> None:
        """A stepping stone: the shipped maps keep Lemmas 4.5 and 4.10."""
        promises = all_of(map(self._keeps_its_promises, self.strings))
        show(promises, "MaxIndex or FindBlock breaks its lemma")

    def _maps_of(self, x: Bits) -> tuple[Any, ...]:
        if not isinstance(self.cap, Term):  # In a replay the code just runs once.
            return _located(self.sketch, x, self._answer)
        return merged(unless_diverted(_paths, *LOCATING)(self.sketch, x), self._answer)

    def _answer(self, question: Bits | tuple[str, int]) -> Any:
        if not isinstance(question, tuple):
            return self.f(question)
        return self.is_big(question[1]) if question[0] == "big" else self.cap > question[1]

    def rejects(self, stage: str, drawn: Sequence[Any]) -> Any:
        """In a replay this is the answer of the shipped core itself."""
        if stage == "nil" or isinstance(self.cap, Term):
            return super().rejects(stage, drawn)
        samples = [x for x in self.strings if drawn[x] and not self.is_nil(x)]
        return run_core(stage, _atlas(self.sketch, self._answer), samples, samples) is not None


class _Asked:
    """Stands for L and for the cap: each question about them is a branch."""

    def __init__(self, branch: Branch) -> None:
        self._branch = branch

    def __contains__(self, block: object) -> bool:
        return self._branch(("big", block))

    def __gt__(self, size: int) -> bool:
        return size == 0 or self._branch(("room", size))


def _atlas(sketch: Sequence[Bits], branch: Branch) -> Atlas:
    asked: Any = _Asked(branch)
    return Atlas(lambda x: 1 if branch(x) else 0, sketch, asked, asked)


def _located(sketch: Sequence[Bits], x: Bits, branch: Branch) -> tuple[int, ...]:
    atlas = _atlas(sketch, branch)
    try:
        variable = atlas.locate(x).variable
    except NilIndex:
        variable = None
    return atlas.block(x), *(variable == i for i in support(x))


@cache
def _paths(sketch: Sequence[Bits], x: Bits) -> list[Any]:
    return paths_of(partial(_located, sketch, x))


@cache
def _tables(n: int) -> list[tuple[bool, ...]]:
    """The truth table of every monotone list on n variables."""
    lists = (
        DecisionList(n, tuple(Rule(i, 1, b) for i, b in zip(order, outputs, strict=True)), default)
        for order in permutations(range(n))
        for default, *outputs in product((0, 1), repeat=n + 1)
    )
    return sorted({tuple(g(x) == 1 for x in range(2**n)) for g in lists})
