"""Lemma 7.6: as many YES as NO permutations explain a view with two variables a group."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from math import factorial
from typing import Any

from dlaudit.claims.declare import EXACT, PROOF, SMT, claim, fidelity, up_to
from dlaudit.claims.section7.yes_and_no import answers, each_n, formula, in_pi
from dlaudit.engines.assertions import assume, count, reach, record, require
from dlaudit.engines.base import Json
from dlaudit.engines.terms import (
    all_of,
    any_of,
    boolean,
    distinct,
    function,
    implies,
    integer,
    ite,
    not_,
)
from dlaudit.engines.trials import generator
from dlaudit.printed import lower_bound as printed
from dltest.bits import support
from dltest.instances.base import shuffled
from dltest.instances.lower_bound import MIN_N, NO, YES, Side, groups, to_no, to_yes

MAPS = {"yes": (YES, to_no, NO, to_yes), "no": (NO, to_yes, YES, to_no)}


def _sparse(pi: Sequence[Any], seen: Callable[[Any], Any], most: int) -> Any:
    """No group has more than `most` variables seen."""
    sets = (combinations(pi[start : start + 4], most + 1) for start in groups(len(pi)))
    return all_of(not_(all_of(map(seen, vs))) for group in sets for vs in group)


def _draws(side: Side, pi: Sequence[Any], u: Any, v: Any) -> Any:
    """The string on the variables u and v is in the support."""
    ordered = (pair[::step] for pair in side.support(len(pi)) for step in (1, -1))
    return any_of((pi[i] == u) & (pi[j] == v) for i, j in ordered)


def _require_bijection(n: int, source: str, most: int, evaluate: Callable[..., Any]) -> None:
    """The map from `source` lands in the other set, keeps the view, and is undone by the other."""
    side, there, other, back = MAPS[source]
    pi, seen, x = (
        [integer(f"pi{p}") for p in range(n)],
        function("T", "Bool"),
        function("x", "Bool"),
    )
    u, v = integer("u"), integer("v")
    assume(distinct(pi) & _sparse(pi, seen, most) & all_of(implies(x(w), seen(w)) for w in pi))
    image = there(pi, seen, ite)
    before, after = (evaluate(s, [x(w) for w in p]) for s, p in [(side, pi), (other, image)])
    require(before == after, "a query is answered differently")
    kept = _draws(side, pi, u, v) == _draws(other, image, u, v)
    require(implies(seen(u) & seen(v), kept), "a sample is possible on one side only")
    require(all_of(any_of(w == moved for moved in image) for w in pi), "a variable is lost")
    require(_sparse(image, seen, most), "the image is outside Pi")
    restored = all_of(a == b for a, b in zip(back(image, seen, ite), pi, strict=True))
    require(restored, "the inverse does not undo the map")
    moved = image[-4] != pi[-4]
    reach("3-cycle", moved & _draws(side, pi, u, v) & seen(u) & seen(v))
    reach("transposition", (image[-4] == pi[-4]) & not_(before))


def _both_ways(n: int) -> Iterator[Json]:
    return (case | {"source": source} for case in each_n(n) for source in MAPS)


@claim(
    "7.6/bijection",
    SMT,
    scope="n = 16 to {n} in steps of 16: all permutations, seen sets, samples and queries",
    bounds={"n": (32, 64)},
    cases=_both_ways,
    reaches=["3-cycle", "transposition"],
    covers=[to_no, to_yes, Side.decide, Side.support],
    clauses=["equal sizes"],
)
def the_map_is_a_bijection_that_keeps_the_view(n: int, source: str) -> None:
    """The shipped maps are inverse bijections that keep sample membership and every answer."""
    _require_bijection(n, source, 2, formula)


@claim(
    "7.6/one-group",
    PROOF,
    scope="any one group of any n, whatever the later rules answer",
    cases=lambda: ({"source": source} for source in MAPS),
    part="proof",
    reaches=["3-cycle", "transposition"],
    covers=[to_no, to_yes, Side.decide],
)
def each_group_keeps_the_view(source: str) -> None:
    """On one group the maps are inverse, and keep its samples and its part in every answer."""
    later = boolean("later rules")
    _require_bijection(MIN_N, source, 2, lambda side, held: side.decide(held[-4:], later, ite))


@claim(
    "7.6/three-seen",
    SMT,
    scope="n = 16, up to three variables of a group seen",
    reading="stronger",
    refuted=True,
    covers=[to_no],
)
def the_map_survives_a_third_variable() -> None:
    """The map still keeps the view when three variables of a group are seen."""
    _require_bijection(16, "yes", most=3, evaluate=formula)


@fidelity(
    "7.6/printed-map",
    EXACT,
    scope="n = 16, one permutation, every seen set with at most two a group; one guard or none",
    covers=[to_no],
)
def the_shipped_map_is_the_printed_one() -> None:
    """Exactly one of the proof's two cases applies to a group, and pi after tau is what ships."""
    pi = shuffled(generator("pi"), 16)
    for places in (set(c) for size in range(3) for c in combinations((1, 2, 3, 4), size)):
        require(len(printed.cases_of(places)) == 1, "not one case applies", places=sorted(places))
    for positions in filter(lambda ps: in_pi(ps, 16), map(support, range(0, 2**16, 2**7))):
        count()
        seen = {pi[p] for p in positions}
        same = to_no(pi, seen.__contains__) == printed.composed(pi, seen)
        require(same, "the two maps differ", positions=positions)


