"""Algorithm 19 as a whole, on a function with no structure and with MonotoneDL* scripted."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product

from dlaudit.claims.declare import EXACT, fidelity, up_to
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import scrambled, wide_string
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with, watching
from dlaudit.spec import truncation
from dltest.bits import Bits, Oracle
from dltest.general.amplify import monotone_dl_star
from dltest.general.truncate import differ_often, run_test_dl, shifted, shifted_draw, truncated
from dltest.stages import Decision, Draw, Setting

_OUTCOMES = ["line 6 rejects", "line 7 rejects", "accepts"]


@fidelity(
    "5.1/printed-lines",
    EXACT,
    scope="one seeded function on {variables} variables; every sequence of up to {draws} "
    "samples on which $g$ and $h$ agree or not, every threshold, both answers of MonotoneDL*",
    bounds={"draws": (3, 6), "variables": (WIDE, 2**18)},
    cases=up_to(draws=1),
    legal={"draws": (1, 12), "variables": (64, 2**20)},
    reading="repaired",
    reaches=_OUTCOMES,
    covers=[run_test_dl, truncated, shifted, shifted_draw],
)
def the_lines_of_test_dl_are_followed(draws: int, variables: int) -> None:
    r"""TestDL compares $g$ with $h$ under $D \oplus z$, then tests $h$ under $D \oplus z$ at
    $\varepsilon/2$."""
    run = _runner(variables)
    for differ, threshold in product(product([False, True], repeat=draws), range(1, draws + 2)):
        for accepts in False, True:
            run(differ, threshold, accepts)


@fidelity(
    "5.1/large-samples",
    EXACT,
    scope="one seeded function; {samples} samples, of which the last decides line 6",
    bounds={"samples": (WIDE, 2**19)},
    legal={"samples": (2, 2**20)},
    reading="repaired",
    reaches=["line 6 rejects", "accepts"],
    covers=[run_test_dl, differ_often],
)
def the_last_sample_counts(samples: int) -> None:
    """At large sizes too, line 6 rejects just when the disagreements reach the threshold."""
    run = _runner(100)
    for last in False, True:
        run([False, *[True] * (samples - 2), last], samples - 1, True)


def _runner(n: int) -> Callable[[Sequence[bool], int, bool], None]:
    """Runs of TestDL, given which samples g and h differ on and the answer of MonotoneDL*."""
    rng = generator(f"n = {n}")
    f, r, z = scrambled(rng), wide_string(rng, n), wide_string(rng, n)
    h = partial(truncation.h, f, r, z)
    pool = [wide_string(rng, n) for _ in range(128)]
    # Two samples of D for each case of the definition of h: g is b, g prevails, g is cut off.
    cases = {x: (f(x) == f(r), f(x) != h(x ^ z)) for x in pool}
    probes = [*{(j % 2, cases[x]): x for j, x in enumerate(pool)}.values()]
    sample = {cases[x][1]: x for x in probes}
    f = cache(f)

    def run(differ: Sequence[bool], threshold: int, accepts: bool) -> None:
        count()
        seen = {"differ": sum(differ), "draws": len(differ), "threshold": threshold}
        sizes = sizes_with(distance_draws=len(differ), disagreements=threshold)
        setting, script = setting_of(sizes, n, rng), Script(sample[d] for d in differ)

        def tester(tested: Oracle, draw: Draw[Bits], given: Setting) -> Decision:
            nonlocal script
            script = Script(probes)
            require(all(draw() == x ^ z for x in probes), "line 7 is not run under D xor z")
            require(all(tested(x ^ z) == h(x ^ z) for x in probes), "line 7 is not run on h")
            halved = given == replace(setting, eps=setting.eps / 2)
            require(halved, "line 7 is not run at eps/2 with the same n and constants")
            return Decision(accepts, "MonotoneDL*")

        with watching(monotone_dl_star, tester) as calls:
            decision = run_test_dl(f, lambda: script(), setting, r, z)
        often = sum(differ) >= threshold
        due = Decision(False, "distance") if often else Decision(accepts, "MonotoneDL*")
        require(decision == due and len(calls) == (not often), "the answer is wrong", **seen)
        reach(_OUTCOMES[0 if often else 1 + accepts])

    return run
