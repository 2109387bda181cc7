"""The families on which the trials run: which there are, their ranges, and their randomness."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, pairwise, product
from operator import and_
from typing import Any

from numpy.random import Generator, default_rng

from dlaudit.claims.declare import TRIALS, up_to
from dlaudit.claims.section7.theorem_7_7_instances import require_distribution
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law
from dlaudit.harness.frequencies import require_frequency
from dlaudit.harness.large import around_powers, shuffled, string_of
from dlaudit.harness.stand_ins import raised
from dlaudit.printed import lower_bound as printed
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dlaudit.spec.lower_bound import SIDES
from dltest.bits import Bits, union
from dltest.errors import InputError
from dltest.evidence import conflict
from dltest.instances import FAMILIES, Family, Instance, families_for, members
from dltest.instances.base import Builder, below, random_string
from dltest.instances.lower_bound import Side, groups
from dltest.oracles import Meter, Sampler
from dltest.run import KINDS

EPS = Fraction(1, 16)  # A power of two, so that the floats of a sampler are exact.
_CYCLES = [f"type-{number}" for number in range(1, 6)]
_LISTED: list[tuple[str, str | None, int, list[str]]] = [
    # The classes, the greatest eps of a far family, the least n, and the names.
    ("monotone dl", None, 1, ["uniform", "sparse", "zero-heavy", "deep", "skewed", "long-runs"]),
    ("monotone dl", None, 6, ["hidden-runs"]),
    ("monotone dl", None, 8, ["ladder", "section-7-yes"]),
    ("dl", None, 1, ["conjunction", "negated-sparse", "negated-skewed"]),
    ("dl", None, 2, ["section-8-small"]),
    ("order", None, 2, ["order-uniform", "order-adjacent", "order-skewed"]),
    ("monotone dl", "1/4", 2, ["xor"]),
    ("monotone dl", "1/4", 4, ["gated-xor"]),
    ("monotone dl", "1/4", 8, ["section-7-no"]),
    ("monotone dl", "1/4", 10, _CYCLES),
    ("monotone dl", "1/5", 16, [f"past-sketch-{s}" for s in ["nil", *_CYCLES] if s != "type-2"]),
    ("monotone dl", "1/5", 32, ["past-sketch-type-2"]),
    ("monotone dl", "1/5", 48, ["spread-type-1", "spread-type-2"]),
    ("monotone dl", "1/250", 128, ["section-8-large"]),
    ("monotone", "1/4", 2, ["and"]),
    ("monotone", "1/4", 10, ["nil"]),
    ("monotone", "1/5", 48, ["mixed"]),
    ("dl", "1/4", 3, ["monotone-shift", "nil-search", "flipped-index"]),
    ("dl", "1/4", 4, ["negated-gated-xor"]),
    ("order", "1/5", 5, ["five-cycles"]),
    ("order", "1/3", 3, ["one-triangle", "local-triangles", "rare-triangles", "long-triangles"]),
]
_AIMS = {"hidden-runs": "type-2", "ladder": "type-2", "long-triangles": "long-cycles"}
_AIMS |= dict.fromkeys(["local-triangles", "rare-triangles"], "local-cycles")
_AIMS |= {f"spread-{stage}": stage for stage in _CYCLES[:2]}


def built(family: str, n: int, eps: Fraction = EPS, builder: Builder | None = None) -> Any:
    """The instance that the run's seed picks, or what another `builder` makes of that seed."""
    stated = replace(FAMILIES[family], builder=builder or FAMILIES[family].builder)
    return stated.build(n, float(eps), int(generator("instance").integers(2**32)))


def law_of(instance: Instance) -> dict[Bits, Fraction]:
    """D, from every outcome of the sampler. 1.1/uniform-strings covers `random_string`."""
    with replaced(random_string, lambda rng, n: rng.below(2**n)):
        return law(instance.sample)


