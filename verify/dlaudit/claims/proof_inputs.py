"""Inputs on which the proofs also run: small lists, their sketches, pools and permutations."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any

from numpy.random import default_rng

from dlaudit.engines.source import (
    Comparison,
    Instance,
    Oracle,
    Predicate,
    StringOracle,
    VertexOracle,
)
from dlaudit.engines.source.running import Inputs, fits
from dlaudit.engines.source.values import options_of
from dlaudit.spec.lists import blocks_of
from dltest.bits import support, unit
from dltest.constants import PAPER, PRACTICAL, PROVED
from dltest.instances.lower_bound import to_no
from dltest.lists import DecisionList, Rule
from dltest.monotone.atlas import Atlas, Located
from dltest.monotone.pool import UnionPool
from dltest.monotone.variables import VariablePool
from dltest.ordering.sketch import Blocks
from dltest.stages import Setting

N = 3
_RNG = default_rng(0)


class PaperInputs(Inputs):
    """One list on N variables, with the unknowns of `spec/ranks.py` that describe it.

    An argument is chosen by its class or by its name. Any other is drawn by its shape alone.
    """

    def __init__(self, rng: Random) -> None:
        super().__init__(rng)
        self._order = rng.sample(range(N), N)
        self._outputs = [rng.randrange(2) for _ in range(N + 1)]
        self._negated = rng.choice([0, 0, 0, rng.randrange(2**N)])
        self._flipped = rng.choice([None, None, None, rng.randrange(2**N)])
        self._weights = [Fraction(rng.randrange(-3, 4), 2) for _ in range(5)]
        self.unknowns |= {
            "n": lambda: self.size if "_vertices" in vars(self) else N,
            **{"last": lambda: N, "rank": self._rank, "top": self._top},
            "output": lambda place: self._outputs[min(max(place, 0), N)],
            "best": lambda x: [*self._order, 0][self._top(x)],
            "fired": lambda x: self._top(x ^ self._negated),
            "decider": lambda x: [*self._order, 0][self._top(x ^ self._negated)],
            "fires on a 1": lambda v: not self._negated >> v & 1,
            "weight at": lambda i: self._weights[i % 5],
            **{"threshold": lambda: Fraction(0), "strict": lambda: True},
            "variable": lambda i: [*self._query, 0][min(i, len(self._query))],
            "place": lambda v: self._query.index(v) if v in self._query else 0,
            "in the query": lambda v: v in self._query,
        }

    def _rank(self, v: int) -> int:
        return self._order.index(v) if 0 <= v < N else N

    def _top(self, x: int) -> int:
        return next((place for place, v in enumerate(self._order) if x >> v & 1), N)

    @cached_property
    def _f(self) -> Callable[[int], int]:
        """The list, but now and then with one value changed."""
        whens = (1 - (self._negated >> v & 1) for v in self._order)
        rules = tuple(map(Rule, self._order, whens, self._outputs))
        f = DecisionList(N, rules, self._outputs[N])
        if self._flipped is None:
            return f
        table = [f(x) ^ (x == self._flipped) for x in range(2**N)]
        return _noted(lambda x: table[x % 2**N], f"x -> {table}[x % {2**N}]")

    @cached_property
    def _sketch(self) -> tuple[int, ...]:
        members: list[int] = []
        for string in map(unit, self._order):
            if not members or self._f(string) != self._f(members[-1]):
                members.append(string)
        return tuple(members)

    @cached_property
    def _vertices(self) -> list[int]:
        return self.rng.sample(range(self.size), self.size)

    @cached_property
    def _pi(self) -> list[int]:
        return self.rng.sample(range(n := self.rng.randrange(8, 12)), n)

    @cached_property
    def _seen(self) -> list[int]:
        return self.rng.sample(self._pi[-5:], 2)

    @cached_property
    def _query(self) -> list[int]:
        return self._seen[self.rng.randrange(2) :]

    def passed(self, name: str) -> list[Any]:
        if name not in ("setting", "sizes"):
            return []
        settings = [Setting(N, 0.5, each, _RNG) for each in (PRACTICAL, PAPER, PROVED)]
        return settings if name == "setting" else [each.sizes for each in settings]

    def make(self, shape: Any, name: str) -> Any:
        rng, kind = self.rng, self.rng.choice(options_of(shape))
        if isinstance(kind, Instance) and (made := self._object(kind.cls)):
            return made
        if kind in (Oracle, StringOracle):
            return self._f
        if kind is VertexOracle:
            place: Any = {u: i for i, u in enumerate(self._vertices)}.get
            return _noted(lambda u, v: place(u, u) < place(v, v), f"the order {self._vertices}")
        if kind is Located:
            x = rng.randrange(1, 2**N)
            block = blocks_of(self._f, self._sketch, x)[0]
            return Located(x, self._f(x), block, min(support(x), key=self._rank))
        if kind is Comparison and name == "g":
            return lambda i, j: self._weights[i % 5] + self._weights[j % 5] > 0
        if kind is Predicate and name == "seen":
            return self._seen.__contains__
        if kind is int and name == "sketch":  # The number of samples for it.
            return self.size
        named: dict[str, Callable[[], Any]] = {
            "sketch": lambda: self._sketch if "_vertices" not in vars(self) else self._sorted(),
            "cap": lambda: rng.randrange(1, N + 1),
            "strings": lambda: [rng.randrange(1, 2**N) for _ in range(rng.randrange(5))],
            "ps": lambda: rng.sample(range(2**N), 2),
            "leaf": lambda: rng.randrange(1, 8),
            "n": lambda: rng.randrange(8, 20) if "_f" not in vars(self) else N,
            **dict.fromkeys(["pi", "position_of"], lambda: [*self._pi]),
            "before": lambda: [*map(self._pi.index, self._query)],
            "after": lambda: [*map(to_no(self._pi, self._seen.__contains__).index, self._query)],
            "query": lambda: sum(map(unit, self._query)),
            "positions": lambda: [self._pi[v] for v in self._query],
            "tolist": lambda: lambda: [rng.randrange(N) for _ in range(4)],
        }
        if name in named and fits(made := named[name](), kind):
            return made
        return super().make(kind, name)

    def _sorted(self) -> tuple[int, ...]:
        return tuple(u for i, u in enumerate(self._vertices) if not i or self.rng.random() < 0.6)

    def _object(self, cls: type) -> Any:
        rng = self.rng
        if cls is Atlas:
            big = frozenset(rng.sample(range(N + 2), rng.randrange(3)))
            return Atlas(self._f, self._sketch, big, self.make(int, "cap"))
        if cls is Blocks:
            return Blocks(self.make(VertexOracle, "less"), self._sorted())
        if cls in (UnionPool, VariablePool):
            pool = cls(self.make(*(list, "strings") if cls is UnionPool else (int, "x")))
            if pool.size > 1 and rng.random() < 0.5:
                pool.pop(rng.randrange(pool.size))
            return pool
        return None


def _noted(function: Callable[..., Any], text: str) -> Callable[..., Any]:
    function.__doc__ = text
    return function
