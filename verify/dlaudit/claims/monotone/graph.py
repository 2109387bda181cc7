"""Lemmas 4.13 and 4.15 and Corollary 4.16: the graph H and the types of its cycles."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, pairwise, permutations, product, starmap
from typing import Any

from dlaudit.claims.declare import PROOF, SMT, claim, up_to
from dlaudit.claims.monotone.stages import CONDITIONS
from dlaudit.claims.monotone.survey import Survey, UnknownBlocks
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, function, implies, integer, ite, not_, real
from dltest.monotone.atlas import Located

ANY_FUNCTION = "every function with n <= {n}, every sketch and L; given 4.5 and 4.10"
SHARE = Fraction(2, 25)
"""What the proof of 4.16 leaves for one type, as a share of eps: (1/2 - 1/10) / 5."""


@claim(
    "4.13/acyclic-fits",
    SMT,
    scope=f"{ANY_FUNCTION}; every set of strings",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    part="proof",
    reaches=["f is no list"],
)
def what_is_acyclic_is_fit(n: int) -> None:
    """A monotone list fits the zero string and any strings whose images in H have no cycle."""
    survey = Survey(n)
    require(survey.fits(_acyclic_part(survey)), "no monotone list fits an acyclic set")
    reach("f is no list", not_(survey.fits([True] * 2**n)))


@claim(
    "4.13/weights",
    SMT,
    scope=f"{ANY_FUNCTION}; every D and eps",
    bounds={"n": (2, 3)},
    cases=up_to(n=2),
    reaches=["nil is heavy"],
)
def far_means_heavy_feedback_sets(n: int) -> None:
    """If f is eps-far, then nil has mass eps/2 or every feedback vertex set of H has."""
    survey = Survey(n)
    weights, eps = [real(f"D({x})") for x in range(2**n)], real("eps")

    def mass(event: Callable[[int], Any]) -> Any:
        return sum(ite(event(x), weight, 0) for x, weight in enumerate(weights))

    assume(all_of(weight >= 0 for weight in weights) & (sum(weights) == 1) & (eps > 0))
    assume(all_of(mass(wrong.__getitem__) >= eps for wrong in survey.errors()))
    kept = _acyclic_part(survey)
    nil = mass(survey.is_nil)
    removed = mass(lambda x: not_(any_of([kept[x], survey.is_nil(x)])))
    require((2 * nil >= eps) | (2 * removed >= eps), "a light set meets every cycle")
    reach("nil is heavy", 2 * removed < eps)


def _acyclic_part(survey: Survey) -> list[Any]:
    """Any strings, none of them nil, that can be numbered so that every edge of H goes up."""
    kept, place = [True, *(boolean(f"kept {x}") for x in survey.strings)], function("place", "Int")
    for x in survey.strings:
        assume(implies(kept[x], not_(survey.is_nil(x))))
    for x, y in permutations(survey.strings, 2):
        assume(implies(all_of([kept[x], kept[y], survey.is_edge(x, y)]), place(x) < place(y)))
    return kept


def types_of(view: UnknownBlocks, blocks: Sequence[Any], wins: Sequence[Any]) -> list[Any]:
    """Definition 4.14: whether a cycle has type 0, ..., 5.

    `wins[i]` says that joining the i-th variable with the next gives the value of the i-th.
    """
    size, clear = len(blocks), [view.is_clear(block) for block in blocks]
    edges = [(u, (u + 1) % size) for u in range(size)]
    down = [blocks[v] == blocks[u] - 1 for u, v in edges]
    adjacent = [down[u] | (blocks[v] == blocks[u] + 1) for u, v in edges]
    two_blocks = any_of(
        all_of((block == low) | (block == low + 1) for block in blocks) for low in blocks[:2]
    )
    return [
        any_of(map(view.is_neighbour, blocks)),
        any_of(blocks[v] <= blocks[u] - 2 for u, v in edges),
        any_of(down[u] & view.is_big(blocks[u]) & view.is_big(blocks[v]) for u, v in edges),
        any_of(adjacent[u] & clear[u] & clear[v] & not_(wins[u]) for u, v in edges),
        any_of(
            all_of([down[u], down[v], clear[u], clear[v], clear[(v + 1) % size], wins[u], wins[v]])
            for u, v in edges
        ),
        all_of([size >= 4, *clear, *wins, two_blocks]),
    ]


class _Cycle(UnknownBlocks):
    """Any cycle of H. Values alternate along it, so no edge stays in one block."""

    def __init__(self, length: int) -> None:
        self.vertices = [Located(i, i % 2, integer(f"block {i}"), i) for i in range(length)]
        self.blocks = [x.block for x in self.vertices]
        following = self.vertices[1:] + self.vertices[:1]
        edges = list(zip(self.vertices, following, strict=True))
        assume(all_of(x.block != y.block for x, y in edges))
        wins = [self.duel(x, y) == x.value for x, y in edges]
        self.types = types_of(self, self.blocks, wins)

    def has(self, x: Located, variable: Any) -> Any:
        return variable == (x.variable + 1) % len(self.vertices)

    def duel(self, x: Located, y: Located) -> Any:
        return ite(boolean(f"duel {sorted([x.variable, y.variable])}"), 1, 0)


def _even_lengths(length: int) -> Iterator[Json]:
    return ({"length": even} for even in range(2, length + 1, 2))


CYCLES = "cycles of length up to {length}; any n, k, f and L"
_on_cycles = partial(claim, engine=SMT, scope=CYCLES, cases=_even_lengths)


@_on_cycles(
    "4.15/six-types", bounds={"length": (32, 48)}, reaches=[f"type {c} alone" for c in range(6)]
)
def every_cycle_has_a_type(length: int) -> None:
    """Every cycle of H has one of the types 0 to 5."""
    types = _Cycle(length).types
    require(any_of(types), "a cycle has no type")
    for c in range(6 if length <= 4 else 0):
        reach(f"type {c} alone", not_(any_of(types[:c] + types[c + 1 :])))


@_on_cycles("4.15/steps", bounds={"length": (12, 24)}, part="proof")
def the_case_split_is_right(length: int) -> None:
    """Without types 0 and 1, a cycle is all big and of type 2, or all clear. Without 3 and 4 as
    well, a clear one stays in two adjacent blocks."""
    cycle = _Cycle(length)
    big, clear = (all_of(map(test, cycle.blocks)) for test in (cycle.is_big, cycle.is_clear))
    assume(not_(cycle.types[0] | cycle.types[1]))
    require(big | clear, "a cycle mixes big blocks and clear ones")
    require(implies(big, cycle.types[2]), "a cycle of big blocks is not of type 2")
    assume(implies(length > 2, clear & not_(cycle.types[3] | cycle.types[4])))
    narrow = all_of((a <= b + 1) & (b <= a + 1) for a, b in combinations(cycle.blocks, 2))
    require(narrow, "a cycle spans three blocks")


@_on_cycles(
    "4.1/cycles-are-caught",
    bounds={"length": (8, 12)},
    part="proof",
    covers=[condition for condition, _ in CONDITIONS.values()],
)
def each_type_has_its_test(length: int) -> None:
    """Among the samples of a cycle of type c are some that meet TestType-c's shipped condition."""
    cycle = _Cycle(length)
    for has_type, (stage, (condition, arity)) in zip(cycle.types[1:], CONDITIONS.items(), strict=True):
        tuples = product(cycle.vertices, repeat=arity)
        alternating = (t for t in tuples if all(a.value != b.value for a, b in pairwise(t)))
        caught = any_of(condition(cycle, *samples) for samples in alternating)
        require(implies(has_type, caught), f"a cycle of {stage} escapes its test")


