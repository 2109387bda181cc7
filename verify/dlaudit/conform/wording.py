"""A failure, and the result of a run, for a reader."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search.judge import IDENTITY
from dlaudit.conform.search.rates import ALLOWED, RATE, in_figures
from dlaudit.conform.transport.calls import HANG
from dlaudit.engines.base import Json
from dlaudit.engines.functions import in_words
from dltest.oracles import printable

WIDEST_STRING = 24
"""On more variables than this, a string is shown as the set of those that are 1."""
MOST_SHOWN = 10


def failure_lines(witness: Json) -> list[str]:
    """The broken promise, then the function, the input and what the code did."""
    name, signature = witness["procedure"], SIGNATURES.get(witness["procedure"])
    if signature is None:
        heading = "The program did not start"
    elif witness["kind"] == IDENTITY:
        differs = "is not identical" if witness["identical"] else "gives another answer"
        heading = f"{name} keeps {signature.cited}, but {differs}"
    elif witness.get("result", signature.result) != signature.result:
        heading = f"{name} breaks what Lemma {witness['result']} needs of it"
    elif witness["kind"] == RATE and witness["error"] < ALLOWED:  # The theorem may yet hold.
        heading = f"{name} errs more often than you allow"
    else:
        heading = f"{name} breaks {signature.cited}"
    facts = [*_input_facts(witness), *_call_facts(witness)]
    width = max((len(label) for label, _ in facts), default=0)
    lines = (f"  {label:<{width}}  {text}" for label, text in facts)
    return [f"{heading}: {witness['reason']}.", *lines]


def _input_facts(witness: Json) -> Iterator[tuple[str, str]]:
    if instance := witness.get("instance"):
        trial = "" if witness["trial"] is None else f", trial {witness['trial']}"
        yield "instance", "{family}, n = {n}, eps = {eps:g}, seed {seed}".format(**instance) + trial
    if not witness.get("recurs", True):
        yield "note", "a fresh start did not repeat this, so it depends on state or on chance"
    if "arguments" not in witness:
        return
    n = _size(witness)
    if order := witness.get("order"):
        turned = f", reversed for the pairs {_value(order['reversed'], n)[1:-1]}"
        yield from [("n", str(n)), ("less", "u < v" + turned * bool(order["reversed"]))]
    else:
        written = "variable 0 comes first" if n <= WIDEST_STRING else "a string is its set of 1s"
        yield from [("n", f"{n} ({written})"), ("f", _function(witness["function"], n))]
    yield from ((name, _value(value, n)) for name, value in witness["arguments"].items())
    if before := witness["before"]:
        last, size = before[-1]["arguments"], _size(before[-1])
        given = ", ".join(f"{name} = {_value(value, size)}" for name, value in last.items())
        calls = "a call" if len(before) == 1 else f"{len(before)} calls, the last"
        yield "only after", f"{calls} with {given}: it keeps state"


def _size(stored: Json) -> int:
    """n, which a failure to start lacks."""
    fields = ("function", "order", "instance")
    return next((int(stored[name]["n"]) for name in fields if name in stored), 0)


def _call_facts(witness: Json) -> Iterator[tuple[str, str]]:
    n = _size(witness)
    calls = [] if witness["kind"] == RATE else witness["calls"]
    owners = ("it ", "dltest ") if witness["kind"] == IDENTITY else ("",)
    start = _first_difference(calls)
    for owner, call in zip(owners, calls, strict=False):
        if rows := call["asked"][start : start + MOST_SHOWN]:
            asked = [_query(row, n) for row in rows]
            more = call["queries"] - start - len(rows)
            shown = [*["..."] * bool(start), *asked, *[f"and {more:,} more"] * (more > 0)]
            yield f"{owner}asked", ", ".join(shown)
        if not call["mishap"]:
            yield f"{owner}returned", _value(call["answer"], n)
    if string := witness["detail"].get("string"):
        yield "at fault", _value(string.ljust(n, "0"), n)
    if right := witness.get("correct"):
        yield "correct", " or ".join(_value(answer, n) for answer in right)
    if witness["kind"] == IDENTITY:
        yield "hint", 'see "Matching dltest exactly" in docs/conform.md'
    for call in calls[:1]:
        yield from _labelled("last lines", call["exchange"])
        yield from _labelled("it printed", call["printed"].splitlines())
        if witness["kind"] == HANG:
            flush = "flush stdout after each line; " * bool(call["exchange"])
            yield "hint", f"{flush}if it is only slow, raise the timeout"


def _query(row: Json, n: int) -> str:
    if "x" in row:
        return f"f({_value(row['x'], n)}) = {row['y']}"
    return "less({u}, {v}) = {less}".format(**row)


def _first_difference(calls: Sequence[Json]) -> int:
    """Where to start showing the queries, so that the place where two calls part is in view."""
    if len(calls) != 2:
        return 0
    pairs = enumerate(zip(calls[0]["asked"], calls[1]["asked"], strict=False))
    place = next((i for i, (one, other) in pairs if one != other), 0)
    return place - 2 if place >= MOST_SHOWN else 0


def _labelled(label: str, lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    return (("" if number else label, line) for number, line in enumerate(lines))


def _function(function: Json, n: int) -> str:
    steps = in_words(function).split(", else ")
    text = ", else ".join(_abridged(steps, "rules"))
    if exceptions := function["exceptions"]:
        other = "the other value" if function["rules"] else 1 - function["default"]
        text += f", but {other} on {_value(exceptions, n)[1:-1]}"
    return text


def _value(value: Any, n: int) -> str:
    if isinstance(value, str):
        return value if n <= WIDEST_STRING else _variables(value)
    if isinstance(value, list):
        return f"[{', '.join(_abridged([_value(item, n) for item in value], 'items'))}]"
    if isinstance(value, dict):
        return f"({', '.join(f'{name} {_value(part, n)}' for name, part in value.items())})"
    return "nil" if value is None else str(value)


def _variables(text: str) -> str:
    """A string as the set of its variables.

    >>> _variables("0111101")
    '{1..4, 6}'
    """
    ones = (i for i, bit in enumerate(text) if bit == "1")
    runs = [[i for _, i in run] for _, run in groupby(enumerate(ones), lambda p: p[1] - p[0])]
    parts = [f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"{{{', '.join(_abridged(parts, 'runs'))}}}"


def _abridged(parts: list[str], noun: str) -> list[str]:
    if len(parts) <= MOST_SHOWN:
        return parts
    return [*parts[:4], f"... {len(parts) - 6:,} more {noun} ...", *parts[-2:]]


def summary_lines(record: Json) -> Iterator[str]:
    """A procedure's verdict with what it rests on."""
    name, rows = record["procedure"], record["rates"]
    cited = replace(SIGNATURES[name], result=record["result"]).cited
    heading = f"{name:<17} {cited:<12} {record['verdict']:<9}"
    if "small_cases" in record:
        cases = f"{record['small_cases']:,} small and {record['large_cases']:,} large cases"
        queries = f"{record['queries']:,} queries (dltest {record['reference_queries']:,})"
        passed = record["verdict"] == "conforms"
        yield f"{heading} {cases}; {queries}" if passed else f"{heading} after {cases}"
    else:
        yield f"{heading} {record['undecided'] or ''}".rstrip()
        if record["verdict"] == "conforms":
            yield f"  {_established(record)}"
    if record.get("randomised"):
        yield "  randomised: two calls on one input differed, so the search was not exhaustive"
    if reached := record.get("reached"):
        yield "  reached: " + ", ".join(f"{name} {size:,}" for name, size in reached.items())
    if record["verdict"] == "conforms" and record.get("growth"):
        yield from _table(_GROWTH, map(_growth_cells, record["growth"]))
    if rows:
        yield from _table(_COLUMNS, map(_rate_cells, rows))


