"""MonotoneDL*, which Lemma 5.1 takes for granted: its vote, and the screen that we add to it."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, combinations, count, pairwise, repeat
from typing import Any

from dlaudit.claims.declare import ALL_FUNCTIONS, EXACT, claim, up_to
from dlaudit.claims.shared.large import WIDE
from dlaudit.claims.shared.votes import majority_error
from dlaudit.claims.shared.wrappers import Script, setting_of, sizes_with, watching
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.trials import generator
from dltest.bits import Oracle, to_text, unit
from dltest.constants import PAPER
from dltest.general.amplify import monotone_dl_star, screen
from dltest.lists import fit
from dltest.monotone.atlas import NilIndex
from dltest.monotone.cycles import find_type1
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.tester import monotone_dl
from dltest.oracles import Recorder
from dltest.stages import Decision, Setting, vote


@claim(
    "5.1/majority",
    EXACT,
    scope="majorities of up to {majority} with every sequence of answers, and one of {large} that "
    "the last run decides; with the screen and without",
    bounds={"majority": (4, 7), "large": (1100, WIDE)},
    legal={"majority": (1, 16), "large": (1, 2**18)},
    part="proof",
    reaches=["accepts", "rejects"],
    covers=[monotone_dl_star, vote],
)
def the_majority_of_the_runs_decides(majority: int, large: int) -> None:
    """MonotoneDL* gives the answer of most of 2m - 1 runs of Algorithm 12 on its own input."""
    m, screened = choose([*range(1, majority + 1), large]), choose([0, 100])
    answers: Iterator[bool] = (choose([False, True]) for _ in count())
    if m > majority:
        last = choose([False, True])
        answers = chain([last] * (m - 1), [not last] * (m - 1), repeat(last))
    script = Script(next(answers) for _ in range(2 * m - 1))
    f, draw, setting = abs, int, setting_of(sizes_with(majority=m, screen=screened), 2)
    with (
        watching(monotone_dl, lambda *_: Decision(script(), "a run")) as runs,
        watching(screen, lambda *_: True),
    ):
        decision = monotone_dl_star(f, draw, setting)
    same = all([*run.arguments.values()] == [f, draw, setting] for run in runs)
    require(same, "a run gets another function, distribution or setting")
    agreeing = sum(run.result == decision for run in runs)
    require(agreeing >= m, "the answer has no majority", m=m, runs=len(runs), agreeing=agreeing)
    reach("accepts" if decision else "rejects")


@claim(
    "5.1/majority-error",
    EXACT,
    scope="n = 2^k for k <= {k}, eps = 1/2 and 2^-13; paper constants; exact rationals",
    bounds={"k": (40, 300)},
    legal={"k": (1, 1000)},
    part="proof",
    given=["5.1/majority"],
    covers=[monotone_dl_star],
)
def the_majority_rarely_errs(k: int) -> None:
    """If a run errs with chance 1/8, the vote that MonotoneDL* takes errs with chance 1/n."""
    n, eps = 2 ** choose(range(1, k + 1)), choose([1 / 2, 2**-13])
    error = majority_error(Setting(n, eps, PAPER, generator("unused")))
    require(error <= Fraction(1, n), "the vote errs too often", n=n, chance=float(error))


@claim(
    "5.1/screen",
    ALL_FUNCTIONS,
    scope="every function with n <= {n}; every set of up to {strings} samples",
    bounds={"n": (3, 4), "strings": (3, 3)},
    cases=up_to(n=1, strings=1),
    legal={"n": (1, 5), "strings": (1, 8)},
    reading="stronger",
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


@claim(
    "5.1/screen-stages",
    EXACT,
    scope="every answer of Sketch and of TestType-1; {samples} samples, and as many members",
    bounds={"samples": (12_000, 2**18)},
    legal={"samples": (2, 2**20)},
    reading="stronger",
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


@claim(
    "5.1/screen-sizes",
    EXACT,
    scope="every largest size up to {size}, and {large}; each screen in turn the first to fail",
    bounds={"size": (80, 700), "large": (2**18, 2**21)},
    legal={"size": (0, 10**4), "large": (8, 2**22)},
    reading="stronger",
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
    tripled = sizes[:1] in ([], [8]) and all(b == 3 * a for a, b in pairwise(sizes))
    following = 3 * sizes[-1] if sizes else 8
    whole = max(sizes, default=0) <= limit and (following > limit or not passes)
    require(tripled and whole, "the samples have other sizes", screen=limit, sizes=sizes)
    reach("no screen" if not screens else "passes" if passes else "fails")
