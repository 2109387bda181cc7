"""`run_tester` hands the user's input to a tester, and reports its answer with evidence."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import combinations, pairwise, permutations, product
from typing import Any

from numpy.random import default_rng

from dlaudit.certificates import certificate_fault
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, spread
from dlaudit.harness.stand_ins import raised, watching
from dlaudit.harness.whole_runs import TESTERS, whole_run
from dlaudit.selfchecks import run_tester_check
from dltest import OverBudget, learners, run_tester
from dltest.constants import PAPER, PRACTICAL
from dltest.evidence import conflict
from dltest.general import tester as general
from dltest.instances import FAMILIES
from dltest.run import KINDS, METHODS
from dltest.stages import Decision, Setting

_LEARNERS: dict[str, Callable[..., Decision]] = {
    "dl": learners.learn_list,
    "monotone": learners.learn_monotone,
    "order": learners.learn_order,
}
_Input = tuple[int, Callable[..., Any], Sequence[tuple[int, ...]], bool]
"""n, the oracle, the arguments that the tester will ask about, and whether it is a member."""


@contextmanager
def scripted(kind: str, method: str, script: Callable[..., Decision]) -> Iterator[None]:
    """Inside, `script` stands for this tester, and no other tester may run."""

    def wrong(*_: object) -> None:
        require(False, "another tester runs", kind=kind, method=method)

    def three_rounds(*arguments: Any) -> Iterator[Decision]:
        yield from [Decision(False, "all-rounds")] * 2
        yield script(*arguments[:3])

    due = (_LEARNERS if method == "learner" else TESTERS)[kind]
    with ExitStack() as stack:
        for each in [*TESTERS.values(), *_LEARNERS.values()]:
            stack.enter_context(watching(each, script if each is due else wrong))
        stack.enter_context(
            watching(general.rounds, three_rounds if due is TESTERS["dl"] else wrong)
        )
        yield


def each_kind(**bounds: int) -> list[Json]:
    return [bounds | {"kind": kind} for kind in KINDS]


@run_tester_check(
    "1.1/front-door",
    scope="each class and method, with the cross-check and without; every function on 2 variables "
    "and tournament on 4 vertices; and {asked} answers about {n} variables or 2^70 vertices",
    bounds={"n": (WIDE, 2**17), "asked": (1100, 2500)},
    legal={"n": (2**15, 2**20), "asked": (4, 2**15)},
    cases=lambda **bounds: each_kind() + each_kind(**bounds),
    reaches=["accepted", "statistical", "proved"],
    aliases=["1.1/front-door-large"],
)
def the_outcome_is_the_testers_answer(kind: str, **large: int) -> None:
    """`run_tester` runs the tester named and gives its answer, with a minimal certificate if the
    answers seen fit no member. Only then does the cross-check overrule an acceptance."""
    method = choose(METHODS)
    n, oracle, asked, is_member = _large_input(kind, **large) if large else _small_input(kind)
    sample, calls = asked[-1] if kind == "order" else asked[-1][0], []

    def counted(*x: int) -> Any:
        calls.append(x)
        return oracle(*x)

    def script(accept: bool, f: Any, draw: Any, _: Setting) -> Decision:
        require(all(f(*x) == oracle(*x) for x in [*asked, asked[0]]), "an answer is changed")
        require(draw() == sample, "a sample is changed")
        return Decision(accept, "all-rounds")

    run = partial(run_tester, counted, lambda _: sample, n, kind=kind, eps=1, method=method)
    for accept, cross_check in product([True, False], repeat=2):
        calls.clear()
        with scripted(kind, method, partial(script, accept)):
            found = run(budget=10**30) if cross_check else run(budget=10**30, cross_check=False)
        is_exposed = not is_member and (cross_check or not accept)
        due = (False, "cross-check") if accept and is_exposed else (accept, "all-rounds")
        seen = {"accept": accept, "cross_check": cross_check, "member": is_member}
        require((found.accept, found.stage) == due, "the answer is wrong", **seen)
        require(found.statistical == (not accept and is_member), "its kind is wrong", **seen)
        require(found.queries == len(calls), "the queries are miscounted", **seen)
        if is_exposed or found.certificate is not None:
            fault = certificate_fault(found.certificate, kind, n, oracle)
            require(is_exposed and not fault, f"the certificate is wrong: {fault}", **seen)
        reach("statistical" if found.statistical else "accepted" if found.accept else "proved")


def _small_input(kind: str) -> _Input:
    if kind == "order":
        pairs = list(combinations(range(4), 2))
        wins = {pair[:: choose([1, -1])] for pair in pairs}
        is_order = any(set(combinations(row, 2)) == wins for row in permutations(range(4)))
        return 4, lambda *pair: pair in wins, pairs, is_order
    table = [choose([0, 1]) for _ in range(4)]
    is_parity = table in ([0, 1, 1, 0], [1, 0, 0, 1])
    is_member = table[3] in table[1:3] if kind == "monotone" else not is_parity
    return 2, table.__getitem__, [(x,) for x in range(4)], is_member


def _large_input(kind: str, n: int, asked: int) -> _Input:
    """A member, or the same with the last answer changed so that no member fits."""
    is_member = choose([True, False])
    if kind == "order":
        line = [i << 40 | i % 2 << 69 for i in range(asked)]
        rank, ends = {u: place for place, u in enumerate(line)}, (line[0], line[-1])

        def less(u: int, v: int) -> bool:
            return (rank[u] < rank[v]) ^ (not is_member and {u, v} == {*ends})

        return 2**70, less, [*((v, u) for u, v in pairwise(line)), ends], is_member
    a, b = 1 << n - 2, 1 << n - 1
    strings = [*(1 << i for i in spread(generator("asked"), asked, n - 2)), 0, a, b, a | b]
    return n, lambda x: x >= a and (is_member or x != a | b), [(x,) for x in strings], is_member


@run_tester_check(
    "1.1/options",
    scope="each class and method; both sets of constants and one of the user's; three seeds",
    cases=each_kind,
)
def the_options_reach_the_tester(kind: str) -> None:
    """The tester gets the user's n, eps, constants and seed, and stops exactly at the budget."""
    method, seed = choose(METHODS), choose([0, 1, 2**40])
    constants = choose(["practical", "paper", PAPER, None])
    due = 70, 0.3, PAPER if constants in ("paper", PAPER) else PRACTICAL
    samples = 30_000 if seed == 1 and not constants else 1

    def script(_: Any, draw: Any, setting: Setting) -> Decision:
        require((setting.n, setting.eps, setting.constants) == due, "the setting differs")
        require(setting.rng.random() == default_rng(seed).random(), "the seed differs")
        for _ in range(samples):
            draw()
        return Decision(True, "scripted")

    given = {"method": method, "constants": constants, "seed": seed}  # Defaults are left out.
    options: Any = {
        name: value for name, value in given.items() if value not in ("sublinear", None, 0)
    }
    oracle, drawn = (int.__lt__, (0, 1)) if kind == "order" else (bool, 1)
    run = partial(run_tester, oracle, lambda _: drawn, 70, kind=kind, eps=0.3, **options)
    with scripted(kind, method, script):
        found = run(budget=10**30)
        require(found.stage == "scripted" and found.samples >= samples, "its run is not reported")
        if samples > 1:
            spent = found.samples + found.queries
            stops = [bool(raised(OverBudget, partial(run, budget=b))) for b in (spent - 1, spent)]
            require(stops == [True, False], "the budget is not kept")


