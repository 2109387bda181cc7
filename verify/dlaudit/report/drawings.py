"""A witness as things to draw: rule chains, grids of bits, graphs, and tables for the rest.

A witness does not say what its fields are, so they are known by their shape. Whatever is not
recognised, or is too large to draw, goes into a table as text.
"""

import json
import re
from cmath import pi, rect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from markupsafe import Markup

from dlaudit.claims import all_checks
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.engines.functions import oracle_of
from dlaudit.runner.replay_text import story_html
from dlaudit.runner.story import narrated
from dlaudit.runner.witness import check_of
from dltest.bits import from_text
from dltest.errors import InputError

MOST_BITS, MOST_VERTICES = 64, 10
REPLAY_SECONDS = 30
_UNMISTAKABLE = 8
"""The length from which a lone string of 0s and 1s is not taken for a number."""
_BITS = f"[01]{{2,{MOST_BITS}}}"
_RULE = r"if (not )?x([0-9]{1,9}) then ([01]), else "


class Chain(NamedTuple):
    """A decision list. Each rule is (variable, when, output)."""

    name: str
    rules: Sequence[Sequence[int]]
    default: int


class Row(NamedTuple):
    """A string of a grid, with the value that the witness attaches to it and the value of f."""

    bits: str
    note: str = ""
    f: int | None = None


class Grid(NamedTuple):
    """Named groups of strings of one length."""

    width: int
    groups: list[tuple[str, list[Row]]]


class Tournament(NamedTuple):
    """Vertices on a circle and arrows between them. A point x + iy is centred on the origin."""

    places: dict[int, complex]
    arrows: list[tuple[complex, complex]]
    edges: list[list[int]]
    sketch: list[Any]


class Table(NamedTuple):
    """Rows of text. Without a heading, each row is a name and its value."""

    name: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]


Drawing: TypeAlias = Chain | Grid | Tournament | Table


def story(witness: Json) -> Markup:
    """The story of a witness, from a replay. Only the audit's own, on the reference, have one."""
    return Markup(
        "" if witness.get("own") or witness.get("variant") else _told(json.dumps(witness))
    )


@lru_cache(maxsize=256)
def _told(text: str) -> str:
    witness = json.loads(text)
    try:
        told = narrated(check_of(witness, all_checks()), witness, REPLAY_SECONDS)["story"]
    except (InputError, Undecided):  # A stored run may come from other code.
        return ""
    return story_html(told) if told else ""


def drawings(witness: Json) -> list[Drawing]:
    """Every fact of a witness, each in the form that is easiest to read."""
    function = witness.get("function")
    pictures: list[Drawing] = []
    if function and "ones" not in function:
        pictures.append(Chain("f", function["rules"], function["default"]))
    grids: dict[int, Grid] = {}
    rest = []
    for name, value in _facts(witness):
        if rows := _rows(value, function):
            width = len(rows[0].bits)
            grids.setdefault(width, Grid(width, [])).groups.append((name, rows))
        elif picture := (
            _chain(name, value) or _tournament(name, value, witness) or _records(name, value)
        ):
            pictures.append(picture)
        else:
            rest.append((name, as_text(value)))
    return [*pictures, *grids.values(), *([Table("", (), rest)] if rest else [])]


def as_text(value: object) -> str:
    """A value of a witness or a figure, for a table."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _facts(witness: Json) -> Iterator[tuple[str, Any]]:
    """Name and value. Unknowns such as f(01) and f(11) that are true become one set of strings."""
    if "ones" in witness.get("function", {}):
        yield "f is 1 only on", witness["function"]["ones"]
    yield from witness["case"].items()
    true_on: dict[str, list[str]] = {}
    for name, value in witness.get("values", {}).items():
        if value is True and (call := re.fullmatch(rf"(\w+)\(({_BITS})\)", name)):
            true_on.setdefault(call[1], []).append(call[2])
        else:
            yield name, value
    yield from ((f"{name} is true only on", strings) for name, strings in true_on.items())
    yield from witness["detail"].items()


def _rows(value: Any, function: Json | None) -> list[Row]:
    """The rows for a string, a list of strings or a map from strings; none for anything else."""
    n = function and function["n"]
    if isinstance(value, str) and (len(value) == n or len(value) >= _UNMISTAKABLE):
        value = [value]
    if not isinstance(value, list | dict):
        return []
    if not all(isinstance(x, str) and re.fullmatch(_BITS, x) for x in value):
        return []
    if len(widths := set(map(len, value))) != 1:
        return []
    f = oracle_of(function, Functions.ALL) if function and widths == {n} else None
    return [
        Row(x, as_text(value[x]) if isinstance(value, dict) else "", f(from_text(x)) if f else None)
        for x in value
    ]


def _chain(name: str, value: Any) -> Chain | None:
    """Read a list that a claim wrote out with `str`."""
    if not (isinstance(value, str) and re.fullmatch(f"({_RULE})+[01]", value)):
        return None
    rules = [(int(i), int(not negated), int(b)) for negated, i, b in re.findall(_RULE, value)]
    return Chain(name, rules, int(value[-1]))


def _tournament(name: str, edges: Any, witness: Json) -> Tournament | None:
    if name != "edges" or not isinstance(edges, list) or not all(map(_is_edge, edges)):
        return None
    vertices = sorted({vertex for edge in edges for vertex in edge})
    if not 2 <= len(vertices) <= MOST_VERTICES:
        return None
    places = {v: rect(68, 2 * pi * (i / len(vertices) - 0.25)) for i, v in enumerate(vertices)}
    arrows = []
    for u, v in edges:
        clear = 18 * (places[v] - places[u]) / abs(places[v] - places[u])
        arrows.append((places[u] + clear, places[v] - clear))
    sketch = witness["detail"].get("sketch")
    return Tournament(places, arrows, edges, sketch if isinstance(sketch, list) else [])


def _is_edge(edge: Any) -> bool:
    is_pair = isinstance(edge, list) and [type(vertex) for vertex in edge] == [int, int]
    return is_pair and edge[0] != edge[1]


def _records(name: str, value: Any) -> Table | None:
    """A table for a list of objects that have the same fields."""
    if not (isinstance(value, list) and value and all(isinstance(row, dict) for row in value)):
        return None
    if not value[0] or any(list(row) != list(value[0]) for row in value):
        return None
    return Table(name, list(value[0]), [list(map(as_text, row.values())) for row in value])
