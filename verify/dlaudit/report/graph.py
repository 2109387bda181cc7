"""The layout of the dependency graph: columns from left to right, each result left of its lemmas.

An edge that skips columns gets a thin slot in each, so that it passes between the boxes.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from itertools import pairwise
from statistics import fmean

from dlaudit.report.findings import ResultFinding

WIDTH, PITCH, LINE, MARGIN = 110, 141, 13, 6
SWEEPS = 40


@dataclass(eq=False)
class Slot:
    """A place in a column, for a result's box or for an edge passing through. `y` is its middle."""

    column: int
    result: ResultFinding | None = None
    lines: Sequence[str] = ()
    y: float = 0.0
    neighbours: list["Slot"] = field(default_factory=list)

    @property
    def x(self) -> int:
        return MARGIN + self.column * PITCH

    @property
    def height(self) -> int:
        return LINE * len(self.lines) + 23 if self.result else 0

    @property
    def room(self) -> int:
        return self.height + (12 if self.result else 7)


@dataclass(frozen=True)
class Graph:
    """One connected part. An edge is the result, the lemma that it uses, whether a check is given
    that lemma, and an SVG path."""

    boxes: list[Slot]
    edges: list[tuple[str, str, bool, str]]
    width: int
    height: int
    box_width: int = WIDTH
    line: int = LINE


def dependency_graphs(results: Mapping[str, ResultFinding]) -> list[Graph]:
    """The connected parts of the graph, in the order of the paper."""
    uses = _uses(results)
    return [_lay_out(results, {key: uses[key] for key in part}) for part in _parts(uses)]


def _uses(results: Mapping[str, ResultFinding]) -> dict[str, list[str]]:
    """The paper's arrows, and those of the givens unless they would close a cycle."""
    uses = {key: list(result.entry.depends) for key, result in results.items()}

    def leads_to(start: str, end: str) -> bool:
        return start == end or any(leads_to(lemma, end) for lemma in uses[start])

    for key, result in results.items():
        uses[key] += [k for k in result.given if k not in uses[key] and not leads_to(k, key)]
    return uses


def _parts(uses: Mapping[str, Sequence[str]]) -> list[list[str]]:
    part = {key: {key} for key in uses}
    for key, lemmas in uses.items():
        joined = part[key].union(*(part[lemma] for lemma in lemmas))
        part |= dict.fromkeys(joined, joined)
    return [[k for k in uses if k in p] for p in dict.fromkeys(map(frozenset, part.values()))]


def _lay_out(results: Mapping[str, ResultFinding], uses: Mapping[str, Sequence[str]]) -> Graph:
    column = _columns(uses)
    boxes = {key: Slot(column[key], results[key], list(_lines(results[key]))) for key in uses}
    routes = {(key, lemma): _route(boxes[key], boxes[lemma]) for key in uses for lemma in uses[key]}
    slots = [*boxes.values(), *(slot for route in routes.values() for slot in route[1:-1])]
    columns = [[s for s in slots if s.column == i] for i in range(max(column.values()) + 1)]
    _arrange(columns)
    top = min(slot.y - slot.height / 2 for slot in slots) - MARGIN
    for slot in slots:
        slot.y = round(slot.y - top)
    return Graph(
        boxes=list(boxes.values()),
        edges=[
            (key, lemma, lemma in results[key].given, _path(route))
            for (key, lemma), route in routes.items()
        ],
        width=columns[-1][0].x + WIDTH + MARGIN,
        height=round(max(slot.y + slot.height / 2 for slot in slots)) + MARGIN,
    )


def _lines(result: ResultFinding) -> Iterator[str]:
    """The verdict, cut to fit a box."""
    outcome = result.outcome or {}
    if outcome.get("repaired"):
        yield from (result.state, f"repair: {outcome['repaired']}")
    else:
        yield result.state
    clauses = [c["repaired"] or c["verdict"] for c in outcome.get("clauses", []) if c["claimed"]]
    if 0 < (proved := clauses.count("proved")) < len(clauses):
        yield f"{proved} of {len(clauses)} proved"
    if result.has_gap:
        yield "gap in proof"
    if result.surprising:
        yield "UNEXPECTED"


def _columns(depends: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Put each result as far left as it can go, then next to its lemmas if that is shorter."""
    users = {key: [user for user in depends if key in depends[user]] for key in depends}
    column: dict[str, int] = {}
    for key in TopologicalSorter(users).static_order():
        column[key] = max((column[user] + 1 for user in users[key]), default=0)
    for key in reversed(column):
        if len(depends[key]) > len(users[key]):
            column[key] = min(column[lemma] for lemma in depends[key]) - 1
    return column


def _route(start: Slot, end: Slot) -> list[Slot]:
    route = [start, *map(Slot, range(start.column + 1, end.column)), end]
    for left, right in pairwise(route):
        left.neighbours.append(right)
        right.neighbours.append(left)
    return route


def _arrange(columns: list[list[Slot]]) -> None:
    """Sweep to and fro, drawing each slot to the mean height of its neighbours."""
    for column in columns:
        _stack(column, dict.fromkeys(column, 0.0))
    for sweep in range(SWEEPS):
        step = -1 if sweep % 2 else 1
        for column in columns[::step]:
            # The early sweeps look only behind them, which untangles; the late ones straighten.
            ignored = column[0].column + step if sweep < SWEEPS // 2 else None
            wanted = {
                slot: fmean([n.y for n in slot.neighbours if n.column != ignored] or [slot.y])
                for slot in column
            }
            column.sort(key=wanted.__getitem__)
            _stack(column, wanted)


def _stack(column: list[Slot], wanted: Mapping[Slot, float]) -> None:
    """Place the slots in order, without overlap, nearest to `wanted` (pool adjacent violators)."""
    pools: list[list[float]] = []
    offsets, used = [], 0
    for slot in column:
        offsets.append(used + slot.room / 2)
        used += slot.room
        pools.append([wanted[slot] - offsets[-1]])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [fmean(pool) for pool in pools for _ in pool]
    for slot, offset, shift in zip(column, offsets, shifts, strict=True):
        slot.y = offset + shift


def _path(route: Sequence[Slot]) -> str:
    steps = [f"M{route[0].x + WIDTH} {route[0].y}"]
    for left, right in pairwise(route):
        middle = (left.x + WIDTH + right.x) // 2
        steps.append(f"C{middle} {left.y} {middle} {right.y} {right.x} {right.y}")
        if not right.result:
            steps.append(f"h{WIDTH}")
    return "".join(steps)
