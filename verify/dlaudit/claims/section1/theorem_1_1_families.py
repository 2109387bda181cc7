"""The families on which the trials run are what they say: members, or as far as stated."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from operator import and_
from typing import Any

from numpy.random import Generator, default_rng

from dlaudit.claims.declare import EXACT, TRIALS, claim
from dlaudit.claims.shared.contracts import is_sketch
from dlaudit.claims.shared.large import around_powers
from dlaudit.claims.shared.whole_testers import LIST_STAGES
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dltest.bits import union
from dltest.constants import PRACTICAL, evaluate
from dltest.evidence import Row, conflict, minimal_conflict
from dltest.instances import FAMILIES, Family, Instance, cycle_types, families_for, members
from dltest.instances.base import below, random_string
from dltest.monotone.atlas import Atlas
from dltest.monotone.tester import run_stages
from dltest.oracles import Meter, Sampler
from dltest.run import KINDS

EPS, DRAWS, MANY = 0.2, 1200, 20_000


def _families(n: int) -> Iterator[Json]:
    for kind in "monotone", "dl":
        for family in families_for(kind, n, EPS):
            if kind == family.kinds[-1 if family.far else 0]:
                yield {"n": n, "family": family.name, "kind": kind}


@claim(
    "1.1/families",
    TRIALS,
    scope=f"each family of functions at its least n, and n = {{n}}; "
    f"eps = 0.2 and up to {DRAWS:,} samples, but 0.05 and {MANY:,} for a distance",
    bounds={"n": (70, 300)},
    legal={"n": (48, 2000)},
    cases=_families,
    reading="stronger",
    reaches=["member", "far"],
    covers=[families_for],
)
def a_family_is_what_it_says(n: int, family: str, kind: str) -> None:
    """A member fits its class on samples and their unions. A far input has
    conflicts that share no sample, on about the share of the samples that it states."""
    rng, stated, monotone = generator(family), FAMILIES[family], kind == "monotone"
    for size in max(stated.min_n, 0 if stated.far else 9), n:
        count()
        eps, draws = ((0.05, MANY) if size < n else (EPS, 200)) if stated.far else (EPS, DRAWS)
        given = stated.build(size, eps, seed=size)
        drawn = [given.sample(rng) for _ in range(draws)]
        require(given.n == size and min(drawn) >= 0 and max(drawn) < 2**size, "n is wrong", n=size)
        require(
            (given.distance >= Fraction(str(eps))) == stated.far, "the stated distance is wrong"
        )
        if not stated.far:
            drawn += [x | y for x, y in pairwise(drawn[:200])]
        rows = Counter({(x, given.oracle(x)): times for x, times in Counter(drawn).items()})
        require({y for _, y in rows} <= {0, 1}, "a value is no bit", n=size)
        if not stated.far:
            require(not conflict(rows, size, monotone=monotone), "no list fits a member", n=size)
            is_varied = len(rows) > 1 or family == "section-8-small"  # Its support may be a point.
            require(size < n or is_varied, "D is constant", n=size)
            is_mixed = len({y for _, y in rows}) > 1 or family == "section-8-small"
            require(size < n or is_mixed, "f is constant on D", n=size)
        elif size < n:
            share = max(_forced(+rows, size, monotone, step) for step in (-1, 1)) / draws
            require(abs(share / given.distance - 1) < 0.35, "the distance differs", share=share)
        else:
            require(max(drawn) >> n // 8, "the variables are not spread", n=size)
    reach("far" if stated.far else "member")


def _forced(rows: Counter[Row], n: int, monotone: bool, step: int) -> int:
    """Samples on which every list errs: one for each of some conflicts that share none."""
    forced = 0
    while core := minimal_conflict(
        (row for row, _ in rows.most_common()[::step]), n, monotone=monotone
    ):
        forced += (times := min(rows[row] for row in core))
        rows -= Counter(dict.fromkeys(core, times))
    return forced


@claim(
    "1.1/family-ranges",
    EXACT,
    scope="each family at its least n, just under its greatest eps; orders at their greatest n too",
    reading="stronger",
    covers=[Family.build],
)
def a_family_can_be_built_wherever_it_says() -> None:
    """At the ends of its range a family has an instance, whose samples are legal."""
    stated = FAMILIES[choose(list(FAMILIES))]
    eps, rng = min(0.999 * float(stated.max_eps), 1), generator("ends")
    require({*stated.kinds} <= {*KINDS} and stated.max_eps <= 1, "no tester takes it")
    for n in [stated.min_n, stated.max_n][: 1 + ("order" in stated.kinds)]:
        require(
            all(stated in families_for(kind, n, eps) for kind in stated.kinds), "it is unlisted"
        )
        given = stated.build(n, eps)
        require((given.distance >= Fraction(str(eps))) == stated.far, "its distance is another")
        require(given.distance <= Fraction(1, 3), "nothing of these families is so far")
        sampler = Sampler(given.sample, n, rng, Meter())
        for _ in range(20):
            inputs = sampler.pair() if "order" in stated.kinds else [sampler.string()]
            require(given.oracle(*inputs) in (0, 1), "a value is no bit", family=stated.name)


@claim(
    "1.1/family-aims",
    TRIALS,
    scope="the families `nil` and `type-1` to `type-5`, with their own sketch and L; n = 80",
    reading="stronger",
    covers=[cycle_types.repeated, cycle_types.ring],
)
def a_family_meets_the_stage_that_it_names() -> None:
    """Under its own sketch, the first stage to reject a family is the one of that name."""
    stage, rng = choose(list(LIST_STAGES)), generator("aims")
    given: Any = FAMILIES[stage].build(80, EPS)
    require(FAMILIES[stage].aim == stage and is_sketch(given.oracle, given.sketch), "it has none")
    sizes = evaluate(PRACTICAL, 80, EPS)
    atlas = Atlas(cache(given.oracle), given.sketch, given.big_blocks, sizes.cap)
    found = run_stages(atlas, lambda: given.sample(rng), sizes)
    require(found == (False, stage), "another stage decides", found=found.stage)


@claim(
    "1.1/uniform-strings",
    TRIALS,
    scope="60 draws at each n around a power of two up to 257",
    reading="stronger",
    covers=[random_string, below, members.negated],
)
def every_variable_is_drawn() -> None:
    """Each of the n variables takes both values among uniform strings, and among the shifts of a
    negated family. So does each bit of a uniform number below 2^50."""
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


@claim("1.1/family-seeds", EXACT, scope="seeds 0 to 9", reading="stronger", covers=[Family.build])
def each_instance_has_its_own_randomness() -> None:
    """No two seeds share a stream, and none is the stream of a tester with one of those seeds."""
    firsts = {default_rng(seed).random() for seed in range(10)}

    def builder(n: int, eps: Fraction, rng: Generator) -> Instance:
        firsts.add(rng.random())
        return Instance(n, bool, lambda _: 0)

    for seed in range(10):
        Family("probe", ("dl",), False, builder).build(1, EPS, seed)
    require(len(firsts) == 20, "two streams are one")
