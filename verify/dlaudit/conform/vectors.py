"""Test vectors: fixed inputs, each with the bug that it targets and every acceptable answer."""

import json
import tomllib
from collections.abc import Iterator
from importlib.resources import files
from itertools import product

from dlaudit.claims.shared.contracts import log2
from dlaudit.conform.boundaries import SHAPES, cases_at
from dlaudit.conform.cases import Case
from dlaudit.conform.judge import acceptable
from dlaudit.conform.promises import FACTOR, PROMISES, SLACK
from dlaudit.conform.signatures import SIGNATURES
from dlaudit.conform.specimens import SPECIMENS, Specimen
from dlaudit.engines.base import Json

FORMAT, VERSION = "dlaudit-vectors", 1
SCHEMA = "vectors.schema.json"

_WORDS = 32, 64, 128
_SCANS = {"find_rep": 129, "find_block": 129, "index_search": 257}
"""Sizes at which a linear scan is over the query bound."""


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
    for name, entry in tomllib.loads(
        (files(__package__) / "vectors.toml").read_text("utf-8")
    ).items():
        yield _of_case(name, entry["bug"], entry.get("erratum"), Case.load(entry))
    for procedure, word in product(SHAPES, _WORDS):
        bug = f"Strings, or sets of them or of blocks, are cut off at {word}."
        for number, case in enumerate(cases_at(procedure, word + 1, word), 1):
            yield _of_case(f"{procedure}-past-{word}-{number}", bug, None, case)
    for procedure, n in _SCANS.items():
        bug = "A scan from the front takes the place of the binary search."
        yield _of_case(f"{procedure}-linear-scan", bug, None, next(cases_at(procedure, n, n - 1)))
    yield _order_block("unset-mid", "With k = 2 the printed answer, mid, is never set.", [1, 3], 2)
    yield _order_block("mid-too-high", "The printed answer, mid, is one too high.", [1, 3, 4], 2)
    yield from (_of_specimen(name, specimen) for name, specimen in SPECIMENS.items())


def _label(name: str, procedure: str, result: str, bug: str, erratum: str | None) -> Json:
    label = {"id": name.replace("_", "-"), "procedure": procedure, "result": result}
    return label | {"bug": bug, "erratum": erratum}


def _of_case(name: str, bug: str, erratum: str | None, case: Case) -> Json:
    signature = case.signature
    answers = {
        "acceptable": [signature.answer.dump(answer, case.n) for answer in acceptable(case)],
        "max_queries": PROMISES[case.procedure].bound(case.f, *case.arguments),
    }
    return _label(name, case.procedure, signature.result, bug, erratum) | case.dump() | answers


def _order_block(name: str, bug: str, sketch: list[int], u: int) -> Json:
    """Algorithm 2 on the natural order, where the block of u is the number of members up to it."""
    procedure = "find_order_block"
    return _label(f"{procedure}-{name}", procedure, "3.4", bug, "order-findblock-mid") | {
        "order": {"n": max(u, *sketch) + 1, "reversed": []},
        "arguments": {"sketch": sketch, "u": u},
        "acceptable": [sum(member <= u for member in sketch)],
        "max_queries": FACTOR * (2 + log2(len(sketch) - 1)) + SLACK,
    }


def _of_specimen(name: str, specimen: Specimen) -> Json:
    signature, n, ones = SIGNATURES[f"{specimen.kind}_tester"], specimen.n, specimen.ones
    if specimen.kind == "order":
        oracle: Json = {"order": {"n": n, "reversed": list(map(list, ones))}}
        points = [{"pair": list(pair), "weight": w} for pair, w in specimen.weights.items()]
    else:
        oracle = {"function": {"n": n, "rules": [], "default": 0, "exceptions": list(ones)}}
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
