r"""Corollary 4.16: one type is heavy.

Let a function $f$ be $\varepsilon$-far from monotone lists under a distribution $D$. Let a sketch
be consistent with $f$, and let the set $L$ of big blocks be good, as in Lemma 4.9. Lemma 4.13
defines the graph $H$ and the masses of its vertices, and Lemma 4.15 the types of its cycles.

Then the strings on which MaxIndex is nil have mass at least $\varepsilon/2$, or else there is a
type $c$ from 1 to 5 such that every set of vertices that meets all cycles of type $c$ has mass at
least $\Omega(\varepsilon)$.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations, starmap
from typing import Any

from dlaudit.claims.declare import PROOF, SMT, claim, up_to
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, function, implies, not_, real
from dlaudit.harness.every_distribution import Distribution
from dlaudit.harness.unknown_function import EVERY_MAP, THE_TWO_MAPS, UnknownMaps
from dlaudit.spec.cycle_types import types_of

SHARE = Fraction(2, 25)
"""What the proof of 4.16 leaves for one type, as a share of eps: (1/2 - 1/10) / 5."""


@claim("4.16/arithmetic", PROOF, scope=r"every $\varepsilon$ and all masses", part="proof")
def one_share_is_large() -> None:
    r"""If sets for types 0 to 5 weigh at least $\varepsilon/2$ together, and the first at most
    $\varepsilon/10$, then one of the other five weighs at least $0.08 \varepsilon$."""
    eps, masses = real("eps"), [real(f"type {c}") for c in range(6)]
    assume((2 * sum(masses) >= eps) & (10 * masses[0] <= eps))
    require(any_of(mass >= SHARE * eps for mass in masses[1:]), "every type is light")


def _supports(n: int, pairs: int) -> Iterator[Json]:
    """Cycles of types 4 and 5 need four variables."""
    yield from ({"n": size, "weight": size} for size in range(2, n + 1))
    yield {"n": pairs, "weight": 2}


@claim(
    "4.16/five-sets",
    SMT,
    scope=f"{EVERY_MAP}; every choice of the five sets; also $n = {{pairs}}$ with $D$ on strings "
    "of weight 2 or less",
    **THE_TWO_MAPS,
    bounds={"n": (3, 3), "pairs": (4, 5)},
    legal={"n": (2, 6), "pairs": (4, 8)},
    cases=_supports,
    reaches=[f"only type {c} is cut" for c in range(1, 6)],
    clauses=["one type is heavy"],
)
def the_five_sets_cover_the_distance(n: int, weight: int) -> None:
    r"""Take out the nil strings, those in $N(L)$, and for each type a set that meets all its
    cycles. A monotone list fits what is left, so these weigh at least $\varepsilon$ together if $f$
    is $\varepsilon$-far."""
    maps = UnknownMaps(n)
    strings = [x for x in maps.strings if x.bit_count() <= weight]
    removed = _five_sets(maps, strings)
    outs = [maps.is_nil, maps.is_beside_big, *removed]
    drawn = [x.bit_count() <= weight for x in range(2**n)]
    kept = [True, *(drawn[x] and not_(any_of(out(x) for out in outs)) for x in maps.strings)]
    require(maps.fits(kept), "no monotone list fits what is left")
    is_far = not_(maps.fits(drawn))
    for c, is_removed in enumerate(removed if n > 2 else [], 1):
        others = any_of(out(x) for out in outs if out is not is_removed for x in strings)
        reach(f"only type {c} is cut", is_far & not_(others))


@claim(
    "4.16/weights",
    SMT,
    scope=rf"{EVERY_MAP}; every $D$ and $\varepsilon$, and every choice of the five sets",
    **THE_TWO_MAPS,
    bounds={"n": (3, 3)},
    legal={"n": (3, 6)},
    cases=up_to(n=2),
    reaches=["nil is light"],
    clauses=["one type is heavy"],
)
def far_means_one_heavy_type(n: int) -> None:
    r"""If $f$ is $\varepsilon$-far, nil weighs less than $\varepsilon/2$ and $N(L)$ at most
    $\varepsilon/10$, then one of the five sets weighs at least $0.08 \varepsilon$."""
    maps, D, eps = UnknownMaps(n), Distribution(range(2**n)), real("eps")
    assume((eps > 0) & all_of(D.mass(wrong.__getitem__) >= eps for wrong in maps.errors()))
    assume(10 * D.mass(maps.is_beside_big) <= eps)
    heavy = [D.mass(is_removed) >= SHARE * eps for is_removed in _five_sets(maps, maps.strings)]
    is_nil_heavy = 2 * D.mass(maps.is_nil) >= eps
    require(is_nil_heavy | any_of(heavy), "nil and every type are light")
    reach("nil is light", not_(is_nil_heavy))


def _five_sets(maps: UnknownMaps, strings: Sequence[int]) -> list[Callable[[int], Any]]:
    """For each type from 1 to 5, any set of the strings that meets all its cycles."""
    is_edge, wins = cache(maps.is_edge), cache(maps.wins)
    removed = [function(f"removed for type {c}", "Bool") for c in range(1, 6)]
    # The sets need only meet the short cycles, which makes the claim stronger.
    for length in range(2, maps.n + 1, 2):
        for cycle in permutations([x for x in strings if x.bit_count() > 1], length):
            if cycle[0] == min(cycle):
                edges = list(pairwise([*cycle, cycle[0]]))
                places = [maps.place(maps.block[x]) for x in cycle]
                types = types_of(places, list(starmap(wins, edges)))
                closed = all_of(starmap(is_edge, edges))
                for has_type, is_removed in zip(types[1:], removed, strict=True):
                    assume(implies(closed & has_type, any_of(map(is_removed, cycle))))
    return removed
