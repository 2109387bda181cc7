"""The screen, a quick test that the practical constants add to MonotoneDL*."""

from itertools import chain, combinations, count
from typing import Any

from dlaudit.claims.declare import ALL_FUNCTIONS, up_to
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.harness.stand_ins import setting_of, sizes_with, watching
from dlaudit.selfchecks import self_check
from dltest.bits import Oracle, to_text, unit
from dltest.general.amplify import monotone_dl_star, screen
from dltest.lists import fit
from dltest.monotone.atlas import NilIndex
from dltest.monotone.cycles import find_type1
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.tester import monotone_dl
from dltest.oracles import Recorder
from dltest.stages import Decision


@self_check(
    "5.1/screen",
    engine=ALL_FUNCTIONS,
    scope="every function with n <= {n}; every set of up to {strings} samples",
    bounds={"n": (3, 4), "strings": (3, 3)},
    cases=up_to(n=1, strings=1),
    legal={"n": (1, 5), "strings": (1, 8)},
    reaches=["passes", "fails in Sketch", "fails after Sketch"],
    covers=[screen],
)
def the_screen_is_one_sided(f: Oracle, n: int, strings: int) -> None:
    """The quick test that practical constants add to MonotoneDL* rejects no monotone list."""
    samples, asked = choose(list(combinations(range(unit(n)), strings))), Recorder(f)
    passes = screen(asked, samples)
    proof = passes or fit(((x, f(x)) for x in asked.strings), n, monotone=True) is None
    require(proof, "a monotone list is rejected", samples=[to_text(x, n) for x in samples])
    stage = "fails after Sketch" if sketch_samples(f, samples) else "fails in Sketch"
    reach("passes" if passes else stage)


@self_check(
    "5.1/screen-stages",
    scope="every answer of Sketch and of TestType-1; {samples} samples, and as many members",
    bounds={"samples": (12_000, 2**18)},
    legal={"samples": (2, 2**20)},
    reaches=["one-value", "sketch", "nil", "type-1", "passes"],
    covers=[screen],
)
def the_screen_runs_its_stages(samples: int) -> None:
    """The screen gives its whole sample to Sketch and to TestType-1, with every block big."""
    strings = [j << 70 for j in range(samples)]
    outcome = choose(["one-value", "sketch", "nil", "type-1", "passes"])
    settled = outcome in ("one-value", "sketch")
    sketch = Decision(outcome == "one-value", outcome) if settled else tuple(strings)

    def type1(*_: object) -> Any:
        if outcome == "nil":
            raise NilIndex(strings[1])
        return ("a violation",) if outcome == "type-1" else None

    with (
        watching(sketch_samples, lambda *_: sketch) as sketched,
        watching(find_type1, type1) as tested,
    ):
        passes = screen(abs, iter(strings))
    require(passes == (outcome in ("one-value", "passes")), "the answer is wrong", outcome=outcome)
    require([len(sketched), len(tested)] == [1, not settled], "a stage does not run once")
    f, given = sketched[0].arguments.values()
    require(f is abs and {*given, 0} == {*strings}, "Sketch gets another function or sample")
    for atlas, ps, qs in (call.arguments.values() for call in tested):
        require({*ps, 0} == {*qs, 0} == {*strings}, "TestType-1 gets another sample")
        require(atlas.f is abs and atlas.sketch == sketch, "TestType-1 gets another sketch")
        require(all(map(atlas.is_big, range(samples + 2))), "a block is not big")
    reach(outcome)


def screen_sizes(limit: int) -> list[int]:
    """The samples of the screens, which triple from 8."""
    return [8 * 3**j for j in range(limit.bit_length()) if 8 * 3**j <= limit]


@self_check(
    "5.1/screen-sizes",
    scope="every largest size up to {size}, and {large}; each screen in turn the first to fail",
    bounds={"size": (80, 700), "large": (2**18, 2**21)},
    legal={"size": (0, 10**4), "large": (8, 2**22)},
    reaches=["no screen", "passes", "fails"],
    covers=[monotone_dl_star],
)
def screens_grow_up_to_their_limit(size: int, large: int) -> None:
    """The screens get fresh samples that triple from 8 up to `screen`, and one failure rejects."""
    limit = choose([*range(size + 1), large])
    setting = setting_of(sizes_with(majority=1, screen=limit), 2)
    with (
        watching(monotone_dl, lambda *_: Decision(True, "a run")) as runs,
        watching(screen, lambda *_: limit > size or choose([True, False])) as screens,
    ):
        decision = monotone_dl_star(abs, count().__next__, setting)
    passes = all(call.result for call in screens)
    due = Decision(True, "a run") if passes else Decision(False, "screen")
    require(decision == due and len(runs) == passes, "the answer is wrong", screen=limit)
    require(all(call.arguments["f"] is abs for call in screens), "another function is screened")
    samples = [call.arguments["samples"] for call in screens]
    sizes = [*map(len, samples)]
    require(len({*chain(*samples)}) == sum(sizes), "two screens share a sample", screen=limit)
    due_sizes = screen_sizes(limit)[: None if passes else len(sizes)]
    require(sizes == due_sizes, "the samples have other sizes", screen=limit, sizes=sizes)
    reach("no screen" if not screens else "passes" if passes else "fails")
