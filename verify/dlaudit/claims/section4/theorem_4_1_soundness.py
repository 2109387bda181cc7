"""The deterministic heart of Theorem 4.1: what no stage can reject, a monotone list fits."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise, permutations, starmap
from typing import Any

from dlaudit.claims.declare import SMT, claim, up_to
from dlaudit.claims.section4.lemma_4_15_cycle_types import on_cycles
from dlaudit.engines.assertions import assume, reach, require, show
from dlaudit.engines.base import Json
from dlaudit.engines.terms import all_of, any_of, boolean, implies, not_
from dlaudit.harness.stages import CONDITIONS, CORES, TYPES
from dlaudit.harness.unknown_function import THE_TWO_MAPS, Cycle, ShippedMaps, UnknownMaps
from dlaudit.stories import stages as stories
from dlaudit.stories.telling import repair, tell
from dltest.bits import support, to_text, unit
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block, max_index


@on_cycles(
    "4.1/cycles-are-caught",
    bounds={"length": (8, 12)},
    part="proof",
    covers=[*CONDITIONS.values()],
)
def each_type_has_its_test(length: int) -> None:
    """Among the samples of a cycle of type $c$ are some that meet TestType-$c$'s shipped
    condition."""
    cycle = Cycle(length)
    for has_type, (stage, condition) in zip(cycle.types[1:], CONDITIONS.items(), strict=True):
        tuples = TYPES[stage].tuples(cycle.vertices, cycle.vertices)
        alternating = (t for t in tuples if all(a.value != b.value for a, b in pairwise(t)))
        caught = any_of(condition(cycle, *samples) for samples in alternating)
        require(implies(has_type, caught), f"a cycle of {stage} escapes its test")


SCOPE = r"every function with $n \le {n}$, every support, every $L$ and cap, every sketch"

REJECTIONS = [*CONDITIONS.values()]


@claim(
    "4.1/sound",
    SMT,
    scope=SCOPE + r" with $k \le {k}$",
    bounds={"n": (4, 4), "k": (2, 4)},
    cases=up_to(n=2, k=2),
    part="proof",
    reaches=["the neighbours matter"],
    covers=[Atlas, find_block, max_index, *REJECTIONS],
)
def what_no_stage_rejects_is_fit(n: int, k: int) -> None:
    """If no stage can reject on a support, a monotone list fits that support outside $N(L)$."""
    maps = ShippedMaps(n, k)
    maps.show_their_promises()
    _is_sound(maps, list(CORES), stones=True)


@claim(
    "4.1/sound-for-any-k",
    SMT,
    scope=SCOPE + " of any length",
    **THE_TWO_MAPS,
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    part="proof",
    reaches=["the neighbours matter"],
    covers=REJECTIONS,
)
def soundness_follows_from_the_contracts(n: int) -> None:
    """The same holds for any FindBlock and MaxIndex that keep their lemmas' promises."""
    _is_sound(UnknownMaps(n), list(CORES), stones=True)


def each_stage_is_spare(n: int, k: int, without: str) -> None:
    """Under any consistent sketch, the other stages after Preprocess suffice. A witness is a sketch
    and a function that is no monotone list, on which this stage rejects and no other does."""
    maps = ShippedMaps(n, k)
    assume(maps.cap == n + k)
    drawn = _drawn(maps)
    others = [stage for stage in CORES if stage != without]
    tell(stories.without_a_stage, maps, drawn, others)
    repair(_the_stage_rejects, maps, drawn, without)
    assume(maps.rejects(without, drawn))
    _is_sound(maps, others)


def _the_stage_rejects(maps: ShippedMaps, drawn: list[Any], stage: str) -> None:
    tell(stories.without_a_stage, maps, drawn, [stage])
    require(maps.rejects(stage, drawn), f"{stage} accepts too")


def _cases_without(stage: str, **bounds: int) -> Iterator[Json]:
    return (case | {"without": stage} for case in up_to(n=2, k=2)(**bounds))


for _stage in CORES:
    claim(
        f"4.1/without-{_stage}",
        SMT,
        scope=SCOPE.replace("$L$ and cap", "good $L$") + r" with $k \le {k}$",
        bounds={"n": (4, 4), "k": (2, 2)},
        cases=partial(_cases_without, _stage),
        legal={"n": (2, 12), "k": (2, 12)},
        reading="stronger",
        refuted=True,
        covers=[CORES[_stage]],
    )(each_stage_is_spare)


def _drawn(maps: UnknownMaps) -> list[Any]:
    return [boolean(f"drawn({to_text(x, maps.n)})") for x in range(2**maps.n)]


def _is_sound(maps: UnknownMaps, stages: list[str], *, stones: bool = False) -> None:
    drawn = _drawn(maps)
    assume(not_(any_of(maps.rejects(stage, drawn) for stage in stages)))
    kept = [all_of([there, not_(maps.is_beside_big(x))]) for x, there in enumerate(drawn)]
    if stones:
        _show_acyclic(maps, kept)
    require(maps.fits(kept), "no monotone list fits a support that these stages accept")
    reach("the neighbours matter", not_(maps.fits(drawn)))


def _show_acyclic(maps: UnknownMaps, kept: list[Any]) -> None:
    """Stepping stones that follow the paper's proof, and make the last formula easy."""

    def beats(u: int, v: int) -> Any:
        both = [x for x in maps.strings if {u, v} <= set(support(x))]
        decided = any_of(kept[x] & maps.decides[x][u] for x in both)
        return decided & (maps.f(unit(u)) != maps.f(unit(v)))

    for length in range(2, maps.n + 1, 2):
        cycles = (c for c in permutations(range(maps.n), length) if c[0] == min(c))
        closed = any_of(all_of(starmap(beats, pairwise([*c, c[0]]))) for c in cycles)
        show(not_(closed), "no stage rejects a cycle")