def _sizes(side: Side, seen: int, sparse_only: bool) -> Counter[Any]:
    """|Pi(S, Q, W)| at n = 16 for each S of up to two samples, where Q is all strings on `seen`."""
    n, sizes = 16, Counter[Any]()
    drawable = {frozenset(pair) for pair in side.support(n)}
    for places in product([0, *range(8, n)], repeat=seen):  # Position 0 stands for any guard.
        grouped = [p for p in places if p]
        if len(set(grouped)) < len(grouped) or (sparse_only and not in_pi(places, n)):
            continue
        ways = factorial(n - seen) * factorial(8) // factorial(8 - places.count(0))
        pairs = [s for s in combinations(range(seen), 2) if {places[i] for i in s} in drawable]
        w = answers(side, places, n)
        for s in (s for size in range(3) for s in combinations(pairs, size)):
            sizes[s, w] += ways
    return sizes


def _require_equal_sizes(seen: int, sparse_only: bool) -> None:
    yes, no = _sizes(YES, seen, sparse_only), _sizes(NO, seen, sparse_only)
    for s, w in sorted({*yes, *no}):
        count()
        view = {"S": [list(pair) for pair in s], "W": "".join(map(str, w))}
        require(yes[s, w] == no[s, w], "the sizes differ", **view, yes=yes[s, w], no=no[s, w])
        reach("two samples", len(s) == 2)
    total = sum(size for (s, _), size in yes.items() if not s)
    record(f"permutations in Pi with {seen} variables seen", total)
    require(seen > 2 or total == factorial(16), "some permutations were not counted")


@claim(
    "7.6/count",
    EXACT,
    scope="n = 16: up to {seen} variables seen, up to 2 samples, every query on them, every W",
    bounds={"seen": (5, 6)},
    cases=up_to(seen=0),
    reaches=["two samples"],
    covers=[Side.value, Side.support],
    clauses=["equal sizes"],
)
def the_two_sets_have_one_size(seen: int) -> None:
    """Counted without the bijection, Pi_yes(S, Q, W) and Pi_no(S, Q, W) are equally large."""
    _require_equal_sizes(seen, sparse_only=True)


@claim(
    "7.6/count-three-seen",
    EXACT,
    scope="n = 16, any 3 variables seen",
    reading="stronger",
    refuted=True,
)
def the_sizes_survive_a_third_variable() -> None:
    """The sizes stay equal when a group may have three variables seen, so some other map works."""
    _require_equal_sizes(3, sparse_only=False)
