"""The families on which the trials run are what they say: members, or as far as stated."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from dlaudit.claims.declare import TRIALS, claim
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dltest.evidence import Row, conflict, minimal_conflict
from dltest.instances import FAMILIES, families_for

EPS, DRAWS = 0.2, 1200


def _families(n: int) -> Iterator[Json]:
    for kind in "monotone", "dl":
        for family in families_for(kind, n, EPS):
            if kind == family.kinds[-1 if family.far else 0]:
                yield {"n": n, "family": family.name, "kind": kind}


@claim(
    "1.1/families",
    TRIALS,
    scope=f"each family of functions at its least n, and n = {{n}}; eps = 0.2; {DRAWS:,} samples",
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
        given = stated.build(size, EPS, seed=size)
        drawn = [given.sample(rng) for _ in range(DRAWS if size < n or not stated.far else 200)]
        require(given.n == size and min(drawn) >= 0 and max(drawn) < 2**size, "n is wrong", n=size)
        require((given.distance >= Fraction(1, 5)) == stated.far, "the stated distance is wrong")
        if not stated.far:
            drawn += [x | y for x, y in pairwise(drawn[:200])]
        rows = Counter({(x, given.oracle(x)): times for x, times in Counter(drawn).items()})
        require({y for _, y in rows} <= {0, 1}, "a value is no bit", n=size)
        if not stated.far:
            require(not conflict(rows, size, monotone=monotone), "no list fits a member", n=size)
            is_varied = len(rows) > 1 or family == "section-8-small"  # Its support may be a point.
            require(size < n or is_varied, "D is constant", n=size)
        elif size < n:
            share = _forced(rows, size, monotone) / DRAWS
            require(abs(share / given.distance - 1) < 0.4, "the distance differs", share=share)
        else:
            require(max(drawn) >> n // 8, "the variables are not spread", n=size)
    reach("far" if stated.far else "member")


def _forced(rows: Counter[Row], n: int, monotone: bool) -> int:
    """Samples on which every list errs: one for each of some conflicts that share none."""
    forced = 0
    while core := minimal_conflict(
        (row for row, _ in rows.most_common()[::-1]), n, monotone=monotone
    ):
        forced += (times := min(rows[row] for row in core))
        rows -= Counter(dict.fromkeys(core, times))
    return forced
