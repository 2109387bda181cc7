"""Theorem 4.1: Algorithms 6 and 12 as wholes against their printed lines."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, combinations, cycle, islice
from typing import Any

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, fidelity, up_to
from dlaudit.claims.section4.algorithms_13_to_17_draws import (
    NEEDLES,
    a_needle_is_found,
    chance_of_rejecting,
    weights_of,
)
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import ExactRng, law, require_law, scripted_rng
from dlaudit.harness.large import WIDE, layered, shuffled, string_in
from dlaudit.harness.large_samples import Haystack
from dlaudit.harness.stages import SIZES
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with
from dlaudit.replacing import is_shipped
from dlaudit.spec.find_big_blocks import big_blocks_drawn
from dlaudit.spec.preprocess import sketch_from
from dltest.bits import Bits, Oracle, unit
from dltest.constants import Constants
from dltest.monotone.atlas import Atlas
from dltest.monotone.cycles import find_nil
from dltest.monotone.preprocess import preprocess, sketch_samples
from dltest.monotone.sketch import build_sketch
from dltest.monotone.tester import monotone_dl, run_nil
from dltest.stages import Decision, Draw

ACCEPT = Decision(True, "all-stages")


@fidelity(
    "4.1/preprocess-law",
    ALL_FUNCTIONS,
    scope="exact probabilities; every function on 2 variables, $D$ on all strings, "
    r"$|T^*| \le {draws}$",
    bounds={"draws": (2, 4)},
    legal={"draws": (2, 32)},
    cases=up_to(draws=1),
    reaches=["accepts", "goes on"],
    covers=[preprocess],
)
def preprocess_has_its_law(f: Oracle, draws: int) -> None:
    """Preprocess has the printed law: it sketches its own draws, and hands on that sketch, the $L$
    that FindBigBlocks finds for it with fresh draws, and the cap."""
    f, weights = [f(x) for x in range(4)].__getitem__, {0: 1, 1: 2, 2: 3, 3: 5}
    ones = dict.fromkeys(["probes", "big_count", "growth_rounds", "neighbour_hits"], 1)
    sizes = sizes_with(sketch=draws, neighbour_draws=1, **ones)

    def shipped(exact: ExactRng) -> Hashable:
        found = preprocess(f, exact.draw_from(weights), setting_of(sizes, 2, exact))
        if isinstance(found, Decision):
            return found.accept
        require([*map(found.f, weights)] == [*map(f, weights)], "it hands on another function")
        return tuple(found.sketch), _big_blocks(found), found.cap

    def as_printed(exact: ExactRng) -> Hashable:
        draw = exact.draw_from(weights)
        sketch = sketch_from(f, [draw() for _ in range(draws)])
        if isinstance(sketch, Decision):
            return sketch.accept
        k, atlas = len(sketch), Atlas(f, sketch, (), sizes.cap)
        big = big_blocks_drawn(atlas.block, k, lambda: exact.below(2), draw, sizes)
        return sketch, big, sizes.cap

    found = law(shipped, most=draws + 2)
    require_law(found, law(as_printed), "Preprocess has a wrong law")
    reach("accepts", True in found)
    reach("goes on", len(found) > 1)


def _big_blocks(atlas: Atlas) -> frozenset[int]:
    return frozenset(filter(atlas.is_big, range(len(atlas.sketch) + 2)))


@fidelity("4.1/preprocess-large", **at_scale("{size} draws", [preprocess, sketch_samples]))
def preprocess_keeps_the_last_draw(size: int, n: int) -> None:
    """Preprocess sketches all of its draws, and hands on all of the sketch and of $L$."""
    rng = seeded(size, n)
    for layers in [size - 1, 1], [1] * size:
        f = layered(rng, layers, n)
        variables = [*shuffled(rng, [i for layer in f.layers[:-1] for i in layer]), *f.layers[-1]]
        sizes = sizes_with(sketch=size, probes=size, big_count=1, growth_rounds=0, cap=WIDE)
        setting = setting_of(sizes, max(size, n), scripted_rng(variables, max(size, n)))
        atlas = preprocess(f, Script(map(unit, variables)), setting)
        count()
        require(isinstance(atlas, Atlas), "it decides on a list with both values")
        assert isinstance(atlas, Atlas)
        due = [sum(map(unit, layer)) for layer in f.layers]
        if not is_shipped(build_sketch):  # A member may also hold strings that it prevails over.
            due = list(build_sketch(f, map(unit, variables)) or ())
        require(list(atlas.sketch) == due, "the sketch is wrong", members=len(atlas.sketch))
        require(_big_blocks(atlas) == set(range(1, len(layers) + 1)), "L is wrong")
        require(atlas.cap == WIDE, "the cap is wrong", cap=atlas.cap)


class _AllNeedles:
    """A function with a needle for each stage, and runs of MonotoneDL that get its sketch and L."""

    def __init__(self, k: int, n: int) -> None:
        self.f = f = Haystack(generator("needles"), k, n, needles=16)
        self.needles = {
            stage: f.needle(stage, 3 if stage == "type-2" else k - 1) for stage in SIZES
        }
        # Two probes make each of type 2's blocks big. One is too few for a block of the others.
        self._probes = [f.layers[block][0] for block in (2, 2, 3, 3, k - 1)]

    def sizes(self, **given: Any) -> Constants[int]:
        first = {"sketch": len(self.f.sketch), "probes": 5, "big_count": 2, "growth_rounds": 0}
        return sizes_with(**first, cap=4, **given)

    def run(self, draw: Draw[Bits], sizes: Constants[int]) -> Decision:
        members, n = iter(self.f.sketch), self.f.n
        setting = setting_of(sizes, n, scripted_rng(self._probes, n))
        return monotone_dl(self.f, lambda: next(members, 0) or draw(), setting)


def _each_stage() -> Iterator[Json]:
    return ({"stage": stage} for stage in SIZES)


@fidelity(
    "4.1/stage-laws",
    EXACT,
    scope="exact probabilities; a scripted sketch and $L$; each stage alone with the fewest "
    "draws that can find a violation, and the nil test with 3",
    cases=_each_stage,
    covers=[monotone_dl, run_nil],
)
def each_stage_runs_once(stage: str) -> None:
    """MonotoneDL runs each stage once on its own draws, and rejects exactly when that does."""
    instance = _AllNeedles(9, 0)
    needle = instance.needles[stage]
    drawn = {"nil": 3, "type-4": 3, "type-5": 4}.get(stage, 1)
    sizes = instance.sizes(others=0, type2_hits=1, **dict.fromkeys(SIZES[stage], drawn))
    weights, due = weights_of(needle), chance_of_rejecting(stage, needle, sizes)
    found = law(
        lambda exact: instance.run(exact.draw_from(weights), sizes), drawn * len(SIZES[stage])
    )
    require_law(found, {Decision(False, stage): due, ACCEPT: 1 - due}, "the law is wrong")


@fidelity(
    "4.1/stages",
    EXACT,
    scope="a scripted sketch and $L$; every set of stages with a violation to find; $k = 9$, "
    f"and $k = 70$ on {WIDE:,} variables with one such stage or none",
    cases=lambda: [{"k": 9, "n": 0, "most": len(SIZES)}, {"k": 70, "n": WIDE, "most": 1}],
    reaches=[*SIZES, "all-stages", "one-value", "sketch", "nil in a TestType"],
    covers=[monotone_dl, Decision],
)
def any_stage_can_reject(k: int, n: int, most: int) -> None:
    """MonotoneDL repeats an answer of Preprocess. Otherwise it rejects exactly when some stage
    has a violation among its draws, or MaxIndex is nil, and names that stage."""
    instance = _AllNeedles(k, n)
    sets = ["nil", "type1", "type2_p", "type2_q", "type3", "type4", "type5"]
    sizes = instance.sizes(type2_hits=1, **{field: 17 + i for i, field in enumerate(sets)})
    total = sum(getattr(sizes, field) for fields in SIZES.values() for field in fields)

    def repeating(stages: Iterable[str]) -> Script[Bits]:
        """Every set of draws is long enough to hold all of the needles."""
        return Script(islice(cycle(chain([0], *map(instance.needles.__getitem__, stages))), total))

    for size in range(most + 1):
        for stages in combinations(SIZES, size):
            due = [Decision(False, stage) for stage in stages] or [ACCEPT]
            _require_decision(instance.run(repeating(stages), sizes), due)
    without_nil_test = instance.sizes(others=2, nil=0)
    _require_decision(instance.run(repeating(["nil"]), without_nil_test), [Decision(False, "nil")])
    reach("nil in a TestType")
    setting = setting_of(sizes_with(sketch=4), 4)
    for f, decision in (
        (_all_ones, Decision(True, "one-value")),
        (_no_list, Decision(False, "sketch")),
    ):
        _require_decision(monotone_dl(f, Script([1, 2, 4, 8]), setting), [decision])


def _all_ones(x: Bits) -> int:
    return 1


def _no_list(x: Bits) -> int:
    """Two units of each value, and the two units of value 1 have a union of value 0."""
    return int(x in (1, 2))


def _require_decision(found: Decision, due: list[Decision]) -> None:
    count()
    require(found in due, "the decision is wrong", found=str(found), due=str(due[0]))
    require(bool(found) == found.accept, "a decision is true when it rejects, or the reverse")
    reach(found.stage)


@fidelity("4.1/nil-test-large", **NEEDLES, covers=[run_nil, find_nil])
def the_nil_test_finds_a_needle(size: int, n: int) -> None:
    """Among many samples and blocks, the nil test rejects exactly if MaxIndex fails on one."""
    a_needle_is_found(size, n, "nil")


@fidelity("4.1/large-lists", **at_scale("lists on {size} variables", [monotone_dl]))
def large_lists_are_accepted(size: int, n: int) -> None:
    """Without TestType-2, and with a cap that no block exceeds, MonotoneDL accepts a list."""
    rng = seeded(size, n)
    for layers in 3, size // 2:
        f = layered(rng, [size // layers] * layers, n)
        support = [string_in(rng, f, j % layers, extra=j) for j in range(0, 70, 5)]
        given = {"big_count": 3, "neighbour_hits": 3, "type2_p": 0, "cap": size}
        setting = setting_of(sizes_with(others=16, **given), max(size, n), rng)
        decision = monotone_dl(f, lambda: support[rng.integers(len(support))], setting)  # noqa: B023
        count()
        require(decision.accept, "it rejects a monotone list", stage=decision.stage)
        reach("past every stage", decision == ACCEPT)
