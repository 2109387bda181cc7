"""Lemma 4.18: TestType-2, which is Algorithm 14."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count as naturals

from dlaudit.claims.declare import EXACT, MONOTONE_LISTS, PROOF, TRIALS, claim, up_to
from dlaudit.claims.section4.any_list import EVERY_LIST, AnyList
from dlaudit.claims.section4.corollary_4_16_heavy_type import SHARE
from dlaudit.claims.section4.one_sided import (
    SMALL_LISTS,
    atlases,
    blamed,
    the_core_accepts_every_list,
)
from dlaudit.claims.section4.placements import pairs_are_found, the_condition_is_the_printed_line
from dlaudit.claims.section4.rejection import (
    HEAVY_CYCLES,
    growth,
    heavy_cycles_are_rejected,
    require_rejection,
    the_query_bound_has_its_exponents,
)
from dlaudit.claims.section4.stage_runs import a_needle_is_found, the_wrapper_has_its_law
from dlaudit.claims.section4.unknown_function import THE_TWO_MAPS
from dlaudit.engines.assertions import assume, count, reach, record, require
from dlaudit.spec.lists import prevails
from dltest.bits import Bits, Oracle, unit
from dltest.constants import DELTA, PAPER, Constants, Size
from dltest.monotone.blocks import find_block
from dltest.monotone.conditions import is_type2
from dltest.monotone.cycles import find_type2

the_core_accepts_every_list.declare("4.18/one-sided", reading="stronger", refuted=True)
heavy_cycles_are_rejected.declare("4.18/rejects", reading="repaired", erratum="type2-sample-floor")
the_query_bound_has_its_exponents.declare("4.18/query-growth")
pairs_are_found.declare("4.18/core-as-printed")
the_condition_is_the_printed_line.declare("4.18/condition-as-printed")
the_wrapper_has_its_law.declare("4.18/draws")
a_needle_is_found.declare("4.18/large")


@claim(
    "4.18/every-n",
    PROOF,
    scope=EVERY_LIST,
    given=THE_TWO_MAPS,
    part="proof",
    reaches=["last block", "variable in between"],
    covers=[is_type2],
)
def type2_needs_one_of_two_events() -> None:
    """If TestType-2 rejects a monotone list, its x is in a big block and an event of 4.7."""
    f = AnyList(2)
    x, y = f.samples
    assume(is_type2(f, x, y))
    last = x.block == f.k + 1
    between = (
        (x.block >= 1)
        & (x.block <= f.k)
        & f.prevails(f.top(x.string), y.variable)
        & f.prevails(y.variable, f.member(x.block))
    )
    require(f.is_big(x.block) & (last | between), "it rejects on a sample outside both events")
    reach("last block", last)
    reach("variable in between", between)


@claim(
    "4.18/two-events",
    MONOTONE_LISTS,
    scope=SMALL_LISTS % "every good L",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    part="proof",
    reaches=["last block", "variable in between"],
    covers=[find_type2],
)
def type2_rejects_only_on_the_two_events(f: Oracle, n: int) -> None:
    """TestType-2 rejects a monotone list only if P has a sample in an event of Definition 4.7."""
    strings, sketch, events = range(1, 2**n), None, dict[Bits, str | None]()
    for atlas in atlases(f, n):
        if atlas.sketch is not sketch:
            sketch = atlas.sketch
            events = {x: event_of(atlas.f, sketch, x, n) for x in strings}
        found = find_type2(atlas, [x for x in strings if not events[x]], strings)
        detail = blamed(atlas, found, n) if found else {}
        require(not found, "it rejects on samples outside both events", **detail)
        if atlas.is_big(1) and (found := find_type2(atlas, strings, strings)):
            reach(str(events[found[0].string]))


def event_of(f: Oracle, sketch: Sequence[Bits], x: Bits, n: int) -> str | None:
    """The event of Definition 4.7 that x is in, if any."""
    block = find_block(f, sketch, x)
    if block == len(sketch) + 1:
        return "last block"
    between = block > 0 and any(
        prevails(f, x, unit(i)) and prevails(f, unit(i), sketch[block - 1]) for i in range(n)
    )
    return "variable in between" if between else None


@claim(
    "4.18/rejects-at-every-n",
    TRIALS,
    scope=HEAVY_CYCLES % "printed",
    bounds={"n": (32, 64), "trials": (40, 40)},
    legal={"n": (10, 2**14)},
    cases=lambda **bounds: [bounds | {"stage": "type-2"}],
    reading="stronger",
    refuted=True,
    covers=[find_type2, is_type2],
    erratum="type2-sample-floor",
)
def the_printed_sizes_suffice(n: int, trials: int, stage: str) -> None:
    """With its printed sizes TestType-2 rejects with probability 0.9 at small n too."""
    require_rejection(stage, n, trials, PAPER)


_birthday = partial(
    claim,
    engine=EXACT,
    scope="n = 2^{first} to 2^{last}, eps = 1/10",
    bounds={"first": (32, 32), "last": (400, 2000)},
    part="proof",
    erratum="type2-sample-floor",
)


@_birthday("4.18/birthday-sizes", reading="stronger", refuted=True)
def the_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    """The printed |P| and |Q| are as large as Lemma 2.1 asks, and not only for large enough n."""
    least = next(size for size in naturals(first) if PAPER.type2_p(2**size, 0.1) >= 1000)
    record("|P| reaches 100/eps at", f"n = 2^{least}")
    _require_birthday_sizes(PAPER, first, last, share=Fraction(1))


@_birthday("4.18/floored-sizes", reading="repaired")
def floored_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    """They are, even at mass 0.08 eps, once |P| and |Q| each gain a constant factor and a floor.
    The chance of rejecting a list still tends to 0."""
    p = replace(PAPER.type2_p, coefficient=125, floor=PAPER.type1.floor)
    q = replace(PAPER.type2_q, coefficient=125, floor=PAPER.type1.floor)
    _require_birthday_sizes(replace(PAPER, type2_p=p, type2_q=q), first, last, share=SHARE)
    require(growth(p)[0] <= DELTA / 2 and p.log <= -2, "|P| is too large for the yes case")


def _require_birthday_sizes(sizes: Constants[Size], first: int, last: int, share: Fraction) -> None:
    mass = share / 10
    for log_n in range(first, last + 1):
        p, q = sizes.type2_p(2**log_n, 0.1), sizes.type2_q(2**log_n, 0.1)
        count()
        enough = min(p, q) >= 100 / mass and p * q >= 100 * 2**log_n / mass**2
        require(enough, "Lemma 2.1 does not apply", log_n=log_n, P=p, needed=int(100 / mass))
