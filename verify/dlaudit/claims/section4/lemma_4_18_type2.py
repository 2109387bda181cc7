r"""Lemma 4.18: TestType-2, which is Algorithm 14. Its reject line is in `spec/type2.py`.

Let $f$ be a Boolean function on $n$ variables, $D$ a distribution on its inputs, and
$\varepsilon > 0$. Let a sketch be consistent with $f$, and let the set $L$ of big blocks be good,
as in Lemma 4.9. Lemma 4.13 defines the graph $H$ and the masses of its vertices, and Lemma 4.15 the
types of its cycles.

Then TestType-2 makes $O(n^{11/12}/\varepsilon)$ queries, up to logarithmic factors. If $f$ is a
monotone list and the sketch is scattered, as in Lemma 4.8, it rejects with probability $o(1)$ as
$n$ grows. If every set of vertices that meets all cycles of type 2 has mass at least
$\Omega(\varepsilon)$, it rejects with probability at least 0.9.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count as naturals

from dlaudit.claims.declare import EXACT, MONOTONE_LISTS, claim, up_to
from dlaudit.claims.section4.corollary_4_16_heavy_type import SHARE
from dlaudit.claims.section4.each_type import (
    HEAVY_CYCLES,
    growth,
    on_exponents,
    on_heavy_cycles,
    on_small_lists,
    require_exponents,
    require_rejection,
)
from dlaudit.engines.assertions import count, reach, record, require
from dlaudit.harness.small_lists import SMALL_LISTS, atlases, blamed, never_rejects
from dlaudit.spec.preprocess import event_of
from dlaudit.stories import stages
from dlaudit.stories.telling import repair, tell
from dltest.bits import Bits, Oracle
from dltest.constants import DELTA, PAPER, Constants, Size
from dltest.monotone.atlas import Atlas
from dltest.monotone.cycles import find_type2


@on_small_lists("4.18/one-sided", reading="stronger", refuted=True)
def it_accepts_every_list(f: Oracle, n: int, stage: str) -> None:
    """TestType-2 never rejects a monotone list."""
    never_rejects(f, n, [stage], repaired=_p_is_in_an_event)


def _p_is_in_an_event(atlas: Atlas, samples: list[Bits], n: int) -> None:
    tell(stages.events, atlas, samples[0], n)
    event = event_of(atlas.f, atlas.sketch, samples[0], n)
    require(event is not None, "it rejects on samples outside both events")


@claim(
    "4.18/two-events",
    MONOTONE_LISTS,
    scope=SMALL_LISTS % "every good $L$",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    part="proof",
    reaches=["last block", "variable in between"],
    covers=[find_type2],
)
def type2_rejects_only_on_the_two_events(f: Oracle, n: int) -> None:
    """TestType-2 rejects a monotone list only if $P$ has a sample in an event of Definition 4.7."""
    strings, sketch, events = range(1, 2**n), None, dict[Bits, str | None]()
    for atlas in atlases(f, n):
        if atlas.sketch is not sketch:
            sketch = atlas.sketch
            events = {x: event_of(atlas.f, sketch, x, n) for x in strings}
        found = find_type2(atlas, [x for x in strings if not events[x]], strings)
        require(not found, "it rejects on samples outside both events", **blamed(atlas, found, n))
        if atlas.is_big(1) and (found := find_type2(atlas, strings, strings)):
            reach(str(events[found[0].string]))


@on_heavy_cycles("4.18/rejects", reading="repaired", erratum="type2-sample-floor")
def it_rejects_heavy_cycles(n: int, trials: int, stage: str) -> None:
    """It rejects heavy cycles of type 2 with probability at least 0.9, within an explicit query
    bound."""
    require_rejection(stage, n, trials)


@on_exponents("4.18/query-growth")
def it_keeps_to_its_exponents(stage: str) -> None:
    r"""Its samples grow no faster than $n^{11/12}/\varepsilon$. It locates them only in big blocks,
    where the cap plays no part."""
    require_exponents(stage)


@on_heavy_cycles(
    "4.18/rejects-at-every-n",
    scope=HEAVY_CYCLES % "printed",
    bounds={"n": (32, 64), "trials": (40, 40)},
    reading="stronger",
    refuted=True,
    clauses=[],
    erratum="type2-sample-floor",
)
def the_printed_sizes_suffice(n: int, trials: int, stage: str) -> None:
    """With its printed sizes TestType-2 rejects with probability at least 0.9 at small $n$ too."""
    repair(it_rejects_heavy_cycles, n, 600, stage)
    require_rejection(stage, n, trials, PAPER)


_birthday = partial(
    claim,
    engine=EXACT,
    scope=r"$n = 2^{first}$ to $2^{last}$, $\varepsilon = 1/10$",
    bounds={"first": (32, 32), "last": (400, 2000)},
    part="proof",
    erratum="type2-sample-floor",
)


@_birthday("4.18/birthday-sizes", reading="stronger", refuted=True)
def the_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    """The printed $|P|$ and $|Q|$ are as large as Lemma 2.1 asks, and not only for large enough
    $n$."""
    least = next(size for size in naturals(first) if PAPER.type2_p(2**size, 0.1) >= 1000)
    record("|P| reaches 100/eps at", f"n = 2^{least}")
    _require_birthday_sizes(PAPER, first, last, share=Fraction(1))


@_birthday("4.18/floored-sizes", reading="repaired")
def floored_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    r"""They are, even at mass $0.08 \varepsilon$, once $|P|$ and $|Q|$ each gain a constant factor
    and a floor. The chance of rejecting a list still tends to 0."""
    p = replace(PAPER.type2_p, coefficient=125, floor=PAPER.type1.floor)
    q = replace(PAPER.type2_q, coefficient=125, floor=PAPER.type1.floor)
    _require_birthday_sizes(replace(PAPER, type2_p=p, type2_q=q), first, last, share=SHARE)
    require(growth(p)[0] <= DELTA / 2 and p.log <= -2, "|P| is too large for the yes case")


def _require_birthday_sizes(sizes: Constants[Size], first: int, last: int, share: Fraction) -> None:
    mass = share / 10
    for log_n in range(first, last + 1):
        p, q = sizes.type2_p(2**log_n, 0.1), sizes.type2_q(2**log_n, 0.1)
        count()
        tell(stages.birthday_sizes, log_n, p, q, mass)
        repair(floored_sizes_meet_lemma_2_1, log_n, log_n)
        enough = min(p, q) >= 100 / mass and p * q >= 100 * 2**log_n / mass**2
        require(enough, "Lemma 2.1 does not apply", log_n=log_n, P=p, needed=int(100 / mass))
