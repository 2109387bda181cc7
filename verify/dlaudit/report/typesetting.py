"""Text as safe HTML. Our prose has its LaTeX. What a run recorded has only the terminal's ASCII."""

import re
from collections.abc import Callable
from itertools import cycle

from markupsafe import Markup, escape

from dlaudit import catalogue
from dlaudit.prose import Prose, html, mathml, pieces
from dltest.oracles import printable

SIGNS = {
    r"\beps\b": "ε",
    r"\bsqrt(?=\()": "√",
    r" &lt;= ": " ≤ ",
    r" &gt;= ": " ≥ ",
    r"\^(?:\(([\w/.+ -]+)\)|(-?\w+(?:\.\d+)?))": r"<sup>\1\2</sup>",
    r"\bfrom (\d+) to \1(?![.,]?\w)": r"equal to \1",  # As earlier releases wrote a scope.
}


def shown(value: object) -> object:
    """Any value of a template. Control characters could hide text, so they appear as escapes."""
    if isinstance(value, Prose):
        return Markup(html(value))
    if isinstance(value, str) and not isinstance(value, Markup):
        return printable(value)
    return value


def prose(text: str) -> Markup:
    """A statement, scope or figure. Outside LaTeX, only its code, signs and powers are set.

    >>> print(prose("`a^b` < 2^-9 eps, for k from 8 to 8"))
    <code>a^b</code> &lt; 2<sup>-9</sup> ε, for k equal to 8
    """
    if isinstance(text, Prose):
        runs = pieces(text)
    else:
        runs = zip(cycle(("text", "code")), re.split("`([^`]+)`", printable(text)))
    forms: dict[str, Callable[[str], str]]
    forms = {"text": _with_signs, "code": Markup("<code>{}</code>").format, "math": mathml}
    return Markup("".join(forms[kind](piece) for kind, piece in runs))


def _with_signs(words: str) -> str:
    marked = str(escape(words))
    for pattern, sign in SIGNS.items():
        marked = re.sub(pattern, sign, marked)
    return marked


def linked(text: Prose) -> Markup:
    """Our prose, with a link wherever it cites a result."""

    def link(cited: re.Match[str]) -> str:
        is_result = cited[1] in catalogue.results()
        return f'<a href="#result-{cited[1]}">{cited[0]}</a>' if is_result else cited[0]

    return Markup(re.sub(r"(?:Lemma|Theorem|Corollary|Proposition) (\d\.\d+)", link, html(text)))


def with_punctuation_held(page: str) -> str:
    """A browser would break a line between a formula and its comma."""
    return re.sub(
        r"(<math>(?:(?!</math>).)*</math>[.,;:)-]+)", r'<span class="held">\1</span>', page
    )
