"""A trace and its outcome, as lines of text."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from dlaudit.prose import counted
from dlaudit.trace.steps import Step
from dltest import Outcome

NOUNS = {"dl": "decision list", "monotone": "monotone decision list", "order": "total order"}
_WIDTH = 72  # Characters of a list's items on one line.


def trace_lines(steps: Sequence[Step], indent: str = "") -> Iterator[str]:
    """Each step's heading, then its facts and the steps inside it."""
    for step in steps:
        yield indent + heading(step)
        yield from (f"{indent}  {line}" for line in fact_lines(step))
        yield from trace_lines(step["steps"], indent + "  ")


def fact_lines(step: Step) -> list[str]:
    """What a step drew and found."""
    return [line for name in step if name in _FACTS for line in _FACTS[name](step[name], step)]


def heading(step: Step) -> str:
    """A step's name, result and cost."""
    name = f"Algorithm {step['algorithm']}, {step['title']}" if step["algorithm"] else step["title"]
    result = step["result"]
    if "results" in step:
        name += f", {step['runs']:,} earlier"
        result = ", ".join(f"{runs:,} {result}" for result, runs in step["results"].items())
    elif step.get("at") not in (None, step["stage"]):
        result += f" at {step['at']}"
    spent = f"{counted(step['queries'], 'query', 'queries')}, {counted(step['samples'], 'sample')}"
    return f"{name}: {result} [{spent}]"


def outcome_lines(
    outcome: Outcome, kind: str, eps: float, *, is_ours: bool = True, is_checked: bool = False
) -> list[str]:
    """The answer of a run, and its certificate."""
    noun = NOUNS[kind]
    facts = f"stage {outcome.stage}, {outcome.queries:,} queries, {outcome.samples:,} samples"
    if outcome.accept:
        return [f"accept: no sign that it is {eps:g}-far from every {noun}", facts]
    if outcome.certificate is None:
        odds = f", and a {noun} is rejected like this with small probability" * is_ours
        return [f"reject on statistical grounds: there is no certificate{odds}", facts]
    if kind == "order":
        proof = [" < ".join(map(str, [*outcome.certificate, outcome.certificate[0]]))]
    else:
        proof = [f"f({_string(row['x'])}) = {row['y']}" for row in outcome.certificate]
    title = f"certificate (minimal{', checked independently' * is_checked})"
    title += ":" if kind == "order" else ", with variable 0 first:"
    return [f"reject: it is not a {noun}", facts, title, *(f"  {line}" for line in proof)]


def _string(text: str) -> str:
    """A string as it is, or by its variables where it is long and that is shorter."""
    ones = ", ".join(str(i) for i, bit in enumerate(text) if bit == "1")
    listed = f"1 only at {ones}" if ones else "all 0"
    return listed if len(text) > max(64, len(listed)) else text


def _listed(items: dict[str, Any], show: Callable[[Any], str] = str) -> str:
    shown: list[str] = []
    for text in map(show, items["first"]):
        if len(" ".join([*shown, text])) > _WIDTH:
            break
        shown.append(text)
    return " ".join(shown + ["..."] * (len(shown) < items["count"])) or "none"


def _drawn(noun: str, show: Callable[[Any], str] = str) -> Callable[[Any, Step], list[str]]:
    return lambda items, _: [f"{items['count']:,} {noun}: {_listed(items, show)}"]


def _member(member: Any) -> str:
    if isinstance(member, int):
        return str(member)
    return str(member["x"]) + ("" if member["y"] is None else f"->{member['y']}")


def _sketch(members: dict[str, Any], step: Step) -> list[str]:
    lines = [f"sketch of {members['count']:,}: {_listed(members, _member)}"]
    if "block_count" in step:
        lines.append(f"{step['block_count']:,} blocks, each but the first opened by a member")
    return lines


def _blocks(blocks: list[dict[str, Any]], step: Step) -> list[str]:
    big = _listed(step["big_blocks"])
    why = f"by {step['big_from']:,} probes, or as heavy neighbours"
    lines = [f"{step['block_count']:,} blocks; big ({why}): {big}"]
    for block in (block for block in blocks if block["probes"] or block["big"]):
        probes, variables = block["probes"], _listed(block["variables"], "x{}".format)
        held = f"{counted(probes, 'probe')}, on {variables}" if probes else "no probe"
        lines.append(f"  block {block['block']}{' (big)' * block['big']}: {held}")
    return lines + ["  ..."] * (sum(block["probes"] for block in blocks) < step["probes"]["count"])


def _sample(sample: dict[str, Any]) -> str:
    parts = [f"vertex {sample['vertex']}" if "vertex" in sample else _member({"y": None} | sample)]
    if "block" in sample:
        parts.append(f"block {sample['block']}")
    if "max_index" in sample:
        parts.append(f"MaxIndex x{sample['max_index']}")
    return "  " + ", ".join(parts)


_FACTS: dict[str, Callable[[Any, Step], list[str]]] = {
    "draws": _drawn("draws"),
    "vertices": _drawn("vertices drawn"),
    "pairs": _drawn("pairs drawn", lambda pair: "({},{})".format(*pair)),
    "strings": _drawn("strings"),
    "probes": _drawn("probes", "x{}".format),
    "sketch": _sketch,
    "blocks": _blocks,
    "fullest_block": lambda block, _: [
        "fullest block: {block}, with {vertices} drawn vertices; {allowed} are allowed".format(
            **block
        )
    ],
    "r": lambda r, step: [f"r = {r}; MonotoneDL* tests {step['tests']}"],
    "z": lambda z, step: [f"z = {z}; MonotoneDL* tests {step['tests']}"],
    "y": lambda y, step: [
        f"y = {y}" + (f" gives x{step['variable']}" if "variable" in step else "")
    ],
    "reason": lambda reason, step: [reason + ":" * ("decided_by" in step)],
    "decided_by": lambda samples, _: [_sample(sample) for sample in samples],
}