def _established(record: Json) -> str:
    rows = record["rates"]
    return (
        f"its error is at most {in_figures(record['error'])} on each of these {len(rows)} inputs "
        f"(95% confidence, n up to {max(row['n'] for row in rows):,}); no other was tried"
    )


def regression_lines(result: Json) -> Iterator[str]:
    """A line for each saved failure, and the count."""
    for case in result["cases"]:
        word = {"conforms": "passes"}.get(case["verdict"], case["verdict"])
        yield f"{word:<9} {printable(case['file'])}" + f": {case['reason']}" * bool(case["reason"])
    if cases := result["cases"]:
        passed = sum(case["verdict"] == "conforms" for case in cases)
        yield f"{passed} of {len(cases)} saved failures pass. Nothing else was checked."


def _table(columns: list[str], rows: Iterable[list[str]]) -> Iterator[str]:
    table = [columns, *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for first, *cells in table:
        rest = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        yield "  ".join(["", first.ljust(widths[0]), *rest])


def _times(row: Json) -> list[str]:
    seconds = row["seconds"], row["reference_seconds"]
    return ["-" if each is None else f"{1000 * each:,.1f}" for each in seconds]


def _growth_cells(row: Json) -> list[str]:
    return [*(f"{row[name]:,}" for name in ("size", "queries", "reference_queries")), *_times(row)]


_GROWTH = ["size", "queries", "dltest", "CPU ms", "dltest"]
_COLUMNS = [
    "family",
    "n",
    "should",
    "errors",
    "rate within",
    "certificates",
    "queries",
    "dltest",
    "samples",
    "dltest",
    "CPU ms",
    "dltest",
]


def _rate_cells(row: Json) -> list[str]:
    counts = "certificates", "queries", "reference_queries", "samples", "reference_samples"
    return [
        row["family"],
        str(row["n"]),
        "reject" if row["far"] else "accept",
        f"{row['errors']}/{row['trials']}",
        f"{row['low']:.3f} to {row['high']:.3f}",
        *("-" if row[name] is None else f"{row[name]:,}" for name in counts),
        *_times(row),
    ]
