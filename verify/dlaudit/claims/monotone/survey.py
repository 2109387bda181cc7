"""An arbitrary function on n variables with its FindBlock and MaxIndex, as a solver's terms."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import permutations, product
from typing import Any

from dlaudit.claims.monotone.stages import CONDITIONS, CORES
from dlaudit.engines.assertions import assume
from dlaudit.engines.merging import Branch, merged
from dlaudit.engines.terms import Term, all_of, any_of, boolean, function, integer, ite, not_
from dltest.bits import Bits, support, to_text, unit
from dltest.lists import DecisionList, Rule
from dltest.monotone.atlas import Atlas, Located, NilIndex

NIL = -1


class UnknownBlocks:
    """An arbitrary set L."""

    def is_big(self, block: Any) -> Any:
        return function("big", "Bool")(block)

    def is_clear(self, block: Any) -> Any:
        return not_(any_of(self.is_big(block + step) for step in (-1, 0, 1)))

    def is_neighbour(self, block: Any) -> Any:
        """Whether the block is in N(L)."""
        return not_(self.is_big(block) | self.is_clear(block))


class Survey(UnknownBlocks):
    """Any f, with any two maps that keep what Lemmas 4.5 and 4.10 promise of every function."""

    def __init__(self, n: int, width: int | None = None) -> None:
        self.n, self.strings = n, range(1, 2**n)
        self.f = cache(lambda x: boolean(f"f({to_text(x, width or n)})"))
        self.located = {x: self._locate(x) for x in self.strings}

    def _locate(self, x: Bits) -> Located:
        block, variable = function("block", "Int"), function("variable", "Int")(x)
        assume((block(x) % 2 == 0) == (self.f(x) == boolean("value of block 0")))
        matches = (
            (variable == i) & (self.f(unit(i)) == self.f(x)) & (block(unit(i)) == block(x))
            for i in support(x)
        )
        assume((variable == NIL) | any_of(matches))
        return Located(x, self.value(x), block(x), variable)

    def value(self, x: Bits) -> Any:
        """f(x) as a number."""
        return ite(self.f(x), 1, 0)

    def is_nil(self, x: Bits) -> Any:
        """Whether MaxIndex fails on x."""
        return x > 0 and self.located[x].variable == NIL

    def is_beside_big(self, x: Bits) -> Any:
        """Whether x is a nonzero string in N(L)."""
        return x > 0 and self.is_neighbour(self.located[x].block)

    def has(self, x: Located, variable: Any) -> Any:
        return any_of(variable == i for i in support(x.string))

    def duel(self, x: Located, y: Located) -> Any:
        joined = (
            all_of([x.variable == i, y.variable == j, self.f(unit(i) | unit(j))])
            for i, j in product(range(self.n), repeat=2)
        )
        return ite(any_of(joined), 1, 0)

    def is_edge(self, x: Bits, y: Bits) -> Any:
        """Whether H has the edge from phi(x) to phi(y), for strings that are not nil."""
        to = self.located[y].variable
        return any_of((to == i) & (self.f(unit(i)) != self.f(x)) for i in support(x))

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
        samples = [
            (drawn[x] & (self.located[x].variable == i), self.located[x]._replace(variable=i))
            for x in self.strings
            for i in support(x)
        ]
        # As in the cores, one sample stands for all with its variable, unless its string is read.
        few = [
            _last(sample for sample in samples if sample[1].variable == i) for i in range(self.n)
        ]
        condition, arity = CONDITIONS[stage]
        tuples = product(samples, few) if arity == 2 else permutations(few, arity)
        return any_of(
            all_of([*(there for there, _ in chosen), condition(self, *(x for _, x in chosen))])
            for chosen in tuples
        )


class ShippedSurvey(Survey):
    """Any f, with the two maps as the shipped code computes them from any sketch and cap.

    The k members are fresh variables. Any f with any sketch is a case of that: let each fresh
    variable switch on its member.
    """

    def __init__(self, n: int, k: int) -> None:
        self.sketch, self.cap = [unit(n + j) for j in range(k)], integer("cap")
        self._beyond_cap = [self.cap <= size for size in range(n + 1)]
        super().__init__(n, n + k)
        assume((self.cap >= 1) & not_(self.is_big(-1) | self.is_big(k + 2)))
        for s, t in zip(self.sketch, self.sketch[1:], strict=False):
            assume((self.f(s | t) == self.f(s)) & (self.f(s) != self.f(t)))

    def _locate(self, x: Bits) -> Located:
        return Located(x, self.value(x), *merged(partial(self._run, x)))

    def _run(self, x: Bits, branch: Branch) -> tuple[int, int]:
        atlas = self._atlas(branch)
        try:
            return atlas.locate(x)[2:]
        except NilIndex:
            return atlas.block(x), NIL

    def _atlas(self, branch: Branch) -> Atlas:
        asked: Any = _Asked(branch, self)
        return Atlas(lambda x: int(branch(self.f(x))), self.sketch, asked, asked)

    def rejects(self, stage: str, drawn: Sequence[Any]) -> Any:
        """In a replay this is the answer of the shipped core itself."""
        if stage == "nil" or isinstance(self.cap, Term):
            return super().rejects(stage, drawn)
        samples = [x for x in self.strings if drawn[x] and not self.is_nil(x)]
        return CORES[stage](self._atlas(bool), samples, samples) is not None


class _Asked:
    """Stands for L and for the cap: each question about them is a branch."""

    def __init__(self, branch: Branch, survey: ShippedSurvey) -> None:
        self._branch, self._survey = branch, survey

    def __contains__(self, block: object) -> bool:
        return self._branch(self._survey.is_big(block))

    def __gt__(self, size: int) -> bool:
        return size == 0 or not self._branch(self._survey._beyond_cap[size])


def _last(samples: Iterable[tuple[Any, Located]]) -> tuple[Any, Located]:
    """Whether any of the samples is there, and the last one that is."""
    (some, last), *rest = samples
    for there, x in rest:
        some = some | there
        value, block = ite(there, x.value, last.value), ite(there, x.block, last.block)
        last = last._replace(value=value, block=block)
    return some, last


@cache
def _tables(n: int) -> list[tuple[bool, ...]]:
    """The truth table of every monotone list on n variables."""
    lists = (
        DecisionList(n, tuple(Rule(i, 1, b) for i, b in zip(order, outputs, strict=True)), default)
        for order in permutations(range(n))
        for default, *outputs in product((0, 1), repeat=n + 1)
    )
    return sorted({tuple(g(x) == 1 for x in range(2**n)) for g in lists})
