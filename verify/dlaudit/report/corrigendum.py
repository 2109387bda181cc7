"""The corrigendum, whose one source is `claims/corrigendum.md`: as HTML, and held to a run.

Each of its steps ends with a quotation of evidence. There the ids after "Counterexamples:" are
checks that must be refuted. Those after "Checks:" and "Lean:" must pass.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from importlib.resources import files

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markupsafe import Markup

from dlaudit.engines.base import Verdict
from dlaudit.prose import mathml

FORMULA = re.compile(r"\$([^$\n]+)\$")
CHECK_ID = re.compile(r"`([\w.-]+/[\w.-]+)`")


def source() -> str:
    """The Markdown, with LaTeX between dollar signs."""
    return (files("dlaudit.claims") / "corrigendum.md").read_text("utf-8")


def unbacked(verdicts: Mapping[str, str]) -> Iterator[str]:
    """Each check that the corrigendum names, and that lacks the verdict which it is named for."""
    for evidence in re.findall(r"(?m)(?:^> .*\n)+", source()):
        for part in re.split(r"(?=Counterexamples:|Checks:|Lean:)", evidence):
            passes = {Verdict.SUPPORTED, Verdict.HOLDS, Verdict.PROVED}
            wanted = {Verdict.REFUTED} if part.startswith("Counterexamples:") else passes
            yield from (id for id in CHECK_ID.findall(part) if verdicts.get(id) not in wanted)


def corrigendum(named: Callable[[str], str]) -> Markup:
    """The HTML, with its headings one level down. `named` gives the HTML of a span of code."""
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.inline.ruler.before("escape", "formula", _formula)
    parser.add_render_rule("formula", lambda _, tokens, i, *rest: mathml(tokens[i].content))
    parser.add_render_rule("code_inline", lambda _, tokens, i, *rest: str(named(tokens[i].content)))
    html = parser.render(re.sub(r"(?m)^#", "##", source()))
    html = re.sub(r"<(/?)em>", r"<\1i>", html)  # Its italics mark terms and titles, not stress.
    html = re.sub(r"(?s)<table>.*?</table>", r'<div class="scroll">\g<0></div>', html)
    return Markup(html.replace("<tr>\n<td>▶", '<tr class="changed">\n<td>▶'))


def _formula(state: StateInline, silent: bool) -> bool:
    if found := FORMULA.match(state.src, state.pos):
        if not silent:
            state.push("formula", "math", 0).content = found[1]
        state.pos = found.end()
    return found is not None