@self_check(
    "1.1/family-list",
    scope="each class; at and just past the ends of each family's range; instances at its least n, "
    "and for orders at the greatest too",
    covers=[families_for, Family.build],
    aliases=["1.1/family-ranges"],
)
def no_family_drops_out_of_the_trials() -> None:
    """A trial on "each family" meets those of the manual, on their side and over their range. At
    the ends of that range a family has an instance, whose samples are legal."""
    require({*FAMILIES} == {name for *_, names in _LISTED for name in names}, "the names differ")
    require(all(FAMILIES[name].aim == aim for name, aim in _AIMS.items()), "an aim is another")
    for kinds, gap, least, names in reversed(_LISTED):
        most, top = 10**15 if kinds == "order" else 2**14, float(Fraction(gap or 1))
        inside = list(product([least, most], [top * (1 - 1e-9), 7e-12]))
        points = [*inside, (least - 1, 1e-9), (most + 1, 1e-9), (least, top * (1 + 1e-9))]
        for family in map(FAMILIES.__getitem__, names):
            count()
            holds = partial(require, family=family.name)
            holds(
                ({*family.kinds}, family.far) == ({*kinds.split()}, bool(gap)), "its side differs"
            )
            for kind in KINDS:
                found = [p for p in points if family in families_for(kind, *p)]
                holds(found == inside * (kind in family.kinds), "its range is another")
            for n, eps in inside if kinds == "order" else inside[:2]:
                given = family.build(n, eps)
                fixed = {"section-7-no": Fraction(1, 4), "section-8-large": Fraction(1, 250)}
                due = fixed.get(family.name, Fraction(str(eps)) * family.far)
                holds(given.distance == due, "its stated distance is another")
                sampler = Sampler(given.sample, n, generator("ends"), Meter())
                for _ in range(20):
                    inputs = sampler.pair() if kinds == "order" else [sampler.string()]
                    holds(given.oracle(*inputs) in (0, 1), "a value is no bit")


def _families(n: int) -> Iterator[Json]:
    for kind in "monotone", "dl":
        for family in families_for(kind, n, 0.2):
            if kind == family.kinds[0]:
                yield {"n": n, "family": family.name, "kind": kind}


