"""Every decision list as seen from a string r: which strings fire before r's rule, which after."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import permutations, product
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from dlaudit.engines.assertions import Violated, choose
from dlaudit.spec.decision_lists import fired
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.lists import DecisionList, Rule, fit

SCOPE = r"every decision list with $n \le {n}$, in every representation"
Table: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class _Tabled(DecisionList):
    """A list that looks its values up."""

    f: Oracle

    def __post_init__(self) -> None:
        """Its rules come from a list that was checked."""

    def __call__(self, x: Bits) -> int:
        return self.f(x)


class View(NamedTuple):
    """A list f with a string r. `early` and `late` hold strings of g, which is f(x xor r)."""

    f: Oracle
    r: Bits
    g: Oracle
    table_of_g: Table
    rules_of_g: DecisionList
    early: frozenset[Bits]
    late: frozenset[Bits]
    is_repeat: bool
    """Whether an earlier view has the same f and r, with other rules."""

    def table_at(self, z: Bits) -> Table:
        """The truth table of x -> g(x xor z)."""
        return _shift(len(self.table_of_g), z)(self.table_of_g)

    def as_list(self) -> DecisionList:
        """f with its rules."""
        g = self.rules_of_g
        rules = tuple(Rule(i, when ^ self.r >> i & 1, output) for i, when, output in g.rules)
        return _Tabled(g.n, rules, g.default, self.f)

    @contextmanager
    def shown(self, **strings: Callable[[], Bits | list[Bits]]) -> Iterator[None]:
        """A failure inside shows f, r, and these strings as they then stand."""
        try:
            yield
        except Violated as failure:
            n, seen = self.rules_of_g.n, {name: get() for name, get in strings.items()}
            failure.detail |= {"f": str(self.as_list())} | {
                name: to_text(x, n) if isinstance(x, int) else [to_text(y, n) for y in x]
                for name, x in ({"r": self.r} | seen).items()
            }
            raise


@cache
def is_list(table: Table, *, monotone: bool) -> bool:
    """Whether a truth table is that of a list."""
    return fit(enumerate(table), len(table).bit_length() - 1, monotone=monotone) is not None


def any_view(n: int) -> View:
    """Each list on n variables with each r. Representations that agree on a `View` come once."""
    return _from(choose(_from_zero(n)), choose(range(unit(n))))


def any_view_of_g(n: int) -> View:
    """Each function g with its early and late strings, under one r, which varies among them."""
    index = choose(range(len(_from_zero(n))))
    return _from(_from_zero(n)[index], index % unit(n))


def _from(view: View, r: Bits) -> View:
    return View(view.table_at(r).__getitem__, r, *view[2:])


@cache
def _shift(size: int, z: Bits) -> Callable[[Table], Table]:
    return itemgetter(*(x ^ z for x in range(size)))


@cache
def _from_zero(n: int) -> list[View]:
    """The views with r = 0, from the paper's triples (pi, mu, nu).

    >>> [len({tuple(map(v.f, range(2**n))) for v in _from_zero(n)}) for n in (1, 2, 3)]
    [4, 14, 96]
    """
    views, tables = dict[object, View](), set[object]()
    for order, whens in product(permutations(range(n)), product((0, 1), repeat=n)):
        blank = DecisionList(n, tuple(map(Rule, order, whens, [0] * n)), 0)
        places = [fired(blank, x) for x in range(unit(n))]
        early = frozenset(x for x, place in enumerate(places) if place < places[0])
        late = frozenset(x for x, place in enumerate(places) if place > places[0])
        for outputs in product((0, 1), repeat=n + 1):
            table = tuple(map(outputs.__getitem__, places))
            if (table, early, late) not in views:
                rules = DecisionList(n, tuple(map(Rule, order, whens, outputs)), outputs[n])
                g, is_repeat = table.__getitem__, table in tables
                views[table, early, late] = View(g, 0, g, table, rules, early, late, is_repeat)
                tables.add(table)
    return list(views.values())
