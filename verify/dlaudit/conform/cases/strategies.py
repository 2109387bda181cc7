"""Hypothesis strategies for lists, sketches, distributions and far instances."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import accumulate
from operator import and_, or_
from random import Random

from hypothesis import strategies as st

from dltest.bits import Bits, union, unit
from dltest.errors import InputError
from dltest.instances import Instance, families_for
from dltest.lists import DecisionList, Rule
from dltest.run import KINDS, one_of, proximity, whole_number

WORD_SIZES = (31, 32, 33, 63, 64, 65, 127, 128, 129)
SHRINKABLE = 16
"""Up to this n, Hypothesis makes every choice. Beyond it, it picks a seed."""


class Ladder:
    """Strings by the depth of the rule that decides them. Every variable counts as having one."""

    def __init__(self, f: DecisionList) -> None:
        unused = sorted(set(range(f.n)) - {rule.variable for rule in f.rules})
        self.f = f
        self.rules = [*f.rules, *(Rule(i, 1, f.default) for i in unused)]
        self._tops = [*(unit(rule.variable) for rule in self.rules), 0]
        self._from: list[Bits] = list(accumulate(reversed(self._tops), or_))[::-1]
        self._negated = union(unit(rule.variable) for rule in self.rules if not rule.when)

    def string(self, rng: Random, depth: int) -> Bits:
        """A string that the rule at `depth` decides, or the default at depth n."""
        n, thinning = len(self.rules), rng.choice((0, 1, 3, 6))
        later: Bits = reduce(and_, (rng.getrandbits(n) for _ in range(thinning)), -(thinning > 0))
        return (self._tops[depth] | later & self._from[depth]) ^ self._negated

    def sketch(self, rng: Random) -> tuple[Bits, ...]:
        """A sketch consistent with a monotone list that has rules of both outputs."""
        keep = rng.choice((0.5, 1, 4 / len(self.rules)))
        depths = list(self._alternating(lambda: rng.random() < keep))
        if len(depths) < 2:
            depths = list(self._alternating(lambda: True))[:2]
        return tuple(self.string(rng, depth) for depth in depths)

    def strings(self, rng: Random, count: int, *, zero: bool = True) -> list[Bits]:
        """Strings of any depth. In one row out of five, some repeat."""
        strings = [self.string(rng, rng.randrange(len(self.rules) + zero)) for _ in range(count)]
        return rng.choices(strings, k=count) if strings and rng.random() < 0.2 else strings

    def short_sketch(self, rng: Random, size: int) -> list[Bits]:
        """At most `size` members, from anywhere in the list. Dropping pairs keeps it consistent."""
        members = list(self.sketch(rng))
        while len(members) > size:
            start = rng.randrange(len(members) - 1)
            del members[slice(start, start + 2) if len(members) > size + 1 else -1]
        return members

    def _alternating(self, wanted: Callable[[], bool]) -> Iterator[int]:
        previous = None
        for depth, rule in enumerate(self.rules):
            if rule.output != previous and wanted():
                previous = rule.output
                yield depth


def randoms(n: int) -> st.SearchStrategy[Random]:
    """A source of choices for an object on n variables."""
    return st.randoms(use_true_random=n > SHRINKABLE)


def sizes(least: int, most: int) -> st.SearchStrategy[int]:
    """Numbers in a range, often at the edge of a 32-, 64- or 128-bit word."""
    edges = [size for size in WORD_SIZES if least <= size <= most]
    return st.integers(least, most) | (st.sampled_from(edges) if edges else st.nothing())


def random_list(rng: Random, n: int, *, monotone: bool) -> DecisionList:
    """A list with rules of both outputs, for n of 2 or more. Some variables may have no rule."""
    variables, switch = rng.sample(range(n), n), rng.choice((0.5, 1, 4 / n))
    output, rules = rng.randrange(2), []
    count = rng.choice((n, rng.randint(2, n)))
    forced = rng.randrange(1, count)
    for place, variable in enumerate(variables[:count]):
        output ^= place == forced or rng.random() < switch
        rules.append(Rule(variable, 1 if monotone else rng.randrange(2), output))
    return DecisionList(n, tuple(rules), rng.randrange(2))


def random_ladder(rng: Random, n: int, *, monotone: bool = True) -> Ladder:
    """The strings of a random list."""
    return Ladder(random_list(rng, n, monotone=monotone))


def decision_lists(
    *, monotone: bool = False, min_n: int = 2, max_n: int = 200
) -> st.SearchStrategy[DecisionList]:
    """Decision lists that have rules of both outputs, often with n at the edge of a word."""
    least = whole_number("min_n", min_n, least=2)

    def on(n: int) -> st.SearchStrategy[DecisionList]:
        # Always a seed: Hypothesis would not shrink n past a point where it takes more choices.
        seeded = st.randoms(use_true_random=True)
        return seeded.map(lambda rng: random_list(rng, n, monotone=monotone))

    return sizes(least, whole_number("max_n", max_n, least)).flatmap(on)


def sketches(f: DecisionList) -> st.SearchStrategy[tuple[Bits, ...]]:
    """Sketches consistent with the monotone list f (Definition 4.2). Their members may overlap."""
    if not isinstance(f, DecisionList) or not f.is_monotone:
        raise InputError("sketches needs a monotone DecisionList")
    ladder = Ladder(f)
    if len({rule.output for rule in ladder.rules}) < 2:
        raise InputError("f has no sketch, since all its nonzero strings have one value")
    return randoms(f.n).map(ladder.sketch)


def distributions(n: int, *, max_size: int = 16) -> st.SearchStrategy[dict[Bits, Fraction]]:
    """Distributions on up to `max_size` strings of n variables, as exact probabilities.

    The zero string, sparse strings and very uneven weights are all common.
    """
    n, max_size = whole_number("n", n, least=1), whole_number("max_size", max_size, least=1)
    sparse = st.lists(st.integers(0, n - 1).map(unit), max_size=3).map(union)
    dense = randoms(n).map(lambda rng: rng.getrandbits(n))
    weights = st.integers(1, 4) | st.integers(1, 1000)
    return st.dictionaries(sparse | dense, weights, min_size=1, max_size=max_size).map(
        lambda table: {x: Fraction(weight, sum(table.values())) for x, weight in table.items()}
    )


def far_instances(kind: str, *, eps: float = 0.1, max_n: int = 200) -> st.SearchStrategy[Instance]:
    """Instances at distance eps or more from the class `kind`: "dl", "monotone" or "order".

    Each has `n`, `oracle`, `sample(rng)` and its exact `distance`.
    """
    one_of("kind", kind, KINDS)
    eps, max_n = proximity(eps), whole_number("max_n", max_n, least=1)
    families = [family for family in families_for(kind, max_n, eps) if family.far]
    if not families:
        raise InputError(f"no family is {eps:g}-far from the class {kind} at n = {max_n}")

    @st.composite
    def instances(draw: st.DrawFn) -> Instance:
        family = draw(st.sampled_from(families))
        n = draw(sizes(family.min_n, max_n).filter(lambda n: family.allows(n, eps)))
        return family.build(n, eps, seed=draw(st.integers(0, 2**32)))

    return instances()
