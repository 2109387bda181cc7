"""The tournaments on which Theorem 3.1 is tried are what they are said to be."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise, permutations, product, starmap
from math import log
from types import SimpleNamespace
from typing import Any

from dlaudit.claims.declare import TRIALS, up_to
from dlaudit.distance import order_distance
from dlaudit.engines.assertions import choose, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.frequencies import require_frequency, require_uniform
from dlaudit.harness.stand_ins import constant, watching
from dlaudit.harness.tournaments import around
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.family_laws import built
from dltest.instances import orders
from dltest.instances.base import Builder, Instance
from dltest.ordering.sketch import Edge

EPS = Fraction(1, 8)
ORDERS = {"uniform": orders.uniform, "adjacent": orders.adjacent, "skewed": orders.skewed}
RINGS: dict[str, Json] = {
    "triangles": {"size": 3},
    "five-cycles": {"size": 5},
    "spread": {"size": 3, "spread": True},
    "rare": {"size": 3, "rare": True},
    "one ring": {"size": 3, "most": 1},
}


def _in_places(builder: Builder, n: int) -> tuple[Instance, Any, Any]:
    """An instance, with its `less` and its sampler from before the places are given names."""
    with watching(orders._relabelled) as calls:
        instance = builder(n, EPS, generator(f"n = {n}"))
    require(instance.n == n, "the instance has another n")
    return instance, calls[0].arguments["less"], calls[0].arguments["sample"]


def _rings(n: int, size: int, spread: bool = False, most: int = 0, **_: bool) -> Iterator[range]:
    rings = min(n // size, most or n)
    starts = range(rings) if spread else range(0, rings * size, size)
    return (range(p, n, rings if spread else 1)[:size] for p in starts)


@self_check(
    "3.1/instances",
    scope="n <= {n}, eps = 1/8, one seed: each kind of ring, and the orders under uniform and "
    "under adjacent pairs; every outcome of a sample",
    bounds={"n": (10, 16)},
    cases=up_to(n=2),
    legal={"n": (2, 40)},
    covers=[orders.uniform, orders.adjacent, orders.rings],
)
def the_instances_have_their_law_and_distance(n: int) -> None:
    """Each tournament and its D are as described, and its stated distance is the true one."""
    name = choose(["uniform", "adjacent", *(k for k in RINGS if RINGS[k]["size"] <= n)])
    instance, less, sample = _in_places(ORDERS.get(name) or orders.rings(**RINGS[name]), n)
    ahead, mass = _described(name, n)
    places = list(permutations(range(n), 2))
    require(all(less(p, q) == ahead[p, q] for p, q in places), "the tournament differs", kind=name)
    require_law(law(sample), mass, f"D of {name} differs")
    named = instance.oracle
    require(all(named(u, v) != named(v, u) for u, v in places), "it is no tournament", kind=name)
    scores = [sorted(Counter(u for u, v in places if f(u, v)).values()) for f in (named, less)]
    require(scores[0] == scores[1], "naming the places changes the tournament", kind=name)
    drawn = law(instance.sample)
    require_law(drawn, {(v, u): p for (u, v), p in drawn.items()}, "a pair is not shuffled")
    edges = [(u, v, p) for (u, v), p in drawn.items() if named(u, v)]
    distance = order_distance(edges).distance
    right = distance == instance.distance == EPS * (name in RINGS)
    require(right, "the distance is wrong", kind=name, distance=str(distance))


def _described(name: str, n: int) -> tuple[dict[Edge, bool], dict[Edge, Fraction]]:
    """The comparisons and the masses that the docstring of a builder describes."""
    ahead = {(p, q): p < q for p, q in permutations(range(n), 2)}
    if name in ORDERS:
        pairs = list(ahead if name == "uniform" else pairwise(range(n)))
        return ahead, dict.fromkeys(pairs, Fraction(1, len(pairs)))
    rings, size = list(_rings(n, **RINGS[name])), RINGS[name]["size"]
    mass: dict[Edge, Fraction] = {}
    for ring in rings:
        for i, j in combinations(range(size), 2):
            ahead[ring[i], ring[j]], ahead[ring[j], ring[i]] = j - i <= size // 2, j - i > size // 2
        mass |= dict.fromkeys(around(ring), EPS / len(rings))
    heavy = rings[:1] if RINGS[name].get("rare") else rings
    for ring in heavy:
        mass[ring[0], ring[1]] += (1 - size * EPS) / len(heavy)
    return ahead, mass


@self_check(
    "3.1/large-instances",
    engine=TRIALS,
    scope="n = 7 and {n}, eps = 1/8, one seed: each kind of order and of ring, 1,000 samples",
    bounds={"n": (10**15, 10**15)},
    cases=lambda n: ({"n": size, "name": name} for size in (7, n) for name in [*ORDERS, *RINGS]),
    legal={"n": (5, 10**15)},
    covers=[orders.uniform, orders.adjacent, orders.skewed, orders.rings],
)
def large_instances_look_as_described(n: int, name: str) -> None:
    """At large n too, the samples fall where they should, and naming them changes no answer."""
    instance, less, sample = _in_places(ORDERS.get(name) or orders.rings(**RINGS[name]), n)
    require(instance.distance == EPS * (name in RINGS), "the stated distance is wrong")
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
    if name in ORDERS:
        _require_order(name, n, less, sample, pairs)
    else:
        _require_rings(n, less, pairs, **RINGS[name])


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


def _require_rings(
    n: int, less: Any, pairs: list[Edge], size: int, most: int = 0, **kind: bool
) -> None:
    rings = min(n // size, most or n)
    spread = kind.get("spread", False)
    found = [divmod(p, rings)[::-1] if spread else divmod(p, size) for p, _ in pairs]
    for (number, place), pair in zip(found, pairs, strict=True):
        ring = range(number, n, rings) if spread else range(number * size, n)
        edges = around(ring[:size])
        on_a_cycle = all(less(p, q) and not less(q, p) for p, q in edges)
        require(on_a_cycle and edges[place : place + 1] == [pair], "a sample is no edge of a ring")
    require_uniform("the rings drawn", [number for number, place in found if place], rings)
    for edge in range(1, size):
        require_frequency("a light edge", (place == edge for _, place in found), float(EPS))


@self_check(
    "3.1/random-names",
    engine=TRIALS,
    scope="n = 5, 1,000 seeded orders",
    covers=[orders.uniform],
)
def the_names_hide_the_order() -> None:
    """The two least vertices of an instance are a uniform pair, so that names tell nothing."""
    rng, pairs = generator("names"), list(permutations(range(5), 2))

    def least_two() -> int:
        less = orders.uniform(5, EPS, rng).oracle
        u, v, *_ = sorted(range(5), key=lambda w: sum(less(x, w) for x in range(5) if x != w))
        return pairs.index((u, v))

    drawn = [least_two() for _ in range(1000)]
    for j, pair in enumerate(pairs):
        require_frequency(f"{pair} first", (found == j for found in drawn), 1 / len(pairs))


_NAMED = {f"order-{name}": name for name in ORDERS} | {"five-cycles": "five-cycles"}
_NAMED |= {"one-triangle": "one ring", "local-triangles": "triangles"}
_NAMED |= {"rare-triangles": "rare", "long-triangles": "spread"}


@self_check(
    "3.1/named-instances",
    scope="each family of tournaments at n = 30, eps = 1/8, one seed; every pair, and 200 samples",
    covers=[orders.rings],
)
def each_family_is_the_kind_that_it_names() -> None:
    """The families of the trials are the very kinds of instance that are checked here."""
    family, name = choose(list(_NAMED.items()))
    seen = []
    for builder in None, ORDERS.get(name) or orders.rings(**RINGS[name]):
        given, rng = built(family, 30, EPS, builder), generator("samples")
        answers = list(starmap(given.oracle, permutations(range(30), 2)))
        seen.append((answers, [given.sample(rng) for _ in range(200)]))
    require(seen[0] == seen[1], "it is another kind", family=family)
