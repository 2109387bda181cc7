r"""Lemma 7.6: as many YES as NO permutations explain a view with two variables a group.

Take the groups and the instances of Lemma 7.1. Fix a sequence $S$ of samples, a sequence $Q$ of
queries, and a sequence $W$ of answers to them. $\Pi(S, Q)$ holds the permutations under which each
group of four has at most two variables that are 1 anywhere in $S$ or $Q$. $\Pi_\text{yes}(S, Q, W)$
holds those among them whose YES distribution can draw each sample and whose YES function gives the
answers $W$. $\Pi_\text{no}(S, Q, W)$ is the same for NO.

Then $\Pi_\text{yes}(S, Q, W)$ and $\Pi_\text{no}(S, Q, W)$ are equally large.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import combinations, compress
from math import factorial, perm
from typing import Any

from dlaudit.claims.declare import EXACT, PROOF, SMT, claim, fidelity, up_to
from dlaudit.claims.section7.yes_and_no import answers, each_n
from dlaudit.engines.assertions import assume, count, reach, record, require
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
from dlaudit.harness.large import WIDE, shuffled
from dlaudit.printed import lower_bound as printed
from dlaudit.spec.lower_bound import formula, in_pi, is_drawn, is_sparse
from dlaudit.stories import lower_bounds
from dlaudit.stories.telling import repair, tell
from dltest.bits import support
from dltest.instances.lower_bound import MIN_N, NO, YES, Side, groups, to_no, to_yes

MAPS = {"yes": (YES, to_no, NO, to_yes), "no": (NO, to_yes, YES, to_no)}


@claim(
    "7.6/count",
    EXACT,
    scope="$n = 16$: up to {seen} variables seen, up to 2 samples, every query on them, every $W$",
    bounds={"seen": (5, 6)},
    cases=up_to(seen=0),
    reaches=["two samples"],
    covers=[Side.value, Side.support],
    clauses=["equal sizes"],
)
def the_two_sets_have_one_size(seen: int) -> None:
    r"""Counted without the bijection, $\Pi_\text{yes}(S, Q, W)$ and $\Pi_\text{no}(S, Q, W)$ are
    equally large."""
    _require_equal_sizes(seen, sparse_only=True)


def _require_equal_sizes(seen: int, sparse_only: bool, views: Sequence[Any] = ()) -> None:
    yes, no = _sizes(YES, seen, sparse_only), _sizes(NO, seen, sparse_only)
    for s, w in views or sorted({*yes, *no}):
        count()
        tell(lower_bounds.view_sizes, seen, s, w, (yes[s, w], no[s, w]), sparse_only)
        repair(_require_equal_sizes, seen, True, [(s, w)])
        view = {"S": [list(pair) for pair in s], "W": "".join(map(str, w))}
        require(yes[s, w] == no[s, w], "the sizes differ", **view, yes=yes[s, w], no=no[s, w])
        reach("two samples", len(s) == 2)
    total = sum(size for (s, _), size in yes.items() if not s)
    record(f"permutations in Pi with {seen} variables seen", total)
    require(seen > 2 or total == factorial(16), "some permutations were not counted")


def _sizes(side: Side, seen: int, sparse_only: bool) -> Counter[Any]:
    """|Pi(S, Q, W)| at n = 16 for each S of up to two samples, where Q is all strings on `seen`."""
    n, value = 16, cache(partial(side.value, n=16))
    drawable = {pair[::way] for pair in side.support(n) for way in (1, -1)}
    placements: list[tuple[int, ...]] = [()]
    for _ in range(seen):  # Position 0 stands for any guard.
        placements = [(*old, p) for old in placements for p in {*range(8, n)} - {*old} | {0}]
    views, sizes, pairs = Counter[Any](), Counter[Any](), list(combinations(range(seen), 2))
    for places in placements:
        if not sparse_only or in_pi(places, n):
            samples = tuple(compress(pairs, map(drawable.__contains__, combinations(places, 2))))
            views[samples, answers(value, places)] += perm(8, places.count(0))
    for (samples, w), ways in views.items():
        for s in (s for size in range(3) for s in combinations(samples, size)):
            sizes[s, w] += ways * factorial(n - seen)
    return sizes


@claim(
    "7.6/bijection",
    SMT,
    scope="$n = 16$ to {n} in steps of 16: all permutations, seen sets, samples and queries",
    bounds={"n": (32, 64)},
    cases=lambda n: (case | {"source": source} for case in each_n(n) for source in MAPS),
    reaches=["3-cycle", "transposition"],
    covers=[to_no, to_yes, Side.decide, Side.support],
    clauses=["equal sizes"],
)
def the_map_is_a_bijection_that_keeps_the_view(n: int, source: str) -> None:
    """The shipped maps are inverse bijections that keep sample membership and every answer."""
    _require_bijection(n, source, 2, formula)


def _require_bijection(n: int, source: str, most: int, evaluate: Callable[..., Any]) -> None:
    """The map from `source` lands in the other set, keeps the view, and is undone by the other."""
    side, there, other, back = MAPS[source]
    pi, seen = [integer(f"pi{p}") for p in range(n)], function("T", "Bool")
    x, u, v = function("x", "Bool"), integer("u"), integer("v")

    def is_in_pi(row: Sequence[Any]) -> Any:
        return all_of(is_sparse(map(seen, row[start : start + 4]), most) for start in groups(n))

    tell(lower_bounds.mapping, (side, there, other), pi, seen, x, most)
    assume(distinct(pi) & is_in_pi(pi) & all_of(implies(x(w), seen(w)) for w in pi))
    image = there(pi, seen, ite)
    before, after = (evaluate(s, [x(w) for w in p]) for s, p in [(side, pi), (other, image)])
    require(before == after, "a query is answered differently")
    drawn = is_drawn(side.support(n), pi, u, v)
    kept = drawn == is_drawn(other.support(n), image, u, v)
    require(implies(seen(u) & seen(v), kept), "a sample is possible on one side only")
    require(all_of(any_of(w == moved for moved in image) for w in pi), "a variable is lost")
    require(is_in_pi(image), "the image is outside Pi")
    restored = all_of(a == b for a, b in zip(back(image, seen, ite), pi, strict=True))
    require(restored, "the inverse does not undo the map")
    reach("3-cycle", (image[-4] != pi[-4]) & drawn & seen(u) & seen(v))
    reach("transposition", (image[-4] == pi[-4]) & not_(before))


@claim(
    "7.6/one-group",
    PROOF,
    scope="any one group of any $n$, whatever the later rules answer",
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
    scope="$n = 16$, up to three variables of a group seen",
    reading="stronger",
    refuted=True,
    covers=[to_no],
)
def the_map_survives_a_third_variable() -> None:
    """The map still keeps the view when three variables of a group are seen."""
    repair(the_map_is_a_bijection_that_keeps_the_view, 16, "yes")
    _require_bijection(16, "yes", most=3, evaluate=formula)


@claim(
    "7.6/count-three-seen",
    EXACT,
    scope="$n = 16$, any 3 variables seen",
    reading="stronger",
    refuted=True,
)
def the_sizes_survive_a_third_variable() -> None:
    """The sizes stay equal when a group may have three variables seen, so some other map works."""
    _require_equal_sizes(3, sparse_only=False)


@fidelity(
    "7.6/printed-map",
    EXACT,
    scope="$n = 16$, one permutation, every seen set with at most two a group; one guard or none",
    covers=[to_no],
)
def the_shipped_map_is_the_printed_one() -> None:
    r"""Exactly one of the proof's two cases applies to a group, and $\pi$ after $\tau$ is what
    ships."""
    pi = shuffled(generator("pi"), range(16))
    for places in (set(c) for size in range(3) for c in combinations((1, 2, 3, 4), size)):
        require(len(printed.cases_of(places)) == 1, "not one case applies", places=sorted(places))
    for positions in filter(lambda ps: in_pi(ps, 16), map(support, range(0, 2**16, 2**7))):
        count()
        seen = {pi[p] for p in positions}
        same = to_no(pi, seen.__contains__) == printed.composed(pi, seen)
        require(same, "the two maps differ", positions=positions)


@fidelity(
    "7.6/large",
    EXACT,
    scope=r"$n = 16 \cdot {sixteenths}$; one seeded permutation, with up to two variables a "
    "group seen",
    bounds={"sixteenths": (WIDE // 16, 2**15)},
    legal={"sixteenths": (1, 2**16)},
    covers=[to_no, to_yes],
)
def a_long_permutation_is_mapped_as_printed(sixteenths: int) -> None:
    """At large $n$ too, the shipped map is the printed one, and its inverse undoes it."""
    n, rng = 16 * sixteenths, generator("pi")
    pi, starts = shuffled(rng, range(n)), range(n // 2, n, 4)
    places = [held for size in range(3) for held in combinations(range(4), size)]
    picks = rng.integers(len(places), size=len(starts)).tolist()
    seen = {pi[start + j] for start, pick in zip(starts, picks, strict=True) for j in places[pick]}
    count(len(starts))
    image = to_no(pi, seen.__contains__)
    require(image == printed.composed(pi, seen), "the two maps differ")
    require(to_yes(image, seen.__contains__) == pi, "the inverse does not undo the map")
