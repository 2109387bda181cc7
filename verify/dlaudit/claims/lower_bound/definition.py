"""The shipped YES and NO instances are those that Section 7 defines."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace
from typing import Any

from dlaudit.claims.declare import EXACT, claim
from dlaudit.claims.lower_bound.sides import SIDES, each_n, formula
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.printed import lower_bound as printed
from dltest.bits import support, union, unit
from dltest.instances.base import shuffled
from dltest.instances.lower_bound import Side, groups, no, yes
from dltest.lists import fit


def _require_every_output(n: int, last_guard: int) -> None:
    for side in SIDES:
        missing = sorted({*range(1, n + 2)} - {*printed.outputs(side, n, last_guard)})
        require(not missing, "some rules have no output", side=side, positions=missing)


@claim(
    "7.7/guards",
    EXACT,
    scope="n <= {n}",
    bounds={"n": (64, 256)},
    cases=each_n,
    part="proof",
    refuted=True,
    erratum="lower-bound-guards",
)
def every_rule_has_an_output(n: int) -> None:
    """The printed definition of nu gives an output to every position."""
    _require_every_output(n, last_guard=n // 4 - 1)


@claim(
    "7.7/instances",
    EXACT,
    scope="n <= {n}, one permutation: each pattern of two adjacent groups, with up to one guard",
    bounds={"n": (32, 64)},
    cases=each_n,
    reading="repaired",
    part="proof",
    covers=[groups, Side.decide, Side.value, Side.support, Side.draw, Side.instance],
    erratum="lower-bound-guards",
)
def the_code_follows_the_definition(n: int) -> None:
    """With guards up to n/2, the definition, the running code and the formula all agree."""
    _require_every_output(n, last_guard=n // 2)
    name, pi = choose(list(SIDES)), shuffled(generator("pi"), n)
    side, instance = SIDES[name], SIDES[name].instance(pi)
    guards = [[], *([p] for p in range(n // 2))]
    for start, pattern, guard in product(range(n // 2, n - 4, 4), range(256), guards):
        count()
        held = guard + support(pattern << start)
        values = [
            printed.value(name, n, [p + 1 for p in held]),
            instance.oracle(union(unit(pi[p]) for p in held)),
            int(formula(side, [p in held for p in range(n)])),
        ]
        require(len(set(values)) == 1, "they differ", side=name, positions=held, values=values)
    pairs = sorted(sorted(p - 1 for p in pair) for pair in printed.support(name, n))
    require(sorted(map(sorted, side.support(n))) == pairs, "the support differs", side=name)
    drawn = [instance.sample(_dice(n, k, j)) for k in range(n // 8) for j in range(4)]
    strings = [unit(pi[i]) | unit(pi[j]) for i, j in pairs]
    require(sorted(drawn) == sorted(strings), "the sampler is not uniform on it", side=name)


def _dice(n: int, group: int, pair: int) -> Any:
    """A generator whose next two numbers select a group and one of its pairs."""
    return SimpleNamespace(random=iter([(group + 0.5) / (n // 8), (pair + 0.5) / 4]).__next__)


@claim(
    "1.2/both-classes",
    EXACT,
    scope="n <= {n}, one permutation: exact distances, and f on all strings of at most 3 variables",
    bounds={"n": (32, 48)},
    cases=each_n,
    part="proof",
    covers=[yes, no],
)
def the_instances_serve_both_classes(n: int) -> None:
    """A YES function is in both classes of lists, and a NO instance is 1/4-far from both."""
    monotone, rng = choose([False, True]), generator("pi")
    member, far = yes(n, Fraction(1, 4), rng), no(n, Fraction(1, 4), rng)
    light = {union(map(unit, variables)) for variables in product(range(n), repeat=3)}
    found = fit([(x, member.oracle(x)) for x in sorted({0, *light})], n, monotone=monotone)
    require(found and member.distance == 0, "no list fits YES", monotone=monotone)
    strings = [far.sample(_dice(n, k, j)) for k in range(n // 8) for j in range(4)]
    distance = list_distance([(x, far.oracle(x)) for x in strings], n, monotone=monotone).distance
    require(distance == far.distance == Fraction(1, 4), "NO is not 1/4-far", at=str(distance))