@claim("4.16/arithmetic", PROOF, scope="every eps and all masses; given 4.13 and 4.15", part="proof")
def one_share_is_large() -> None:
    """If sets for types 0 to 5 weigh eps/2 together, and the first at most eps/10, then one of the
    other five weighs 0.08 eps."""
    eps, masses = real("eps"), [real(f"type {c}") for c in range(6)]
    assume((2 * sum(masses) >= eps) & (10 * masses[0] <= eps))
    require(any_of(mass >= SHARE * eps for mass in masses[1:]), "every type is light")


@claim(
    "4.16/five-sets",
    SMT,
    scope=f"{ANY_FUNCTION}; every choice of the five sets",
    bounds={"n": (3, 4)},
    cases=up_to(n=2),
    reaches=["f is no list, and nothing is nil"],
)
def the_five_sets_cover_the_distance(n: int) -> None:
    """Take out the nil strings, those in N(L), and for each type a set that meets all its cycles.
    A monotone list fits what is left, so these weigh eps together if f is eps-far."""
    survey = Survey(n)
    at, is_edge = survey.located, cache(survey.is_edge)
    wins = cache(lambda x, y: survey.duel(at[x], at[y]) == at[x].value)
    removed = [function(f"removed for type {c}", "Bool") for c in range(1, 6)]
    # The sets need only meet the short cycles, which makes the claim stronger.
    for length in range(2, n + 1, 2):
        for cycle in permutations([x for x in survey.strings if x.bit_count() > 1], length):
            if cycle[0] == min(cycle):
                edges = list(pairwise([*cycle, cycle[0]]))
                types = types_of(survey, [at[x].block for x in cycle], list(starmap(wins, edges)))
                closed = all_of(starmap(is_edge, edges))
                for has_type, is_removed in zip(types[1:], removed, strict=True):
                    assume(implies(closed & has_type, any_of(map(is_removed, cycle))))
    outs = [survey.is_nil, survey.is_beside_big, *removed]
    kept = [True, *(not_(any_of(is_out(x) for is_out in outs)) for x in survey.strings)]
    require(survey.fits(kept), "no monotone list fits what is left")
    no_nil = not_(any_of(map(survey.is_nil, survey.strings)))
    reach("f is no list, and nothing is nil", no_nil & not_(survey.fits([True] * 2**n)))
