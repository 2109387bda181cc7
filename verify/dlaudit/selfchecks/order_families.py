"""The tournaments on which Theorem 3.1 is tried are what they are said to be."""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import pairwise, permutations, product
from math import log
from types import SimpleNamespace
from typing import Any, NamedTuple

from dlaudit.claims.declare import TRIALS, up_to
from dlaudit.distance import order_distance
from dlaudit.engines.assertions import choose, require
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.frequencies import require_frequency, require_uniform
from dlaudit.harness.stand_ins import constant, watching
from dlaudit.selfchecks import self_check
from dlaudit.spec.orders import around
from dltest.instances import FAMILIES, orders
from dltest.instances.base import Instance
from dltest.ordering.sketch import Edge

EPS = Fraction(1, 8)


class Shape(NamedTuple):
    """A family of tournaments, with the arguments of `orders.rings`. An order has size 0."""

    family: str
    size: int = 0
    spread: bool = False
    rare: bool = False
    most: int | None = None

    def ring_count(self, n: int) -> int:
        return min(n // self.size, self.most or n)

    def ring(self, n: int, number: int) -> range:
        """The places of one ring."""
        if self.spread:
            return range(number, n, self.ring_count(n))[: self.size]
        return range(number * self.size, n)[: self.size]

    def build(self, n: int) -> tuple[Instance, Any, Any]:
        """An instance, with its `less` and its sampler from before the places are given names."""
        with watching(orders._relabelled) as calls:
            instance = FAMILIES[self.family].builder(n, EPS, generator(f"n = {n}"))
        require(instance.n == n, "the instance has another n")
        require(instance.distance == EPS * bool(self.size), "the stated distance is wrong")
        return instance, calls[0].arguments["less"], calls[0].arguments["sample"]


SHAPES = {name: Shape(f"order-{name}") for name in ("uniform", "adjacent", "skewed")} | {
    "triangles": Shape("local-triangles", 3),
    "five-cycles": Shape("five-cycles", 5),
    "spread": Shape("long-triangles", 3, spread=True),
    "rare": Shape("rare-triangles", 3, rare=True),
    "one ring": Shape("one-triangle", 3, most=1),
}


@self_check(
    "3.1/instances",
    scope="n <= {n}, eps = 1/8, one seed: each family of tournaments but `order-skewed`; every "
    "outcome of a sample",
    bounds={"n": (10, 16)},
    cases=up_to(n=2),
    legal={"n": (2, 40)},
    covers=[orders.uniform, orders.adjacent, orders.rings],
)
def the_instances_have_their_law_and_distance(n: int) -> None:
    """Each tournament and its D are as described, and its stated distance is the true one."""
    name = choose([name for name, shape in SHAPES.items() if name != "skewed" and shape.size <= n])
    instance, less, sample = SHAPES[name].build(n)
    ahead, mass = _described(name, n)
    require(all(less(p, q) == ahead[p, q] for p, q in ahead), "the tournament differs", kind=name)
    require_law(law(sample), mass, f"D of {name} differs")
    named = instance.oracle
    require(all(named(u, v) != named(v, u) for u, v in ahead), "it is no tournament", kind=name)
    scores = [sorted(Counter(u for u, v in ahead if f(u, v)).values()) for f in (named, less)]
    require(scores[0] == scores[1], "naming the places changes the tournament", kind=name)
    drawn = law(instance.sample)
    require_law(drawn, {(v, u): p for (u, v), p in drawn.items()}, "a pair is not shuffled")
    found = order_distance([(u, v, p) for (u, v), p in drawn.items() if named(u, v)]).distance
    require(found == instance.distance, "the distance is wrong", kind=name, distance=str(found))


def _described(name: str, n: int) -> tuple[dict[Edge, bool], dict[Edge, Fraction]]:
    """The comparisons and the masses that the docstring of a builder describes."""
    ahead, shape = {(p, q): p < q for p, q in permutations(range(n), 2)}, SHAPES[name]
    if not (size := shape.size):
        pairs = list(ahead if name == "uniform" else pairwise(range(n)))
        return ahead, dict.fromkeys(pairs, Fraction(1, len(pairs)))
    rings = [shape.ring(n, number) for number in range(shape.ring_count(n))]
    for ring, (i, j) in product(rings, permutations(range(size), 2)):
        ahead[ring[i], ring[j]] = (j - i) % size <= size // 2
    mass = {edge: EPS / len(rings) for ring in rings for edge in around(ring)}
    for ring in (heavy := rings[:1] if shape.rare else rings):
        mass[ring[0], ring[1]] += (1 - size * EPS) / len(heavy)
    return ahead, mass


@self_check(
    "3.1/large-instances",
    engine=TRIALS,
    scope="n = 7, 30 and {n}, eps = 1/8, one seed: each family of tournaments, 1,000 samples",
    bounds={"n": (10**15, 10**15)},
    cases=lambda n: ({"n": size, "name": name} for size in (7, 30, n) for name in SHAPES),
    legal={"n": (5, 10**15)},
    covers=[orders.uniform, orders.adjacent, orders.skewed, orders.rings],
    aliases=["3.1/named-instances"],
)
def large_instances_look_as_described(n: int, name: str) -> None:
    """At large n too, the samples fall where they should, and naming them changes no answer."""
    instance, less, sample = SHAPES[name].build(n)
    rng, pairs, names = generator("samples"), [], dict[int, int]()
    for _ in range(1000):
        state = rng.bit_generator.state
        pairs.append(pair := sample(rng))
        rng.bit_generator.state = state
        named = instance.sample(rng)
        require(all(0 <= u < n for u in pair + named), "a vertex is out of range")
        if instance.oracle(*named) != less(*pair):
            named = named[::-1]
        same = all(names.setdefault(p, u) == u for p, u in zip(pair, named, strict=True))
        require(same, "a place has two names", pair=list(pair))
    require(len({*names.values()}) == len(names), "two places have one name")
    if SHAPES[name].size:
        _require_rings(SHAPES[name], n, less, pairs)
    else:
        _require_order(name, n, less, sample, pairs)


def _require_order(name: str, n: int, less: Any, sample: Any, pairs: list[Edge]) -> None:
    require(all(less(p, q) == (p < q) != less(q, p) for p, q in pairs), "it is not the order")
    firsts, steps = [p for p, _ in pairs], [(q - p) % n - 1 for p, q in pairs]
    require_uniform("the other end", steps, 1 if name == "adjacent" else n - 1)
    if name != "skewed":
        require_uniform("one end", firsts, n - (name == "adjacent"))
        return
    for cut in 1, round(n**0.5), n - 1 - n // 2, n - 1:
        require_frequency("an early end", (p < cut for p in firsts), log(cut + 1, n + 1))
    for p, part in product(range(min(n, 100)), [0.01, 0.99]):
        fixed = SimpleNamespace(random=partial(constant, log(p + 1 + part, n + 1)))
        require(sample(fixed)[0] == p, "an end is drawn by another law", place=p)


def _require_rings(shape: Shape, n: int, less: Any, pairs: list[Edge]) -> None:
    rings = shape.ring_count(n)
    found = [divmod(p, rings)[::-1] if shape.spread else divmod(p, shape.size) for p, _ in pairs]
    for (number, place), pair in zip(found, pairs, strict=True):
        edges = around(shape.ring(n, number))
        on_a_cycle = all(less(p, q) and not less(q, p) for p, q in edges)
        require(on_a_cycle and edges[place : place + 1] == [pair], "a sample is no edge of a ring")
    require_uniform("the rings drawn", [number for number, place in found if place], rings)
    for edge in range(1, shape.size):
        require_frequency("a light edge", (place == edge for _, place in found), float(EPS))


@self_check("3.1/random-names", engine=TRIALS, scope="n = 5, 1,000 orders", covers=[orders.uniform])
def the_names_hide_the_order() -> None:
    """The two least vertices of an instance are a uniform pair, so that names tell nothing."""
    rng, drawn = generator("names"), []
    for _ in range(1000):
        less = orders.uniform(5, EPS, rng).oracle
        drawn.append(sorted((sum(less(u, v) for u in range(5) if u != v), v) for v in range(5))[:2])
    for u, v in permutations(range(5), 2):
        require_frequency(f"{u}, {v} first", (two == [(0, u), (1, v)] for two in drawn), 1 / 20)