@run_tester_check(
    "1.1/late-round",
    scope="a list that is not monotone, with {rounds} rounds of which all but the last fail; and "
    "200 failing rounds of one query, whose answers fit no list after 4 to 70",
    bounds={"rounds": (300, 70_000)},
    aliases=["1.1/early-stop"],
)
def the_rounds_go_on_until_no_list_fits(rounds: int) -> None:
    """With the cross-check, Algorithm 18 gets all its rounds while the answers fit a list. If they
    fit none it stops before its queries have doubled. Looking reads each answer at most twice."""

    def run(oracle: Any, strings: list[int], last_accepts: bool) -> Any:
        def one_query_each(f: Any, *_: object) -> Iterator[Decision]:
            for number, x in enumerate(strings, 1):
                f(x)
                yield Decision(last_accepts and number == len(strings), "all-rounds")

        with watching(general.rounds, one_query_each):
            return run_tester(oracle, lambda _: 0, 8, kind="dl", eps=1)

    if (whole := choose(range(4, 71))) == 4:
        strings = [number % 4 for number in range(rounds)]
        require(run(lambda x: x == 3, strings, True).accept, "it gives up on a list")
    with watching(conflict) as looks:
        found = run(lambda x: x in (1, 2), [*range(4, whole), *range(4), *range(whole, 200)], False)
    ended = found.queries - len(found.certificate or [])  # The certificate is asked again.
    is_due = whole <= ended < 2 * whole and bool(found.certificate)
    require(is_due, "it stops early or late", at=ended)
    read = [len(look.arguments["rows"]) for look in looks]
    require(sum(read[: read.index(ended)]) <= ended, "it looks too often", read=read[:20])


@run_tester_check(
    "1.1/same-run",
    scope="n = 70, eps = 1/4, one member and one far input of each class; practical constants",
    cases=each_kind,
)
def run_tester_makes_the_audited_run(kind: str) -> None:
    """Without the cross-check, `run_tester` makes the very run that the audit's trials make."""
    families = {"dl": ["conjunction", "monotone-shift"], "monotone": ["sparse", "gated-xor"]}
    families["order"] = ["order-skewed", "long-triangles"]
    given = FAMILIES[choose(families[kind])].build(70, 0.25, 3)
    run = partial(run_tester, given.oracle, given.sample, 70, kind=kind, cross_check=False)
    found, due = run(eps=0.25, seed=5), whole_run(kind, given, 0.25, 5)
    require((found.accept, found.stage) == due.decision, "the answers differ")
    if kind != "order":  # An order's pairs are also asked the other way round.
        again = len(found.certificate or [])
        require((found.queries - again, found.samples) == due[1:], "the costs differ")
