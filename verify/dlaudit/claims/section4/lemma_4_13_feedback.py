r"""Lemma 4.13: distance and feedback vertex sets.

Let a function $f$ be $\varepsilon$-far from monotone lists under a distribution $D$. Let a sketch
be consistent with $f$, and let the set $L$ of big blocks be good, as in Lemma 4.9. The value of a
variable is that of the string whose only 1 it is. The graph $H$ has a vertex $(u, W)$ for each
variable $u$ and set $W$ of variables. An edge goes from it to each vertex whose variable is in $W$
and differs from $u$ in value. A nonzero string gives its mass to the vertex made of its MaxIndex
and of those of its variables that differ from it in value, unless MaxIndex is nil.

Then the strings on which MaxIndex is nil have mass at least $\varepsilon/2$, or else every set of
vertices that meets all cycles of $H$ has mass at least $\varepsilon/2$.
"""

from itertools import permutations
from typing import Any

from dlaudit.claims.declare import SMT, claim, up_to
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.terms import all_of, any_of, boolean, function, implies, not_, real
from dlaudit.harness.every_distribution import Distribution
from dlaudit.harness.unknown_function import EVERY_MAP, THE_TWO_MAPS, UnknownMaps


@claim(
    "4.13/acyclic-fits",
    SMT,
    scope=f"{EVERY_MAP}; every set of strings",
    **THE_TWO_MAPS,
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    part="proof",
    reaches=["f is no list"],
)
def what_is_acyclic_is_fit(n: int) -> None:
    """A monotone list fits the zero string and any strings whose images in $H$ have no cycle."""
    maps = UnknownMaps(n)
    require(maps.fits(_acyclic_part(maps)), "no monotone list fits an acyclic set")
    reach("f is no list", not_(maps.fits([True] * 2**n)))


@claim(
    "4.13/weights",
    SMT,
    scope=rf"{EVERY_MAP}; every $D$ and $\varepsilon$",
    **THE_TWO_MAPS,
    bounds={"n": (3, 3)},
    cases=up_to(n=2),
    reaches=["nil is heavy"],
    clauses=["feedback sets are heavy"],
)
def far_means_heavy_feedback_sets(n: int) -> None:
    r"""If $f$ is $\varepsilon$-far, then nil has mass at least $\varepsilon/2$ or every feedback
    vertex set of $H$ has."""
    maps = UnknownMaps(n)
    mass, eps = Distribution(range(2**n)).mass, real("eps")
    assume(eps > 0)
    assume(all_of(mass(wrong.__getitem__) >= eps for wrong in maps.errors()))
    kept = _acyclic_part(maps)
    nil = mass(maps.is_nil)
    removed = mass(lambda x: not_(any_of([kept[x], maps.is_nil(x)])))
    require((2 * nil >= eps) | (2 * removed >= eps), "a light set meets every cycle")
    reach("nil is heavy", 2 * removed < eps)


def _acyclic_part(maps: UnknownMaps) -> list[Any]:
    """Any strings, none of them nil, that can be numbered so that every edge of H goes up."""
    kept, place = [True, *(boolean(f"kept {x}") for x in maps.strings)], function("place", "Int")
    for x in maps.strings:
        assume(implies(kept[x], not_(maps.is_nil(x))))
    for x, y in permutations(maps.strings, 2):
        assume(implies(all_of([kept[x], kept[y], maps.is_edge(x, y)]), place(x) < place(y)))
    return kept
