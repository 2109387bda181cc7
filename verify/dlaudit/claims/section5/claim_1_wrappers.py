"""Algorithm 21 as a whole, with MonotoneDL*, TestDL and the choice of z scripted."""

from collections.abc import Sequence

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_lists import scrambled, wide_string
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with, watching
from dltest.bits import Bits, Oracle
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import Shift, check_dl, choose_shifts, try_shifts
from dltest.general.truncate import run_test_dl
from dltest.stages import Decision, Draw, Setting


@fidelity(
    "claim-1/printed-lines",
    EXACT,
    scope="one seeded function on {variables} variables; every answer of MonotoneDL* and of "
    "TestDL, with each choice of branches",
    bounds={"variables": (WIDE, 2**18)},
    legal={"variables": (64, 2**20)},
    reading="repaired",
    reaches=["monotone-shift", "last-string", "nil-search", "flipped-index", "check-dl"],
    covers=[check_dl, try_shifts],
    erratum="checkdl-distribution",
)
def check_dl_follows_its_lines(variables: int) -> None:
    r"""CheckDL tests $g$ under $D \oplus r$, makes $S$ of the queries, and accepts if some TestDL
    does."""
    second = choose([[], ["nil-search"], ["flipped-index"]])
    branches = ["last-string", *second] if second else choose([[], ["last-string"]])
    answers = [choose([False, True]) for _ in ["line 1", *branches]]
    # The queries differ only in their highest variables.
    _require_lines(variables, [j << variables - 2 for j in range(4)], branches, answers)


@fidelity(
    "claim-1/large-samples",
    EXACT,
    scope="one seeded function; MonotoneDL* rejects after {samples} different queries",
    bounds={"samples": (WIDE, 2**19)},
    legal={"samples": (1, 2**20)},
    reading="repaired",
    covers=[check_dl, try_shifts],
)
def s_holds_every_query(samples: int) -> None:
    """At large sizes too, $S$ is all that MonotoneDL* asked about."""
    _require_lines(100, range(samples), ["last-string"], [False, True])


def _require_lines(
    n: int, queries: Sequence[Bits], branches: Sequence[str], answers: Sequence[bool]
) -> None:
    """`answers` has that of line 1, and then that of TestDL in each branch."""
    rng = generator(f"n = {n}")
    f, r, setting = scrambled(rng), wide_string(rng, n), setting_of(sizes_with(), n, rng)
    samples = [wide_string(rng, n) for _ in range(3)]
    shifts = [Shift(branch, wide_string(rng, n)) for branch in branches]
    draw, outcomes = Script(samples), Script(answers[1:])
    asked = [*queries, *(wide_string(rng, n) for _ in range(32))]

    def tester(g: Oracle, draw_r: Draw[Bits], given: Setting) -> Decision:
        values = [*map(g, asked)]
        require(values[-32:] == [f(x ^ r) for x in asked[-32:]], "line 1 is not run on g")
        require(all(draw_r() == x ^ r for x in samples), "line 1 is not run under D xor r")
        require(given == setting, "line 1 is run at another n or eps")
        return Decision(answers[0], "MonotoneDL*")

    with (
        watching(monotone_dl_star, tester) as tested,
        watching(choose_shifts, lambda *_: iter(shifts)) as chosen,
        watching(run_test_dl, lambda *_: Decision(outcomes(), "TestDL")) as tried,
    ):
        decision = check_dl(f, draw, setting, r)
    steps = [*answers, True].index(True)
    stage = ["monotone-shift", *branches, "check-dl"][steps]
    seen = {"branches": list(branches), "answers": list(answers)}
    require(decision == (any(answers), stage), "the answer is wrong", **seen)
    require([len(tested), len(chosen)] == [1, not answers[0]], "a line does not run once", **seen)
    for oracle, string, s in (call.arguments.values() for call in chosen):
        require(oracle is f and string == r, "z is chosen for another f or r")
        require({*s, 0} == {*asked, 0}, "S is not the set of queries", size=len(s))
    due = [[f, draw, setting, r, z] for _, z in shifts[:steps]]
    right = [[*call.arguments.values()] for call in tried] == due
    require(right, "TestDL is not run on f, D, eps, r and each z in turn", **seen)
    reach(stage)
