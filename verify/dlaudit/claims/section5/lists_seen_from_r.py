"""Every decision list as seen from a string r: which strings fire before r's rule, which after."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations, product

from dlaudit.engines.assertions import choose
from dlaudit.engines.base import Json
from dlaudit.spec.index_search import fired
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.lists import DecisionList, Rule, fit

SCOPE = "every decision list with n <= {n}, in every representation"


@dataclass(frozen=True)
class View:
    """A list with a string r. `early` and `late` hold strings of g, which is f(x xor r)."""

    rules: DecisionList
    r: Bits
    early: frozenset[Bits]
    late: frozenset[Bits]

    @cached_property
    def f(self) -> Oracle:
        """The list, as a table."""
        return tuple(map(self.rules, range(unit(self.rules.n)))).__getitem__

    def g(self, x: Bits) -> int:
        """f(x xor r)."""
        return self.f(x ^ self.r)

    @cached_property
    def detail(self) -> Json:
        """The list and r, for a witness."""
        return {"f": str(self.rules), "r": to_text(self.r, self.rules.n)}


@cache
def is_list(table: tuple[int, ...], *, monotone: bool) -> bool:
    """Whether a truth table is that of a list."""
    return fit(enumerate(table), len(table).bit_length() - 1, monotone=monotone) is not None


def any_view(n: int) -> View:
    """Each list on n variables with each r. Representations that agree on a `View` come once."""
    return _view(n, choose(range(len(_from_zero(n)))), choose(range(unit(n))))


def any_view_of_g(n: int) -> View:
    """Each function g with its early and late strings, under one r, which varies among them."""
    index = choose(range(len(_from_zero(n))))
    return _view(n, index, index % unit(n))


@cache
def _view(n: int, index: int, r: Bits) -> View:
    view = _from_zero(n)[index]
    rules = tuple(Rule(i, when ^ r >> i & 1, output) for i, when, output in view.rules.rules)
    return View(DecisionList(n, rules, view.rules.default), r, view.early, view.late)


@cache
def _from_zero(n: int) -> list[View]:
    """The views with r = 0.

    >>> [len({tuple(map(v.f, range(2**n))) for v in _from_zero(n)}) for n in (1, 2, 3)]
    [4, 14, 96]
    """
    views: dict[object, View] = {}
    for g in _representations(n):
        places = [fired(g, x) for x in range(unit(n))]
        outputs = [*(rule.output for rule in g.rules), g.default]
        early = frozenset(x for x, place in enumerate(places) if place < places[0])
        late = frozenset(x for x, place in enumerate(places) if place > places[0])
        views.setdefault((*(outputs[j] for j in places), early, late), View(g, 0, early, late))
    return list(views.values())


def _representations(n: int) -> Iterator[DecisionList]:
    """The paper's triples (pi, mu, nu)."""
    bits = list(product((0, 1), repeat=n))
    for order, whens, outputs, default in product(permutations(range(n)), bits, bits, (0, 1)):
        yield DecisionList(n, tuple(map(Rule, order, whens, outputs)), default)
