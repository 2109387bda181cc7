"""Algorithm 5 as a whole, with the first lines of Algorithms 1, 3 and 4, which draw the samples."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import ExactRng, law, require_law
from dlaudit.harness.large import WIDE
from dlaudit.harness.size_formulas import GRID, Formulas, grid, larger, require_sizes
from dlaudit.harness.stand_ins import Call, Script, setting_of, sizes_with, watching
from dltest.constants import PAPER, Constants, Size, evaluate
from dltest.ordering.cycles import Crowded, Triangle, find_local_cycle, find_long_edge
from dltest.ordering.sketch import build_order_sketch
from dltest.ordering.tester import total_ordering

SAMPLES = {
    "order_sketch": ("sketch", "vertices"),
    "long_edges": ("long", "pairs"),
    "local_edges": ("local", "pairs"),
    "local_vertices": ("local", "vertices"),
}
"""For each size, the stage whose samples it counts and their kind."""


@contextmanager
def _stages(sketch: object, long: object, local: object) -> Iterator[dict[str, list[Call]]]:
    """Let the three cores give these answers, and list their calls."""
    with (
        watching(build_order_sketch, lambda *_: sketch) as first,
        watching(find_long_edge, lambda *_: long) as second,
        watching(find_local_cycle, lambda *_: local) as third,
    ):
        yield {"sketch": first, "long": second, "local": third}


def _samples(calls: dict[str, list[Call]], size: str) -> list[Any]:
    stage, kind = SAMPLES[size]
    return [sample for call in calls[stage] for sample in call.arguments[kind]]


@fidelity(
    "3.1/printed-lines",
    EXACT,
    scope="every answer of the three cores, with sample sizes that all differ",
    reaches=["sketch", "long-cycles", "crowded-block", "local-cycles", "all-stages"],
    covers=[total_ordering],
)
def the_first_stage_to_reject_decides() -> None:
    """Algorithm 5 gives each stage the sketch and samples of its own, and accepts if all do."""
    sketch, long = choose([(7, 0, 2**70), None]), choose([None, (0, 1)])
    local = choose([None, Crowded(0), Triangle(0, 1, 2)])
    _require_printed_lines(sizes_with(), sketch, long, local)


@fidelity(
    "3.1/large-samples",
    EXACT,
    scope="one run: about {samples} samples of each kind, a sketch and a cutoff as large",
    bounds={"samples": (WIDE, 2**19)},
    legal={"samples": (1, 2**20)},
    covers=[total_ordering],
)
def large_samples_are_handed_on_whole(samples: int) -> None:
    """At large sizes too, each stage of Algorithm 5 gets all that the printed lines give it."""
    sizes = sizes_with(**{name: samples + j for j, name in enumerate([*SAMPLES, "crowd"])})
    _require_printed_lines(sizes, tuple(range(samples)), None, None)


def _require_printed_lines(sizes: Constants[int], sketch: Any, long: Any, local: Any) -> None:
    wanted = {name: getattr(sizes, name) for name in SAMPLES}
    # Draw number j is the edge between the vertices 2^70 + 2j and 2^70 + 2j + 1.
    ends = range(2**70, 2**70 + 2 * sum(wanted.values()))
    draw, less = Script(zip(ends[::2], ends[1::2], strict=True)), int.__lt__
    with _stages(sketch, long, local) as calls:
        decision = total_ordering(less, draw, setting_of(sizes, 2**71, generator("ends")))
    stage, reached = "all-stages", ["sketch", "long", "local"]
    if sketch is None or long:
        stage, reached = ("long-cycles", reached[:2]) if sketch else ("sketch", reached[:1])
    elif local:
        stage = "crowded-block" if isinstance(local, Crowded) else "local-cycles"
    right = decision == (stage == "all-stages", stage)
    require(right, "the answer is not that of the first stage to reject", answer=[*decision])
    reach(stage)
    for name in reached:
        require(len(calls[name]) == 1, "a stage does not run exactly once", stage=name)
        given = {"sketch": sketch, "crowd": sizes.crowd} | calls[name][0].arguments
        handed_on = given["less"] is less and given["sketch"] == sketch
        require(handed_on, "a stage gets another oracle or sketch", stage=name)
        require(given["crowd"] == sizes.crowd, "the cutoff is not the printed one")
    used: list[int] = []
    for name in (name for name in SAMPLES if SAMPLES[name][0] in reached):
        samples = _samples(calls, name)
        require(len(samples) == wanted[name], "a sample has another size", size=name)
        if SAMPLES[name][1] == "pairs":
            require(all(u ^ v == 1 for u, v in samples), "an edge is not from D", size=name)
            samples = [u for u, _ in samples]
        used += samples
    require(min(used) in ends and max(used) in ends, "a vertex is not from D")
    require(len({u // 2 for u in used}) == len(used), "two samples come from one draw")


@fidelity(
    "3.1/endpoints",
    EXACT,
    scope="$D$ on two edges that share a vertex; every outcome of 6 samples and their coins",
    covers=[total_ordering],
)
def samples_have_the_printed_law() -> None:
    """The edges come from $D$, the vertices from $D^*$, and they are all independent."""
    weights = {(0, 1): 1, (2, 1): 2}
    d = {edge: Fraction(weight, 3) for edge, weight in weights.items()}
    laws: dict[str, dict[Any, Any]] = {
        "pairs": {frozenset(edge): mass for edge, mass in d.items()},
        "vertices": {u: sum(d[edge] for edge in d if u in edge) / 2 for u in range(3)},
    }
    sizes = {"order_sketch": 2, "long_edges": 1, "local_edges": 1, "local_vertices": 2}
    constants = sizes_with(**sizes)
    with _stages((0,), None, None) as calls:

        def drawn(exact: ExactRng) -> tuple[Any, ...]:
            for stage in calls.values():
                stage.clear()
            total_ordering(int.__lt__, exact.draw_from(weights), setting_of(constants, 3, exact))
            samples = (sample for name in sizes for sample in _samples(calls, name))
            return tuple(frozenset(x) if isinstance(x, tuple) else x for x in samples)

        found = law(drawn)
    factors = [laws[SAMPLES[name][1]] for name, size in sizes.items() for _ in range(size)]
    due = {run: Fraction(prod(map(dict.__getitem__, factors, run))) for run in product(*factors)}
    require_law(found, due, "the samples do not have the printed law")


ORDER_FORMULAS: Formulas = {
    "order_sketch": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "long_edges": lambda p: 100 / p.eps,
    "local_edges": lambda p: 1600 * p.n(1, 2) / p.eps,
    "local_vertices": lambda p: larger(p.n(1, 2), 800) / p.eps,
    "crowd": lambda p: 1000 * p.log,
}


@fidelity("3.1/paper-sizes", EXACT, scope=GRID, covers=[evaluate, Size.__call__])
def the_sizes_meet_their_lemmas() -> None:
    r"""The `paper` sizes have the printed forms. $S$ and $T$ meet Lemmas 2.1 and 6.2 at mass
    $\varepsilon/4$."""
    for point in grid():
        s, mass = point.of(PAPER), Fraction(repr(point.gap)) / 4
        product = s.local_edges * s.local_vertices * (1 + Fraction(1, 10**28))
        enough = min(s.local_edges, s.local_vertices) >= 200 / mass
        point.require(enough and product >= 100 * point.size / mass**2, "S and T are too small")
        point.require(s.local_vertices <= s.order_sketch, "T can crowd a light block")
    require_sizes(ORDER_FORMULAS)
