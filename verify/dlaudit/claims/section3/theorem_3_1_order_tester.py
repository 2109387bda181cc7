r"""Theorem 3.1: the tester for total orders, which is Algorithm 5.

Let a tournament on $n$ vertices be given by queries that compare two of them, and let a
distribution $D$ on the pairs of vertices be given by samples. The tournament is $\varepsilon$-far
if, for every total order, the pairs on which the two disagree have mass at least $\varepsilon$.

Then some tester accepts with probability at least 2/3 if the tournament is a total order, and
rejects with probability at least 2/3 if it is $\varepsilon$-far. It makes $O(\sqrt n/\varepsilon)$
queries, up to logarithmic factors. The paper's tester is Algorithm 5.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from dlaudit.claims.declare import EXACT, NUMERIC, TRIALS, claim, up_to
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.engines.base import Json
from dlaudit.harness.tournaments import Tournament, any_subset, with_sketch
from dlaudit.harness.whole_runs import require_correct, require_growth
from dlaudit.spec.orders import around, edges_of, is_sketch
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell
from dltest.instances import families_for
from dltest.ordering.cycles import find_local_cycle, find_long_edge
from dltest.ordering.sketch import Edge, build_order_sketch
from dltest.ordering.tester import total_ordering

STAGES = ("long-cycles", "local-cycles")

_SCOPE = "every tournament on up to {n} vertices, every consistent sketch"


def _is_acyclic(edges: Sequence[Edge]) -> bool:
    heads = {v for _, v in edges}
    rest = [(u, v) for u, v in edges if u in heads]
    return not edges or (len(rest) < len(edges) and _is_acyclic(rest))


def _require_sound(
    less: Tournament, sketch: Sequence[int], support: Sequence[Edge], stages: Sequence[str]
) -> None:
    """Give each stage the whole support of D and of D*, with a cutoff that no block reaches."""
    vertices = sorted({u for pair in support for u in pair})
    rejects: dict[str, Callable[[], object]] = {
        "long-cycles": lambda: find_long_edge(less, sketch, support),
        "local-cycles": lambda: find_local_cycle(less, sketch, support, vertices, len(vertices)),
    }
    stage = next((name for name in stages if rejects[name]()), None)
    edges = edges_of(less, support)
    seen = {"sketch": sketch, "support": [list(e) for e in edges], "edges": less.edges}
    tell(orders.two_stages, less, sketch, support, stages, rejects)
    is_sound = stage is not None or _is_acyclic(edges)
    require(is_sound, "no stage rejects, and no order fits the support", **seen)
    reach(stage or "accepts")


@claim(
    "3.1/sound-core",
    EXACT,
    scope=_SCOPE + ", every support",
    bounds={"n": (4, 5)},
    cases=up_to(n=2),
    reaches=[*STAGES, "accepts"],
    covers=[find_long_edge, find_local_cycle],
)
def what_passes_fits_an_order(n: int) -> None:
    """If no stage can reject on a support, some total order agrees with all of it."""
    _require_sound(*with_sketch(n), any_subset(combinations(range(n), 2)), STAGES)


@claim(
    "3.1/every-cycle",
    EXACT,
    scope=_SCOPE + ", every cycle as the support",
    bounds={"n": (6, 7)},
    cases=up_to(n=3),
    reaches=STAGES,
    covers=[find_long_edge, find_local_cycle],
)
def every_cycle_is_caught(n: int) -> None:
    """Some stage rejects when the support is a cycle, so also when it holds one."""
    less, sketch = with_sketch(n)
    cycle = [choose(range(n))]
    while len(cycle) < 3 or choose([False, True]):
        cycle.append(choose([v for v in range(cycle[0], n) if v not in cycle]))
        assume(less(*cycle[-2:]))
    assume(less(cycle[-1], cycle[0]))
    _require_sound(less, sketch, around(cycle), STAGES)


@claim(
    "3.1/without-long-cycles",
    EXACT,
    scope=_SCOPE + ", every support",
    bounds={"n": (4, 4)},
    cases=lambda n: up_to(n=2)(n=n, without=0),
    reading="stronger",
    refuted=True,
    covers=[find_local_cycle],
)
@claim(
    "3.1/without-local-cycles",
    EXACT,
    scope=_SCOPE + ", every support",
    bounds={"n": (4, 4)},
    cases=lambda n: up_to(n=2)(n=n, without=1),
    reading="stronger",
    refuted=True,
    covers=[find_long_edge],
)
def one_stage_is_enough(n: int, without: int) -> None:
    """Under any consistent sketch, the other stage suffices. If not, the proof needs this one."""
    others = [stage for stage in STAGES if stage != STAGES[without]]
    (less, sketch), support = with_sketch(n), any_subset(combinations(range(n), 2))
    repair(_require_sound, less, sketch, support, STAGES)
    _require_sound(less, sketch, support, others)


@claim(
    "3.1/sketch-never-rejects",
    EXACT,
    scope="every tournament, any $n$; up to {k} sampled vertices",
    bounds={"k": (6, 8)},
    cases=up_to(k=1),
    reading="stronger",
    covers=[build_order_sketch],
)
def the_sketch_stage_never_rejects(k: int) -> None:
    """No tournament makes Sketch reject, so its line 3 is not needed: MergeSort has seen to it."""
    less = Tournament()
    sketch = build_order_sketch(less, range(k))
    fits = sketch is not None and is_sketch(less, sketch)
    require(fits, "Sketch gave no consistent sketch", edges=less.edges)


EPS = 0.1


def _families(**bounds: int) -> Iterator[Json]:
    return (bounds | {"family": f.name} for f in families_for("order", bounds["n"], EPS))


@claim(
    "3.1/correct",
    TRIALS,
    scope=r"$n = {n}$, $\varepsilon = 0.1$; each family of tournaments; practical constants",
    bounds={"n": (1000, 10_000), "trials": (50, 50)},
    cases=_families,
    covers=[total_ordering],
    clauses=["correct"],
)
def the_order_tester_is_correct(n: int, trials: int, family: str) -> None:
    """It accepts total orders and rejects far tournaments, each with probability at least 2/3."""
    require_correct("order", total_ordering, family, n, EPS, trials)


@claim(
    "3.1/queries",
    NUMERIC,
    scope=r"$\log n = 2^i$ for $6 \le i \le {doublings}$, $\varepsilon$ down to $2^-900$; paper "
    "constants",
    bounds={"doublings": (11, 14)},
    clauses=["query bound"],
)
def the_order_tester_is_cheap(doublings: int) -> None:
    r"""The worst-case cost of Algorithm 5 is $O(\sqrt n \log(n/\varepsilon) / \varepsilon)$."""
    require_growth("order", doublings)
