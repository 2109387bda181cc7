"""A replay for a reader: as paragraphs for the terminal, and its story as HTML."""

from collections.abc import Iterator

from dlaudit.catalogue import errata
from dlaudit.claims.declare import Check
from dlaudit.engines.base import Json
from dlaudit.prose import Prose, html, source_of


def _parts(story: Json) -> list[tuple[str, list[str]]]:
    """The titles of a story's three parts, each with its lines."""
    erratum = errata().get(story["erratum"])
    has_variables = any("x_" in line or "e_" in line for line in story["input"])
    titles = "The steps as printed", "The repair, on the same input"
    if not erratum:
        titles = "The steps", "What the paper has instead, on the same input"
    elif erratum.severity == "remark":
        titles = "The steps", "Our advice, on the same input"
    first = "The input" + " (variables count from 0)" * has_variables
    return [*zip((first, *titles), (story["input"], story["steps"], story["repair"]), strict=True)]


def story_html(story: Json) -> str:
    """A story for the page or a notebook. It needs no style sheet."""
    sections = []
    for place, (title, lines) in enumerate(_parts(story)):
        tag, items = "ol" if place == 1 else "ul", "".join(f"<li>{html(x)}</li>" for x in lines)
        sections.append(f"<p><b>{title}</b></p><{tag}>{items}</{tag}>")
    return f'<div class="story">{"".join(sections)}</div>'


def replay_lines(replay: Json) -> Iterator[tuple[int, str]]:
    """A replay as paragraphs of plain text, each with its indent. The last is its outcome."""
    if story := replay["story"]:
        if erratum := errata().get(story["erratum"]):
            yield 0, f"Erratum {erratum.id}: {erratum.title} ({erratum.where})."
        for place, (title, lines) in enumerate(_parts(story)):
            yield 2, f"{title}:"
            yield from ((4, f"{i}. {x}" if place == 1 else x) for i, x in enumerate(lines, 1))
    else:
        yield from ((2, f"{name} = {text}") for name, text in replay["facts"].items())
    outcome = {True: "Reproduced", False: "NOT reproduced", None: "Undecided"}
    charged = f" This breaks the clause '{replay['clause']}'." if replay["clause"] else ""
    yield 0, f"{outcome[replay['reproduced']]}: {replay['reason']}.{charged}"


def heading_of(check: Check) -> str:
    """The claim that a witness is to refute."""
    if check.own:
        return f"{check.id} (own): {check.statement}"
    return Prose(f"{check.id} ({check.reading}): {source_of(check.statement)}")
