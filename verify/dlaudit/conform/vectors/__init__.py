"""Test vectors: fixed inputs, each with the bug that it targets and every acceptable answer."""

import json
import tomllib
from collections.abc import Iterator
from importlib.resources import files
from itertools import groupby, islice
from operator import itemgetter

from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.procedure import Procedure
from dlaudit.conform.failures import load_case
from dlaudit.conform.procedures import PROCEDURES, SIGNATURES
from dlaudit.conform.procedures.specimens import SPECIMENS, Specimen
from dlaudit.conform.search.edges import N, edge_cases
from dlaudit.conform.search.judge import acceptable
from dlaudit.engines.base import Json
from dlaudit.engines.functions import describe_list

FORMAT, VERSION = "dlaudit-vectors", 1
SCHEMA = "vectors.schema.json"

FULL_SIZES = (8, 9, 16, 17, 32, 33, 64, 65, 128, 129)
"""Each edge case of these sizes is a vector. Of a later power of two and one, the first few are."""
ROOM = 200_000
"""Characters for those few, though the first is kept at any length up to size 1,025."""
LAST_DEAR = 257
"""Listing every right answer for a dear quantity takes time that is cubic in its size."""


def vector_files() -> dict[str, bytes]:
    """The exported files by name. One vector takes one line."""
    head = json.dumps({"$schema": SCHEMA, "format": FORMAT, "schema": VERSION})[:-1]
    lines = ",\n".join(map(json.dumps, vectors()))
    return {
        "vectors.json": f'{head}, "vectors": [\n{lines}\n]}}\n'.encode(),
        SCHEMA: (files(__package__) / SCHEMA).read_text("utf-8").encode(),
    }


def vectors() -> Iterator[Json]:
    """Every vector, in a fixed order. Nothing here is random."""
    fixed = tomllib.loads((files(__package__) / "fixed.toml").read_text("utf-8"))
    for name, entry in fixed.items():
        vector = _of_case(name, entry["bug"], entry.get("erratum"), load_case(entry))
        assert vector, f"{name} has too many answers"
        yield vector
    for procedure in PROCEDURES.values():
        yield from _edges(procedure)
    yield from (_of_specimen(name, specimen) for name, specimen in SPECIMENS.items())


def _label(name: str, procedure: str, result: str, bug: str, erratum: str | None) -> Json:
    label = {"id": name.replace("_", "-"), "procedure": procedure, "result": result}
    return label | {"bug": bug, "erratum": erratum}


def _edges(procedure: Procedure) -> Iterator[Json]:
    dear = {quantity.name for quantity in procedure.quantities if quantity.dear}
    for (quantity, size), edges in groupby(edge_cases(procedure), key=itemgetter(0, 1)):
        if quantity in dear and size > LAST_DEAR:
            continue
        if size not in FULL_SIZES and (size - 1).bit_count() > 1 and (quantity != N or size % 64):
            continue
        name = f"{procedure.name}-{quantity.lower().replace(' ', '-')}-{size}"
        bug, room = f"The code cannot hold {size:,} as the size of: {quantity}.", ROOM
        for number, edge in enumerate(islice(edges, None if size in FULL_SIZES else 4), 1):
            room -= len(json.dumps(edge.case.dump()))
            if size not in FULL_SIZES and room < 0 and (number > 1 or size > 1025):
                break
            if vector := _of_case(f"{name}-{number}", bug, None, edge.case):
                yield vector


def _of_case(name: str, bug: str, erratum: str | None, case: Case) -> Json | None:
    """None if the case has too many right answers to list."""
    if (found := acceptable(case)) is None:
        return None
    procedure = case.procedure
    answers = {
        "acceptable": [procedure.answer.dump(answer, case.n) for answer in found],
        "max_queries": procedure.bound(case.f, *case.arguments),
    }
    return _label(name, procedure.name, procedure.result, bug, erratum) | case.dump() | answers


def _of_specimen(name: str, specimen: Specimen) -> Json:
    signature, n, ones = SIGNATURES[f"{specimen.kind}_tester"], specimen.n, specimen.ones
    if specimen.kind == "order":
        oracle: Json = {"order": {"n": n, "reversed": list(map(list, ones))}}
        points = [{"pair": list(pair), "weight": w} for pair, w in specimen.weights.items()]
    else:
        oracle = {"function": describe_list(specimen.function) | {"exceptions": list(ones)}}
        points = [{"x": x, "weight": weight} for x, weight in specimen.weights.items()]
    label = _label(
        f"{signature.name}-{name}", signature.name, signature.result, specimen.bug, specimen.erratum
    )
    rest = {
        "arguments": {"eps": specimen.eps},
        "distribution": points,
        "distance": str(specimen.instance.distance),
        "acceptable": ["reject" if specimen.far else "accept"],
    }
    return label | oracle | rest