@self_check(
    "1.1/families",
    engine=TRIALS,
    scope="each family of functions at its least n from 9, and n = {n}; eps = 0.2; 1,200 "
    "samples of a member, and 200 of a far input; 12 seeds for the function; every string of three "
    "members at n = 9",
    bounds={"n": (70, 300)},
    legal={"n": (48, 2000)},
    cases=_families,
    reaches=["member", "far"],
    covers=[families_for],
)
def a_family_is_what_it_says(n: int, family: str, kind: str) -> None:
    """A member fits its class on samples and their unions. Every family is spread over the
    variables, and its function varies with the seed."""
    rng, stated = generator(family), FAMILIES[family]
    for size in max(stated.min_n, 9), n:
        count()
        given = stated.build(size, 0.2, seed=size)
        drawn = [given.sample(rng) for _ in range(200 if stated.far else 1200)]
        require(given.n == size and min(drawn) >= 0 and max(drawn) < 2**size, "n is wrong", n=size)
        require((given.distance >= Fraction(1, 5)) == stated.far, "the stated distance is wrong")
        drawn += [x | y for x, y in pairwise(drawn[:200])]
        rows = {(x, given.oracle(x)) for x in drawn}
        require({y for _, y in rows} <= {0, 1}, "a value is no bit", n=size)
        if not stated.far:
            require(not conflict(rows, size, monotone=kind == "monotone"), "no list fits", n=size)
    for seed in range(0 if stated.far else 3):
        cube = enumerate(map(stated.build(9, 0.1, seed).oracle, range(2**9)))
        require(not conflict(cube, 9, monotone=kind == "monotone"), "no list fits", seed=seed)
    require(max(drawn) >> n // 8 > 0, "the variables are not spread")
    if family != "section-8-small":  # Its support may be a point.
        require(len({y for _, y in rows}) > 1, "f is constant on D")
        tables = {tuple(map(stated.build(n, 0.2, n + j).oracle, drawn[:200])) for j in range(12)}
        require(len(tables) > 1, "every seed gives one function")
    reach("far" if stated.far else "member")


@self_check(
    "1.1/uniform-strings",
    engine=TRIALS,
    scope="60 draws at each n around a power of two up to 257",
    covers=[random_string, below, members.negated],
)
def every_variable_is_drawn() -> None:
    """In uniform strings, and in the shifts of a negated family, half of the bits are set, and no
    variable is stuck or copies another. So too in a uniform number below 2^50."""
    n, rng = choose([1, 2, *around_powers(257)]), generator("uniform")
    shifted = members.negated(lambda n, *_: Instance(n, bool, lambda _: 0))
    draws: dict[str, Callable[[], int]] = {
        "string": lambda: random_string(rng, n),
        "shift": lambda: shifted(n, Fraction(1), rng).sample(rng),
        "number": lambda: below(rng, 2 ** min(n, 50)),
    }
    for name, draw in draws.items():
        drawn, width = [draw() for _ in range(60)], min(n, 50) if name == "number" else n
        is_free = union(drawn) == 2**width - 1 and not reduce(and_, drawn)
        require(is_free, f"a bit of a {name} is stuck", n=n)
        columns = [tuple(x >> i & 1 for x in drawn) for i in range(width)]
        require(len({*columns}) == width, f"two bits of a {name} are tied", n=n)
        require_frequency(name, (bit for column in columns for bit in column), 1 / 2)


@self_check("1.1/family-seeds", scope="seeds 0 to 9", covers=[Family.build])
def each_instance_has_its_own_randomness() -> None:
    """No two seeds share a stream, and none is the stream of a tester with one of those seeds.
    Each is the released one, since a failure is saved as a family and a seed. The default is 0."""
    firsts = [default_rng(seed).random() for seed in range(10)]

    def builder(n: int, eps: Fraction, rng: Generator) -> Instance:
        firsts.append(rng.random())
        return Instance(n, bool, lambda _: 0)

    for seed in [*([seed] for seed in range(10)), []]:
        Family("probe", ("dl",), False, builder).build(1, 0.2, *seed)
    require(len({*firsts[:20]}) == 20, "two streams are one")
    due = [default_rng([seed, 1]).random() for seed in [*range(10), 0]]
    require(firsts[10:] == due, "a seed has another stream than the released one")


@self_check(
    "7.7/spare-positions",
    scope="every n up to {n}, one permutation: D, and f on every string of at most 2 variables",
    bounds={"n": (24, 64)},
    cases=up_to(n=1),
    legal={"n": (1, 2**10)},
    covers=[groups, Side.value, Side.support, Side.draw, Side.instance],
)
def other_sizes_only_add_guards(n: int) -> None:
    """If 8 does not divide n, the instances have more guards. Below 8 there are none to build."""
    name, pi, spare = choose(list(SIDES)), shuffled(generator("pi"), range(n)), n % 8
    build = SIDES[name].instance
    for other in [*pi[1:], n], [0] * n, range(1, n + 1):
        require(bool(raised(InputError, partial(build, other))), "it is built on no permutation")
    require(bool(raised(InputError, partial(build, pi))) == (n < 8), "the least n is not 8")
    if n < 8:
        return
    instance = build(pi)
    require(instance.n == n, "the instance has another n")
    for held in (held for size in range(3) for held in combinations(range(n), size)):
        count()
        due = printed.value(name, n - spare, [max(1, p + 1 - spare) for p in held])
        found = instance.oracle(string_of(pi[p] for p in held))
        require(found == due, "f differs from its definition", side=name, positions=list(held))
    require_distribution(name, pi)
